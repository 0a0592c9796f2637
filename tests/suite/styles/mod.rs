//! The bundled styles and the writers.

mod customs;
mod fields;
mod languages;
mod overriding;
mod parameters;
mod parity;
mod reference;
mod scripts;
mod typed;
mod typesetting;

use crate::common::{Folder, assert_in_order};

/// Every type of entry, and whatever else reaches a term. No word in it is English.
const TYPES: &str = include_str!("types.bib");

/// `bib` as plain text.
#[track_caller]
fn text(bib: &str, options: &[&str]) -> String {
    let arguments = [&["--format", "text", "refs.bib"], options].concat();
    Folder::new().write("refs.bib", bib).polybib(&arguments).success()
}
