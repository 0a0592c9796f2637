//! The machine that runs a style's commands.
//!
//! [`Machine`] holds all that a run changes: the variables, the stack, the heap of strings, the entries and the
//! result. Its methods come in four layers, each of which uses only those after it. `interpreter` compiles a command
//! and runs its instructions for each entry. `functions` has the built-in functions that the instructions call.
//! `messages` words what goes wrong. `state` has the data itself, and counts work and memory against the limits.

mod functions;
mod interpreter;
mod messages;
mod state;

pub(super) use state::Machine;
