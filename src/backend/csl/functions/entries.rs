//! The functions of nodes.

use crate::backend::csl::data::{Item, Variable};
use crate::diagnostic::Diagnostic;
use crate::engine::host::NodeFunction;
use crate::engine::tree::{Builder, Forest, Name, NodeId, Recording, Sink, Target, Text};
use crate::engine::xpath::{NodeSet, Value};
use crate::lang::Language;
use crate::render::layout::{self, LayoutTree, SortKeys};

type Outcome = Result<Value, Diagnostic>;

/// A function of an entry and the variable called `name`. Without either, `read` is not asked and gives its default.
fn of_variable<T: Default>(
    name: &str,
    value: impl Fn(T) -> Value + 'static,
    read: impl Fn(&mut Forest, NodeId, &'static Variable) -> T + 'static,
) -> NodeFunction {
    let variable = Variable::named(name);
    Box::new(move |forest, entry| {
        value(entry.zip(variable).map(|(entry, variable)| read(forest, entry, variable)).unwrap_or_default())
    })
}

pub(super) fn csl_variable(name: &str) -> NodeFunction {
    of_variable(name, Value::Nodes, |forest, entry, variable| {
        NodeSet::from(&Item::new(forest, entry).fields(variable)[..])
    })
}

pub(super) fn csl_text(name: &str) -> NodeFunction {
    of_variable(name, Value::String, |forest, entry, variable| Item::new(forest, entry).text(variable))
}

pub(super) fn has_type(types: &str) -> NodeFunction {
    let types: Vec<String> = types.split_ascii_whitespace().map(String::from).collect();
    Box::new(move |forest, entry| {
        Value::Boolean(entry.is_some_and(|entry| {
            let mut item = Item::new(forest, entry);
            let own = item.csl_type();
            types.iter().any(|name| name == own)
        }))
    })
}

/// A style asks for an entry's date many times, so its points are kept.
pub(super) fn date_points(name: &str) -> NodeFunction {
    of_variable(name, Value::Nodes, |forest, entry, variable| {
        let start = forest.derived((entry, variable.own_field), |forest| {
            let date = Item::new(forest, entry).date(variable)?;
            let root = new_tree(forest, |out| date.write(out));
            forest.first_child(root)
        });
        match start.and_then(|start| Some([start, forest.next_sibling(start)?])) {
            Some(range) => NodeSet::from(&range[..]),
            None => NodeSet::AtMostOne(start),
        }
    })
}

pub(super) fn sort_keys(forest: &mut Forest, arguments: &[Value], _: Language) -> Outcome {
    let mut keys = SortKeys::new(Recording::default());
    send(forest, &arguments[0], &mut keys);
    Ok(Value::Nodes(NodeSet::one(new_tree(forest, |out| keys.out.play(out)))))
}

pub(super) fn disambiguate(forest: &mut Forest, arguments: &[Value], _: Language) -> Outcome {
    let mut tree = LayoutTree::default();
    send(forest, &arguments[0], &mut tree);
    let means = arguments[1].string(forest);
    Ok(Value::Nodes(NodeSet::one(new_tree(forest, |out| layout::disambiguate(&tree, &means, out)))))
}

fn send(forest: &mut Forest, nodes: &Value, sink: &mut dyn Sink) {
    for &node in nodes.clone().nodes(forest).iter() {
        forest.send(node, sink);
    }
}

/// The root of a temporary tree that holds what `fill` writes.
fn new_tree(forest: &mut Forest, fill: impl FnOnce(&mut TreeSink<'_>)) -> NodeId {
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
