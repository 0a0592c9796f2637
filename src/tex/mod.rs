//! TeX text to Unicode and back.

mod braces;
mod characters;
mod commands;
mod decode;
mod letters;
mod plain;
mod scan;
mod spell;
mod symbols;
mod token;

pub(crate) use braces::{BraceDepth, group_end, outside_braces, split_group};
pub(crate) use commands::{Font, Meaning, meaning};
pub(crate) use decode::{read_character, read_ligature};
pub(crate) use plain::plain_text;
pub(crate) use scan::{command_end, math_end};
pub(crate) use spell::{base_letters, is_mark, spelling};
pub(crate) use token::{Token, command_name, is_word, split_command, split_package_command, split_token};
