//! The `polybib` program. `arguments` and `relatives` define its command line, and `program` carries it out.

mod arguments;
mod program;
mod relatives;

pub use program::polybib;
