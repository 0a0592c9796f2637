//! The `nbst` program. `arguments` defines its command line, `program` carries it out, and `run` is `nbst run`.

mod arguments;
mod program;
mod run;

pub use program::nbst;
