//! The lines of one entry. Text from the database is repaired, spelt and composed on its way in here.

use std::borrow::Cow;

use crate::backend::biblatex::text::{Speller, compose, repaired};

pub(super) struct Lines {
    pub(super) text: String,
    pub(super) classic: bool,
    /// What turns characters into commands, if they are to be.
    pub(super) speller: Option<Speller>,
}

impl Lines {
    /// Adds text that needs no change.
    #[inline]
    pub(super) fn push<'a>(&mut self, pieces: impl IntoIterator<Item = &'a str>) {
        self.text.extend(pieces);
    }

    /// Decomposed `text` as LaTeX is to get it.
    fn finished<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let mut text = if self.classic { text.into() } else { repaired(text) };
        if let Some(speller) = self.speller.filter(|_| !text.is_ascii()) {
            text = speller.spell(&text).into();
        }
        if text.is_ascii() { text } else { compose(&text).into_owned().into() }
    }

    /// Adds text from the database.
    pub(super) fn prose(&mut self, text: &str) {
        if is_plain(text) {
            return self.text.push_str(text);
        }
        let text = self.finished(text);
        // The lines around it end with comments, so here even an address must have its `%` escaped.
        if self.has_comment(&text) {
            self.text.push_str(&text.replace("\\%", "%").replace('%', "\\%"))
        } else {
            self.text.push_str(&text)
        }
    }

    /// Whether `text` has a `%` that TeX would take for the start of a comment. After repairs, only an address does.
    fn has_comment(&self, text: &str) -> bool {
        !self.classic && text.match_indices('%').any(|(at, _)| !text[..at].ends_with('\\'))
    }

    /// Adds the line `\command{name}{text}`.
    pub(super) fn value(&mut self, command: &str, name: &str, text: &str) {
        if is_plain(text) {
            return self.push(["      \\", command, "{", name, "}{", text, "}\n"]);
        }
        let text = self.finished(text);
        let (before, after) =
            if self.has_comment(&text) { ("\\catcode37=12 ", "\\catcode37=14 ") } else { ("", "") };
        self.push(["      ", before, "\\", command, "{", name, "}{", &text, "}", after, "\n"]);
    }

    pub(super) fn field(&mut self, name: &str, text: &str) {
        self.value("field", name, text);
    }

    pub(super) fn counter(&mut self, name: &str, number: Option<usize>) {
        number.into_iter().for_each(|number| self.field(name, &number.to_string()));
    }

    /// Adds `\true{name}` if `is_on`. The name comes in pieces.
    pub(super) fn flag<const N: usize>(&mut self, name: [&str; N], is_on: bool) {
        if is_on {
            self.push(["      \\true{"].into_iter().chain(name).chain(["}\n"]));
        }
    }

    /// Adds a line that TeX reads letter for letter.
    pub(super) fn verbatim(&mut self, command: &str, text: &str) {
        let text = if self.classic { self.finished(text) } else { compose(text) };
        self.push(["      \\", command, " ", &text, "\n"]);
    }
}

/// Whether `text` needs no change, as most does.
fn is_plain(text: &str) -> bool {
    text.bytes().fold(!text.ends_with('\\'), |is_plain, byte| is_plain & byte.is_ascii() & (byte != b'%'))
}
