//! Turning polybib's extensions of the .bib format into text that BibTeX could have read, for .bst styles.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

use super::groups::{FieldText, GroupOperator};
use super::kind::FieldKind;
use super::{cleanup, names, ranges};
use crate::diagnostic::{Diagnostic, Level};
use crate::lang::{self, Language};
use crate::limits::Limits;

/// Whether [`plain_value`] is sure to leave `value` alone. This is far quicker than asking it.
pub(crate) fn is_plain(value: &[u8]) -> bool {
    value.iter().fold(true, |is_plain, &byte| is_plain & byte.is_ascii() & (byte != b']') & (byte != b'='))
}

/// `value` with its alternatives chosen, its foreign words bare, its names with keys in BibTeX's form, and
/// Unicode's odd spaces and page dashes in TeX's. ASCII that uses no extension comes back as it is.
///
/// `field` is in lower case. `entry` gives the entry's language, and is called only for a `*` set.
/// It fails only if groups are nested too deeply. The error has no place yet.
pub(crate) fn plain_value<'a>(
    field: &str,
    value: &'a str,
    document: Language,
    entry: &dyn Fn() -> Language,
    limits: &Limits,
) -> Result<Cow<'a, str>, Diagnostic> {
    let is_ascii = value.is_ascii();
    let mut value = Cow::from(value);
    let kind = FieldKind::of(field);
    if matches!(kind, FieldKind::Link | FieldKind::Verbatim) {
        return Ok(value);
    }
    if !is_ascii && let Some(normal) = cleanup::normalize_spaces(&value) {
        value = normal.into();
    }
    if let Some(chosen) =
        resolve_groups(&FieldText::scan(&value, kind == FieldKind::Names, limits)?, document, entry)
    {
        value = chosen.into();
    }
    if kind == FieldKind::Names && value.contains('=') {
        value = names::in_bibtex_form(&FieldText::scan(&value, true, limits)?).map_or(value, Cow::Owned);
    }
    if kind == FieldKind::Pages && !is_ascii {
        // Styles look for a hyphen to tell `page` from `pages`.
        value = value.replace(|sign| sign != '-' && ranges::is_dash(sign), "--").into();
    }
    Ok(value)
}

/// The text with one of each set of alternatives chosen, and foreign words without their brackets. `None` if it has
/// no language groups. `entry` gives the entry's language.
pub(crate) fn resolve_groups(
    value: &FieldText<'_>,
    document: Language,
    entry: &dyn Fn() -> Language,
) -> Option<String> {
    if !value.has_groups() {
        return None;
    }
    let mut resolver = GroupResolver { value, document, entry, out: String::new() };
    resolver.write(value.whole());
    Some(resolver.out.trim_ascii_end().to_owned())
}

/// A note, without a place, if the names in `field` seem separated by commas or semicolons.
pub(crate) fn name_advice(field: &str, value: &str, limits: &Limits) -> Option<Diagnostic> {
    // After an escape, as in Japanese in ISO-2022-JP, the bytes of punctuation are halves of letters.
    if FieldKind::of(field) != FieldKind::Names || value.contains('\x1b') {
        return None;
    }
    let value = cleanup::clean_text(value);
    let mut advice = names::separator_advice(&FieldText::scan(&value, true, limits).ok()?)?;
    // BibTeX has no such warning, and the log must match BibTeX's.
    advice.0.level = Level::Note;
    Some(advice.unlogged())
}

/// Copies a field's text, and replaces each set of language groups by the words that are to be printed.
struct GroupResolver<'a> {
    value: &'a FieldText<'a>,
    document: Language,
    entry: &'a dyn Fn() -> Language,
    out: String,
}

impl GroupResolver<'_> {
    fn write(&mut self, range: Range<usize>) {
        let mut at = range.start;
        while let Some(start) = self.value.first_group_in(at..range.end).map(|group| group.start()) {
            self.copy(at..start);
            let set = self.value.set_at(start..range.end);
            let languages: SmallVec<[Language; 4]> = set.iter().map(|group| group.language).collect();
            let chosen = match set[0].operator {
                GroupOperator::Foreign => Some(0),
                GroupOperator::Required => {
                    Some(lang::choose_or_default(&languages, self.document, (self.entry)()))
                }
                GroupOperator::Optional => lang::choose(&languages, self.document),
            };
            if let Some(chosen) = chosen {
                crate::limits::with_stack(|| self.write(set[chosen].content.clone()));
            }
            at = set[set.len() - 1].end;
            if let Some(next) = self.value.set_after_separator(at) {
                self.copy_text(if next > at + "{}".len() { " " } else { "" });
                at = next;
            }
        }
        self.copy(at..range.end);
    }

    fn copy(&mut self, range: Range<usize>) {
        self.copy_text(&self.value.text[range]);
    }

    /// Appends `text`. As in a value that BibTeX has read, no space may come first or follow another.
    fn copy_text(&mut self, text: &str) {
        let has_space = self.out.is_empty() || self.out.ends_with(' ');
        self.out.push_str(if has_space { text.trim_ascii_start() } else { text });
    }
}
