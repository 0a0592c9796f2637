//! The trees that a stage reads: the files that `document()` opens, and the identifiers of `generate-id()`.

use std::cell::{Cell, RefCell};
use std::fmt::Write;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ahash::AHashMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Forest, NodeId, NodeKind, Stripper, Text};
use crate::engine::xml::XmlReader;
use crate::limits::Limits;

pub(crate) struct Documents {
    /// The root of the stage's input.
    pub(super) source: NodeId,
    stripper: Option<Stripper>,
    /// Each path that has been asked for, with the root of its tree.
    roots: RefCell<Vec<(PathBuf, NodeId)>>,
    /// For identifiers: a node's position among its siblings, or a root's among the trees asked about.
    ordinals: RefCell<AHashMap<NodeId, usize>>,
    /// How many roots have been given an ordinal.
    trees: Cell<usize>,
}

impl Documents {
    pub(super) fn new(source: NodeId, stripper: Option<Stripper>) -> Self {
        Documents {
            source,
            stripper,
            roots: RefCell::default(),
            ordinals: RefCell::default(),
            trees: Cell::new(0),
        }
    }

    /// The root of the XML file at `path`, which is the same each time.
    pub(crate) fn open(&self, forest: &mut Forest, path: PathBuf) -> Result<NodeId, Diagnostic> {
        let real = |path: &PathBuf| path.canonicalize().unwrap_or_else(|_| path.clone());
        let mut documents = self.roots.borrow_mut();
        if documents.is_empty() {
            documents.extend(
                forest
                    .details(self.source)
                    .and_then(|source| source.path.clone())
                    .map(|path| (path, self.source)),
            );
        }
        if let Some(known) = documents.iter().find(|known| known.0 == path) {
            return Ok(known.1);
        }
        let same_file = real(&path);
        let root = match documents.iter().find(|known| real(&known.0) == same_file) {
            Some(known) => known.1,
            None => {
                let mut reader = open_xml(&path, forest.limits)?;
                reader.keep_names_in(&forest.names);
                let root = forest.read_events(Rc::new(RefCell::new(reader)));
                let details = forest.details_mut(root);
                (details.path, details.stripper) = (Some(path.clone()), self.stripper.clone());
                root
            }
        };
        forest.keep_scratch();
        documents.push((path, root));
        Ok(root)
    }

    /// The files that `document()` has named.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let documents = self.roots.borrow();
        documents.iter().filter(|known| known.1 != self.source).map(|known| known.0.clone()).collect()
    }

    /// An identifier made of the node's place in its tree, which the order of evaluation cannot change.
    pub(crate) fn identifier(&self, forest: &mut Forest, node: NodeId) -> Text {
        forest.keep_scratch();
        forest.compose(|forest, out| {
            for step in forest.ancestors_or_self(node) {
                let _ = match forest.kind(step) {
                    NodeKind::Root if step == self.source => Ok(()),
                    NodeKind::Attribute | NodeKind::Namespace => {
                        out.push(if forest.kind(step) == NodeKind::Attribute { 'p' } else { 'q' });
                        let name = forest.name(step).map(|name| name.to_string()).unwrap_or_default();
                        name.bytes().try_for_each(|byte| write!(out, "{byte:02x}"))
                    }
                    NodeKind::Root => write!(out, "t{}", self.ordinal(forest, step)),
                    _ => write!(out, "n{}", self.ordinal(forest, step)),
                };
            }
            if out.is_empty() {
                out.push('r');
            }
        })
    }

    fn ordinal(&self, forest: &Forest, node: NodeId) -> usize {
        let mut ordinals = self.ordinals.borrow_mut();
        if forest.parent(node).is_none() {
            return *ordinals.entry(node).or_insert_with(|| self.trees.replace(self.trees.get() + 1));
        }
        let elders = std::iter::successors(Some(node), |&at| forest.previous_sibling(at));
        let unnumbered: Vec<NodeId> = elders.take_while(|at| !ordinals.contains_key(at)).collect();
        let before = unnumbered
            .last()
            .and_then(|&eldest| forest.previous_sibling(eldest))
            .map_or(0, |at| ordinals[&at]);
        ordinals.extend(unnumbered.into_iter().rev().zip(before + 1..));
        ordinals[&node]
    }
}

fn open_xml(path: &Path, limits: Limits) -> Result<XmlReader, Diagnostic> {
    let name = path.display().to_string();
    let file = File::open(path)
        .map_err(|error| Diagnostic::error(Code::NbstUnreadable, format!("cannot read {name}: {error}")))?;
    Ok(XmlReader::new(name, Box::new(file), path.parent().unwrap_or(Path::new("")), limits))
}
