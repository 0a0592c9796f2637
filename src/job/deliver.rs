//! Where the results of a job go, and putting them there.

use std::path::{Path, PathBuf};

use super::depfile;
use super::log::{self, LogForm};
use super::openout::WritePolicy;
use super::options::{Destination, Options};
use super::outcome::{Outcome, Status};
use super::plan::Plan;
use super::produce::Product;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::render::Format;
use crate::source::Inputs;
use crate::source::paths::{is_same_file, shown};
use crate::source::write::write_file;
use crate::source::{Content, Source};

pub(super) struct Delivery<'a> {
    options: &'a Options,
    result: Destination,
    /// The path of JOB.blg. A job that lists databases writes no log.
    log: Option<PathBuf>,
    log_form: LogForm,
}

impl<'a> Delivery<'a> {
    /// The delivery of a job that a style formats.
    pub(super) fn prepare(plan: &Plan, options: &'a Options, inputs: &Inputs) -> Result<Self, Diagnostic> {
        let (aux, style) = (plan.control_file.as_deref(), plan.style.as_ref());
        let is_latex = options.format == Format::Latex;
        if let Some(style) = style.filter(|style| style.is_bst() && !is_latex) {
            let fault = Diagnostic::fatal(
                Code::Usage,
                format!("--format is for nbst styles only; {} writes LaTeX", style.name()),
            );
            return Err(fault.with_hint("add --style mlplain"));
        }
        let bbl = aux.filter(|_| is_latex).map(|aux| Destination::File(aux.with_extension("bbl")));
        let result = options.output.clone().or(bbl).unwrap_or(Destination::Caller);
        Delivery::new(options, result, aux.map(|aux| aux.with_extension("blg")), LogForm::Bibtex, inputs)
    }

    /// Fails if the options contradict one another, or name a file that must not be written.
    pub(super) fn new(
        options: &'a Options,
        result: Destination,
        log: Option<PathBuf>,
        log_form: LogForm,
        inputs: &Inputs,
    ) -> Result<Self, Diagnostic> {
        if result == Destination::Caller {
            let flags_that_need_a_file = [
                (options.check, "--check"),
                (options.depfile.is_some(), "--depfile"),
                (options.extract == Some(Destination::Caller), "--extract -"),
            ];
            if let Some((_, flag)) = flags_that_need_a_file.into_iter().find(|&(given, _)| given) {
                let fault =
                    Diagnostic::fatal(Code::Usage, format!("{flag} needs a result that goes to a file"));
                return Err(fault.with_hint("name one with --output"));
            }
        }
        let delivery = Delivery { options, result, log, log_form };
        if options.obeys_openout && !options.check {
            let policy = WritePolicy::of_installation(inputs.search());
            delivery.files().into_iter().try_for_each(|file| policy.check(file))?;
        }
        Ok(delivery)
    }

    /// Every file that the run may write.
    fn files(&self) -> Vec<&PathBuf> {
        let destinations = [Some(&self.result), self.options.extract.as_ref()];
        let named = destinations.into_iter().filter_map(|destination| match destination? {
            Destination::File(path) => Some(path),
            Destination::Caller => None,
        });
        named.chain(&self.options.depfile).chain(&self.log).collect()
    }

    /// Writes the result and the log. `product` is None after a fatal error. `rules` gathers the Make rules of all the jobs of a call.
    pub(super) fn carry_out(
        self,
        product: Option<Product>,
        mut report: Report,
        inputs: &Inputs,
        rules: &mut Vec<u8>,
    ) -> Result<Outcome, Diagnostic> {
        let read = inputs.paths();
        self.refuse_to_overwrite(&read)?;
        let mut text = None;
        let done = match (product, &self.result) {
            (None, _) => Ok(()),
            (Some(product), Destination::File(path)) if self.options.check => compare(path, &product.text),
            (Some(product), _) => self.write(product, &read, rules, &mut text),
        };
        report.extend(done.err());
        if let Some(path) = self.log.as_ref().filter(|_| !self.options.check) {
            // Somebody who only looks at the result need not be able to write beside the .aux file.
            let failure = log::write_blg(path, &report, self.log_form).err();
            report.extend(failure.filter(|_| self.result != Destination::Caller));
        }
        let log = (self.log.is_some() && self.result != Destination::Caller).then_some(self.log_form);
        Ok(Outcome { status: Status::of(&report, self.options.strict), report, text, log })
    }

    fn write(
        &self,
        product: Product,
        read: &[PathBuf],
        rules: &mut Vec<u8>,
        to_caller: &mut Option<Vec<u8>>,
    ) -> Result<(), Diagnostic> {
        let mut send = |destination: &Destination, bytes: Vec<u8>| match destination {
            Destination::File(path) => write_file(path, &bytes),
            Destination::Caller => {
                *to_caller = Some(bytes);
                Ok(())
            }
        };
        // The result comes last: a run that fails to write anything leaves the earlier one, and Make tries again.
        if let Some(destination) = &self.options.extract {
            send(destination, product.extract)?;
        }
        if let (Some(depfile), Destination::File(target)) = (&self.options.depfile, &self.result) {
            rules.extend(depfile::rule(target, read)?);
            write_file(depfile, rules)?;
        }
        send(&self.result, product.text)
    }

    fn refuse_to_overwrite(&self, inputs: &[PathBuf]) -> Result<(), Diagnostic> {
        let outputs = self.files();
        for (index, output) in outputs.iter().enumerate() {
            let what = if inputs.iter().any(|input| is_same_file(output, input)) {
                "an input of this run"
            } else if outputs[..index].iter().any(|other| is_same_file(output, other)) {
                "another result of this run"
            } else {
                continue;
            };
            let message = format!("refusing to overwrite {}, which is {what}", shown(output));
            return Err(Diagnostic::fatal(Code::FileIsInput, message).with_hint("choose another name"));
        }
        Ok(())
    }
}

/// For `--check`: fails at the first line where the file `path` is not `expected`.
fn compare(path: &Path, expected: &[u8]) -> Result<(), Diagnostic> {
    let (name, hint) = (shown(path), "run polybib without --check");
    let Ok(found) = Content::read(path) else {
        return Err(Diagnostic::error(Code::CheckMissing, format!("{name} is missing")).with_hint(hint));
    };
    // On Windows, Git checks text files out with CRLF.
    let is_crlf_copy = || found.iter().filter(|&&byte| byte != b'\r').eq(expected);
    if *found == *expected || (cfg!(windows) && is_crlf_copy()) {
        return Ok(());
    }
    let at = found.iter().zip(expected).take_while(|(found, expected)| found == expected).count();
    let fault =
        Diagnostic::error(Code::CheckStale, format!("{name} is out of date from here on")).with_hint(hint);
    Err(fault.at(Source::with_content(name, found).place(at..at)))
}
