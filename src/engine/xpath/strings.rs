//! What XPath's string functions compute. Results share the argument's buffer where they can.

use crate::engine::tree::{Text, is_space};

pub(super) fn before(text: &Text, mark: &str) -> Text {
    text.split_once(mark).map(|(before, _)| text.share(before)).unwrap_or_default()
}

pub(super) fn after(text: &Text, mark: &str) -> Text {
    text.split_once(mark).map(|(_, after)| text.share(after)).unwrap_or_default()
}

/// Halves go up, and what rounds to zero from below is negative zero.
pub(crate) fn round(number: f64) -> f64 {
    let floor = number.floor();
    (if number - floor >= 0.5 { floor + 1.0 } else { floor }).copysign(number)
}

pub(super) fn substring(text: &Text, start: f64, length: Option<f64>) -> Text {
    let start = round(start);
    let end = length.map_or(f64::INFINITY, |length| start + round(length));
    if start.is_nan() || end.is_nan() {
        return Text::default();
    }
    let offset = |text: &str, characters: f64| {
        text.char_indices().nth(characters as usize).map_or(text.len(), |at| at.0)
    };
    let rest = &text[offset(text, start - 1.0)..];
    let wanted = end - start.max(1.0);
    text.share(if wanted >= rest.len() as f64 { rest } else { &rest[..offset(rest, wanted)] })
}

pub(super) fn normalize_space(text: Text) -> Text {
    let trimmed = text.trim_matches(is_space);
    if !trimmed.contains(['\t', '\n', '\r']) && !trimmed.contains("  ") {
        return text.share(trimmed);
    }
    trimmed.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").into()
}

pub(super) fn translate(text: &str, from: &str, to: &str, out: &mut String) {
    if from.is_ascii() && to.is_ascii() {
        let place = |character: char| from.bytes().position(|byte| char::from(byte) == character);
        let replacement = |index: usize| to.as_bytes().get(index).copied().map(char::from);
        out.extend(
            text.chars().filter_map(|character| place(character).map_or(Some(character), replacement)),
        );
    } else {
        let place = |character: char| from.chars().position(|other| other == character);
        out.extend(
            text.chars().filter_map(|character| {
                place(character).map_or(Some(character), |index| to.chars().nth(index))
            }),
        );
    }
}
