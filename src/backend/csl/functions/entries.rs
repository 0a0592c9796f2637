//! The functions of nodes.

use crate::backend::csl::data::{Item, Variable};
use crate::diagnostic::Diagnostic;
use crate::engine::tree::{Builder, Forest, Name, NodeId, Sink, Stream, Target, Text};
use crate::engine::xpath::{NodeSet, Value};
use crate::lang::Language;
use crate::render::layout::{self, LayoutTree};

type Outcome = Result<Value, Diagnostic>;

/// The entry in the first argument, and the variable that the second names.
fn item_and_variable<'a>(
    forest: &'a mut Forest,
    arguments: &[Value],
) -> Option<(Item<'a>, &'static Variable)> {
    let entry = *arguments[0].clone().nodes(forest).first()?;
    let variable = Variable::named(&arguments[1].string(forest))?;
    Some((Item::new(forest, entry), variable))
}

pub(super) fn csl_variable(forest: &mut Forest, arguments: &[Value], _: Language) -> Outcome {
    let fields = item_and_variable(forest, arguments).map(|(mut item, variable)| item.fields(variable));
    Ok(Value::Nodes(NodeSet::from(&fields.unwrap_or_default()[..])))
}

pub(super) fn csl_text(forest: &mut Forest, arguments: &[Value], _: Language) -> Outcome {
    let text = item_and_variable(forest, arguments).map(|(mut item, variable)| item.text(variable));
    Ok(Value::String(text.unwrap_or_default()))
}

pub(super) fn has_type(forest: &mut Forest, arguments: &[Value], _: Language) -> Outcome {
    let (entries, types) = (arguments[0].clone().nodes(forest), arguments[1].string(forest));
    Ok(Value::Boolean(entries.first().is_some_and(|&entry| {
        let item = Item::new(forest, entry);
        types.split_ascii_whitespace().any(|name| name == item.csl_type())
    })))
}

pub(super) fn date_points(forest: &mut Forest, arguments: &[Value], _: Language) -> Outcome {
    let date = item_and_variable(forest, arguments).and_then(|(mut item, variable)| item.date(variable));
    let Some(date) = date else { return Ok(Value::Nodes(NodeSet::EMPTY)) };
    let root = new_tree(forest, |out| date.write(out));
    let points: smallvec::SmallVec<[NodeId; 2]> =
        std::iter::successors(forest.first_child(root), |&point| forest.next_sibling(point)).collect();
    Ok(Value::Nodes(NodeSet::from(&points[..])))
}

pub(super) fn sort_keys(forest: &mut Forest, arguments: &[Value], _: Language) -> Outcome {
    let tree = layout_tree(forest, &arguments[0]);
    Ok(Value::Nodes(NodeSet::one(new_tree(forest, |out| layout::sort_keys(&tree, out)))))
}

pub(super) fn disambiguate(forest: &mut Forest, arguments: &[Value], _: Language) -> Outcome {
    let (tree, means) = (layout_tree(forest, &arguments[0]), arguments[1].string(forest));
    Ok(Value::Nodes(NodeSet::one(new_tree(forest, |out| layout::disambiguate(&tree, &means, out)))))
}

fn layout_tree(forest: &mut Forest, nodes: &Value) -> LayoutTree {
    let mut tree = LayoutTree::default();
    let mut stream = Stream::unlimited(&mut tree);
    for &node in nodes.clone().nodes(forest).iter() {
        forest.copy(node, &mut stream);
    }
    tree
}

/// The root of a temporary tree that holds what `fill` writes.
fn new_tree(forest: &mut Forest, fill: impl FnOnce(&mut dyn Sink)) -> NodeId {
    let root = forest.new_document(None);
    let mut sink = TreeSink { forest, builder: Builder::new(root, None) };
    fill(&mut sink);
    sink.end_element();
    root
}

struct TreeSink<'a> {
    forest: &'a mut Forest,
    builder: Builder<'a>,
}

impl Sink for TreeSink<'_> {
    fn start_element(&mut self, name: Name) {
        self.builder.start_element(self.forest, name);
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.builder.attribute(self.forest, name, &Text::from(value));
    }

    fn text(&mut self, text: &str) {
        self.builder.text(self.forest, &Text::from(text), false);
    }

    fn end_element(&mut self) {
        self.builder.end_element(self.forest);
    }
}
