//! Strips text down to what counts in a hash, a label or a sort key.

use std::borrow::Cow;

use icu_properties::props::GeneralCategoryGroup;

use super::unicode::{TYPED_AS_COMMAND, category, clusters, compose, is_letter};

/// The end of a text that is kept or padded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// The `width` letters at one end of `text`.
pub(crate) fn cut(text: &str, width: usize, side: Side) -> &str {
    let length_of = |count| clusters(text).take(count).map(str::len).sum();
    match side {
        Side::Left => &text[..length_of(width)],
        Side::Right => &text[length_of(clusters(text).count().saturating_sub(width))..],
    }
}

/// `text` with one space for each run of what `is_space` accepts, and none at its ends.
pub(crate) fn single_spaced(text: &str, is_space: impl Fn(char) -> bool + Copy) -> Cow<'_, str> {
    let text = text.trim_matches(is_space);
    if !text.contains("  ") && !text.contains(|sign| sign != ' ' && is_space(sign)) {
        return text.into();
    }
    text.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").into()
}

/// `text` without the commands whose names are letters. Their arguments stay.
pub(crate) fn without_commands(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('\\') else { return text.into() };
    let mut out = first.to_owned();
    for piece in rest.split('\\') {
        let after_name = piece.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        out.extend([if after_name.len() == piece.len() { "\\" } else { "" }, after_name]);
    }
    out.into()
}

/// `text` with a space for each tie. A `~` after a backslash is an accent, and one at the start ties nothing.
pub(crate) fn without_ties(text: &str) -> Cow<'_, str> {
    if !text.contains('~') {
        return text.into();
    }
    let mut may_tie = false;
    let untied = text.chars().map(|sign| {
        let is_tie = sign == '~' && may_tie;
        may_tie = !is_tie && sign != '\\';
        if is_tie { ' ' } else { sign }
    });
    untied.collect::<String>().into()
}

/// `text` without commands, braces and ties.
pub(crate) fn for_sorting(text: &str) -> String {
    let mut bare = without_commands(&without_ties(text)).into_owned();
    if bare.contains(['{', '}']) {
        bare.retain(|sign| !matches!(sign, '{' | '}'));
    }
    match single_spaced(&bare, char::is_whitespace) {
        Cow::Borrowed(same) if same.len() == bare.len() => bare,
        spaced => spaced.into_owned(),
    }
}

/// The first letter or digit of a sort key, with its marks.
pub(crate) fn initial_for_sorting(key: &str) -> Option<String> {
    let is_passed_over = |sign: char| {
        use GeneralCategoryGroup as Group;
        let groups = Group::Punctuation.union(Group::Symbol).union(Group::Other).union(Group::Separator);
        groups.contains(category(sign))
    };
    clusters(without_commands(key).trim_start_matches(is_passed_over)).next().map(str::to_owned)
}

/// The text that is hashed for names: without braces, ties, periods and spaces, and with `\cmd` as `cmd:`.
pub(crate) fn for_hash(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut signs = text.chars().peekable();
    let is_dropped =
        |sign: char| matches!(sign, '{' | '}' | '~' | '.' | TYPED_AS_COMMAND) || sign.is_whitespace();
    while let Some(sign) = signs.next() {
        if sign != '\\' {
            out.extend((!is_dropped(sign)).then_some(sign));
        } else if let Some(accent) = signs.next_if(|&next| !is_letter(next)) {
            out.push_str(&format!("{}:", u32::from(accent)));
        } else if signs.peek().is_some() {
            out.extend(std::iter::from_fn(|| signs.next_if(|&next| is_letter(next))));
            out.push(':');
        } else {
            out.push('\\');
        }
    }
    if out.is_ascii() { out } else { compose(&out).into_owned() }
}
