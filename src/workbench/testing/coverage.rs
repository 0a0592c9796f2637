//! The templates and branches that no test reaches.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ahash::AHashSet;

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::Stylesheet;
use crate::engine::syntax::Element;
use crate::engine::vm::Observer;
use crate::workbench::outline::{is_compiled, is_own, on_one_line};

/// Notes what the runs of one style reach.
#[derive(Default)]
pub(super) struct Probes(RefCell<AHashSet<*const Element>>);

impl Observer for Probes {
    fn reached(&self, element: &Rc<Element>) {
        self.0.borrow_mut().insert(Rc::as_ptr(element));
    }
}

/// A file, a line and a column.
type Position = (PathBuf, usize, usize);

struct Site {
    element: Rc<Element>,
    is_reached: bool,
    /// The template or branch that contains this one.
    outer: Option<Position>,
}

/// Whether `element` is a template or a branch. In a compiled style, only CSL's own macros and branches count.
fn is_site(element: &Element) -> bool {
    let comes_from = |tags: &[&str]| {
        let place = element.place();
        tags.iter().any(|tag| place.excerpt[place.marked.clone()].starts_with(tag))
    };
    match element.instruction() {
        Some("template") => !is_compiled(element) || comes_from(&["<macro"]),
        Some("if" | "when" | "otherwise") => !is_compiled(element) || comes_from(&["<if", "<else"]),
        _ => false,
    }
}

/// What the tests reached, by position, so that a module shared by several styles counts once.
#[derive(Default)]
pub(super) struct Coverage(BTreeMap<Position, Site>);

impl Coverage {
    pub(super) fn add(&mut self, style: &Stylesheet, probes: &Probes) {
        for declaration in style.declarations.iter().filter(|it| is_own(it, &style.root)) {
            let origin = declaration.origin();
            let file = origin.path().and_then(|path| Path::canonicalize(path).ok());
            self.add_sites(declaration, &file.unwrap_or_else(|| origin.name().into()), probes);
        }
    }

    fn add_sites(&mut self, declaration: &Rc<Element>, file: &Path, probes: &Probes) {
        let mut waiting = vec![(declaration, None)];
        while let Some((element, mut outer)) = waiting.pop() {
            if is_site(element) {
                let place = element.place();
                let position = (file.to_owned(), place.line, place.column);
                let site = Site {
                    element: Rc::clone(element),
                    is_reached: false,
                    outer: outer.replace(position.clone()),
                };
                self.0.entry(position).or_insert(site).is_reached |=
                    probes.0.borrow().contains(&Rc::as_ptr(element));
            }
            waiting.extend(element.elements().map(|child| (child, outer.clone())));
        }
    }

    /// A message for each unreached template or branch, leaving out those inside another unreached one.
    pub(super) fn gaps(&self) -> impl Iterator<Item = Diagnostic> {
        let is_gap = |site: &&Site| {
            !site.is_reached && site.outer.as_ref().is_none_or(|outer| self.0[outer].is_reached)
        };
        self.0.values().filter(is_gap).map(|Site { element, .. }| {
            let typed = ["name", "match", "test"].into_iter().find_map(|name| element.get(name));
            let typed = typed.map(|text| format!(" `{}`", on_one_line(text))).unwrap_or_default();
            let what = if element.is("template") { "template" } else { "branch" };
            let typed = if element.is("otherwise") { " `otherwise`".to_owned() } else { typed };
            Diagnostic::warning(Code::TestUnreached, format!("no case reaches the {what}{typed}"))
                .at(element.place())
        })
    }

    pub(super) fn summary(&self) -> String {
        let share = |of_templates: bool| {
            let sites = self.0.values().filter(|site| site.element.is("template") == of_templates);
            format!("{} of {}", sites.clone().filter(|site| site.is_reached).count(), sites.count())
        };
        format!("coverage: {} templates, {} branches\n", share(true), share(false))
    }
}
