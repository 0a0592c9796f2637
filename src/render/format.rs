//! The formats that a bibliography can be written in, and what their writers need to know of a job.

use crate::engine::tree::Method;
use crate::lang::Language;
use crate::source::encoding::Encoding;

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
pub(crate) struct RenderSettings {
    /// The language of the document. Text in any other language is marked as foreign.
    pub(crate) language: Language,
    /// The style's output method. Text outside a `bibliography` element is TeX under `Method::Latex`,
    /// and plain text under the others.
    pub(crate) method: Method,
    /// The encoding in which LaTeX will read the text. The writer returns UTF-8, and the job recodes it.
    pub(crate) encoding: Encoding,
}

impl RenderSettings {
    /// The settings for a result that will be read as UTF-8.
    pub(crate) fn new(language: Language, method: Method) -> Self {
        RenderSettings { language, method, encoding: Encoding::UTF_8 }
    }
}
