//! What one activation of a template, or one turn of a `for-each`, can see.
//!
//! Each slot is written once, so a frame can be shared by all the unfinished nodes made under it.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::cycles::Lineage;
use super::{Stage, Template};
use crate::engine::tree::{Forest, Name, NodeId};
use crate::engine::xpath::{Expr, Focus, Fun, Level, NodeSet, Nodes, Path, Value, fun};
use crate::lang::Language;
use crate::limits::Deep;

/// The environment of every expression in a style.
pub(crate) type Env = Rc<Frame>;

/// The current template rule, for `apply-imports` and the built-in rules.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct CurrentRule {
    pub(super) mode: Option<Name>,
    /// The precedences that its module imports; none in a `for-each` and in a built-in rule.
    pub(super) imports: Option<(u32, u32)>,
}

pub(crate) struct Frame {
    pub(crate) stage: Rc<Stage>,
    pub(crate) focus: Focus,
    pub(crate) language: Language,
    pub(super) rule: CurrentRule,
    pub(super) template: Option<Rc<Template>>,
    /// For a turn of a loop, the frame around the loop.
    pub(super) outer: Option<Env>,
    pub(super) slots: Vec<Slot>,
    pub(super) lineage: Lineage,
}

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

impl Stage {
    /// A frame below `parent` that inherits its language and its place among the calls. `set_up` does the rest.
    #[inline(always)]
    pub(super) fn frame(&self, parent: &Frame, focus: Focus, set_up: impl FnOnce(&mut Frame)) -> Env {
        let spare = self.spare_frames.borrow_mut().pop();
        let mut env = spare.unwrap_or_else(|| new_frame(parent));
        let frame = own(&mut env);
        (frame.focus, frame.language, frame.rule) = (focus, parent.language, parent.rule);
        frame.lineage.inherit(&parent.lineage);
        set_up(frame);
        env
    }

    /// A frame for an expression or a loop body that sees the variables of `outer`.
    #[inline]
    pub(super) fn inner_frame(&self, outer: &Env, focus: Focus, language: Language, slots: usize) -> Env {
        self.frame(outer, focus, |frame| {
            frame.outer = Some(Rc::clone(outer));
            frame.language = language;
            frame.rule.imports = None;
            frame.slots.resize_with(slots, Slot::default);
        })
    }

    /// Keeps a frame for the next call, unless an unfinished node still needs it.
    #[inline]
    pub(super) fn recycle(&self, mut env: Env) {
        let Some(frame) = Rc::get_mut(&mut env) else { return };
        if !frame.slots.is_empty() {
            frame.slots.clear();
        }
        frame.template = None;
        let (outer, anchor) = (frame.outer.take(), frame.lineage.release());
        self.spare_frames.borrow_mut().push(env);
        if outer.is_some() || anchor.is_some() {
            self.recycle_both(outer, anchor);
        }
    }

    #[inline(never)]
    fn recycle_both(&self, outer: Option<Env>, anchor: Option<Env>) {
        outer.into_iter().chain(anchor).for_each(|env| self.recycle(env));
    }
}

#[cold]
fn new_frame(parent: &Frame) -> Env {
    Rc::new(Frame::outermost(&parent.stage, parent.focus))
}

/// A frame that is being set up.
#[inline]
pub(super) fn own(env: &mut Env) -> &mut Frame {
    Rc::get_mut(env).expect("a frame is shared only after it is set up")
}

impl Frame {
    pub(super) fn outermost(stage: &Rc<Stage>, focus: Focus) -> Self {
        Frame {
            stage: Rc::clone(stage),
            focus,
            language: stage.settings.language,
            rule: CurrentRule::default(),
            template: None,
            outer: None,
            slots: Vec::new(),
            lineage: Lineage::default(),
        }
    }

    /// The template whose code is running.
    pub(crate) fn owner(&self) -> Option<&Rc<Template>> {
        std::iter::successors(Some(self), |frame| frame.outer.as_deref())
            .find_map(|frame| frame.template.as_ref())
    }
}

/// How a variable gets its value.
pub(crate) enum Definition {
    Value(Fun<Env, Value>),
    /// It is followed only as far as the variable is read.
    Path(Box<Path<Env>>),
}

/// A use of a local variable.
#[derive(Clone)]
pub(crate) struct Local {
    /// How many loops lie between the use and the declaration.
    pub(crate) hops: usize,
    pub(crate) slot: usize,
    pub(crate) definition: Rc<Deep<Definition>>,
}

impl Local {
    pub(crate) fn expression(self) -> Expr<Env> {
        if let Definition::Value(_) = **self.definition {
            return Expr::Any(fun(move |forest, env, _| self.value(forest, env)));
        }
        let whole = self.clone();
        Expr::Nodes(Nodes::Kept {
            all: fun(move |forest, env, _| whole.value(forest, env).nodes(forest)),
            nth: Box::new(move |forest, env, index| self.nth(forest, env, index)),
        })
    }

    #[inline]
    fn home<'a>(&self, env: &'a Env) -> &'a Env {
        (0..self.hops).fold(env, |env, _| env.outer.as_ref().unwrap_or(env))
    }

    #[inline]
    fn value(&self, forest: &mut Forest, env: &Env) -> Value {
        let home = self.home(env);
        match home.slots[self.slot].value.get() {
            Some(value) => value.clone(),
            None => self.compute(forest, home),
        }
    }

    #[inline(never)]
    fn compute(&self, forest: &mut Forest, home: &Env) -> Value {
        home.stage.deeper(|| home.slots[self.slot].compute(forest, home, &self.definition))
    }

    fn nth(&self, forest: &mut Forest, env: &Env, index: usize) -> Option<NodeId> {
        let home = self.home(env);
        let slot = &home.slots[self.slot];
        match (slot.value.get(), &**self.definition) {
            (Some(Value::Nodes(nodes)), _) => nodes.get(index).copied(),
            (None, Definition::Path(path)) => home.stage.deeper(|| slot.follow(forest, home, path, index)),
            _ => None,
        }
    }
}

impl Slot {
    #[inline]
    pub(super) fn passed(value: Value) -> Self {
        Slot { value: value.into(), was_passed: true, walk: Cell::new(None) }
    }

    pub(super) fn compute(&self, forest: &mut Forest, home: &Env, definition: &Definition) -> Value {
        let value = match definition {
            Definition::Value(value) => value(forest, home, home.focus),
            Definition::Path(path) => Value::Nodes(match self.walk.take() {
                None => path.set(forest, home, home.focus),
                Some(mut walk) => {
                    walk.found.extend(std::iter::from_fn(|| path.next(forest, home, &mut walk.levels, 0)));
                    NodeSet::from(&walk.found[..])
                }
            }),
        };
        self.value.get_or_init(|| value).clone()
    }

    /// The node at `index`, for which the path is followed no further than it must.
    pub(super) fn follow(
        &self,
        forest: &mut Forest,
        home: &Env,
        path: &Path<Env>,
        index: usize,
    ) -> Option<NodeId> {
        let walk = self.walk.take();
        let whole = 'walk: {
            if walk.is_none()
                && let Some(only) = path.only(forest, home, home.focus.node)
            {
                break 'walk NodeSet::AtMostOne(only);
            }
            let mut walk = walk.unwrap_or_default();
            if walk.levels.is_empty()
                && let Err(whole) = path.begin(forest, home, home.focus, &mut walk.levels)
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
