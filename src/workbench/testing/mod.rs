//! `nbst test`: compares what styles write with the stored results that their author has approved.
//!
//! `suite` reads the cases of each tests.toml. [`Testing`] runs them, and compares each result with its file in
//! `stored`. `diff` shows a mismatch, and `coverage` notes what no case reached.

mod coverage;
mod diff;
mod stored;
mod suite;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Console;
use super::console::counted;
use super::workspace::{Workspace, citations};
use crate::backend::LoadedStyle;
use crate::backend::Section;
use crate::diagnostic::{Code, Diagnostic, Level, Report, wants_colour};
use crate::engine::Detail;
use crate::lang::Language;
use crate::limits::Limits;
use crate::render::Format;
use crate::source::InputCache;
use crate::source::paths::with_slashes;
use coverage::{Coverage, Probes};
use stored::Store;
use suite::Case;
pub(super) use suite::{FILE_NAME, is_plain_name};

#[derive(Clone, Copy, Default)]
pub(crate) struct Testing {
    /// Whether to store the results that differ, as `--bless` asks.
    pub(crate) blesses: bool,
    pub(crate) measures_coverage: bool,
    pub(crate) limits: Limits,
}

/// A stored file and the content that it should have, or `None` if it should not exist.
type Expectation = (PathBuf, Option<Vec<u8>>);

struct Session<'a> {
    options: Testing,
    console: &'a mut Console,
    coverage: Coverage,
    /// How many runs passed. Each case has one run for each of its languages.
    passed: usize,
    stored: usize,
    failed: usize,
}

struct Subject {
    style: LoadedStyle,
    probes: Rc<Probes>,
}

impl Testing {
    /// Runs the tests in `start` and below it.
    pub(crate) fn run(self, start: &Path, console: &mut Console) -> Result<(), Diagnostic> {
        let files = suite::find(start)?;
        if files.is_empty() {
            let message = format!("there is no {FILE_NAME} in {} or below it", start.display());
            return Err(Diagnostic::fatal(Code::TestNone, message)
                .with_hint("`nbst new NAME` makes a style with one"));
        }
        let mut session = Session {
            options: self,
            console,
            coverage: Coverage::default(),
            passed: 0,
            stored: 0,
            failed: 0,
        };
        for file in &files {
            match suite::read(file) {
                Ok(cases) => session.run_file(file, &cases),
                Err(fault) => {
                    session.failed += 1;
                    session.console.say(&fault);
                }
            }
        }
        session.conclude();
        Ok(())
    }
}

impl Session<'_> {
    fn run_file(&mut self, file: &Path, cases: &[Case]) {
        let mut shared = InputCache::new(false);
        let mut workspace =
            Workspace::new(&mut shared, file.parent().unwrap_or(Path::new("")), self.options.limits);
        let (mut store, mut subjects) = (Store::beside(file), BTreeMap::new());
        for case in cases {
            let subject = subjects.entry(&case.style).or_insert_with(|| self.load(&mut workspace, case));
            for (typed, language) in &case.languages {
                let [result, messages] = [stored::extension(case.format), stored::MESSAGES]
                    .map(|extension| store.claim(format!("{}.{typed}.{extension}", case.name)));
                match subject
                    .as_ref()
                    .and_then(|subject| self.produce(&mut workspace, subject, case, *language))
                {
                    Some((text, said)) => self.judge(case, [(result, Some(text)), (messages, said)]),
                    None => self.failed += 1,
                }
            }
        }
        for path in store.leftovers() {
            let warning = Diagnostic::warning(
                Code::TestLeftover,
                format!("no case accounts for {}", with_slashes(path)),
            );
            self.console.say(&warning.with_hint("delete it, if its case is gone"));
        }
        for Subject { style, probes } in
            subjects.values().flatten().filter(|_| self.options.measures_coverage)
        {
            match style {
                LoadedStyle::Nbst(style) => self.coverage.add(style, probes),
                LoadedStyle::Bst(source, _) => {
                    let message = format!("coverage is of templates, and {} has none", source.name());
                    self.console.say(&Diagnostic::note(Code::TestUnreached, message));
                }
            }
        }
    }

    /// Loads the style of a case. If that fails, it reports why and returns `None`.
    fn load(&mut self, workspace: &mut Workspace, case: &Case) -> Option<Subject> {
        let detail = if self.options.measures_coverage { Detail::Probed } else { Detail::Needed };
        let mut report = Report::default();
        let style = workspace.style(&case.style, detail, &mut report);
        self.console.say_all(&report);
        let style = style.map_err(|fault| self.console.say(&fault.or_at(|| case.place.clone()))).ok()?;
        Some(Subject { style, probes: Rc::default() })
    }

    /// Runs a case, and returns its result and any warnings. An error is reported, not stored, and gives `None`.
    fn produce(
        &mut self,
        workspace: &mut Workspace,
        subject: &Subject,
        case: &Case,
        language: Language,
    ) -> Option<(Vec<u8>, Option<Vec<u8>>)> {
        if matches!(subject.style, LoadedStyle::Bst(..)) && case.format != Format::Latex {
            let fault = suite::invalid("a .bst style writes only LaTeX").with_hint("leave out `format`");
            self.console.say(&fault.at(case.place.clone()));
            return None;
        }
        let mut report = Report::default();
        let result = workspace.databases(&case.databases, &mut report).and_then(|databases| {
            let backend =
                subject.style.backend(language).observed(subject.probes.clone(), case.mode, case.format);
            backend.run(&Section::new(&databases, &citations(&case.keys), self.options.limits), &mut report)
        });
        let text = result.map_err(|fault| report.push(fault)).ok();
        // A case whose key is misspelt would test nothing, and pass.
        let is_bad = |it: &&Diagnostic| it.level() >= Level::Error || it.is(Code::BibMissingEntry);
        if report.messages().any(|it| is_bad(&it)) {
            report.messages().filter(is_bad).for_each(|it| self.console.say(it));
            let message = format!("the case `{}` cannot be run in {}", case.name, language.name());
            self.console.say(&Diagnostic::error(Code::TestBroken, message).at(case.place.clone()));
            return None;
        }
        // Warnings are stored sorted and without places, so that editing the style does not change them.
        let line = |it: &Diagnostic| format!("{}[{}]: {}\n", it.level().word(), it.code(), it.message());
        let mut said: Vec<String> = report.messages().map(line).collect();
        said.sort();
        Some((
            stored::with_plain_line_ends(&text?.text),
            (!said.is_empty()).then(|| said.concat().into_bytes()),
        ))
    }

    fn judge(&mut self, case: &Case, expectations: [Expectation; 2]) {
        let (mut has_changed, mut has_failed) = (false, false);
        for (path, found) in &expectations {
            let outcome = stored::read(path).and_then(|stored| {
                if stored == *found {
                    return Ok(());
                }
                has_changed = true;
                if !self.options.blesses {
                    return Err(self.mismatch(case, path, stored.as_deref(), found.as_deref()));
                }
                stored::replace(path, found.as_deref())?;
                self.console.print(&format!(
                    "{} {}\n",
                    if found.is_some() { "stored" } else { "removed" },
                    with_slashes(path)
                ));
                Ok(())
            });
            has_failed |= outcome.map_err(|fault| self.console.say(&fault)).is_err();
        }
        *match (has_failed, has_changed) {
            (true, _) => &mut self.failed,
            (_, true) => &mut self.stored,
            _ => &mut self.passed,
        } += 1;
    }

    /// Prints the diff, and returns the error for it.
    fn mismatch(
        &mut self,
        case: &Case,
        path: &Path,
        stored: Option<&[u8]>,
        found: Option<&[u8]>,
    ) -> Diagnostic {
        let name = with_slashes(path);
        let [old, new] = [stored, found].map(|text| String::from_utf8_lossy(text.unwrap_or_default()));
        self.console.print(&diff::diff(&name, &old, &new, wants_colour(&io::stdout())));
        let message = match stored {
            Some(_) => format!("the case `{}` no longer gives {name}", case.name),
            None => format!("the case `{}` has no stored {name}", case.name),
        };
        let fault = Diagnostic::error(Code::TestMismatch, message).at(case.place.clone());
        fault.with_hint("if the result is right, store it with `nbst test --bless`")
    }

    fn conclude(self) {
        if self.options.measures_coverage {
            self.coverage.gaps().for_each(|gap| self.console.say(&gap));
            self.console.print(&self.coverage.summary());
        }
        let counts = [(self.passed, "passed"), (self.stored, "stored"), (self.failed, "failed")];
        let parts: Vec<String> =
            counts.iter().filter(|it| it.0 > 0).map(|it| format!("{} {}", it.0, it.1)).collect();
        let total = counted(self.passed + self.stored + self.failed, "test");
        self.console.print(&format!("{total}: {}\n", parts.join(", ")));
    }
}
