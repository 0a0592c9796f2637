//! The formats that a bibliography can be written in, and what their writers need to know of a job.

use std::sync::Arc;

use crate::bib::Database;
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

/// What is known of the fonts of a LaTeX document. The default is pdfLaTeX's fonts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DocumentFonts {
    /// Whether it loads fontspec, whose fonts may lack the ligatures for dashes and quotation marks.
    pub(crate) are_open_type: bool,
    /// Whether XeLaTeX or LuaLaTeX may be setting it in fonts of 256 characters, and so leaving out the others.
    pub(crate) are_small_for_engine: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct RenderSettings {
    /// The language of the document. Text in any other language is marked as foreign.
    pub(crate) language: Language,
    /// The style's output method. Text outside a `bibliography` element is TeX under `Method::Latex`,
    /// and plain text under the others.
    pub(crate) method: Method,
    /// The encoding in which LaTeX will read the text. The writer returns UTF-8, and the job recodes it.
    pub(crate) encoding: Encoding,
    pub(crate) fonts: DocumentFonts,
    /// The entries that the items were made of, where a .bbl looks up how they were typed.
    pub(crate) database: Option<Arc<Database>>,
}

impl RenderSettings {
    /// The settings for a result that will be read as UTF-8.
    pub(crate) fn new(language: Language, method: Method) -> Self {
        RenderSettings {
            language,
            method,
            encoding: Encoding::UTF_8,
            fonts: DocumentFonts::default(),
            database: None,
        }
    }
}
