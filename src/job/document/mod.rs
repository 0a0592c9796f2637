//! What the bibliography must know about the LaTeX document: its language, its mode and its encoding.
//!
//! [`LatexRun`] finds the run that wrote an .aux file, and so the document. The .aux files, the run's log and the
//! document's source each give [`Statements`]. [`Document::read`] takes each fact from the most reliable of them.

mod cites;
mod commands;
mod encoding;
mod fonts;
mod latex_log;
mod latex_run;
mod preamble;
mod sources;
mod statements;

use std::path::{Path, PathBuf};

use ahash::{AHashMap, AHashSet};
pub(super) use encoding::{DocumentEncoding, changes_encoding};
use latex_run::LatexRun;
use preamble::Preamble;
use sources::MainSource;
pub(super) use statements::{AuxStatements, Statements};

use crate::diagnostic::{Diagnostic, Place, Report};
use crate::render::DocumentFonts;
use crate::source::Content;
use crate::source::encoding::Encoding;
use crate::source::paths::has_extension;

#[derive(Default)]
pub(super) struct Document {
    pub(super) statements: Statements,
    pub(super) encoding: DocumentEncoding,
    /// Whether its text is set in T1, the font encoding that has accented letters as single characters.
    pub(super) uses_t1: bool,
    pub(super) fonts: DocumentFonts,
    /// The main .tex file, if it was found.
    pub(super) source: Option<MainSource>,
    /// The sources and .aux files that were read to learn this.
    pub(super) files: Vec<PathBuf>,
}

impl Document {
    /// The document whose run wrote the file `aux`, where `own` is what that file says.
    pub(super) fn read(aux: &Path, own: AuxStatements) -> Self {
        let run = LatexRun::that_wrote(aux, own.chapter.as_deref());
        let mut files = Vec::new();
        let preamble = run.source.as_ref().map(|source| Preamble::read(source, &mut files));
        let encoding = encoding::at_bibliography(&run, preamble.as_ref(), &mut files);

        let (main, chapter) = match &run.main_aux {
            Some(path) => {
                files.push(path.clone());
                (AuxStatements::of(&Content::read(path).unwrap_or_else(|_| Vec::new().into())), own)
            }
            None => (own, AuxStatements::default()),
        };
        let log = run.log.unwrap_or_default();
        let uses_t1 = preamble.as_ref().is_some_and(|preamble| preamble.uses_t1);
        let fonts = fonts::of(preamble.as_ref(), &log);
        // From the most reliable to the least. A chapter that changes the language and never changes it back
        // has its bibliography in that language.
        let by_reliability = [
            Statements::with_language(chapter.last_language),
            chapter.package,
            main.package,
            Statements::with_language(log.main_language),
            Statements::with_language(main.first_language),
            preamble.map(Preamble::into_statements).unwrap_or_default(),
            Statements::with_language(log.implied_language),
            Statements::with_language(main.last_language),
        ];
        let statements = by_reliability.into_iter().fold(Statements::default(), Statements::or);
        Document { statements, encoding, uses_t1, fonts, source: run.source, files }
    }
}

/// Gives each message about a citation the place of its `\cite`. Such a message has a key, and no place yet or one in
/// the control file, which has this `extension`. `in_control_file` finds the keys that the document does not show.
pub(super) fn place_citations<'a>(
    report: &mut Report,
    extension: &str,
    document: impl FnOnce() -> &'a Document,
    in_control_file: impl FnOnce(&AHashSet<&str>, Encoding) -> AHashMap<String, Place>,
) {
    let is_about_citation =
        |message: &Diagnostic| message.file().is_none_or(|file| has_extension(Path::new(file), extension));
    let mut keys = Vec::new();
    report.for_each_message(|it| keys.extend(it.key().filter(|_| is_about_citation(it)).map(str::to_owned)));
    let keys: AHashSet<&str> = keys.iter().map(String::as_str).collect();
    if keys.is_empty() {
        return;
    }
    let document = document();
    let legacy = document.encoding.legacy().unwrap_or(Encoding::WESTERN);
    let mut places = in_control_file(&keys, legacy);
    places
        .extend(document.source.iter().flat_map(|source| cites::places_of_citations(source, &keys, legacy)));
    report.edit(|message| {
        if let Some(place) =
            message.key().filter(|_| is_about_citation(message)).and_then(|key| places.get(key))
        {
            message.0.place = Some(place.clone());
        }
    });
}
