//! The fast path for values in their most usual form, which need no cleaning, hold no TeX and cause no message.
//!
//! It gives what the general parsers would give. Any value that it declines goes to them.

use smallvec::SmallVec;

use super::kind::FieldKind;
use super::month::english_month;
use super::names::{is_suffix, is_vietnamese_family_name};
use crate::tex::{BEYOND_ASCII, ByteSet, CONTROLS};

/// The bytes that may begin TeX, a language group, HTML or a character that needs cleaning.
const NOT_LITERAL: ByteSet = ByteSet::new(b"\\{}$[~-`'&<\x7F", &[CONTROLS, BEYOND_ASCII]);

/// All bytes but ASCII's letters, the space, the comma and the period.
const NOT_IN_NAMES: ByteSet =
    ByteSet::new(b"-", &[CONTROLS, b'!'..=b'+', b'/'..=b'@', b'['..=b'`', b'{'..=0xFF]);

pub(crate) enum UsualValue<'a> {
    /// Text that reads just as it was typed.
    Literal,
    /// Names that are joined by `and`.
    Names(SmallVec<[UsualName<'a>; 4]>),
    /// A month alone, from 0.
    Month(usize),
    Pages {
        first: &'a str,
        /// Empty for a single page.
        last: &'a str,
    },
}

/// `Ada M. Berg` or `Berg, Ada M.`, with a capital at the start of each word.
pub(crate) struct UsualName<'a> {
    /// Empty for a name of one word.
    pub(crate) given: &'a str,
    pub(crate) family: &'a str,
}

impl<'a> UsualValue<'a> {
    #[inline]
    pub(crate) fn parse(kind: FieldKind, text: &'a str) -> Option<Self> {
        match kind {
            FieldKind::Text => {
                (!text.is_empty() && !NOT_LITERAL.occurs_in(text)).then_some(UsualValue::Literal)
            }
            FieldKind::Year => is_digits(text).then_some(UsualValue::Literal),
            FieldKind::Names => names(text).map(UsualValue::Names),
            FieldKind::Month => english_month(text).map(UsualValue::Month),
            FieldKind::Pages => pages(text),
            FieldKind::Date | FieldKind::Link | FieldKind::Verbatim => None,
        }
    }
}

/// Whether `text` is one or more ASCII digits, and nothing else.
pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `12` or `12--19`.
fn pages(text: &str) -> Option<UsualValue<'_>> {
    let (first, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let last = if rest.is_empty() { rest } else { rest.strip_prefix("--").filter(|last| is_digits(last))? };
    (!first.is_empty()).then_some(UsualValue::Pages { first, last })
}

fn names(list: &str) -> Option<SmallVec<[UsualName<'_>; 4]>> {
    if NOT_IN_NAMES.occurs_in(list) {
        return None;
    }
    let (mut names, mut name_start, mut word_start) = (SmallVec::new(), 0, 0_usize);
    for word in list.as_bytes().split(|&byte| byte == b' ') {
        match word {
            b"and" => {
                names.push(name(list.get(name_start..word_start.checked_sub(1)?)?)?);
                name_start = word_start + "and ".len();
            }
            [b'A'..=b'Z', ..] if !word.eq_ignore_ascii_case(b"and") && word != b"WITH" => {}
            _ => return None,
        }
        word_start += word.len() + 1;
    }
    names.push(name(list.get(name_start..)?)?);
    Some(names)
}

fn name(text: &str) -> Option<UsualName<'_>> {
    let (given, family) = match text.bytes().position(|byte| byte == b',') {
        None => match text.bytes().rposition(|byte| byte == b' ') {
            Some(space) => (&text[..space], &text[space + 1..]),
            None => ("", text),
        },
        Some(comma) => {
            let (family, given) = (&text[..comma], text[comma..].strip_prefix(", ")?);
            // These may be slips, which get a warning.
            let is_doubtful =
                given.contains(',') || is_suffix(given) || family.contains(' ') && given.contains(' ');
            (!is_doubtful).then_some((given, family))?
        }
    };
    (!is_vietnamese_family_name(family)).then_some(UsualName { given, family })
}
