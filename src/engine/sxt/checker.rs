//! Reading a transducer's elements and attributes, and noting each fault rather than stopping at it.

use std::ops::Range;

use super::file::{FileAttribute, FileNode};
use super::syntax::Declarations;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Source;

pub(super) fn misplaced(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::SxtStructure, message)
}

pub(super) struct SxtChecker<'a> {
    pub(super) source: &'a Source,
    pub(super) declarations: Declarations,
    pub(super) faults: Vec<Diagnostic>,
}

impl SxtChecker<'_> {
    pub(super) fn report(&mut self, span: &Range<usize>, fault: Diagnostic) {
        self.faults.push(fault.at(self.source.place(span.clone())));
    }

    /// Brings `node`'s prefixes into scope, and gives the mark to restore afterwards.
    pub(super) fn enter(&mut self, node: &FileNode) -> usize {
        let mark = self.declarations.scope.mark();
        for (prefix, uri) in &node.namespaces {
            self.declarations.scope.bind(prefix, uri);
        }
        mark
    }

    /// Reports the attributes that are not `known`. Any attribute in a namespace is allowed.
    pub(super) fn allow(&mut self, node: &FileNode, known: &[&str]) {
        for FileAttribute { name, span, .. } in &node.attributes {
            if name.uri().is_empty() && !known.contains(&name.local()) {
                let fault = misplaced(format!("`{}` has no attribute `{name}`", node.kind));
                self.report(span, fault.with_nearest(name.local(), known.iter().copied()));
            }
        }
    }

    pub(super) fn require<'n>(&mut self, node: &'n FileNode, name: &str) -> Option<&'n FileAttribute> {
        let attribute = node.attribute(name);
        if attribute.is_none() {
            self.report(&node.span, misplaced(format!("`{}` needs the attribute `{name}`", node.kind)));
        }
        attribute
    }

    pub(super) fn require_empty(&mut self, node: &FileNode) {
        if let Some(child) = node.children.iter().find(|child| child.is_content()) {
            self.report(&child.span, misplaced(format!("`{}` must be empty", node.kind)));
        }
    }

    pub(super) fn parse<T>(
        &mut self,
        attribute: Option<&FileAttribute>,
        grammar: fn(&Declarations, &str) -> Result<T, String>,
    ) -> Option<T> {
        let FileAttribute { name, value, span } = attribute?;
        let fault =
            |why| Diagnostic::error(Code::SxtSyntax, format!("cannot read {name}=\"{value}\": {why}"));
        grammar(&self.declarations, value).map_err(|why| self.report(span, fault(why))).ok()
    }
}
