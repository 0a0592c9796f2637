//! The extensions as plain BibTeX text, for .bst styles.

use std::borrow::Cow;
use std::ops::Range;

use smallvec::SmallVec;

use super::groups::{Operator, Value};
use super::kind::Kind;
use super::{cleanup, names, pages};
use crate::diagnostic::{Diagnostic, Level};
use crate::lang::{self, Language};
use crate::limits::Limits;

/// Whether [`plain_value`] is sure to leave `value` alone. This is far quicker than asking it.
pub(crate) fn is_plain(value: &[u8]) -> bool {
    value.iter().fold(true, |is_plain, &byte| is_plain & byte.is_ascii() & (byte != b']') & (byte != b'='))
}

/// `value` with its alternatives chosen, its foreign words bare, its names by parts in BibTeX's form, and
/// Unicode's odd spaces and page dashes in TeX's. ASCII that uses no extension comes back as it is.
///
/// `field` is in lower case. `entry` gives the entry's language, and is called only for a `*` set.
/// The error, which has no place yet, is the group-depth limit's.
pub(crate) fn plain_value<'a>(
    field: &str,
    value: &'a str,
    document: Language,
    entry: &dyn Fn() -> Language,
    limits: &Limits,
) -> Result<Cow<'a, str>, Diagnostic> {
    let is_ascii = value.is_ascii();
    let mut value = Cow::from(value);
    let kind = Kind::of(field);
    if matches!(kind, Kind::Link | Kind::Verbatim) {
        return Ok(value);
    }
    if !is_ascii && let Some(normal) = cleanup::normalize_spaces(&value) {
        value = normal.into();
    }
    let scanned = Value::scan(&value, kind == Kind::Names, limits)?;
    if scanned.first_group_in(0..value.len()).is_some() {
        let mut chooser = Chooser { value: &scanned, document, entry, out: String::new() };
        chooser.write(0..value.len());
        value = chooser.out.trim_ascii_end().to_owned().into();
    }
    if kind == Kind::Names && value.contains('=') {
        value = names::in_bibtex_form(&Value::scan(&value, true, limits)?).map_or(value, Cow::Owned);
    }
    if kind == Kind::Pages && !is_ascii {
        // Styles look for a hyphen to tell `page` from `pages`.
        value = value.replace(|sign| sign != '-' && pages::is_dash(sign), "--").into();
    }
    Ok(value)
}

/// A note, without a place, if the names in `field` seem separated by commas or semicolons.
pub(crate) fn name_advice(field: &str, value: &str, limits: &Limits) -> Option<Diagnostic> {
    // After an escape, as in Japanese in ISO-2022-JP, the bytes of punctuation are halves of letters.
    let value = (Kind::of(field) == Kind::Names && !value.contains('\x1b')).then(|| cleanup::clean(value))?;
    let mut advice = names::separator_advice(&Value::scan(&value, true, limits).ok()?)?;
    // BibTeX has no such warning, and the log must stay its own.
    advice.0.level = Level::Note;
    Some(advice.unlogged())
}

struct Chooser<'a> {
    value: &'a Value<'a>,
    document: Language,
    entry: &'a dyn Fn() -> Language,
    out: String,
}

impl Chooser<'_> {
    fn write(&mut self, range: Range<usize>) {
        let mut at = range.start;
        while let Some(start) = self.value.first_group_in(at..range.end).map(|group| group.start()) {
            self.copy(at..start);
            let set = self.value.set_at(start..range.end);
            let languages: SmallVec<[Language; 4]> = set.iter().map(|group| group.language).collect();
            let chosen = match set[0].operator {
                Operator::Foreign => Some(0),
                Operator::Required => {
                    Some(lang::choose_or_default(&languages, self.document, (self.entry)()))
                }
                Operator::Optional => lang::choose(&languages, self.document),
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

    /// As in any value that BibTeX has read, no space comes first or after another.
    fn copy_text(&mut self, text: &str) {
        let has_space = self.out.is_empty() || self.out.ends_with(' ');
        self.out.push_str(if has_space { text.trim_ascii_start() } else { text });
    }
}
