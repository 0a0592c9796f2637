//! What the composer asks of each format.

use super::vocabulary::Mark;

/// Writes one format. It gets text whose punctuation and case are settled. Every mark that it gets has text in
/// it, except a bibliography or an item, which may be empty.
pub(super) trait Renderer: Send {
    /// `value` is empty unless the mark has one.
    fn open(&mut self, mark: Mark, value: &str);

    fn text(&mut self, tex: &str);

    /// Separates two fields, or two parts of one.
    fn comma(&mut self) {
        self.text(", ");
    }

    /// Separates two blocks of an entry. The period before it has been written.
    fn new_block(&mut self);

    /// Writes text that must not be escaped for TeX.
    fn raw(&mut self, tex: &str) {
        self.text(tex);
    }

    fn close(&mut self, mark: Mark);

    /// Returns all that was written.
    fn finish(self: Box<Self>) -> String;
}
