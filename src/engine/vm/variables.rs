//! Reading local and global variables, and naming those that depend on themselves.

use std::rc::Rc;

use super::slot::Slot;
use super::state::{Env, Frame, Stage};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{Definition, Program};
use crate::engine::tree::{Forest, NodeId};
use crate::engine::xpath::{Expr, Focus, NodeSet, Nodes, Value, fun};
use crate::limits::Deep;

/// A use of a local variable.
#[derive(Clone)]
pub(crate) struct Local {
    /// How many loops lie between the use and the declaration.
    pub(crate) hops: usize,
    pub(crate) slot: usize,
    pub(crate) definition: Rc<Deep<Definition<Env>>>,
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
        home.stage.deeper(|| home.slots[self.slot].compute(forest, home, home.focus, &self.definition))
    }

    fn nth(&self, forest: &mut Forest, env: &Env, index: usize) -> Option<NodeId> {
        let home = self.home(env);
        let slot = &home.slots[self.slot];
        match (slot.value.get(), &**self.definition) {
            (Some(Value::Nodes(nodes)), _) => nodes.get(index).copied(),
            (None, Definition::Path(path)) => {
                home.stage.deeper(|| slot.follow(forest, home, home.focus, path, index))
            }
            _ => None,
        }
    }
}

/// The value of the global variable or parameter at `index`.
#[inline]
pub(crate) fn global(forest: &mut Forest, env: &Env, index: usize) -> Value {
    let slot = &env.stage.globals[index];
    slot.value.get().cloned().unwrap_or_else(|| {
        let global = &env.stage.program.globals[index];
        let given =
            env.stage.settings.parameter(global.name).filter(|_| global.declaration.element.is("param"));
        match given {
            Some(text) => slot.value.get_or_init(|| Value::String(text.into())).clone(),
            None => for_global(forest, &env.stage, index, |forest, home| {
                slot.compute(forest, home, home.focus, &global.definition)
            })
            .unwrap_or(Value::Nodes(NodeSet::EMPTY)),
        }
    })
}

/// The `nth` node of a global variable that selects a path.
pub(crate) fn global_node(forest: &mut Forest, env: &Env, index: usize, nth: usize) -> Option<NodeId> {
    let slot = &env.stage.globals[index];
    match &env.stage.program.globals[index].definition {
        Definition::Path(path) if slot.value.get().is_none() => {
            for_global(forest, &env.stage, index, |forest, home| {
                slot.follow(forest, home, home.focus, path, nth)
            })?
        }
        _ => global(forest, env, index).nodes(forest).get(nth).copied(),
    }
}

/// Runs `work` in a frame for a global variable. It returns `None` if that variable depends on itself.
#[inline(never)]
fn for_global<T>(
    forest: &mut Forest,
    stage: &Rc<Stage>,
    index: usize,
    work: impl FnOnce(&mut Forest, &Env) -> T,
) -> Option<T> {
    let computing = &stage.globals_in_progress;
    if let Some(start) = computing.borrow().iter().position(|&other| other == index) {
        forest.fail(variable_cycle(&stage.program, &[&computing.borrow()[start..], &[index]].concat()));
        return None;
    }
    forest.keep_scratch();
    let mut frame = Frame::outermost(stage, Focus::on(stage.documents.source));
    frame.slots.resize_with(stage.program.globals[index].slots, Slot::default);
    computing.borrow_mut().push(index);
    let outcome = stage.deeper(|| work(forest, &Rc::new(frame)));
    computing.borrow_mut().pop();
    Some(outcome)
}

/// The fault of a tree whose content reads that same content.
pub(super) fn circular_tree(stage: &Stage, forest: &Forest, node: NodeId) -> Diagnostic {
    let root = NodeSet::one(forest.root(node));
    let is_it = |slot: &Slot| matches!(slot.value.get(), Some(Value::Nodes(nodes)) if *nodes == root);
    let index = stage.globals.iter().position(is_it);
    variable_cycle(&stage.program, &Vec::from_iter(index.into_iter().chain(index)))
}

/// The error for global variables that depend on each other. The last element of `cycle` repeats the first.
pub(crate) fn variable_cycle(program: &Program<Env>, cycle: &[usize]) -> Diagnostic {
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
