//! Reading and writing TeX text, without running TeX.
//!
//! [`split_token`] cuts source into [`Token`]s, and [`meaning`] looks a command up in the one table of
//! commands. `braces` and `arguments` find where a group, a formula or a command's arguments end. The rest is
//! built on these: [`read_character`] turns `\"u` into `ü`, [`spelling`] does the reverse, and [`TexReader`]
//! turns a whole text into [`Piece`]s of Unicode text and markup, of which [`plain_text`] keeps the text.
//! A [`ByteSet`] lets any reader of TeX skip to the next sign that matters to it.

mod arguments;
mod braces;
mod byte_set;
mod characters;
mod commands;
mod decode;
mod raised;
mod read;
mod spell;
mod token;

pub(crate) use arguments::{
    command_end, math_end, skip_arguments, skip_options, split_argument, split_definition, split_formula,
    split_option, split_verbatim,
};
pub(crate) use braces::{BraceDepth, group_end, outside_braces, split_group};
pub(crate) use byte_set::{BEYOND_ASCII, ByteSet, CONTROLS};
pub(crate) use commands::{Font, Meaning, meaning};
pub(crate) use decode::{read_character, read_ligature};
pub(crate) use raised::script_source;
pub(crate) use read::{CitedAs, MARKUP, Piece, Span, TexReader, plain_text, text_of};
pub(crate) use spell::{base_letters, is_mark, math_command, spelling};
pub(crate) use token::{Token, command_name, is_word, split_command, split_package_command, split_token};
