//! The storage of one variable or parameter. Its value is computed when it is first read, and a path is followed
//! only as far as it is read. `home` and `focus` are the frame and the focus of the variable's declaration.

use std::cell::{Cell, OnceCell};

use crate::engine::program::Definition;
use crate::engine::tree::{Forest, NodeId};
use crate::engine::xpath::{Focus, Level, NodeSet, Path, Value};

#[derive(Default)]
pub(super) struct Slot {
    pub(super) value: OnceCell<Value>,
    pub(super) was_passed: bool,
    walk: Cell<Option<Box<Walk>>>,
}

/// A path that has been followed only part of the way.
#[derive(Default)]
struct Walk {
    levels: Vec<Level>,
    found: Vec<NodeId>,
}

impl Slot {
    #[inline]
    pub(super) fn passed(value: Value) -> Self {
        Slot { value: value.into(), was_passed: true, walk: Cell::new(None) }
    }

    pub(super) fn compute<E: 'static>(
        &self,
        forest: &mut Forest,
        home: &E,
        focus: Focus,
        definition: &Definition<E>,
    ) -> Value {
        let value = match definition {
            Definition::Value(value) => value(forest, home, focus),
            Definition::Path(path) => Value::Nodes(match self.walk.take() {
                None => path.set(forest, home, focus),
                Some(mut walk) => {
                    walk.found.extend(std::iter::from_fn(|| path.next(forest, home, &mut walk.levels, 0)));
                    NodeSet::from(&walk.found[..])
                }
            }),
        };
        self.value.get_or_init(|| value).clone()
    }

    /// The node at `index`, for which the path is followed no further than it must.
    pub(super) fn follow<E: 'static>(
        &self,
        forest: &mut Forest,
        home: &E,
        focus: Focus,
        path: &Path<E>,
        index: usize,
    ) -> Option<NodeId> {
        let walk = self.walk.take();
        let whole = 'walk: {
            if walk.is_none()
                && let Some(only) = path.only(forest, home, focus.node)
            {
                break 'walk NodeSet::AtMostOne(only);
            }
            let mut walk = walk.unwrap_or_default();
            if walk.levels.is_empty()
                && let Err(whole) = path.begin(forest, home, focus, &mut walk.levels)
            {
                break 'walk whole;
            }
            while walk.found.len() <= index {
                match path.next(forest, home, &mut walk.levels, 0) {
                    Some(node) => walk.found.push(node),
                    None => break 'walk NodeSet::from(&walk.found[..]),
                }
            }
            let node = walk.found[index];
            self.walk.set(Some(walk));
            return Some(node);
        };
        let node = whole.get(index).copied();
        self.value.get_or_init(|| Value::Nodes(whole));
        node
    }
}
