//! A result tree as LaTeX, HTML, Markdown, text or XML.
//!
//! Bibliography styles build the neutral elements of `vocabulary`, and their text is TeX. `compose` supplies
//! punctuation and case, whatever the format; `latex` or `readable` writes what comes of that. `relay` lets
//! all this happen beside the running style.

mod casing;
mod compose;
mod form;
mod latex;
mod readable;
mod render_thread;
mod scripts;
mod syntax;
#[cfg(test)]
mod tests;
mod vocabulary;

pub(crate) use form::Form;
pub(crate) use render_thread::Writer;
pub(crate) use vocabulary::neutral_elements;

use crate::engine::tree::Method;
use crate::lang::Language;
use crate::source::encoding::Encoding;
use vocabulary::Mark;

/// What a bibliography can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A .bbl file
    Latex,
    /// A whole page
    Html,
    /// A CommonMark list
    Markdown,
    /// One line an entry
    Text,
    /// The list of the HTML page alone, to stand in another page.
    HtmlList,
}

impl Format {
    /// The formats that a command line or a file of tests can ask for, by their names there.
    pub(crate) const NAMES: [(&str, Format); 4] = [
        ("latex", Format::Latex),
        ("html", Format::Html),
        ("markdown", Format::Markdown),
        ("text", Format::Text),
    ];

    pub(crate) fn named(name: &str) -> Option<Format> {
        Format::NAMES.iter().find(|(known, _)| *known == name).map(|(_, format)| *format)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// The document's.
    pub(crate) language: Language,
    /// The style's. Text outside a `bibliography` element is TeX under `Method::Latex`, and else plain.
    pub(crate) method: Method,
    /// That in which LaTeX will read the text. The writer gives UTF-8 all the same.
    pub(crate) encoding: Encoding,
}

impl Settings {
    /// For a reader of UTF-8.
    pub(crate) fn new(language: Language, method: Method) -> Self {
        Settings { language, method, encoding: Encoding::UTF_8 }
    }
}

/// One format. It gets finished text, and no mark with nothing in it but a bibliography or an item.
trait Renderer {
    fn open(&mut self, mark: &Mark);

    fn text(&mut self, tex: &str);

    /// Parts two blocks of an entry, after the period.
    fn new_block(&mut self);

    /// Text that must not be escaped for TeX.
    fn raw(&mut self, tex: &str) {
        self.text(tex);
    }

    fn close(&mut self, mark: &Mark);

    fn finish(self: Box<Self>) -> String;
}

fn renderer(format: Format, settings: Settings) -> Box<dyn Renderer> {
    match format {
        Format::Latex => Box::new(latex::Latex::new(settings)),
        _ => Box::new(readable::Collector::new(format, settings)),
    }
}
