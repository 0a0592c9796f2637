//! Compiles one `EXECUTE`, `ITERATE` or `REVERSE` command, with the functions that it can reach, into `Code`.
//!
//! The `Compiler` goes through the tokens and inlines the small functions. It writes to a `CodeBuilder`, which
//! follows the top of the style's stack as a list of `Operand`s, and pushes them on the real stack only when it
//! must. That is how `{...} {...} if$` becomes jumps, and `'x :=` one store.

mod builder;
mod compiler;

pub(super) use compiler::compile;
