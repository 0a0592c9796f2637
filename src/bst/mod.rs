//! Runs .bst styles: reads the file, compiles each of its commands, and runs that for each entry.

mod bbl;
mod builtin;
mod code;
mod compile;
mod entries;
mod fields;
mod heap;
mod jis;
mod machine;
mod read;
mod style;
mod text;
mod value;

use std::sync::Arc;

pub(crate) use CheckedStyle as Style;
use machine::Machine;
use style::Step;

use crate::bib::Request;
use crate::diagnostic::{Diagnostic, Report, Source};
use crate::lang::Language;
use crate::limits::{Limit, Limits};

/// What a style is run on.
pub(crate) struct Input<'a> {
    pub(crate) sources: &'a [Arc<Source>],
    /// The style adds its vocabulary.
    pub(crate) request: Request<'a>,
    /// The document's, which chooses among alternatives.
    pub(crate) language: Language,
    pub(crate) biblatex_fields: bool,
    pub(crate) sizes: Sizes,
}

/// The bytes that a string variable holds. Styles can see these, so they must be the installed BibTeX's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    pub(crate) entry: u32,
    pub(crate) global: u32,
}

impl Sizes {
    /// `setting` gives a variable of texmf.cnf. The defaults are TeX Live's, and the least sizes BibTeX's own.
    pub(crate) fn configured(setting: impl Fn(&str) -> Option<String>) -> Self {
        let size = |name, least, default| {
            setting(name)
                .and_then(|value| value.trim().parse::<i32>().ok())
                .map_or(default, |size| size.max(least))
        };
        Sizes {
            entry: size("ent_str_size", 100, 500) as u32,
            global: size("glob_str_size", 1000, 200_000) as u32,
        }
    }
}

/// The .bbl that the style in `source` writes. Messages go to `report`; the error is the one that ended the run.
pub(crate) fn run(source: &Source, input: &Input, report: &mut Report) -> Result<Vec<u8>, Diagnostic> {
    let (classic, limits) = (input.request.classic, input.request.limits);
    let decoded = decoded_if_japanese(source, classic, limits);
    let style = style::Style::read(decoded.as_ref().unwrap_or(source), classic, limits)?;
    let mut machine = Machine::new(&style, input, report);
    for step in &style.steps {
        match step {
            Step::Fault(fault) => machine.report(fault.clone()),
            Step::Read(defined) => machine.read(*defined)?,
            Step::Run(pass) => machine.pass(pass)?,
            Step::Sort => machine.sort(),
        }
    }
    Ok(machine.finish())
}

/// A style that has been read but not run.
pub(crate) struct CheckedStyle {
    faults: Vec<Diagnostic>,
}

impl CheckedStyle {
    /// The error is a limit's refusal.
    pub(crate) fn read(source: &Source, classic: bool, limits: Limits) -> Result<Self, Diagnostic> {
        let decoded = decoded_if_japanese(source, classic, limits);
        let style = style::Style::read(decoded.as_ref().unwrap_or(source), classic, limits)?;
        let faults = style.steps.into_iter().filter_map(|step| match step {
            Step::Fault(fault) => Some(fault),
            _ => None,
        });
        Ok(CheckedStyle { faults: faults.collect() })
    }

    /// What is wrong with the style before it runs.
    pub(crate) fn faults(&self) -> impl Iterator<Item = &Diagnostic> {
        self.faults.iter()
    }
}

/// The style in UTF-8, if it is written for upBibTeX and saved in ISO-2022-JP.
fn decoded_if_japanese(source: &Source, classic: bool, limits: Limits) -> Option<Source> {
    let decoded = jis::decoded(source)?;
    let is_japanese = style::Style::read(&decoded, classic, limits).is_ok_and(|style| style.is_japanese);
    is_japanese.then_some(decoded)
}

#[cold]
fn too_long(limits: &Limits) -> Diagnostic {
    limits.refusal(Limit::ResultSize, "the style's strings grow too large")
}
