//! What a message holds.

use super::{Code, Place};

/// How a hint starts that guesses what was meant.
const GUESS: &str = "did you mean";

/// How bad a message is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// Information, such as a style's `message`; it never changes the exit status.
    Note,
    /// The result is written, but somebody should look.
    Warning,
    /// Part of the input could not be used; the rest of the result is written.
    Error,
    /// There is no result.
    Fatal,
}

/// A message about an input, with a stable code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(pub(crate) Box<Details>);

/// What a message holds. It is boxed, so that a `Result` stays small on the paths where nothing goes wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub(crate) level: Level,
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) place: Option<Place>,
    /// Other places that matter, each with a few words on why.
    pub(crate) related: Vec<(Place, String)>,
    /// The citation key of the entry concerned.
    pub(crate) key: Option<String>,
    pub(crate) hint: Option<String>,
    /// BibTeX's own lines for the log, where BibTeX has this message too.
    pub(crate) log: Option<Vec<u8>>,
    /// Whether a report keeps only the first message with these words.
    pub(crate) is_advice: bool,
}

impl Diagnostic {
    fn new(level: Level, code: Code, message: String) -> Self {
        let related = Vec::new();
        let (place, key, hint, log) = (None, None, None, None);
        Diagnostic(Box::new(Details {
            level,
            code,
            message,
            place,
            related,
            key,
            hint,
            log,
            is_advice: false,
        }))
    }

    pub(crate) fn note(code: Code, message: impl Into<String>) -> Self {
        Self::new(Level::Note, code, message.into())
    }

    pub(crate) fn warning(code: Code, message: impl Into<String>) -> Self {
        Self::new(Level::Warning, code, message.into())
    }

    pub(crate) fn error(code: Code, message: impl Into<String>) -> Self {
        Self::new(Level::Error, code, message.into())
    }

    pub(crate) fn fatal(code: Code, message: impl Into<String>) -> Self {
        Self::new(Level::Fatal, code, message.into())
    }

    /// The error that `--strict` adds to a run with warnings.
    pub(crate) fn strict_failure() -> Self {
        Self::error(Code::Strict, "with --strict, a warning fails the run")
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = Some(place);
        self
    }

    /// As `at`, unless it has a place already.
    pub(crate) fn or_at(mut self, place: impl FnOnce() -> Place) -> Self {
        self.0.place.get_or_insert_with(place);
        self
    }

    pub(crate) fn with_related(mut self, place: Place, label: impl Into<String>) -> Self {
        self.0.related.push((place, label.into()));
        self
    }

    pub(crate) fn with_key(mut self, key: impl Into<String>) -> Self {
        self.0.key = Some(key.into());
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Adds "did you mean" if one of `candidates` is close to `typed`.
    pub(crate) fn with_nearest<'a>(self, typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        self.with_guess(super::nearest(typed, candidates))
    }

    pub(crate) fn with_guess(self, meant: Option<&str>) -> Self {
        match meant {
            Some(meant) => self.with_hint(format!("{GUESS} `{meant}`?")),
            None => self,
        }
    }

    pub(super) fn has_guess(&self) -> bool {
        self.hint().is_some_and(|hint| hint.starts_with(GUESS))
    }

    /// Makes it advice, which is given once however many entries call for it.
    pub(crate) fn once(mut self) -> Self {
        self.0.is_advice = true;
        self
    }

    /// Whether it is text that a style prints with `top$`, `stack$` or `message`.
    pub(crate) fn is_printed_by_style(&self) -> bool {
        self.0.level == Level::Note && matches!(self.0.code, Code::BstStackShown | Code::StyleMessage)
    }

    /// Roughly the bytes of memory that it takes.
    pub(super) fn size(&self) -> usize {
        let Details { message, place, related, key, hint, log, .. } = &*self.0;
        let places = place.iter().chain(related.iter().map(|(place, _)| place));
        size_of::<Details>()
            + message.len()
            + key.iter().chain(hint).map(String::len).sum::<usize>()
            + log.as_ref().map_or(0, Vec::len)
            + places.map(|place| size_of::<Place>() + place.file.len() + place.excerpt.len()).sum::<usize>()
    }

    /// Sets the exact lines for JOB.blg, each with its line end.
    pub(crate) fn with_log(mut self, lines: impl Into<Vec<u8>>) -> Self {
        self.0.log = Some(lines.into());
        self
    }

    /// Keeps it out of JOB.blg.
    pub(crate) fn unlogged(self) -> Self {
        self.with_log("")
    }

    pub(crate) fn places_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        let details = &mut *self.0;
        details.place.iter_mut().chain(details.related.iter_mut().map(|(place, _)| place))
    }

    pub(crate) fn is(&self, code: Code) -> bool {
        self.0.code == code
    }

    /// How bad it is.
    pub fn level(&self) -> Level {
        self.0.level
    }

    /// The stable name of this kind of message, as `docs/reference/messages.md` lists it.
    pub fn code(&self) -> &str {
        self.0.code.name()
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| place.file.as_str())
    }

    /// The line in that file, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.line)
    }

    /// The column in that line, from 1, in characters.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.column)
    }

    /// The citation key of the entry concerned.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

/// One item of a report.
#[derive(Clone, Debug)]
pub(crate) enum Record {
    Message(Diagnostic),
    /// Lines of progress for JOB.blg, such as `Database file #1: refs.bib`, each with its line end.
    Progress(Vec<u8>),
}

impl Record {
    pub(super) fn message(&self) -> Option<&Diagnostic> {
        match self {
            Record::Message(message) => Some(message),
            Record::Progress(_) => None,
        }
    }
}
