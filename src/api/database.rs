//! Reading a database from another program.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use crate::backend::csl::as_database;
use crate::bib::{self, Request};
use crate::diagnostic::{Diagnostic, Report};
use crate::field::CONVENTIONS;
use crate::limits::Limits;
use crate::source::InputCache;
use crate::source::Source;
use crate::source::encoding::{self, Hints};
use crate::tex;

/// All the entries of some .bib files, with strings expanded and cross-referenced fields inherited.
///
/// ```
/// let database = polybib::Database::parse(
///     "refs.bib",
///     r#"@string{mmp = "Monatshefte f{\"u}r Mathematik und Physik"}
///        @article{goedel, author = {Kurt G{\"o}del}, journal = mmp, year = 1931}
///        @book{broken, title = {No comma} year = 2000}"#,
/// )?;
///
/// let entry = database.get("goedel").unwrap();
/// assert_eq!(entry.kind(), "article");
/// assert_eq!(entry.field("author").unwrap(), r#"Kurt G{\"o}del"#);
/// assert_eq!(entry.text("journal").unwrap(), "Monatshefte für Mathematik und Physik");
/// assert_eq!(database.messages().next().unwrap().line(), Some(3));
/// # Ok::<(), polybib::Diagnostic>(())
/// ```
#[derive(Debug)]
pub struct Database {
    pub(crate) entries: Arc<bib::Database>,
    report: Report,
}

/// One entry of a [`Database`].
#[derive(Clone, Copy)]
pub struct Entry<'a>(bib::Entry<'a>);

impl Database {
    /// Reads these files in order, so that a string of one may be used in the next. Encodings are
    /// recognised as the `polybib` program recognises them; the search path is not used.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or passes a limit. A broken entry is no error, but one of the [messages](Self::messages).
    pub fn read(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Diagnostic> {
        let (mut cache, mut report) = (InputCache::new(false), Report::default());
        let mut inputs = cache.inputs(Path::new(""));
        let mut read = |path: &Path| inputs.read_database(&path.to_string_lossy(), path, &mut report);
        let sources = paths.into_iter().map(|path| read(path.as_ref())).collect::<Result<Vec<_>, _>>()?;
        Database::of(&sources, report)
    }

    /// Reads the content of one file, which messages call `name`.
    ///
    /// # Errors
    ///
    /// If it passes a limit.
    pub fn parse(name: &str, content: impl Into<Vec<u8>>) -> Result<Self, Diagnostic> {
        let mut report = Report::default();
        let source = encoding::decode(name, content.into(), Hints::default(), &mut report);
        Database::of(&[Arc::new(source)], report)
    }

    fn of(sources: &[Arc<Source>], mut report: Report) -> Result<Self, Diagnostic> {
        let sources: Vec<_> =
            sources.iter().map(|source| as_database(Arc::clone(source), &mut report)).collect();
        let entries =
            bib::Database::read(&sources, &Request::all(Limits::default(), &CONVENTIONS), &mut report)?;
        Ok(Database { entries: Arc::new(entries), report })
    }

    /// The entries, in the order of the files.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        self.entries.entries().map(Entry)
    }

    /// Looks through the entries for `key`, in any case of its ASCII letters.
    pub fn get(&self, key: &str) -> Option<Entry<'_>> {
        self.entries().find(|entry| entry.0.key_bytes().eq_ignore_ascii_case(key.as_bytes()))
    }

    /// The warnings and errors of reading.
    pub fn messages(&self) -> impl Iterator<Item = &Diagnostic> {
        self.report.messages()
    }
}

impl<'a> Entry<'a> {
    /// Its citation key.
    pub fn key(self) -> Cow<'a, str> {
        self.0.key()
    }

    /// Its type, in lower case: `article`, `book`.
    pub fn kind(self) -> &'a str {
        self.0.kind()
    }

    /// The TeX source of a field, whose name may be in any case.
    pub fn field(self, name: &str) -> Option<Cow<'a, str>> {
        self.0.field(&name.to_ascii_lowercase()).map(bib::Field::value)
    }

    /// What that source prints, in Unicode.
    pub fn text(self, name: &str) -> Option<String> {
        self.field(name).map(|source| tex::plain_text(&source).into())
    }

    /// Each field's name in lower case, and its TeX source: its own in the order typed, then the inherited ones.
    pub fn fields(self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        self.0.fields().map(|field| (field.name(), field.value()))
    }
}

impl std::fmt::Debug for Entry<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "@{}{{{}}} ", self.kind(), self.key())?;
        out.debug_map().entries(self.fields()).finish()
    }
}
