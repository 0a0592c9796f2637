//! Running a job from another program.

use std::path::PathBuf;

use crate::diagnostic::Diagnostic;
use crate::engine::{LanguageMode, language_named};
use crate::job::{Destination, Options, Outcome, run_all};
use crate::render::Format;

/// What the `polybib` program does for one argument. It prints nothing: messages are in the [`Outcome`].
///
/// ```
/// use polybib::{Job, Status};
///
/// let folder = tempfile::tempdir()?;
/// let path = |name| folder.path().join(name);
/// std::fs::write(path("paper.aux"), "\\citation{sicp}\n\\bibstyle{mlplain}\n\\bibdata{books}\n")?;
/// std::fs::write(
///     path("books.bib"),
///     "@book{sicp, author = {Harold Abelson and Gerald Jay Sussman}, year = 1985, publisher = {MIT Press},
///        title = {Structure and Interpretation of Computer Programs}}",
/// )?;
///
/// let outcome = Job::new(path("paper")).language("french")?.run();
///
/// assert_eq!(outcome.status(), Status::Success);
/// assert!(std::fs::read_to_string(path("paper.bbl"))?.contains("Abelson et"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Job {
    name: PathBuf,
    options: Options,
}

impl Job {
    /// `name` is a document's .aux file or biblatex's .bcf file, with or without its extension, or a .bib file to
    /// be listed whole.
    pub fn new(name: impl Into<PathBuf>) -> Self {
        Job { name: name.into(), options: Options::default() }
    }

    /// Uses this style, by name or by file, whatever the document says.
    pub fn style(mut self, style: impl Into<PathBuf>) -> Self {
        self.options.style = Some(style.into());
        self
    }

    /// Overrides the document's language with a babel name or a BCP 47 tag.
    ///
    /// # Errors
    ///
    /// If no language is called so.
    pub fn language(mut self, language: &str) -> Result<Self, Diagnostic> {
        self.options.language = Some(language_named(language)?);
        Ok(self)
    }

    /// Overrides the document's mode.
    pub fn language_mode(mut self, mode: LanguageMode) -> Self {
        self.options.mode = Some(mode);
        self
    }

    /// Chooses what an nbst style writes. All formats but LaTeX go to [`Outcome::text`] by default.
    ///
    /// ```
    /// use polybib::{Format, Job};
    ///
    /// let outcome = Job::new("bib/sample.bib").format(Format::Text).run();
    /// let list = String::from_utf8_lossy(outcome.text().unwrap());
    /// assert!(list.contains("Karel Čapek"));
    /// ```
    pub fn format(mut self, format: Format) -> Self {
        self.options.format = format;
        self
    }

    /// Sets a top-level parameter of the style, such as the bundled styles' `max-names`.
    pub fn parameter(mut self, name: &str, value: &str) -> Self {
        self.options.parameters.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Writes the result to `file`, and not to JOB.bbl.
    pub fn output(mut self, file: impl Into<PathBuf>) -> Self {
        self.options.output = Some(Destination::File(file.into()));
        self
    }

    /// Gives the result to [`Outcome::text`], and not to JOB.bbl.
    pub fn output_to_memory(mut self) -> Self {
        self.options.output = Some(Destination::Caller);
        self
    }

    /// Lists an entry that `count` cited entries cross-reference. The default is 2, or what biblatex says.
    pub fn min_crossrefs(mut self, count: usize) -> Self {
        self.options.min_crossrefs = Some(count);
        self
    }

    /// Behaves as BibTeX 0.99d or biber exactly: their bytes, their faults, no extension.
    pub fn classic(mut self, classic: bool) -> Self {
        self.options.classic = classic;
        self
    }

    /// Reads the inputs, and writes the result and, for a document, JOB.blg.
    pub fn run(&self) -> Outcome {
        let mut last = None;
        run_all(std::slice::from_ref(&self.name), &self.options, |outcome| last = Some(outcome));
        last.expect("each name has an outcome")
    }
}
