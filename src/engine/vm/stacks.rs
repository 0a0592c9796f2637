//! What a machine must remember in order to stop and go on later: waiting calls, loops under way, and the table
//! of nodes that are unfinished. `E` is the machine's frame.

use std::rc::Rc;

use crate::engine::program::{Body, Op};
use crate::engine::tree::{Forest, Name};
use crate::engine::xpath::{Focus, Level, NodeSet, Nodes, Value};
use crate::lang::Language;

/// A bound instruction: a place in the code, with the frame to run it in.
pub(super) struct Bound<E> {
    pub(super) body: Rc<Body<E>>,
    pub(super) pc: usize,
    pub(super) frame: E,
}

/// Code with its frame, for a caller who knows where it starts. Unlike a [`Bound`], it is passed in registers.
pub(super) struct Callee<E> {
    pub(super) body: Rc<Body<E>>,
    pub(super) frame: E,
}

impl<E> From<Callee<E>> for Bound<E> {
    #[inline(always)]
    fn from(Callee { body, frame }: Callee<E>) -> Self {
        Bound { body, pc: 0, frame }
    }
}

pub(super) enum Control<E> {
    Resume(Bound<E>),
    Loop(Loop<E>),
}

/// The stacks of one machine.
pub(super) struct Stacks<E> {
    pub(super) controls: Vec<Control<E>>,
    /// How far the loops' paths have got.
    pub(super) levels: Vec<Level>,
    /// The parameters that the loops pass.
    pub(super) arguments: Vec<(Name, Value)>,
}

impl<E> Default for Stacks<E> {
    fn default() -> Self {
        Self { controls: Vec::new(), levels: Vec::new(), arguments: Vec::new() }
    }
}

/// The evaluated `use-language` of a loop: one language, or each node's own.
#[derive(Clone, Copy)]
pub(super) enum Switch {
    To(Language),
    OfNode,
}

/// How a loop finds its next node.
pub(super) enum NodeSource {
    /// A path's walk, whose levels start here.
    Walk(usize),
    /// A variable's nodes, by index.
    Kept,
    /// A list that was worked out in advance, and may have been sorted.
    Listed(NodeSet),
}

/// How far a loop has got in its nodes.
pub(super) struct Cursor {
    source: NodeSource,
    taken: u32,
}

impl Cursor {
    pub(super) fn new(source: NodeSource) -> Self {
        Cursor { source, taken: 0 }
    }

    /// The next of `nodes`, for which the cursor was opened. There is none once the run has failed.
    #[inline(always)]
    pub(super) fn next<E: 'static>(
        &mut self,
        nodes: &Nodes<E>,
        forest: &mut Forest,
        env: &E,
        levels: &mut Vec<Level>,
    ) -> Option<Focus> {
        let index = self.taken as usize;
        self.taken += 1;
        let (node, size) = match (&self.source, nodes) {
            (NodeSource::Listed(nodes), _) => (*nodes.get(index)?, nodes.len() as u32),
            (NodeSource::Walk(base), Nodes::Path(path)) => (path.next(forest, env, levels, *base)?, 0),
            (_, Nodes::Kept { nth, .. }) => (nth(forest, env, index)?, 0),
            _ => return None,
        };
        (!forest.has_failed()).then_some(Focus { node, position: self.taken, size })
    }

    /// Whether the node just taken is known to be the last.
    #[inline]
    pub(super) fn has_given_all(&self) -> bool {
        matches!(&self.source, NodeSource::Listed(nodes) if nodes.len() == self.taken as usize)
    }
}

pub(super) struct Loop<E> {
    /// The instruction that it belongs to.
    pub(super) at: Bound<E>,
    pub(super) cursor: Cursor,
    pub(super) language: Switch,
    /// Where its parameters start on the stack.
    pub(super) arguments: usize,
}

impl<E: 'static> Loop<E> {
    #[inline(always)]
    pub(super) fn next(&mut self, forest: &mut Forest, levels: &mut Vec<Level>) -> Option<Focus> {
        match &self.at.body.ops[self.at.pc] {
            Op::Apply { selection, .. } | Op::ForEach { selection, .. } | Op::CopyNodes(selection) => {
                self.cursor.next(&selection.nodes, forest, &self.at.frame, levels)
            }
            _ => None,
        }
    }

    /// Where each turn's code starts: a `for-each` has it in its own body.
    #[inline]
    pub(super) fn start(&self) -> usize {
        if matches!(self.at.body.ops[self.at.pc], Op::ForEach { .. }) { self.at.pc + 1 } else { 0 }
    }

    pub(super) fn end(&self) -> usize {
        match self.at.body.ops[self.at.pc] {
            Op::ForEach { end, .. } => end,
            _ => self.at.pc + 1,
        }
    }

    /// Whether the node just taken is known to be the last, and the loop the last thing that its template does.
    #[inline]
    pub(super) fn is_in_tail(&self) -> bool {
        self.cursor.has_given_all() && matches!(self.at.body.ops[self.end()], Op::Return)
    }
}

/// What is left to do for an unfinished node.
pub(super) enum Task<E> {
    Unstarted(Bound<E>),
    Suspended(Box<Stacks<E>>),
    /// The node is being built now. Code that reads it in this state depends on its own result.
    Running,
    /// A free place in the table, with the index of the next free one.
    Vacant(usize),
}

/// The tasks of a stage. An unfinished node holds the index of its task as its token.
pub(super) struct Tasks<E> {
    pub(super) table: Vec<Task<E>>,
    /// The first free place, which may be the one past the end.
    pub(super) vacant: usize,
}

impl<E> Default for Tasks<E> {
    fn default() -> Self {
        Self { table: Vec::new(), vacant: 0 }
    }
}

impl<E> Tasks<E> {
    /// Overwrites a vacant or running task without dropping it. Those own nothing, and the call to drop them takes
    /// time.
    #[inline(always)]
    pub(super) fn fill(&mut self, token: usize, task: Task<E>) {
        std::mem::forget(std::mem::replace(&mut self.table[token], task));
    }
}
