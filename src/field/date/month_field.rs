//! BibTeX's `month` field when it holds more than a month: `10~January`, `March 24--27`, `Spring`.

use smallvec::SmallVec;

use super::value::days_in_month;
use crate::field::month::month_by_name;

/// The field has no year, so February may have its 29th.
const LEAP_YEAR: i64 = 2000;
/// A field with more bytes than this is prose.
const LONGEST_TEXT: usize = 80;
/// What may stand beside a day without changing it: `10th of January`, `1er mai`, `24日`.
const FILLERS: [&str; 11] = ["st", "nd", "rd", "th", "of", "the", "er", "de", "d", "日", "일"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DayOfYear {
    /// From 1 to 12.
    pub(crate) month: u8,
    pub(crate) day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MonthField {
    Days {
        first: DayOfYear,
        /// `None` unless the field is a range.
        last: Option<DayOfYear>,
    },
    /// From 1 for spring to 4 for winter.
    Season(u8),
}

#[derive(Clone, Copy)]
enum Token {
    Day(u8),
    Month(u8),
    Dash,
}

impl MonthField {
    /// `None` for a month alone, and for anything that is not wholly understood. `text` has no TeX in it.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        use Token::{Dash, Day, Month};
        if let Some(season) = season(text) {
            return Some(MonthField::Season(season));
        }
        if text.len() > LONGEST_TEXT || !text.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let (first, last) = match tokens(text)?[..] {
            [Day(day), Month(month)] | [Month(month), Day(day)] => (on(month, day)?, None),
            [Day(day), Dash, Day(last_day), Month(month)] | [Month(month), Day(day), Dash, Day(last_day)] => {
                (on(month, day)?, Some(on(month, last_day)?))
            }
            [Day(day), Month(month), Dash, Day(last_day), Month(last_month)]
            | [Month(month), Day(day), Dash, Month(last_month), Day(last_day)] => {
                (on(month, day)?, Some(on(last_month, last_day)?))
            }
            _ => return None,
        };
        Some(MonthField::Days { first, last })
    }
}

fn on(month: u8, day: u8) -> Option<DayOfYear> {
    let exists = (1..=12).contains(&month) && (1..=days_in_month(LEAP_YEAR, month)).contains(&day);
    exists.then_some(DayOfYear { month, day })
}

fn season(text: &str) -> Option<u8> {
    let names = [("spring", 1), ("summer", 2), ("autumn", 3), ("fall", 3), ("winter", 4)];
    names.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, number)| number)
}

fn tokens(mut text: &str) -> Option<SmallVec<[Token; 5]>> {
    let mut tokens = SmallVec::new();
    while let Some(first) = text.chars().next() {
        let run = |test: fn(char) -> bool| text.split_at(text.find(|it| !test(it)).unwrap_or(text.len()));
        text = if first.is_ascii_digit() {
            let (digits, rest) = run(|it| it.is_ascii_digit());
            let after_month_sign = rest.strip_prefix(['月', '월']);
            let token = if after_month_sign.is_some() { Token::Month } else { Token::Day };
            tokens.push(token(digits.parse().ok()?));
            after_month_sign.unwrap_or(rest)
        } else if first.is_alphabetic() {
            let (word, rest) = run(char::is_alphabetic);
            if !FILLERS.contains(&word) {
                tokens.push(Token::Month(month_by_name(word)? as u8 + 1));
            }
            rest
        } else if matches!(first, '-' | '–' | '—') {
            tokens.push(Token::Dash);
            run(|it| matches!(it, '-' | '–' | '—')).1
        } else if first.is_whitespace() || matches!(first, '.' | ',' | '\'' | '’') {
            &text[first.len_utf8()..]
        } else {
            return None;
        };
    }
    Some(tokens)
}
