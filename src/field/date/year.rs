//! BibTeX's `year` field, which may hold any text.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag_no_case, take_while, take_while_m_n};
use nom::character::complete::one_of;
use nom::combinator::opt;

/// The most digits that are read as a year.
const MOST_DIGITS: usize = 9;
/// The digits of an ordinary year. Within this length, a `?` stands for a digit; beyond it, for doubt.
const USUAL_DIGITS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Year {
    /// Negative before Christ: `44 BC` is -44. An unknown digit counts as 0.
    pub(crate) number: i64,
    pub(crate) inexactness: Option<Inexactness>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Inexactness {
    /// `ca. 1492`.
    Circa,
    /// `15??`.
    UnknownDigits,
    /// `1543?`.
    Uncertain,
}

impl Year {
    /// The year that `text` begins with. `text` has no TeX in it.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let filler =
            || take_while::<_, _, ()>(|character| matches!(character, '.' | ' ' | '\u{A0}' | '[' | '('));
        let circa = opt(alt((tag_no_case("circa"), tag_no_case("ca"), tag_no_case("c"))));
        let digits = take_while_m_n(1, MOST_DIGITS, |character: char| character.is_ascii_digit());
        let marks = take_while(|character| matches!(character, '?' | 'x' | 'X' | 'u'));
        let (rest, (_, circa, _, minus, digits, marks)) =
            (filler(), circa, filler(), opt(one_of("-−–")), digits, marks).parse(text).ok()?;

        let unknown_digits = if digits.len() + marks.len() <= USUAL_DIGITS { marks.len() } else { 0 };
        let number = digits.parse::<i64>().ok()? * 10_i64.pow(unknown_digits as u32);
        let era = rest.trim_start_matches([' ', '\u{A0}']);
        let is_negative = minus.is_some() || era.starts_with("BC") || era.starts_with("B.C");
        let inexactness = if circa.is_some() {
            Some(Inexactness::Circa)
        } else if unknown_digits > 0 {
            Some(Inexactness::UnknownDigits)
        } else if marks.starts_with('?') {
            Some(Inexactness::Uncertain)
        } else {
            None
        };
        Some(Year { number: if is_negative { -number } else { number }, inexactness })
    }
}
