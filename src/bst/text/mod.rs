//! What the built-in functions do to text. Nothing here knows of the machine.
//!
//! BibTeX takes a group that opens with a backslash, such as `{\'E}`, for one letter: a *special character*.
//! Unless a run is classic, a letter beyond ASCII is treated as such a spelling of it would be.

mod alphabet;
mod case;
pub(super) mod japanese;
mod measure;
mod name_format;
mod name_list;
mod name_parts;
mod order;
mod purify;
mod special;

pub(super) use alphabet::{Alphabet, decode};
pub(super) use case::{Case, CaseChanger};
pub(super) use measure::{length, prefix, width};
pub(super) use name_format::format_name;
pub(super) use name_list::NameList;
pub(super) use name_parts::NameParts;
pub(super) use order::sort_key;
pub(super) use purify::purify;

/// What BibTeX complains of in a name or in the format for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameFault {
    CommaAtEnd,
    TooManyCommas,
    UnbalancedName,
    UnbalancedFormat,
    IllegalLetter,
}

/// A line feed is not white to BibTeX, though only `int.to.chr$` can make one.
pub(super) fn is_white(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r')
}

/// What joins the words of a name besides white space.
fn is_joiner(byte: u8) -> bool {
    matches!(byte, b'-' | b'~')
}

/// To BibTeX, every byte beyond ASCII is a letter.
fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

/// Passes bytes from `at` until `depth` braces are closed, or the text ends with some still open.
fn close_groups(text: &[u8], mut at: usize, depth: &mut usize) -> usize {
    while *depth > 0
        && let Some(&byte) = text.get(at)
    {
        *depth = *depth + usize::from(byte == b'{') - usize::from(byte == b'}');
        at += 1;
    }
    at
}

/// Whether `add.period$` has nothing to add. Closing braces do not hide a stop.
pub(super) fn ends_sentence(text: &[u8], alphabet: Alphabet) -> bool {
    let Some(last) = text.iter().rposition(|&byte| byte != b'}') else { return false };
    matches!(text[last], b'.' | b'?' | b'!')
        || (alphabet == Alphabet::Japanese
            && japanese::FULL_STOPS.iter().any(|stop| text[..=last].ends_with(stop.as_bytes())))
}
