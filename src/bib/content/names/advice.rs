//! Noticing a list whose names are separated by something other than `and`.

use std::ops::Range;

use super::super::groups::Value;
use super::{keyed, words};

/// What is wrong with the list, if it reads as several people taken for one.
pub(in super::super) fn separator_advice(value: &Value<'_>) -> Option<(String, &'static str)> {
    let text = value.text;
    if !text.bytes().any(|byte| matches!(byte, b',' | b';' | b'&') || byte >= 0xE3) {
        return None;
    }
    let names = || words::names(value, 0..text.len(), true).map(|(_, name)| name);
    let has_plain_name =
        names().any(|name| !text[name.clone()].contains(',') && words::words(value, name).len() > 1);
    names().find_map(|name| {
        let sign = wrong_separator(value, name.clone(), has_plain_name)?;
        let shown = &text[name.start..text.floor_char_boundary(name.end.min(name.start + 80))];
        let hint =
            "put `and` between names, as in `Berg, Ada and Dahl, Bo`; put braces around an organisation";
        Some((format!("`{shown}` is read as one name, but looks like several separated by {sign}"), hint))
    })
}

fn wrong_separator(value: &Value<'_>, name: Range<usize>, has_plain_name: bool) -> Option<&'static str> {
    let pieces = words::pieces(value, name.clone());
    if keyed::first_keyed(value, &pieces).is_some() {
        return None;
    }
    let text = &value.text[name.clone()];
    let is_braced = super::super::enclosing_braces(text) > 0;
    if words::split(value, name, |byte| byte == b';').filter(|piece| !piece.is_empty()).count() > 1 {
        return Some("semicolons");
    }
    let is_several_words = |piece: &Range<usize>| words::words(value, piece.clone()).len() > 1;
    let has_initial = |piece: &Range<usize>| {
        let mut characters = value.text[piece.clone()].chars();
        characters.next().is_some_and(char::is_uppercase) && characters.next() == Some('.')
    };
    let is_in_lower_case = |piece: &Range<usize>| value.text[piece.clone()].starts_with(char::is_lowercase);
    let ends_in_initial = |piece: &Range<usize>| value.text[piece.clone()].ends_with('.');
    let is_list = match &pieces[..] {
        [] | [_] => !is_braced && text.contains(['，', '、', '；']),
        [one, other] => {
            let both_are_full =
                [one, other].into_iter().all(|it| is_several_words(it) && !is_in_lower_case(it));
            both_are_full && (has_initial(one) || has_plain_name && !ends_in_initial(other))
        }
        [one, middle, other] => {
            is_several_words(middle) && (is_several_words(one) || is_several_words(other))
        }
        _ => true,
    };
    is_list.then_some("commas")
}
