//! A job from start to finish: a document's .aux file, or databases to be listed whole.

use std::path::{Path, PathBuf};

use ahash::{AHashMap, AHashSet};

use super::auxfile::{self, Aux, Citation, Surroundings};
use super::deliver::{Delivery, Product};
use super::document::{Document, DocumentEncoding, Statements, places_of_citations};
use super::format::Formatting;
use super::inputs::{Inputs, Shared};
use super::keys::{self, Keys};
use super::recoding::{Recoding, guess_shows, is_guess};
use super::style::{LoadedStyle, Style};
use super::write::reason;
use super::{Destination, Options, Settings, Status};
use crate::diagnostic::{Code, Diagnostic, Level, Report};
use crate::engine::Detail;
use crate::lang::Language;
use crate::render::Format;
use crate::source::encoding::Encoding;
use crate::source::paths::{completed, has_extension};

/// What a job did and said.
#[derive(Debug)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) report: Report,
    /// What is to go to standard output.
    pub(crate) text: Option<Vec<u8>>,
    /// Whether it was a run as BibTeX makes them, which reports its progress.
    pub(crate) has_log: bool,
}

impl Outcome {
    /// How the job ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Its warnings and errors, in the order in which they came up. Thousands of them wait in a temporary file
    /// until this is called.
    pub fn messages(&self) -> impl Iterator<Item = &Diagnostic> {
        self.report.messages()
    }

    /// The result, if it did not go to a file. LaTeX is in the document's encoding, all else in UTF-8 unless
    /// the style's `output` asks for another.
    pub fn text(&self) -> Option<&[u8]> {
        self.text.as_deref()
    }

    pub(super) fn not_started(fault: Diagnostic) -> Self {
        let mut report = Report::default();
        report.push(fault);
        Outcome { status: Status::NotStarted, report, text: None, has_log: false }
    }
}

/// Runs each job in turn. All the .bib files among `names` make one list, which comes last.
pub(crate) fn run_all(names: &[PathBuf], options: &Options, mut each: impl FnMut(Outcome)) {
    let classic = options.settings.classic;
    let is_database =
        |name: &&PathBuf| has_extension(name, "bib") && !completed(name, "aux", classic).exists();
    let (databases, documents): (Vec<&PathBuf>, Vec<&PathBuf>) = names.iter().partition(is_database);
    let to_one_file = [&options.output, &options.extract]
        .into_iter()
        .any(|target| matches!(target, Some(Destination::File(_))));
    if to_one_file && documents.len() + databases.len().min(1) > 1 {
        let fault =
            Diagnostic::fatal(Code::Usage, "--output and --extract name one file, so they take one job");
        return each(Outcome::not_started(fault));
    }
    let mut shared = Shared::new(classic);
    let mut rules = Vec::new();
    let lists = (!databases.is_empty()).then_some(Subject::Databases(&databases));
    for subject in
        documents.iter().map(|name| Subject::Document(completed(name, "aux", classic))).chain(lists)
    {
        let folder = match &subject {
            Subject::Document(aux) => aux.parent(),
            Subject::Databases(names) => names[0].parent(),
        };
        let inputs = shared.inputs(folder.unwrap_or(Path::new("")));
        let run = Run { options, inputs, report: Report::default(), rules: &mut rules };
        let outcome = match subject {
            Subject::Document(aux) => run.document(&aux),
            Subject::Databases(names) => run.list(names),
        };
        each(outcome.unwrap_or_else(Outcome::not_started));
    }
}

enum Subject<'a> {
    Document(PathBuf),
    Databases(&'a [&'a PathBuf]),
}

struct Run<'a> {
    options: &'a Options,
    inputs: Inputs<'a>,
    report: Report,
    /// The Make rules of the call's jobs so far.
    rules: &'a mut Vec<u8>,
}

impl Run<'_> {
    fn document(mut self, path: &Path) -> Result<Outcome, Diagnostic> {
        let top = self.inputs.read_aux(path, path).map_err(|error| no_aux_file(path, &error))?;
        self.report.progress(format!("The top-level auxiliary file: {}\n", top.name()));
        let given = self.options.style.as_deref().map(|name| self.style(name)).transpose()?;
        self.report.progress(
            given.as_ref().map_or_else(String::new, |style| format!("The style file: {}\n", style.name())),
        );
        let classic = self.options.settings.classic;
        let mut aux = auxfile::read(top, given, classic, &mut self.inputs, &mut self.report);
        let document = if classic {
            Document::default()
        } else {
            Document::read(path, std::mem::take(&mut aux.statements))
        };
        document.files.iter().for_each(|file| self.inputs.note(file));

        let delivery = Delivery::plan(self.options, Some(path), aux.style.as_ref(), &self.inputs)?;
        let product = self.produce(&aux, &document);
        let mut outcome = delivery.carry_out(product, self.report, &self.inputs, self.rules)?;
        place_citations(&mut outcome.report, &aux.citations, &document);
        self.inputs.relocate(&mut outcome.report);
        Ok(outcome)
    }

    fn list(mut self, names: &[&PathBuf]) -> Result<Outcome, Diagnostic> {
        let style = self.style(self.options.style.as_deref().unwrap_or(Path::new(Style::DEFAULT)))?;
        let delivery = Delivery::plan(self.options, None, Some(&style), &self.inputs)?;
        let databases = names.iter().map(|name| {
            let shown = name.to_string_lossy().into_owned();
            let found =
                if name.exists() { Some(name.to_path_buf()) } else { self.inputs.find_database(name) };
            found
                .map(|path| (shown.clone(), path))
                .ok_or_else(|| Diagnostic::fatal(Code::FileUnreadable, format!("cannot find {shown}")))
        });
        let aux = Aux::whole(databases.collect::<Result<_, _>>()?, style);
        let product = self.produce(&aux, &Document::default());
        let mut outcome = delivery.carry_out(product, self.report, &self.inputs, self.rules)?;
        self.inputs.relocate(&mut outcome.report);
        Ok(outcome)
    }

    fn style(&self, name: &Path) -> Result<Style, Diagnostic> {
        Style::given(name, &self.inputs)
    }

    /// None after a fatal error.
    fn produce(&mut self, aux: &Aux<Style>, document: &Document) -> Option<Product> {
        let is_alive = |report: &Report| report.worst() != Some(Level::Fatal);
        let product = match &aux.style {
            Some(style) if is_alive(&self.report) => self.format(aux, style, document),
            // Without a style BibTeX leaves an empty .bbl, which lets LaTeX go on.
            _ => Ok(Product::default()),
        };
        product.map_err(|fault| self.report.push(fault)).ok().filter(|_| is_alive(&self.report))
    }

    fn format(
        &mut self,
        aux: &Aux<Style>,
        style: &Style,
        document: &Document,
    ) -> Result<Product, Diagnostic> {
        let mut settings = self.settings(style, &document.statements);
        let Recoding { hints, output } = self.recoding(aux, style, document, &settings);
        settings.document_encoding = output;
        settings.classic |= hints.keeps_bytes;
        self.inputs.hints = hints;
        let mut loading = Report::default();
        let databases =
            aux.databases.iter().map(|(name, path)| self.inputs.read_database(name, path, &mut loading));
        let databases = databases.collect::<Result<Vec<_>, _>>();
        let style = style.load(&mut self.inputs, settings.limits, Detail::Needed, &mut loading);
        let (guesses, others): (Vec<_>, Vec<_>) = loading.messages().cloned().partition(is_guess);
        self.report.extend(others);
        let (databases, style) = (databases?, style?);

        let cited = aux.citations.iter().map(Citation::key);
        let keys = Keys::new(cited, (!settings.classic).then_some(hints), document.uses_t1);
        let formatting =
            Formatting { databases: &databases, keys: &keys.for_lookup(), settings, observer: None };
        let formatted = formatting.apply(&style, &mut self.report)?;
        let bst = if let LoadedStyle::Bst(source, _) = &style { Some(source) } else { None };
        let sources = || databases.iter().map(|source| &**source).chain(bst);
        self.report
            .extend(guesses.into_iter().filter(|guess| guess_shows(guess, sources(), &formatted.text)));
        formatted.documents.iter().for_each(|path| self.inputs.note(path));
        let extract = self.options.extract.as_ref().map(|_| formatting.extract()).transpose()?;

        let mut encode = |text| keys.encode(text, settings.document_encoding, &mut self.report);
        let text = if formatted.is_for_latex { encode(formatted.text) } else { formatted.text };
        Ok(Product { text, extract: extract.map(encode) })
    }

    /// The options, completed by what the document states.
    fn settings(&mut self, style: &Style, statements: &Statements) -> Settings {
        // A .bst style seldom has a use for the language, and BibTeX would not have warned.
        let mut unheard = Report::default();
        let doubts = if style.is_bst() { &mut unheard } else { &mut self.report };
        let mut settings = self.options.settings;
        settings.language.get_or_insert_with(|| statements.language(doubts));
        settings.mode.get_or_insert_with(|| statements.mode(doubts));
        settings
    }

    fn recoding(
        &self,
        aux: &Aux<Style>,
        style: &Style,
        document: &Document,
        settings: &Settings,
    ) -> Recoding {
        let encoding = match (self.options.output_encoding, document.encoding) {
            (Some(given), _) => DocumentEncoding::Known(given),
            (None, DocumentEncoding::Unknown) if settings.format != Format::Latex => {
                DocumentEncoding::default()
            }
            (None, encoding) => encoding,
        };
        let databases: Vec<&Path> = aux.databases.iter().map(|(_, path)| path.as_path()).collect();
        let bst = if let Style::Bst(_, path) = style { Some(path.as_path()) } else { None };
        let language = settings.language.unwrap_or(Language::ENGLISH);
        Recoding::choose(encoding, self.options.encoding, language, &databases, bst)
    }
}

fn no_aux_file(path: &Path, error: &std::io::Error) -> Diagnostic {
    let fault =
        Diagnostic::fatal(Code::AuxNotFound, format!("cannot read {}: {}", path.display(), reason(error)));
    let stem = path.with_extension("");
    match has_extension(&stem, "tex") {
        true => fault.with_hint(format!("leave out `.tex`: polybib {}", stem.with_extension("").display())),
        false => fault.with_hint("LaTeX writes this file: run it on the document first"),
    }
}

/// Gives each message about a citation the place of its `\cite`, or failing that of its line in the .aux file.
fn place_citations(report: &mut Report, citations: &[Citation], document: &Document) {
    let is_about_citation =
        |message: &Diagnostic| message.file().is_none_or(|file| has_extension(Path::new(file), "aux"));
    let mut keys = Vec::new();
    report.for_each_message(|it| keys.extend(it.key().filter(|_| is_about_citation(it)).map(str::to_owned)));
    let keys: AHashSet<&str> = keys.iter().map(String::as_str).collect();
    if keys.is_empty() {
        return;
    }
    let legacy = document.encoding.legacy().unwrap_or(Encoding::WESTERN);
    let typed =
        document.source.as_ref().map(|source| places_of_citations(source, &keys, legacy)).unwrap_or_default();
    let in_aux: AHashMap<_, _> =
        citations.iter().rev().map(|it| (keys::decoded(it.key(), legacy), it)).collect();
    report.edit(|message| {
        let Some(key) = message.key().filter(|_| is_about_citation(message)) else { return };
        if let Some(place) = typed.get(key).cloned().or_else(|| Some(in_aux.get(key)?.place())) {
            message.0.place = Some(place);
        }
    });
}
