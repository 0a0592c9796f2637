//! Carries a plan out as far as the finished text: loads its files, and runs its back end.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::DocumentEncoding;
use super::keys::Keys;
use super::options::Options;
use super::plan::{Plan, PlannedSection};
use super::recoding::{Recoding, guess_shows, is_guess};
use super::style::FoundStyle;
use crate::backend::{Backend, LoadedStyle, MIN_CROSSREFS, Section, csl};
use crate::bib::{CitedOnly, Database};
use crate::diagnostic::{Code, Diagnostic, Level, Report};
use crate::engine::{Detail, LanguageMode};
use crate::lang::Language;
use crate::render::Format;
use crate::source::paths::has_extension;
use crate::source::{Inputs, Source};

#[derive(Default)]
pub(super) struct Product {
    pub(super) text: Vec<u8>,
    /// The database that `--extract` asks for.
    pub(super) extract: Vec<u8>,
}

/// The text of all the plan's sections; None after a fatal error.
pub(super) fn produce(
    plan: &Plan,
    options: &Options,
    inputs: &mut Inputs,
    report: &mut Report,
) -> Option<Product> {
    let has_failed = |report: &Report| report.worst() == Some(Level::Fatal);
    let mut product = Product::default();
    // Without a style BibTeX leaves an empty .bbl, which lets LaTeX go on.
    if let Some(style) = plan.style.as_ref().filter(|_| !has_failed(report)) {
        let (language, mode) = language_and_mode(plan, style, options, report);
        let mut producer = Producer { plan, style, options, language, mode, inputs, report };
        let outcome = plan.sections.iter().try_for_each(|section| producer.add(section, &mut product));
        report.extend(outcome.err());
    }
    (!has_failed(report)).then_some(product)
}

/// The language and the mode that the options name, or else those of the document.
fn language_and_mode(
    plan: &Plan,
    style: &FoundStyle,
    options: &Options,
    report: &mut Report,
) -> (Language, LanguageMode) {
    // A .bst style seldom has a use for the language, and BibTeX would not have warned.
    let mut discarded = Report::default();
    let warnings = if style.is_bst() { &mut discarded } else { report };
    let statements = &plan.document.statements;
    let language = options.language.unwrap_or_else(|| statements.language(warnings));
    (language, options.mode.unwrap_or_else(|| statements.mode(warnings)))
}

struct Producer<'a, 'cache> {
    plan: &'a Plan,
    style: &'a FoundStyle,
    options: &'a Options,
    language: Language,
    mode: LanguageMode,
    inputs: &'a mut Inputs<'cache>,
    report: &'a mut Report,
}

impl Producer<'_, '_> {
    fn add(&mut self, planned: &PlannedSection, product: &mut Product) -> Result<(), Diagnostic> {
        let (options, recoding) = (self.options, self.recoding(planned));
        let classic = options.classic || recoding.hints.keeps_bytes;
        self.inputs.hints = recoding.hints;

        let keys =
            Keys::new(planned.cited.keys(), (!classic).then_some(recoding.hints), self.plan.document.uses_t1);
        let lookup = keys.for_lookup();

        // A guess at an encoding is reported only once it is known to show in the result.
        let mut loading = Report::default();
        let databases = self.read_databases(planned, &lookup, &mut loading);
        let section_of = |databases| Section {
            min_crossrefs: options.min_crossrefs.unwrap_or(MIN_CROSSREFS),
            ..Section::new(databases, &lookup, options.limits)
        };
        // A CSL style is compiled for the entries at hand, so those are read first.
        let mut reading = Report::default();
        let entries = (databases.as_ref().ok().filter(|_| self.style.is_csl()))
            .and_then(|databases| section_of(databases).entries(&mut reading).ok());
        let inventory = entries.as_ref().map(|it| csl::Inventory::of(it, options.format == Format::Latex));
        let style = self.style.load_for(
            inventory.as_ref(),
            self.inputs,
            options.limits,
            Detail::Needed,
            &mut loading,
        );
        let (guesses, others): (Vec<_>, Vec<_>) = loading.messages().cloned().partition(is_guess);
        self.report.extend(others);
        let (databases, style) = (databases.as_ref().map_err(Diagnostic::clone)?, style?);

        self.check_parameters(&style);
        if entries.is_some() {
            self.report.append(reading);
        }
        let section = section_of(databases);
        let formatted = self.backend(&style, entries, classic, &recoding).run(&section, self.report)?;
        formatted.documents.iter().for_each(|path| self.inputs.note(path));
        let bst = if let LoadedStyle::Bst(source, _) = &style { Some(source) } else { None };
        let sources = || databases.iter().map(|source| &**source).chain(bst);
        self.report
            .extend(guesses.into_iter().filter(|guess| guess_shows(guess, sources(), &formatted.text)));

        let extract = if options.extract.is_some() { section.extract(classic)? } else { Vec::new() };
        let mut encode = |text| keys.encode(text, recoding.output, self.report);
        append(
            &mut product.text,
            if formatted.is_for_latex { encode(formatted.text) } else { formatted.text },
        );
        append(&mut product.extract, encode(extract));
        Ok(())
    }

    /// The section's databases. Of a large .bib file, only what `keys` need is kept.
    fn read_databases(
        &mut self,
        planned: &PlannedSection,
        keys: &[&[u8]],
        report: &mut Report,
    ) -> Result<Vec<Arc<Source>>, Diagnostic> {
        let (mut cited_only, limits) = (CitedOnly::new(keys), self.options.limits);
        let read = |(name, path): &(String, PathBuf)| {
            if let Some(cited_only) = cited_only.as_mut().filter(|_| !has_extension(Path::new(name), "json"))
                && let Some(source) =
                    self.inputs.read_abridged(name, path, |pieces| cited_only.abridge(pieces, limits))
            {
                return Ok(source);
            }
            Ok(csl::as_database(self.inputs.read_database(name, path, report)?, report))
        };
        planned.sources.iter().map(read).collect()
    }

    /// Those of the document, then those that override them.
    fn parameters(&self) -> Vec<(String, String)> {
        [&self.plan.document.statements.parameters[..], &self.options.parameters].concat()
    }

    fn check_parameters(&mut self, style: &LoadedStyle) {
        for (name, _) in self.parameters() {
            let warning =
                Diagnostic::warning(Code::UnknownParameter, format!("the style has no parameter `{name}`"));
            let warning = match style {
                LoadedStyle::Bst(..) => {
                    warning.with_hint("a .bst style has none; try mlplain or one of its kin")
                }
                LoadedStyle::Nbst(style) if style.parameters().any(|known| known == name) => continue,
                LoadedStyle::Nbst(style) => warning.with_nearest(&name, style.parameters()),
            };
            self.report.push(warning.once());
        }
    }

    fn recoding(&self, section: &PlannedSection) -> Recoding {
        let encoding = match (self.options.output_encoding, self.plan.document.encoding) {
            (Some(given), _) => DocumentEncoding::Known(given),
            (None, DocumentEncoding::Unknown) if self.options.format != Format::Latex => {
                DocumentEncoding::default()
            }
            (None, encoding) => encoding,
        };
        let databases: Vec<&Path> = section.sources.iter().map(|(_, path)| path.as_path()).collect();
        let bst = if let FoundStyle::Bst(_, path) = self.style { Some(path.as_path()) } else { None };
        Recoding::choose(encoding, self.options.encoding, self.language, &databases, bst)
    }

    /// The style's back end, with those of the job's options that concern it.
    fn backend<'s>(
        &self,
        style: &'s LoadedStyle,
        entries: Option<Database>,
        classic: bool,
        recoding: &Recoding,
    ) -> Backend<'s> {
        let mut backend = style.backend(self.language);
        match &mut backend {
            Backend::Bst(_, own) => {
                own.classic = classic;
                own.biblatex_fields = self.options.biblatex_fields;
            }
            Backend::Nbst(style, own) => {
                let is_chosen =
                    self.options.language.is_some() || self.plan.document.statements.has_chosen_language();
                own.style_language = csl::default_language(style).filter(|_| !is_chosen);
                own.entries = entries.map(Arc::new);
                own.mode = self.mode;
                own.parameters = self.parameters();
                own.warns_of_dropped = true;
                own.format = self.options.format;
                own.encoding = recoding.output;
                own.fonts = self.plan.document.fonts;
                own.ends_process = self.options.ends_process;
            }
        }
        backend
    }
}

/// Appends `part`, without a copy if it is the first, as it nearly always is.
fn append(whole: &mut Vec<u8>, part: Vec<u8>) {
    if whole.is_empty() {
        *whole = part;
    } else {
        whole.extend(part);
    }
}
