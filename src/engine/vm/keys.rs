//! `key()`. The first lookup of a key in a tree builds an index of that tree.

use std::rc::Rc;

use ahash::AHashMap;

use super::state::{Env, Frame, KeyIndex, Stage, weight};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::Key;
use crate::engine::tree::{Forest, Name, NodeId, NodeKind, Text};
use crate::engine::xpath::{Focus, NodeSet};

/// The nodes in the document of `node` that have one of `values` for the key `name`.
pub(crate) fn keyed(forest: &mut Forest, env: &Env, name: Name, node: NodeId, values: &[Text]) -> NodeSet {
    let (id, indexes) = ((name, forest.root(node)), &env.stage.key_indexes);
    if let Some(known) = indexes.borrow().get(&id) {
        let Some(index) = known else {
            let message = format!("the key `{name}` depends on itself, in a cycle");
            forest.fail(Diagnostic::error(Code::NbstVariableCycle, message));
            return NodeSet::EMPTY;
        };
        return look_up(forest, index, values);
    }
    let Some(definitions) = env.stage.program.keys.get(&name) else {
        forest.fail(Diagnostic::error(Code::NbstUnknownKey, format!("no key is called `{name}`")));
        return NodeSet::EMPTY;
    };
    forest.keep_scratch();
    env.stage.charge(forest, weight::INDEX);
    indexes.borrow_mut().insert(id, None);
    let index = make_index(forest, &env.stage, definitions, id.1);
    let found = look_up(forest, &index, values);
    indexes.borrow_mut().insert(id, Some(index));
    found
}

fn look_up(forest: &Forest, index: &KeyIndex, values: &[Text]) -> NodeSet {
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

fn make_index(forest: &mut Forest, stage: &Rc<Stage>, definitions: &[Key<Env>], root: NodeId) -> KeyIndex {
    let outermost = Rc::new(Frame::outermost(stage, Focus::on(root)));
    let mut index = KeyIndex::new();
    // The values that more than one node has. Most keys have none.
    let mut shared: AHashMap<Text, Vec<NodeId>> = AHashMap::new();
    let mut add = |forest: &mut Forest, node: NodeId| {
        for key in definitions {
            if key.patterns.iter().any(|pattern| pattern.matches(forest, &outermost, node)) {
                let env = stage.frame(&outermost, Focus::on(node), |_| {});
                for value in (key.value)(forest, &env, env.focus).strings(forest) {
                    let first = index.entry(value.clone()).or_insert(NodeSet::one(node))[0];
                    if first != node {
                        let list = shared.entry(value).or_insert_with(|| vec![first]);
                        list.extend((list.last() != Some(&node)).then_some(node));
                    }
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
        add(forest, node);
        let mut attribute = if wants_attributes { forest.first_attribute(node) } else { None };
        while let Some(current) = attribute {
            add(forest, current);
            attribute = forest.next_attribute(current);
        }
        // A key on `/list/*` must not make the input build the content of every item.
        at = if forest.depth(node) < deepest {
            forest.next_below(node, root)
        } else {
            forest.next_after(node, root)
        };
    }
    index.extend(shared.into_iter().map(|(value, nodes)| (value, NodeSet::from(&nodes[..]))));
    index
}
