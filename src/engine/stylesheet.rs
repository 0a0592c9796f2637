//! A style, loaded and compiled.

use std::path::PathBuf;
use std::rc::Rc;

use super::compile::{Detail, compile};
use super::host::{Host, Origin};
use super::program::Program;
use super::syntax::{Element, Modules};
use super::vm::Env;
use crate::diagnostic::{Level, Place, Report};
use crate::engine::tree::OutputOptions;
use crate::limits::Limits;

#[derive(Clone)]
pub(crate) struct Stylesheet {
    pub(crate) program: Rc<Program<Env>>,
    pub(crate) output: OutputOptions,
    /// The files that it was read from; embedded ones do not count.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) root: Rc<Element>,
    /// The top-level elements of all the files that have been read.
    pub(crate) declarations: Rc<[Rc<Element>]>,
}

impl Stylesheet {
    /// The names of the top-level parameters.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = &str> + Clone {
        self.declarations.iter().filter(|it| it.is("param")).filter_map(|it| Some(it.get("name")?.trim()))
    }

    /// Where the style builds an element of this name, if it spells the name out.
    pub(crate) fn place_of_result(&self, name: &str) -> Option<Place> {
        let mut waiting: Vec<&Rc<Element>> = self.declarations.iter().collect();
        while let Some(element) = waiting.pop() {
            if element.instruction().is_none() && element.name.qualified() == name {
                return Some(element.place());
            }
            waiting.extend(element.elements());
        }
        None
    }

    /// Loads and compiles a style. Errors go to `report`, and give `None`.
    pub(crate) fn load(
        origin: Origin,
        host: &dyn Host,
        limits: Limits,
        detail: Detail,
        report: &mut Report,
    ) -> Option<Self> {
        let mut faults = Report::default();
        let style = Self::load_despite_errors(origin, host, limits, detail, &mut faults);
        let is_sound = faults.worst() < Some(Level::Error);
        report.append(faults);
        style.filter(|_| is_sound)
    }

    /// Loads a style in order to examine it, not to run it. Returns `None` only if its file cannot be read as XML.
    pub(crate) fn load_despite_errors(
        origin: Origin,
        host: &dyn Host,
        limits: Limits,
        detail: Detail,
        report: &mut Report,
    ) -> Option<Self> {
        let modules = Modules::load(origin, host, &limits, detail == Detail::Needed, report);
        let modules = modules.map_err(|fault| report.push(fault)).ok()?;
        let (files, root) = (modules.files.clone(), Rc::clone(&modules.root));
        let declarations = modules.declarations.iter().map(|it| Rc::clone(&it.element)).collect();
        let (program, output) = compile(modules, host.extensions(), limits, detail, report);
        Some(Stylesheet { program: Rc::new(program), output, files, root, declarations })
    }
}
