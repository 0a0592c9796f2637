//! The two things that can be done with a style: running it, and checking it without a run.

use super::input::{BstOptions, Input};
use super::jis;
use super::machine::Machine;
use super::read::read_style;
use super::style::Step;
use crate::backend::section::Section;
use crate::diagnostic::{Diagnostic, Report};
use crate::limits::Limits;
use crate::source::Source;

/// The .bbl that the style in `source` writes. Messages go to `report`; the error is the one that ended the run.
pub(crate) fn run(
    source: &Source,
    section: &Section,
    options: &BstOptions,
    report: &mut Report,
) -> Result<Vec<u8>, Diagnostic> {
    let (BstOptions { language, classic, biblatex_fields, sizes }, limits) = (*options, section.limits);
    let input = &Input {
        sources: section.databases,
        request: section.request(classic),
        language,
        biblatex_fields,
        sizes,
    };
    let decoded = decoded_if_japanese(source, classic, limits);
    let style = read_style(decoded.as_ref().unwrap_or(source), classic, limits)?;
    let mut machine = Machine::new(&style, input, report);
    for step in &style.steps {
        match step {
            Step::Fault(fault) => machine.report(fault.clone()),
            Step::Read(defined) => machine.read(*defined)?,
            Step::Run(pass) => machine.run_pass(pass)?,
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
    /// Fails only if the style passes a limit.
    pub(crate) fn read(source: &Source, classic: bool, limits: Limits) -> Result<Self, Diagnostic> {
        let decoded = decoded_if_japanese(source, classic, limits);
        let style = read_style(decoded.as_ref().unwrap_or(source), classic, limits)?;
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
    let is_japanese = read_style(&decoded, classic, limits).is_ok_and(|style| style.is_japanese);
    is_japanese.then_some(decoded)
}
