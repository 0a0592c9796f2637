//! `nbst preview`: one page with a style's entries side by side in each language.
//!
//! [`Preview`] runs the style once for each `column`, with a `tracer` that notes which template wrote each piece of
//! text. `page` arranges the columns in rows, and `watch` waits for a file to change.

mod column;
mod page;
mod tracer;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Console;
use super::outline::{is_supplied, templates};
use super::workspace::{Workspace, citations};
use crate::backend::LoadedStyle;
use crate::backend::Section;
use crate::bib::{Database, Request};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::{self as nbst, Detail, LanguageMode, Stylesheet};
use crate::field::CONVENTIONS;
use crate::lang::Language;
use crate::limits::Limits;
use crate::source::InputCache;
use crate::source::Source;
use crate::source::paths::{has_extension, is_same_file};
use crate::source::write::write_file;
use column::Column;
use page::Page;
use watch::Watch;

const SAMPLE: &str = include_str!("../../../bib/sample.bib");

/// More would make a page that browsers are slow to lay out, and that nobody reads.
const MOST_ENTRIES: usize = 200;

pub(crate) struct Preview<'a> {
    pub(crate) style: &'a Path,
    /// The databases to show. If there are none, the sample database is shown.
    pub(crate) databases: &'a [PathBuf],
    /// The entries to show. If there are none, all are shown.
    pub(crate) keys: &'a [String],
    /// The languages to show. If there are none, all that the style has templates for are shown.
    pub(crate) languages: &'a [Language],
    pub(crate) output: &'a Path,
    pub(crate) limits: Limits,
}

/// The result of formatting the entries once.
struct Draft {
    columns: Vec<Column>,
    report: Report,
    /// The files that it was made from.
    inputs: Vec<PathBuf>,
}

impl Preview<'_> {
    /// Writes the page. If there is nothing to show, the earlier page stays.
    pub(crate) fn write(&self, console: &mut Console) -> Result<(), Diagnostic> {
        let draft = self.draft();
        console.say_all(&draft.report);
        if draft.columns.is_empty() { Ok(()) } else { self.publish(&draft, false, console) }
    }

    /// Ends only if the page cannot be written, or there is no file to watch. A style's faults go on the page.
    pub(crate) fn watch(&self, console: &mut Console) -> Result<(), Diagnostic> {
        let mut watch = Watch::default();
        loop {
            let draft = self.draft();
            console.say_all(&draft.report);
            // A style that fails to compile gives no list of its imports, so also watch the files that its messages
            // name.
            let blamed = draft.report.messages().filter_map(|it| it.file().map(PathBuf::from));
            watch.add(draft.inputs.iter().cloned().chain(blamed.filter(|file| file.is_file())));
            if watch.is_empty() && draft.columns.is_empty() {
                return Ok(());
            } else if watch.is_empty() {
                let fault = Diagnostic::fatal(
                    Code::Usage,
                    "there is no file to watch: the style and the entries are bundled",
                );
                return Err(fault.with_hint("`nbst new NAME` makes a style to work on"));
            }
            self.publish(&draft, true, console)?;
            // A missing file may appear anywhere on the search path, so poll by trying again.
            let lacks_file =
                draft.report.messages().any(|it| it.is(Code::NbstUnreadable) || it.is(Code::StyleNotFound));
            let is_stuck = lacks_file && draft.columns.is_empty();
            watch.wait_for_change(|| is_stuck && self.draft().report.messages().ne(draft.report.messages()));
            console.start_again();
        }
    }

    fn publish(&self, draft: &Draft, is_live: bool, console: &mut Console) -> Result<(), Diagnostic> {
        let is_source =
            ["nbst", "bst", "csl", "bib", "json"].iter().any(|ending| has_extension(self.output, ending));
        if is_source || draft.inputs.iter().any(|input| is_same_file(input, self.output)) {
            let message =
                format!("refusing to write a page over the style or database {}", self.output.display());
            return Err(
                Diagnostic::fatal(Code::FileIsInput, message).with_hint("choose a name that ends in .html")
            );
        }
        let name = self.style.to_string_lossy();
        let page = Page::new(&name, &draft.columns, &draft.report, is_live);
        write_file(self.output, format!("{page}\n").as_bytes())?;
        console.print(&format!("wrote {}\n", self.output.display()));
        Ok(())
    }

    fn draft(&self) -> Draft {
        let (mut shared, mut report) = (InputCache::new(false), Report::default());
        let mut workspace = Workspace::new(&mut shared, Path::new(""), self.limits);
        let columns =
            self.columns(&mut workspace, &mut report).map_err(|fault| report.push(fault)).unwrap_or_default();
        // Every column reads the same entries, and so finds the same faults in them.
        let (mut once, mut seen) = (Report::default(), ahash::AHashSet::new());
        once.extend(report.messages().filter(|it| seen.insert(it.to_string())).cloned());
        Draft { columns, report: once, inputs: workspace.inputs.paths() }
    }

    fn columns(&self, workspace: &mut Workspace, report: &mut Report) -> Result<Vec<Column>, Diagnostic> {
        let sources = match self.databases {
            [] => vec![Arc::new(Source::new("bundled:sample.bib", SAMPLE))],
            names => workspace.databases(names, report)?,
        };
        let keys = self.keys(workspace, &sources, report)?;
        let keys = citations(&keys);
        let style = match workspace.style(self.style, Detail::Needed, report)? {
            LoadedStyle::Nbst(style) => style,
            bst => {
                let language = self.languages.first().copied().unwrap_or(Language::ENGLISH);
                let bbl = bst.backend(language).run(&Section::new(&sources, &keys, self.limits), report)?;
                return Ok(vec![Column::of_bbl(&String::from_utf8_lossy(&bbl.text), language)]);
            }
        };
        let request = Request { citations: &keys, ..Request::all(self.limits, &CONVENTIONS) };
        let database = Arc::new(Database::read(&sources, &request, report)?);
        let languages =
            if self.languages.is_empty() { languages_of(&style) } else { self.languages.to_vec() };
        let mut plan: Vec<_> = languages.iter().map(|&language| (language, LanguageMode::Document)).collect();
        plan.insert(1, (languages[0], LanguageMode::Reference));
        let mut columns = Vec::new();
        for (language, mode) in plan {
            let settings = nbst::Settings::new(language, mode, self.limits);
            columns.extend(
                Column::of_nbst(&style, &database, settings, report).map_err(|it| report.push(it)).ok(),
            );
        }
        Ok(columns)
    }

    fn keys(
        &self,
        workspace: &Workspace,
        sources: &[Arc<Source>],
        report: &mut Report,
    ) -> Result<Vec<String>, Diagnostic> {
        let all = workspace.entries(sources, &mut Report::default())?;
        if !self.keys.is_empty() || all.entries().len() <= MOST_ENTRIES {
            return Ok(self.keys.to_vec());
        }
        let message = format!("the page shows the first {MOST_ENTRIES} of {} entries", all.entries().len());
        report.push(Diagnostic::note(Code::PreviewCut, message).with_hint("choose others with --key"));
        Ok(all.entries().take(MOST_ENTRIES).map(|entry| entry.key().into_owned()).collect())
    }
}

/// English or the language that a CSL style asks for, then those that the style's own files add to, then the rest
/// that it has templates for.
fn languages_of(style: &Stylesheet) -> Vec<Language> {
    let mut found: Vec<(bool, Language)> = templates(&style.program)
        .filter_map(|it| Some((is_supplied(&it.declaration.element), it.language?)))
        .collect();
    found.sort_by_key(|&(is_bundled, language)| (is_bundled, language.parent().is_some(), language.name()));
    let mut seen = ahash::AHashSet::new();
    let first = crate::backend::csl::default_language(style).unwrap_or(Language::ENGLISH);
    let all = std::iter::once(first).chain(found.into_iter().map(|(_, language)| language));
    all.filter(|&language| seen.insert(language)).collect()
}
