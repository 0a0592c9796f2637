//! Names given by parts, put in the form that BibTeX reads.

use std::ops::Range;

use super::super::groups::Value;
use super::parts::Parts;
use super::{keyed, words};

/// The list with each name by parts as `von Last, Junior, First`; `None` if it has no such name.
pub(in super::super) fn in_bibtex_form(value: &Value<'_>) -> Option<String> {
    let (mut out, mut done) = (String::new(), 0);
    for (_, name) in words::names(value, 0..value.text.len(), false) {
        if keyed::first_keyed(value, &words::pieces(value, name.clone())).is_none() {
            continue;
        }
        out.push_str(&value.text[done..name.start]);
        done = name.end;
        // BibTeX knows no collaborators, and in a name by parts `with` cannot stay a word.
        for (position, (_, name)) in words::names(value, name, true).enumerate() {
            out.push_str(if position > 0 { " and " } else { "" });
            write_name(value, &Parts::of(value, name, &mut Vec::new()), &mut out);
        }
    }
    (done > 0).then(|| out + &value.text[done..])
}

fn write_name(value: &Value<'_>, parts: &Parts, out: &mut String) {
    let mut push = |before: &str, part: &Range<usize>, is_one_word: bool| {
        let text = &value.text[part.clone()];
        let has_comma = words::pieces(value, part.clone()).len() > 1;
        let must_brace = has_comma || is_one_word && words::words(value, part.clone()).len() > 1;
        // A single pair before a command would make one "special character" of the whole text.
        let pairs =
            if must_brace { 1 + usize::from(text.starts_with('\\')) } else { usize::from(text.is_empty()) };
        out.extend([before, &"{{"[..pairs], text, &"}}"[..pairs]]);
    };
    if !parts.organisation.is_empty() {
        return push("", &parts.organisation, true);
    }
    if parts.last.is_empty() && parts.von.is_empty() {
        return push("", &parts.first, true);
    }
    let has_comma = !parts.first.is_empty() || !parts.junior.is_empty();
    if !parts.von.is_empty() {
        push("", &parts.von, false);
    }
    push(if parts.von.is_empty() { "" } else { " " }, &parts.last, !has_comma);
    if !parts.junior.is_empty() {
        push(", ", &parts.junior, false);
    }
    if has_comma {
        push(", ", &parts.first, false);
    }
}
