//! A work's text in each column of a sorting template. Most works are told apart early, so each is made on demand.

use super::values::SortValues;
use crate::backend::biblatex::control::SortTemplate;
use crate::backend::biblatex::text::initial_for_sorting;
use crate::diagnostic::Diagnostic;

pub(super) struct Row<'a> {
    /// The work's position among the section's.
    pub(super) work: usize,
    /// Its number in the present column, or the rank of its text.
    pub(super) key: i64,
    values: &'a SortValues<'a>,
    template: &'a SortTemplate,
    texts: Vec<String>,
    /// The value of a final column, such as `sortkey`. It stands in all the later ones, so that it is compared with the
    /// other works' names.
    decisive: Option<String>,
}

impl<'a> Row<'a> {
    pub(super) fn new(work: usize, values: &'a SortValues<'a>, template: &'a SortTemplate) -> Self {
        let texts = Vec::with_capacity(template.columns.len());
        Row { work, key: 0, values, template, texts, decisive: None }
    }

    pub(super) fn text(&mut self, at: usize) -> Result<&str, Diagnostic> {
        for column in self.template.columns.iter().take(at + 1).skip(self.texts.len()) {
            let text = self.values.of_column(self.work, column)?;
            self.texts.push(match (&self.decisive, column.is_final && !text.is_empty()) {
                (None, false) => text,
                (None, true) => {
                    self.decisive = Some(text);
                    String::new()
                }
                (Some(_), true) => self.decisive.insert(text).clone(),
                (Some(earlier), false) => earlier.clone(),
            });
        }
        Ok(&self.texts[at])
    }

    /// The first letter or digit after the presort. `None` if there is no text to sort by at all.
    pub(super) fn initial(&mut self, presort: &str) -> Result<Option<String>, Diagnostic> {
        let count = self.template.columns.len();
        let has_presort = count > 1 && self.text(0)? == presort;
        let mut has_text = false;
        for at in usize::from(has_presort)..count {
            let text = self.text(at)?;
            // The usual templates end with the literal 0, which alone is no text to biber.
            let is_only_zero = at + 1 == count && text == "0" && !has_text;
            if let Some(letter) = initial_for_sorting(text).filter(|_| !is_only_zero) {
                return Ok(Some(letter));
            }
            has_text |= !text.is_empty();
        }
        Ok((count > 1 || has_text).then(String::new))
    }
}
