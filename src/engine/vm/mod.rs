//! The virtual machine, which runs a compiled style only as far as its result is read.
//!
//! A [`Transformation`] owns a `Stage`: one style at work on one tree. Reading an unfinished node of the result makes
//! `run` start or resume a `Machine`, which executes instructions until that node is ready. `machine` has the
//! instruction loop, `calls` chooses templates, and `loops` steps through selected nodes. Each call has a `Frame`,
//! whose `Slot`s hold its variables; expressions see it as their [`Env`]. A machine that stops leaves its `Stacks`
//! in the stage. An [`Observer`] can watch all this. `direct` is the fast path for code whose whole result is wanted.
//! The other files each serve one feature of the language.

mod builtin;
mod calls;
mod capture;
mod cycles;
mod direct;
mod documents;
mod keys;
mod language;
mod loops;
mod machine;
mod messages;
mod run;
mod slot;
mod sort;
mod stacks;
mod state;
mod variables;

pub(super) use calls::with_own_frame;
pub(super) use capture::{Capturing, capture, temporary_tree};
pub(super) use keys::keyed;
pub(super) use run::Transformation;
pub(super) use state::weight;
pub(crate) use state::{Choice, Env, Observer};
pub(super) use variables::{Local, global, global_node, variable_cycle};
