//! Reads a .bst file into a `BstStyle`.
//!
//! [`read_style`] runs a `BstParser`, which takes tokens from a `BstScanner`, resolves each name to a symbol, and
//! adds a step for each command and each fault. It reports what BibTeX reports, and after a fault it goes on where
//! BibTeX does. After each function, `byte_lengths` finds the uses of `text.length$` that must count bytes.

mod byte_lengths;
mod parser;
mod scanner;

pub(super) use parser::read_style;
