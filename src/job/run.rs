//! A job from start to finish: a document's .aux file, or databases to be listed whole.

use std::path::{Path, PathBuf};

use ahash::AHashSet;

use super::auxfile::{self, Aux, Citation, Surroundings};
use super::deliver::{Delivery, Product};
use super::document::{Document, Statements, places_of_citations};
use super::format::Formatting;
use super::inputs::{Inputs, Shared};
use super::keys::{self, Keys};
use super::paths::{completed, has_extension};
use super::style::Style;
use super::write::reason;
use super::{Destination, Options, Settings, Status};
use crate::diagnostic::{Diagnostic, Level, Report};
use crate::encoding::{Encoding, Hints};
use crate::lang::Language;
use crate::nbst::Detail;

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
    let is_database = |name: &&PathBuf| {
        name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("bib"))
            && !completed(name, "aux").exists()
    };
    let (databases, documents): (Vec<&PathBuf>, Vec<&PathBuf>) = names.iter().partition(is_database);
    let to_one_file = [&options.output, &options.extract]
        .into_iter()
        .any(|target| matches!(target, Some(Destination::File(_))));
    if to_one_file && documents.len() + databases.len().min(1) > 1 {
        let fault = Diagnostic::fatal("usage", "--output and --extract name one file, so they take one job");
        return each(Outcome::not_started(fault));
    }
    let mut shared = Shared::new(options.settings.classic);
    let mut rules = Vec::new();
    let lists = (!databases.is_empty()).then_some(Subject::Databases(&databases));
    for subject in documents.iter().map(|name| Subject::Document(completed(name, "aux"))).chain(lists) {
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

        let delivery = Delivery::plan(self.options, Some(path), aux.style.as_ref())?;
        let product = self.produce(&aux, &document);
        let mut outcome = delivery.carry_out(product, self.report, &self.inputs, self.rules)?;
        place_citations(&mut outcome.report, &aux.citations, &document);
        self.inputs.relocate(&mut outcome.report);
        Ok(outcome)
    }

    fn list(mut self, names: &[&PathBuf]) -> Result<Outcome, Diagnostic> {
        let style = self.style(self.options.style.as_deref().unwrap_or(Path::new(Style::DEFAULT)))?;
        let delivery = Delivery::plan(self.options, None, Some(&style))?;
        let databases = names.iter().map(|name| {
            let shown = name.to_string_lossy().into_owned();
            let found =
                if name.exists() { Some(name.to_path_buf()) } else { self.inputs.find_database(name) };
            found
                .map(|path| (shown.clone(), path))
                .ok_or_else(|| Diagnostic::fatal("file-unreadable", format!("cannot find {shown}")))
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
            Some(style) if is_alive(&self.report) => self.format(aux, style, &document.statements),
            // Without a style BibTeX leaves an empty .bbl, which lets LaTeX go on.
            _ => Ok(Product::default()),
        };
        product.map_err(|fault| self.report.push(fault)).ok().filter(|_| is_alive(&self.report))
    }

    fn format(
        &mut self,
        aux: &Aux<Style>,
        style: &Style,
        statements: &Statements,
    ) -> Result<Product, Diagnostic> {
        let settings = self.settings(style, statements);
        let (forced, language) = (self.options.encoding, settings.language.map(Language::tag));
        let hints = Hints { forced, document: statements.encoding, language, ..Hints::default() };
        self.inputs.hints = hints;
        let databases =
            aux.databases.iter().map(|(name, path)| self.inputs.read_database(name, path, &mut self.report));
        let databases = databases.collect::<Result<Vec<_>, _>>()?;
        let style = style.load(&mut self.inputs, settings.limits, Detail::Needed, &mut self.report)?;

        let keys = Keys::new(aux.citations.iter().map(Citation::key), (!settings.classic).then_some(hints));
        let formatting =
            Formatting { databases: &databases, keys: &keys.for_lookup(), settings, observer: None };
        let formatted = formatting.apply(&style, &mut self.report)?;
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
        settings.document_encoding = statements.encoding.unwrap_or(Encoding::UTF_8);
        settings
    }
}

fn no_aux_file(path: &Path, error: &std::io::Error) -> Diagnostic {
    let fault =
        Diagnostic::fatal("aux-not-found", format!("cannot read {}: {}", path.display(), reason(error)));
    let stem = path.with_extension("");
    match has_extension(&stem, "tex") {
        true => fault.with_hint(format!("leave out `.tex`: polybib {}", stem.with_extension("").display())),
        false => fault.with_hint("LaTeX writes this file: run it on the document first"),
    }
}

/// Gives each message about a citation the place of its `\cite`, or failing that of its line in the .aux file.
fn place_citations(report: &mut Report, citations: &[Citation], document: &Document) {
    let is_about_citation = |message: &Diagnostic| message.file().is_none_or(|file| file.ends_with(".aux"));
    let mut keys = Vec::new();
    report.for_each_message(|it| keys.extend(it.key().filter(|_| is_about_citation(it)).map(str::to_owned)));
    let keys: AHashSet<&str> = keys.iter().map(String::as_str).collect();
    if keys.is_empty() {
        return;
    }
    let mut places =
        document.source.as_ref().map(|source| places_of_citations(source, &keys)).unwrap_or_default();
    for citation in citations {
        let key = keys::decoded(citation.key(), Encoding::WESTERN);
        if keys.contains(&*key) {
            places.entry(key.into_owned()).or_insert_with(|| citation.place());
        }
    }
    report.edit(|message| {
        if let Some(place) =
            message.key().filter(|_| is_about_citation(message)).and_then(|key| places.get(key))
        {
            message.0.place = Some(place.clone());
        }
    });
}
