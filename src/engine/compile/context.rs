//! What is known of a whole style while its parts are compiled, and the faults found so far.

use std::cell::RefCell;
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

use super::format_number::DecimalFormat;
use super::grammar::{self, not_one_of, structure};
use crate::diagnostic::Diagnostic;
use crate::engine::host::Extensions;
use crate::engine::program::Sizes;
use crate::engine::syntax::{Child, Element};
use crate::engine::tree::Name;
use crate::engine::xpath::resolve_name;
use crate::limits::Limits;

/// After this many faults, no more time goes into looking for what was meant.
const MOST_SUGGESTIONS: usize = 100;

/// How much of a style is compiled when it is loaded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Only the files that may have errors. Those that the host trusts wait until a run reaches them.
    Needed,
    Whole,
    /// All of it, with marks that tell an observer which templates and branches are reached.
    Probed,
}

/// What all of a style's code may refer to. It outlives loading, since trusted code is compiled at first use.
pub(super) struct Shared {
    pub(super) extensions: &'static Extensions,
    pub(super) limits: Limits,
    pub(super) detail: Detail,
    /// For each global variable, its index and whether it selects a path.
    pub(super) globals: AHashMap<Name, (usize, bool)>,
    pub(super) keys: AHashSet<Name>,
    pub(super) attribute_sets: AHashSet<Name>,
    pub(super) decimal_formats: Rc<AHashMap<Option<Name>, DecimalFormat>>,
    /// From a namespace in the style to a prefix and namespace in the result.
    pub(super) aliases: AHashMap<&'static str, (&'static str, &'static str)>,
    /// Whether some named template uses `last()` of its caller's list.
    pub(super) callees_need_size: bool,
    pub(super) sizes: Sizes,
    pub(super) faults: RefCell<Vec<Diagnostic>>,
    /// Each `call-template`, to be checked once all templates are known.
    pub(super) calls: RefCell<Vec<(Name, Rc<Element>)>>,
}

impl Shared {
    pub(super) fn new(extensions: &'static Extensions, limits: Limits, detail: Detail) -> Self {
        let (globals, keys, attribute_sets, decimal_formats, aliases, faults, calls) = Default::default();
        Shared {
            extensions,
            limits,
            detail,
            globals,
            keys,
            attribute_sets,
            decimal_formats,
            aliases,
            callees_need_size: false,
            sizes: Sizes::default(),
            faults,
            calls,
        }
    }

    /// Whether templates and branches are marked for an observer.
    pub(super) fn has_probes(&self) -> bool {
        self.detail == Detail::Probed
    }

    pub(super) fn must_check(&self, element: &Element) -> bool {
        self.detail != Detail::Needed || !element.is_trusted()
    }

    pub(super) fn fault(&self, fault: Diagnostic) {
        self.faults.borrow_mut().push(fault);
    }

    /// Adds a hint with the nearest known name. Each hint searches all the names, so only the first faults get one.
    pub(super) fn with_nearest<'a>(
        &self,
        fault: Diagnostic,
        typed: &str,
        known: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        if self.faults.borrow().len() < MOST_SUGGESTIONS { fault.with_nearest(typed, known) } else { fault }
    }

    /// Unwraps a result. An error is recorded at `attribute`, and gives `None`.
    pub(super) fn accept<T>(
        &self,
        element: &Element,
        attribute: &str,
        outcome: Result<T, Diagnostic>,
    ) -> Option<T> {
        outcome.map_err(|fault| self.fault(fault.or_at(|| element.place_of(attribute)))).ok()
    }

    pub(super) fn check_attributes(&self, element: &Element) {
        if self.must_check(element) {
            self.faults.borrow_mut().extend(grammar::attribute_faults(element));
        }
    }

    pub(super) fn name(&self, element: &Element, attribute: &str) -> Option<Name> {
        self.accept(element, attribute, resolve_name(element.get(attribute)?.trim(), &*element.setting))
    }

    /// An attribute that has one of a few values.
    pub(super) fn keyword(
        &self,
        element: &Element,
        attribute: &str,
        allowed: &[&'static str],
    ) -> Option<&'static str> {
        let value = element.get(attribute)?.trim();
        let found = allowed.iter().copied().find(|&keyword| keyword == value);
        if found.is_none() && !element.setting.is_forwards {
            self.fault(not_one_of(attribute, value, allowed).at(element.place_of(attribute)));
        }
        found
    }

    pub(super) fn flag(&self, element: &Element, attribute: &str) -> Option<bool> {
        self.keyword(element, attribute, &["yes", "no"]).map(|value| value == "yes")
    }

    /// Checks that an element holds nothing but the parts `allowed`.
    pub(super) fn check_parts(&self, element: &Element, allowed: &[&str]) {
        for child in element.children.iter() {
            match child {
                Child::Element(part) if allowed.iter().any(|name| part.is(name)) => {
                    self.check_attributes(part)
                }
                Child::Element(part) if part.is("fallback") || element.setting.is_forwards => {}
                Child::Element(part) => self.fault(grammar::misplaced(part)),
                Child::Text(text) if text.trim().is_empty() => {}
                Child::Text(_) => {
                    self.fault(structure(format!("`{}` cannot hold text", element.name)).at(element.place()))
                }
            }
        }
    }

    /// The branches of a `choose`; an `if` is its own one branch.
    pub(super) fn branches<'e>(&self, element: &'e Rc<Element>) -> Vec<&'e Rc<Element>> {
        if element.is("if") {
            return vec![element];
        }
        self.check_parts(element, &["when", "otherwise"]);
        let branches: Vec<_> =
            element.elements().filter(|child| child.is("when") || child.is("otherwise")).collect();
        let whens = branches.iter().take_while(|branch| branch.is("when")).count();
        if whens == 0 || branches.len() > whens + 1 {
            self.fault(
                structure("a `choose` holds one `when` or more, and then at most one `otherwise`")
                    .at(element.place()),
            );
        }
        branches
    }
}
