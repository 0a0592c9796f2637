//! Rewriting names with keys in the form that BibTeX reads.

use std::ops::Range;

use super::keyed;
use super::list::name_ranges;
use super::parse::{NameRules, parse_name};
use super::parts::NameParts;
use crate::field::groups::FieldText;
use crate::field::split::{ListSyntax, comma_pieces, words};

/// The list with each name that has keys rewritten as `von Last, Junior, First`; `None` if it has no such name.
pub(crate) fn in_bibtex_form(value: &FieldText<'_>) -> Option<String> {
    let (mut out, mut done) = (String::new(), 0);
    for (_, name) in name_ranges(value, 0..value.text.len(), ListSyntax::BIBTEX) {
        if keyed::first_keyed(value, &comma_pieces(value, name.clone())).is_none() {
            continue;
        }
        out.push_str(&value.text[done..name.start]);
        done = name.end;
        // BibTeX does not know `with`, and would take it for part of the rewritten name. So it becomes `and`.
        for (position, (_, name)) in name_ranges(value, name, ListSyntax::POLYBIB).enumerate() {
            out.push_str(if position > 0 { " and " } else { "" });
            write_name(value, &parse_name(value, name, NameRules::Polybib), &mut out);
        }
    }
    (done > 0).then(|| out + &value.text[done..])
}

fn write_name(value: &FieldText<'_>, parts: &NameParts, out: &mut String) {
    let mut push = |before: &str, part: &Range<usize>, is_one_word: bool| {
        let text = &value.text[part.clone()];
        let has_comma = comma_pieces(value, part.clone()).len() > 1;
        let must_brace = has_comma || is_one_word && words(value, part.clone()).len() > 1;
        // A single pair before a command would make one "special character" of the whole text.
        let (open, close) = if must_brace && text.starts_with('\\') {
            ("{{", "}}")
        } else if must_brace || text.is_empty() {
            ("{", "}")
        } else {
            ("", "")
        };
        out.extend([before, open, text, close]);
    };
    if !parts.organisation.is_empty() {
        return push("", &parts.organisation, true);
    }
    if parts.family.is_empty() && parts.prefix.is_empty() {
        return push("", &parts.given, true);
    }
    let has_comma = !parts.given.is_empty() || !parts.suffix.is_empty();
    if !parts.prefix.is_empty() {
        push("", &parts.prefix, false);
    }
    push(if parts.prefix.is_empty() { "" } else { " " }, &parts.family, !has_comma);
    if !parts.suffix.is_empty() {
        push(", ", &parts.suffix, false);
    }
    if has_comma {
        push(", ", &parts.given, false);
    }
}
