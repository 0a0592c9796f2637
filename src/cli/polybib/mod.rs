//! The `polybib` program. `arguments`, `relatives` and `biber` define its command line, and `program` carries it out.

mod arguments;
mod biber;
mod program;
mod relatives;

pub use program::polybib;
