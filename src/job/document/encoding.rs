//! The encoding in which LaTeX will read the .bbl.
//!
//! A wrong answer breaks a document that BibTeX builds, so any doubt gives [`DocumentEncoding::Unknown`].

use std::ops::ControlFlow;
use std::path::PathBuf;

use memchr::memmem;

use super::commands::without_comments;
use super::latex_log::LatexLog;
use super::latex_run::LatexRun;
use super::preamble::Preamble;
use super::sources::MainSource;
use crate::source::encoding::Encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::job) enum DocumentEncoding {
    Known(Encoding),
    /// The database's bytes must pass through, as they do with BibTeX.
    Unknown,
}

impl Default for DocumentEncoding {
    fn default() -> Self {
        DocumentEncoding::Known(Encoding::UTF_8)
    }
}

impl DocumentEncoding {
    /// The 8-bit encoding that `inputenc` sets, if it does.
    pub(in crate::job) fn legacy(self) -> Option<Encoding> {
        match self {
            DocumentEncoding::Known(encoding) if !encoding.is_utf8() => Some(encoding),
            _ => None,
        }
    }
}

/// Packages that choose or change the encoding in ways of their own.
const ENCODING_PACKAGES: [&str; 8] =
    ["selinput", "CJK", "cjk", "cct", "hangul", "hfont", "arabtex", "armtex"];
/// Commands that change the encoding.
const ENCODING_COMMANDS: [&str; 8] = [
    "\\inputencoding",
    "\\UseRawInputEncoding",
    "\\SelectInputMappings",
    "\\XeTeXinputencoding",
    "\\XeTeXdefaultencoding",
    "\\epTeXinputencoding",
    "\\begin{CJK",
    "\\setcode",
];
/// Before this release, LaTeX without `inputenc` passed bytes straight to the fonts.
const UTF8_BY_DEFAULT_SINCE: &str = "2018-04";

/// The encoding in force where the bibliography is read. The sources that this reads are added to `files`.
pub(super) fn at_bibliography(
    run: &LatexRun,
    preamble: Option<&Preamble>,
    files: &mut Vec<PathBuf>,
) -> DocumentEncoding {
    // The log says what was really loaded; the source may hide that in a condition or in an installed class.
    let stated = match (&run.log, preamble) {
        (Some(log), _) => from_log(log, preamble),
        (None, Some(preamble)) => from_preamble(preamble),
        (None, None) => Some(Encoding::UTF_8),
    };
    let is_sure = |encoding: &Encoding| {
        !preamble.is_some_and(|preamble| preamble.changes_encoding)
            && run.source.as_ref().is_none_or(|source| sources_agree(source, *encoding, files))
    };
    stated.filter(is_sure).map_or(DocumentEncoding::Unknown, DocumentEncoding::Known)
}

/// The encoding according to the run's log; None if the log leaves a doubt.
fn from_log(log: &LatexLog, preamble: Option<&Preamble>) -> Option<Encoding> {
    let is_typed =
        |name: &str| preamble.is_some_and(|it| it.input_encodings.iter().any(|typed| typed == name));
    let encoding_name = |file: &'_ String| -> Option<String> {
        let name = file.strip_suffix(".def")?;
        let is_encoding =
            Encoding::of_inputenc(name).is_some() || log.encoding_files.contains(file) || is_typed(name);
        is_encoding.then(|| name.to_owned())
    };
    let packages = log.preamble_files.iter().filter_map(|file| file.strip_suffix(".sty"));
    let is_translated = log.banner.contains("tcx") && !log.banner.contains("cp227.tcx");
    // pTeX names the encoding of files before its own: `(utf8.euc)`, `(sjis)`.
    let is_legacy_ptex = ["(sjis", "(euc", "(jis"].iter().any(|mark| log.banner.contains(mark));
    if is_translated
        || is_legacy_ptex
        || loads_an_encoding_package(packages)
        || log.body_files.iter().any(|file| encoding_name(file).is_some())
    {
        return None;
    }
    let names: Vec<String> = log.preamble_files.iter().filter_map(encoding_name).collect();
    let is_unicode_engine = ["XeTeX", "LuaTeX", "LuaHBTeX"].iter().any(|name| log.banner.contains(name));
    let is_recent =
        log.format_date.as_ref().is_some_and(|date| *date.replace('/', "-") >= *UTF8_BY_DEFAULT_SINCE);
    if names.is_empty() && !is_unicode_engine && !is_recent {
        return None;
    }
    common_encoding(&names)
}

/// The encoding according to the preamble; None if the preamble leaves a doubt.
fn from_preamble(preamble: &Preamble) -> Option<Encoding> {
    if loads_an_encoding_package(preamble.packages.iter().map(String::as_str)) {
        return None;
    }
    common_encoding(&preamble.input_encodings)
}

fn loads_an_encoding_package<'a>(mut loaded: impl Iterator<Item = &'a str>) -> bool {
    loaded.any(|package| ENCODING_PACKAGES.contains(&package))
}

/// The encoding that all these options of `inputenc` stand for; UTF-8 if there are none.
fn common_encoding(options: &[String]) -> Option<Encoding> {
    let mut encodings = options.iter().map(|option| Encoding::of_inputenc(option));
    let first = encodings.next().unwrap_or(Some(Encoding::UTF_8));
    first.filter(|_| encodings.all(|other| other == first))
}

/// Whether `text` uses a command that changes the encoding. It may be a database, with one in its `@preamble`.
pub(in crate::job) fn changes_encoding(text: &[u8]) -> bool {
    ENCODING_COMMANDS.iter().any(|command| memmem::find(text, command.as_bytes()).is_some())
}

/// False if a source changes the encoding, or is not the UTF-8 that it should be.
fn sources_agree(source: &MainSource, encoding: Encoding, files: &mut Vec<PathBuf>) -> bool {
    let mut agree = true;
    source.walk(|path, content| {
        files.push(path.to_owned());
        let is_foreign = encoding.is_utf8() && simdutf8::basic::from_utf8(content).is_err();
        if is_foreign || changes_encoding(content) {
            let text = without_comments(&String::from_utf8_lossy(content));
            let has_foreign_text = is_foreign && text.contains(char::REPLACEMENT_CHARACTER);
            agree = !has_foreign_text && !changes_encoding(text.as_bytes());
        }
        if agree { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    agree
}
