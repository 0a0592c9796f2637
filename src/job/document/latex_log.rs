//! The two records of a LaTeX run: its .log, and the .fls that `-recorder` writes.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use memchr::memmem;

use super::preamble::implied_language;
use crate::lang::Language;
use crate::source::Content;
use crate::source::paths::{from_bytes, has_extension, is_same_file, is_same_name};

/// TeX breaks the lines of its log at this width.
const LINE_WIDTH: usize = 79;
/// The main source is among the first files that a run opens.
const MOST_SOURCES: usize = 8;

/// What a log says of its document.
#[derive(Debug, Default)]
pub(super) struct LatexLog {
    /// The first lines, which name the engine, the format and any translation of characters.
    pub(super) banner: String,
    /// The first files opened that may be the document's own.
    pub(super) sources: Vec<String>,
    /// The names of the files opened before `\begin{document}`, without their folders, and of those opened after it.
    pub(super) preamble_files: Vec<String>,
    pub(super) body_files: Vec<String>,
    /// The files that call themselves input encodings.
    pub(super) encoding_files: Vec<String>,
    /// The date of the LaTeX format, such as `2022-11-01`.
    pub(super) format_date: Option<String>,
    /// The main language, which babel has written to the log since 2025.
    pub(super) main_language: Option<String>,
    /// The language of the last .ldf file, since babel loads the main language last, or of a class made for one language.
    pub(super) implied_language: Option<String>,
}

impl LatexLog {
    /// None unless `path` is the log of a run that got as far as writing `main_aux`.
    pub(super) fn read(path: &Path, main_aux: &Path) -> Option<Self> {
        let text = unwrapped_log(path)?;
        let body_start = where_written(&text, path, main_aux)?;
        Some(Self::parse(
            &String::from_utf8_lossy(&text[..body_start]),
            &String::from_utf8_lossy(&text[body_start..]),
        ))
    }

    pub(super) fn has_written(path: &Path, file: &Path) -> bool {
        unwrapped_log(path).is_some_and(|text| where_written(&text, path, file).is_some())
    }

    fn parse(preamble: &str, body: &str) -> Self {
        let (banner, preamble) = preamble.split_once("\n**").unwrap_or(("", preamble));
        let own_files = opened_files(preamble).filter(|name| may_be_source(Path::new(name)));
        let base_names = |text| -> Vec<String> {
            opened_files(text).filter_map(|name| name.rsplit(['/', '\\']).next()).map(str::to_owned).collect()
        };
        let preamble_files = base_names(preamble);
        let stems = |ending| preamble_files.iter().rev().filter_map(move |name| name.strip_suffix(ending));
        let implied = stems(".ldf")
            .find(|name| Language::by_name(name).is_some())
            .or_else(|| stems(".cls").chain(stems(".sty")).find_map(implied_language));
        let announced =
            [preamble, body].into_iter().flat_map(str::lines).filter_map(|line| line.strip_prefix("File: "));
        let encodings =
            announced.filter(|line| line.contains("nput encoding")).filter_map(|line| line.split(' ').next());
        LatexLog {
            banner: banner.to_owned(),
            sources: own_files.take(MOST_SOURCES).map(str::to_owned).collect(),
            implied_language: implied.map(str::to_owned),
            encoding_files: encodings.map(str::to_owned).collect(),
            format_date: text_between(preamble, "LaTeX2e <", '>'),
            main_language: text_between(body, "babel Info: Main language set to '", '\''),
            body_files: base_names(body),
            preamble_files,
        }
    }
}

fn text_between(text: &str, opening: &str, closing: char) -> Option<String> {
    Some(text.split_once(opening)?.1.split_once(closing)?.0.to_owned())
}

/// The log with the lines that TeX has broken joined again. None if the file is another program's log.
fn unwrapped_log(path: &Path) -> Option<Vec<u8>> {
    const OPENING: &[u8; 8] = b"This is ";
    let mut start = [0; OPENING.len()];
    File::open(path).ok()?.read_exact(&mut start).ok().filter(|()| start == *OPENING)?;
    let content = Content::read(path).ok()?;
    let mut text = Vec::with_capacity(content.len());
    let mut line_start = 0;
    for end in memchr::memchr_iter(b'\n', &content) {
        let line = &content[std::mem::replace(&mut line_start, end + 1)..end];
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        text.extend_from_slice(line);
        if !is_full(line) {
            text.push(b'\n');
        }
    }
    text.extend_from_slice(&content[line_start..]);
    Some(text)
}

/// Whether TeX broke the line for its length. pdfTeX counts bytes, XeTeX counts characters, and LuaTeX lets some
/// lines be one longer.
fn is_full(line: &[u8]) -> bool {
    let characters = || line.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
    line.len() >= LINE_WIDTH && (line.len() <= LINE_WIDTH + 1 || characters() == LINE_WIDTH)
}

/// The offset in the log `text` of the line such as ``\openout1 = `job.aux'.`` that opens `file`.
/// The names there are relative to the folder of the log, which is `path`.
fn where_written(text: &[u8], path: &Path, file: &Path) -> Option<usize> {
    memmem::find_iter(text, b"\\openout").find(|&at| {
        let line = text[at..].split(|&byte| byte == b'\n').next().unwrap_or_default();
        let Some(name) = memmem::find(line, b" = ").map(|equals| &line[equals + 3..]) else { return false };
        // LuaTeX writes no quotes, and may go on with other words.
        let Some(end) = memmem::find(name, b".aux").map(|at| at + b".aux".len()) else { return false };
        let unquoted: Vec<u8> = name[..end].iter().copied().filter(|byte| !b"`\"".contains(byte)).collect();
        names_file(&from_bytes(&unquoted), path, file)
    })
}

/// Whether `name`, seen from the folder of the file `record`, is `file`.
fn names_file(name: &Path, record: &Path, file: &Path) -> bool {
    let names = name.file_name().zip(file.file_name());
    names.is_some_and(|(one, other)| is_same_name(one, other))
        && is_same_file(&record.with_file_name(name), file)
}

/// The names after opening parentheses. A name may hold spaces, so it ends with the first word that has an extension.
fn opened_files(text: &str) -> impl Iterator<Item = &str> {
    text.split('(').skip(1).filter_map(|rest| {
        let line = rest.split([')', '\n']).next()?.trim_start_matches('"');
        let mut ends = line.match_indices([' ', '"']).map(|(at, _)| at).chain([line.len()]);
        ends.find_map(|end| Some(&line[..end]).filter(|name| Path::new(name).extension().is_some()))
    })
}

/// Whether a file that a run has read may be its document, and is not a package or a part of the installation.
fn may_be_source(path: &Path) -> bool {
    ["tex", "ltx", "dtx", "drv", "latex"].iter().any(|ending| has_extension(path, ending))
        && !is_in_installation(path)
}

/// TeX Live's trees have `texmf` in their names. MiKTeX's on Windows have `MiKTeX`, and then the folder `tex`.
fn is_in_installation(path: &Path) -> bool {
    let path = path.to_string_lossy().to_lowercase();
    let is_miktex = |folder: &&str| *folder == "miktex" || folder.starts_with("miktex ");
    path.contains("texmf") || path.split(['/', '\\']).skip_while(|it| !is_miktex(it)).any(|it| it == "tex")
}

/// An .fls file: a line `PWD folder`, then a line `INPUT name` or `OUTPUT name` for each file opened.
pub(super) struct FlsFile(Content);

impl FlsFile {
    pub(super) fn read(path: &Path) -> Option<Self> {
        Content::read(path).ok().map(FlsFile)
    }

    fn names(&self, label: &'static [u8]) -> impl Iterator<Item = PathBuf> {
        let lines = self.0.split(|&byte| byte == b'\n');
        lines.filter_map(move |line| line.trim_ascii_end().strip_prefix(label)).map(from_bytes)
    }

    /// The folder in which LaTeX ran.
    pub(super) fn folder(&self) -> Option<PathBuf> {
        self.names(b"PWD ").next()
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = PathBuf> {
        self.names(b"INPUT ").filter(|name| may_be_source(name)).take(MOST_SOURCES)
    }

    /// Whether the run wrote `file`. `path` is the path of this .fls file.
    pub(super) fn has_written(&self, path: &Path, file: &Path) -> bool {
        // The log is written first and lies beside the .fls, which shows how names begin in the output folder.
        let mut outputs = self.names(b"OUTPUT ").peekable();
        let prefix = outputs.peek().and_then(|log| log.parent()).map(Path::to_owned).unwrap_or_default();
        outputs.any(|name| names_file(name.strip_prefix(&prefix).unwrap_or(&name), path, file))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_are_told_from_other_parentheses() {
        let text = "(./my doc.tex\nLaTeX2e (/a/report.cls (size option) (\"./b c.sty\") (x/y.def [1]";
        assert_eq!(
            opened_files(text).collect::<Vec<_>>(),
            ["./my doc.tex", "/a/report.cls", "./b c.sty", "x/y.def"]
        );
    }

    #[test]
    fn files_of_the_installation_are_not_the_document() {
        for name in [
            "c:/texlive/2025/texmf-dist/tex/generic/babel/txtbabel.tex",
            r"C:\Program Files\MiKTeX 2.9\tex/generic/pgf\pgfutil-common.tex",
            r"C:\Users\ada\AppData\Local\Programs\MiKTeX\tex/generic/xkeyval\keyval.tex",
        ] {
            assert!(!may_be_source(Path::new(name)), "{name}");
        }
        assert!(may_be_source(Path::new("C:/Users/ada/miktex-notes/tex/paper.tex")));
    }

    #[test]
    fn the_language_is_stated_or_implied() {
        let preamble =
            "This is pdfTeX\n**doc\n(./doc.tex (/t/english.ldf) (/t/ngerman.ldf (/t/ngermanx.ldf))";
        let log = LatexLog::parse(preamble, "Package babel Info: Main language set to 'british'.\n");
        assert_eq!(log.sources, ["./doc.tex"]);
        assert_eq!(log.implied_language.as_deref(), Some("ngerman"));
        assert_eq!(log.main_language.as_deref(), Some("british"));
    }
}
