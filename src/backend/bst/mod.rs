//! Runs .bst styles, as BibTeX and upBibTeX do.
//!
//! [`run()`] takes a style's file, a section and [`BstOptions`], and returns the .bbl. `read` turns the file into a `BstStyle`:
//! its symbols, its functions as tokens, and a list of steps. The `Machine` takes the steps in turn. `READ` fills
//! its `Entries` from the databases. For `EXECUTE`, `ITERATE` and `REVERSE`, `compile` makes `Code`, which the
//! machine runs for each entry. The style computes with `Value`s, whose strings are ranges of one `Heap`; `text`
//! has the functions on those strings; and what the style writes goes to a `Bbl`, which breaks it into lines.

mod bbl;
mod builtin;
mod code;
mod compile;
mod entries;
mod fields;
mod heap;
mod input;
mod jis;
mod machine;
mod read;
mod run;
mod style;
mod text;
mod value;

pub(crate) use input::{BstOptions, Sizes};
pub(crate) use run::{CheckedStyle, run};
