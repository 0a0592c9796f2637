//! What a stage computes once and then looks up: global variables, keys, other documents, languages.

use std::cell::{Cell, RefCell};
use std::fmt::Write;
use std::path::PathBuf;
use std::rc::Rc;

use ahash::AHashMap;

use super::frame::{Frame, Slot};
use super::{Definition, Env, Key, Program, Stage, weight};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::input::open_xml;
use crate::engine::tree::{Forest, Name, NodeId, NodeKind, Text};
use crate::engine::xpath::{Focus, NodeSet, Value};
use crate::lang::{Collator, Language};

type Index = AHashMap<Text, NodeSet>;

#[derive(Default)]
pub(super) struct Lookups {
    globals: Box<[Slot]>,
    /// The globals being computed, outermost first.
    computing: RefCell<Vec<usize>>,
    /// By key and document; empty while it is being made.
    indexes: RefCell<AHashMap<(Name, NodeId), Option<Index>>>,
    documents: RefCell<Vec<(PathBuf, NodeId)>>,
    languages: RefCell<AHashMap<Box<str>, Option<Language>>>,
    /// For `generate-id()`: a node's place among its siblings, or a root's among the trees asked about.
    ordinals: RefCell<AHashMap<NodeId, usize>>,
    trees: Cell<usize>,
    collators: RefCell<AHashMap<Language, Rc<Collator>>>,
}

impl Lookups {
    pub(super) fn new(program: &Program) -> Self {
        Lookups { globals: program.globals.iter().map(|_| Slot::default()).collect(), ..Lookups::default() }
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

    /// The fault of a tree whose content reads that same content.
    pub(super) fn circular_tree(&self, forest: &Forest, program: &Program, node: NodeId) -> Diagnostic {
        let root = NodeSet::one(forest.root(node));
        let is_it = |slot: &Slot| matches!(slot.value.get(), Some(Value::Nodes(nodes)) if *nodes == root);
        let index = self.globals.iter().position(is_it);
        variable_cycle(program, &Vec::from_iter(index.into_iter().chain(index)))
    }
}

/// `cycle` ends where it starts.
pub(crate) fn variable_cycle(program: &Program, cycle: &[usize]) -> Diagnostic {
    let names: Vec<String> = cycle.iter().map(|&index| format!("${}", program.globals[index].name)).collect();
    let fault = Diagnostic::error(
        Code::NbstVariableCycle,
        format!("a variable depends on itself, in the cycle {}", names.join(" -> ")),
    );
    match cycle.first() {
        Some(&first) => fault.at(program.globals[first].declaration.element.place()),
        None => fault,
    }
}

impl Stage {
    #[inline]
    pub(crate) fn global(forest: &mut Forest, env: &Env, index: usize) -> Value {
        let slot = &env.stage.lookups.globals[index];
        slot.value.get().cloned().unwrap_or_else(|| {
            let global = &env.stage.program.globals[index];
            let given =
                env.stage.settings.parameter(global.name).filter(|_| global.declaration.element.is("param"));
            match given {
                Some(text) => slot.value.get_or_init(|| Value::String(text.into())).clone(),
                None => Stage::for_global(forest, &env.stage, index, |forest, home| {
                    slot.compute(forest, home, &global.definition)
                })
                .unwrap_or(Value::Nodes(NodeSet::EMPTY)),
            }
        })
    }

    /// The `nth` node of a global variable that selects a path.
    pub(crate) fn global_node(forest: &mut Forest, env: &Env, index: usize, nth: usize) -> Option<NodeId> {
        let slot = &env.stage.lookups.globals[index];
        match &env.stage.program.globals[index].definition {
            Definition::Path(path) if slot.value.get().is_none() => {
                Stage::for_global(forest, &env.stage, index, |forest, home| {
                    slot.follow(forest, home, path, nth)
                })?
            }
            _ => Stage::global(forest, env, index).nodes(forest).get(nth).copied(),
        }
    }

    /// Runs `work` in a frame for a global variable; nothing if that variable is waiting for itself.
    #[inline(never)]
    fn for_global<T>(
        forest: &mut Forest,
        stage: &Rc<Stage>,
        index: usize,
        work: impl FnOnce(&mut Forest, &Env) -> T,
    ) -> Option<T> {
        let computing = &stage.lookups.computing;
        if let Some(start) = computing.borrow().iter().position(|&other| other == index) {
            forest.fail(variable_cycle(&stage.program, &[&computing.borrow()[start..], &[index]].concat()));
            return None;
        }
        let mut frame = Frame::outermost(stage, Focus::on(stage.source));
        frame.slots.resize_with(stage.program.globals[index].slots, Slot::default);
        computing.borrow_mut().push(index);
        let outcome = stage.deeper(|| work(forest, &Rc::new(frame)));
        computing.borrow_mut().pop();
        Some(outcome)
    }

    /// The nodes in the document of `node` that have one of `values` for the key `name`.
    pub(crate) fn keyed(
        forest: &mut Forest,
        env: &Env,
        name: Name,
        node: NodeId,
        values: &[Text],
    ) -> NodeSet {
        let (id, indexes) = ((name, forest.root(node)), &env.stage.lookups.indexes);
        if !indexes.borrow().contains_key(&id) {
            let Some(definitions) = env.stage.program.keys.get(&name) else {
                forest.fail(Diagnostic::error(Code::NbstUnknownKey, format!("no key is called `{name}`")));
                return NodeSet::EMPTY;
            };
            env.stage.charge(forest, weight::INDEX);
            indexes.borrow_mut().insert(id, None);
            let index = make_index(forest, &env.stage, definitions, id.1);
            indexes.borrow_mut().insert(id, Some(index));
        }
        let indexes = indexes.borrow();
        let Some(Some(index)) = indexes.get(&id) else {
            forest.fail(Diagnostic::error(
                Code::NbstVariableCycle,
                format!("the key `{name}` depends on itself, in a cycle"),
            ));
            return NodeSet::EMPTY;
        };
        match values {
            [value] => index.get(value).cloned().unwrap_or(NodeSet::EMPTY),
            _ => NodeSet::sorted(
                forest,
                values
                    .iter()
                    .filter_map(|value| index.get(value))
                    .flat_map(|nodes| nodes.iter().copied())
                    .collect(),
            ),
        }
    }

    /// The root of the XML file at `path`, which is the same each time.
    pub(crate) fn document(&self, forest: &mut Forest, path: PathBuf) -> Result<NodeId, Diagnostic> {
        let real = |path: &PathBuf| path.canonicalize().unwrap_or_else(|_| path.clone());
        let mut documents = self.lookups.documents.borrow_mut();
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
                (details.path, details.stripper) = (Some(path.clone()), self.program.stripper.clone());
                root
            }
        };
        documents.push((path, root));
        Ok(root)
    }

    /// The files that `document()` has named.
    pub(crate) fn documents_read(&self) -> Vec<PathBuf> {
        let documents = self.lookups.documents.borrow();
        documents.iter().filter(|known| known.1 != self.source).map(|known| known.0.clone()).collect()
    }

    pub(crate) fn language_named(&self, name: &str) -> Option<Language> {
        // The document's name for its language stands for its order of sorting too.
        if name == &*self.predefined[0] {
            return Some(self.settings.language);
        }
        if let Some(&known) = self.lookups.languages.borrow().get(name) {
            return known;
        }
        let language = Language::find_for_entry(name.trim());
        self.lookups.languages.borrow_mut().insert(name.into(), language);
        language
    }

    /// An identifier made of the node's place in its tree, which the order of evaluation cannot change.
    pub(crate) fn identifier(&self, forest: &mut Forest, node: NodeId) -> Text {
        forest.compose(|forest, out| {
            for step in forest.ancestors_or_self(node) {
                let _ = match forest.kind(step) {
                    NodeKind::Root if step == self.source => Ok(()),
                    NodeKind::Attribute | NodeKind::Namespace => {
                        out.push(if forest.kind(step) == NodeKind::Attribute { 'p' } else { 'q' });
                        let name = forest.name(step).map(|name| name.to_string()).unwrap_or_default();
                        name.bytes().try_for_each(|byte| write!(out, "{byte:02x}"))
                    }
                    NodeKind::Root => write!(out, "t{}", self.lookups.ordinal(forest, step)),
                    _ => write!(out, "n{}", self.lookups.ordinal(forest, step)),
                };
            }
            if out.is_empty() {
                out.push('r');
            }
        })
    }

    pub(super) fn collator(&self, language: Language) -> Rc<Collator> {
        Rc::clone(
            self.lookups
                .collators
                .borrow_mut()
                .entry(language)
                .or_insert_with(|| Rc::new(Collator::new(language))),
        )
    }
}

fn make_index(forest: &mut Forest, stage: &Rc<Stage>, definitions: &[Key], root: NodeId) -> Index {
    let outermost = Rc::new(Frame::outermost(stage, Focus::on(root)));
    let mut lists: AHashMap<Text, Vec<NodeId>> = AHashMap::new();
    let mut file = |forest: &mut Forest, node: NodeId| {
        for key in definitions {
            if key.patterns.iter().any(|pattern| pattern.matches(forest, &outermost, node)) {
                let env = stage.frame(&outermost, Focus::on(node), |_| {});
                for value in (key.value)(forest, &env, env.focus).strings(forest) {
                    let list = lists.entry(value).or_default();
                    list.extend((list.last() != Some(&node)).then_some(node));
                }
                stage.recycle(env);
            }
        }
    };
    let patterns = || definitions.iter().flat_map(|key| &key.patterns);
    let wants_attributes = patterns().any(|pattern| pattern.test.may_admit(NodeKind::Attribute));
    let deepest = patterns().map(|pattern| pattern.depth.unwrap_or(u32::MAX)).max().unwrap_or(0);
    let mut at = Some(root);
    while let Some(node) = at {
        file(forest, node);
        let mut attribute = if wants_attributes { forest.first_attribute(node) } else { None };
        while let Some(current) = attribute {
            file(forest, current);
            attribute = forest.next_attribute(current);
        }
        // A key on `/list/*` must not make the input build the content of every item.
        at = if forest.depth(node) < deepest {
            forest.next_below(node, root)
        } else {
            forest.next_after(node, root)
        };
    }
    lists.into_iter().map(|(value, nodes)| (value, NodeSet::from(&nodes[..]))).collect()
}
