//! `decimal-format` and `format-number()`, whose pictures are those of Java 1.1's `DecimalFormat`.

use super::numerals::{grouped, padded};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::syntax::Element;

#[derive(Clone, PartialEq)]
pub(super) struct DecimalFormat {
    point: char,
    grouping: char,
    minus: char,
    percent: char,
    per_mille: char,
    zero: char,
    digit: char,
    separator: char,
    infinity: String,
    not_a_number: String,
}

/// One side of a picture's `;`.
#[derive(Default)]
struct Picture {
    prefix: String,
    suffix: String,
    least_integer: usize,
    least_fraction: usize,
    most_fraction: usize,
    group: Option<usize>,
    has_point: bool,
    scale: Option<f64>,
}

impl DecimalFormat {
    /// The default format, changed by what `declaration` says.
    pub(super) fn new(declaration: Option<&Element>) -> Self {
        let text = |name: &str, default: &str| {
            declaration.and_then(|it| it.get(name)).map_or(default, |text| text).to_owned()
        };
        let sign = |name: &str, default: char| text(name, "").chars().next().unwrap_or(default);
        DecimalFormat {
            point: sign("decimal-separator", '.'),
            grouping: sign("grouping-separator", ','),
            minus: sign("minus-sign", '-'),
            percent: sign("percent", '%'),
            per_mille: sign("per-mille", '‰'),
            zero: sign("zero-digit", '0'),
            digit: sign("digit", '#'),
            separator: sign("pattern-separator", ';'),
            infinity: text("infinity", "Infinity"),
            not_a_number: text("NaN", "NaN"),
        }
    }

    pub(super) fn format(&self, number: f64, text: &str) -> Result<String, Diagnostic> {
        let malformed =
            || Diagnostic::error(Code::NbstValue, format!("`{text}` is not a picture of a number"));
        let mut letters = text.chars();
        let picture = self.picture(&mut letters).ok_or_else(malformed)?;
        let negative = if letters.as_str().is_empty() {
            None
        } else {
            Some(self.picture(&mut letters).ok_or_else(malformed)?)
        };
        if number.is_nan() {
            return Ok(self.not_a_number.clone());
        }
        let scaled = number.abs() * picture.scale.unwrap_or(1.0);
        let digits = if scaled.is_infinite() { self.infinity.clone() } else { self.digits(scaled, &picture) };
        let is_distinct =
            |other: &Picture| (&other.prefix, &other.suffix) != (&picture.prefix, &picture.suffix);
        Ok(match negative.filter(is_distinct) {
            _ if number >= 0.0 => format!("{}{digits}{}", picture.prefix, picture.suffix),
            Some(negative) => format!("{}{digits}{}", negative.prefix, negative.suffix),
            None => format!("{}{}{digits}{}", self.minus, picture.prefix, picture.suffix),
        })
    }

    fn digits(&self, number: f64, picture: &Picture) -> String {
        let shortest = number.to_string();
        let places = shortest.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let rounded = if places <= picture.most_fraction {
            shortest
        } else {
            format!("{number:.*}", picture.most_fraction)
        };
        let (integer, fraction) = rounded.split_once('.').unwrap_or((&rounded, ""));
        let mut fraction = fraction.trim_end_matches('0').to_owned();
        fraction += &"0".repeat(picture.least_fraction.saturating_sub(fraction.len()));
        let integer =
            padded(integer.trim_start_matches('0'), picture.least_integer.max(fraction.is_empty().into()));
        let separator = self.grouping.to_string();
        let mut out = grouped(&integer, self.zero, picture.group.map(|size| (separator.as_str(), size)));
        out.extend(
            (!fraction.is_empty() || (picture.has_point && picture.most_fraction == 0)).then_some(self.point),
        );
        out + &grouped(&fraction, self.zero, None)
    }

    /// Reads up to the next pattern separator.
    fn picture(&self, letters: &mut std::str::Chars<'_>) -> Option<Picture> {
        let (mut picture, mut has_digits, mut is_quoted) = (Picture::default(), false, false);
        while let Some(letter) = letters.next() {
            let is_active =
                !is_quoted && [self.digit, self.zero, self.grouping, self.point].contains(&letter);
            if is_active && picture.suffix.is_empty() {
                has_digits = true;
                self.take_active(letter, &mut picture)?;
                continue;
            }
            match letter {
                '\'' if letters.as_str().starts_with('\'') => drop(letters.next()),
                '\'' => {
                    is_quoted = !is_quoted;
                    continue;
                }
                _ if is_quoted => {}
                _ if letter == self.separator => break,
                _ if letter == self.percent => picture.scale = Some(100.0),
                _ if letter == self.per_mille => picture.scale = Some(1000.0),
                _ => {}
            }
            (if has_digits { &mut picture.suffix } else { &mut picture.prefix }).push(letter);
        }
        Some(picture)
    }

    fn take_active(&self, letter: char, picture: &mut Picture) -> Option<()> {
        let is_zero = usize::from(letter == self.zero);
        match (letter == self.point && letter != self.grouping, letter == self.grouping, picture.has_point) {
            (true, _, true) => return None,
            (true, _, false) => picture.has_point = true,
            (_, true, true) => {}
            (_, true, false) => picture.group = Some(0),
            (_, _, true) => {
                picture.most_fraction += 1;
                picture.least_fraction += is_zero;
            }
            (_, _, false) => {
                picture.least_integer += is_zero;
                picture.group = picture.group.map(|size| size + 1);
            }
        }
        Some(())
    }
}
