//! Runs .bst styles: reads the file, compiles each of its commands, and runs that for each entry.

mod bbl;
mod builtin;
mod code;
mod compile;
mod entries;
mod fields;
mod heap;
mod machine;
mod read;
mod style;
mod text;
mod value;

use std::sync::Arc;

use machine::Machine;
use style::Step;
pub(crate) use style::Style;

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
    let style = Style::read(source, input.request.classic, input.request.limits)?;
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

#[cold]
fn too_long(limits: &Limits) -> Diagnostic {
    limits.refusal(Limit::ResultSize, "the style's strings grow too large")
}
