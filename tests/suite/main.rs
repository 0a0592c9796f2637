//! The programs and the library, tested from outside. One binary, because linking is the slow part.

mod biblatex;
mod bst;
mod common;
mod content;
mod csl;
mod engine;
#[cfg(unix)]
mod guides;
mod inputs;
mod job;
mod parsers;
mod project;
mod released;
mod styles;
mod workbench;
mod xml;
