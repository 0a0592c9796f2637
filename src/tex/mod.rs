//! TeX text to Unicode and back.

mod decode;
mod letters;
mod plain;
mod scan;
mod spell;
mod symbols;

pub(crate) use decode::{read_character, read_ligature};
pub(crate) use plain::plain_text;
pub(crate) use scan::{command_end, command_name, group_end, math_end};
pub(crate) use spell::{base_letters, is_mark, spelling};
