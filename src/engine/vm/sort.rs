//! `sort`: each node's keys are computed once, into bytes that compare as they stand.

use std::rc::Rc;

use super::stacks::Switch;
use super::state::Env;
use crate::engine::program::{LanguageChoice, SortKey, SortOrder};
use crate::engine::tree::{Forest, NodeId};
use crate::engine::xpath::{Focus, NodeSet};
use crate::lang::Collator;

struct Column<'a> {
    key: &'a SortKey<Env>,
    order: SortOrder,
    collator: Option<Rc<Collator>>,
}

impl<'a> Column<'a> {
    fn new(forest: &mut Forest, env: &Env, key: &'a SortKey<Env>) -> Self {
        let order = (key.order)(forest, env, env.focus);
        let language = match &key.language {
            LanguageChoice::Inherited => env.stage.settings.language,
            choice => Switch::evaluate(forest, env, choice).for_node(forest, env, env.focus.node),
        };
        let is_collated = !order.is_numeric && !order.is_by_code_point;
        Column { key, order, collator: is_collated.then(|| env.stage.collator(language)) }
    }

    fn write(&self, forest: &mut Forest, env: &Env, bytes: &mut Vec<u8>) {
        let (start, value) = (bytes.len(), (self.key.value)(forest, env, env.focus));
        if self.order.is_numeric {
            bytes.extend(ordered_bits(value.number(forest)).to_be_bytes());
        } else {
            let text = value.string(forest);
            match &self.collator {
                Some(collator) if self.order.is_upper_first => {
                    collator.write_key(&with_case_swapped(&text), bytes)
                }
                Some(collator) => collator.write_key(&text, bytes),
                None => bytes.extend(text.bytes()),
            }
            bytes.push(0);
        }
        if self.order.is_descending {
            bytes[start..].iter_mut().for_each(|byte| *byte = !*byte);
        }
    }
}

/// Turns a number into bits that sort as it does. NaN comes first, and 0 and -0 are equal.
fn ordered_bits(number: f64) -> u64 {
    match (number + 0.0).to_bits() {
        _ if number.is_nan() => 0,
        bits if number < 0.0 => !bits,
        bits => bits | 1 << 63,
    }
}

fn with_case_swapped(text: &str) -> String {
    let swapped = |letter: char| {
        if letter.is_lowercase() {
            letter.to_uppercase().to_string()
        } else {
            letter.to_lowercase().to_string()
        }
    };
    text.chars().map(swapped).collect()
}

/// Sorts nodes by their keys. Equal nodes keep their document order.
pub(super) fn sorted(
    forest: &mut Forest,
    env: &Env,
    nodes: NodeSet,
    keys: &[SortKey<Env>],
    language: Switch,
) -> NodeSet {
    if nodes.len() < 2 {
        return nodes;
    }
    let columns: Vec<Column<'_>> = keys.iter().map(|key| Column::new(forest, env, key)).collect();
    let (mut bytes, mut rows) = (Vec::new(), Vec::with_capacity(nodes.len()));
    for (position, &node) in (1..).zip(nodes.iter()) {
        let focus = Focus { node, position, size: nodes.len() as u32 };
        let frame = env.stage.inner_frame(env, focus, language.for_node(forest, env, node), 0);
        let start = bytes.len();
        for column in &columns {
            column.write(forest, &frame, &mut bytes);
        }
        env.stage.recycle(frame);
        rows.push((start..bytes.len(), node));
    }
    let mut rows: Vec<(&[u8], NodeId)> =
        rows.into_iter().map(|(range, node)| (&bytes[range], node)).collect();
    rows.sort_by_key(|&(key, _)| key);
    NodeSet::Many(rows.into_iter().map(|(_, node)| node).collect::<Rc<[NodeId]>>())
}
