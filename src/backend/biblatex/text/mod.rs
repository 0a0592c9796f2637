//! Text as biber treats it.
//!
//! Between reading and writing, all text is decomposed (NFD) and is what biber would have, faults included, so that
//! maps, hashes and order agree with biber's. `decode` gets it there from TeX, and `reduce` strips it down for hashes,
//! labels and sorting. On the way out `repair` mends what would stop LaTeX, and `spell` turns characters back into
//! TeX. `commands` has the commands that both directions know.

mod commands;
mod decode;
mod numbers;
mod reduce;
mod repair;
mod spell;
mod transliterate;
mod unicode;
mod uri;

pub(super) use commands::CharacterSet;
pub(super) use decode::Decoder;
pub(super) use numbers::{decimal_value, number, range_length, roman_value};
pub(super) use reduce::{
    Side, cut, for_hash, for_sorting, initial_for_sorting, single_spaced, without_commands, without_ties,
};
pub(super) use repair::{repaired, restored};
pub(super) use spell::{Speller, encode};
pub(super) use transliterate::Transliteration;
pub(super) use unicode::{category, clusters, compose, decompose, is_dash, is_letter, is_word};
pub(super) use uri::escaped_uri;
