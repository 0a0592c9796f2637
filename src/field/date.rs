//! Years, exact or not, and biblatex's dates.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while, take_while_m_n};
use nom::character::complete::{char, digit0, one_of};
use nom::combinator::{eof, opt, recognize, verify};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::month::month_by_name;
use super::vocabulary::NAMES;
use crate::engine::tree::Name;
use crate::tex;

fn digits<'a>(fewest: usize, most: usize) -> impl Parser<&'a str, Output = &'a str, Error = ()> {
    take_while_m_n(fewest, most, |it: char| it.is_ascii_digit())
}

/// The number of the year that begins `text`, and how it is inexact.
fn year(text: &str) -> IResult<&str, (i64, Option<&'static str>), ()> {
    let filler = || take_while(|it| matches!(it, '.' | ' ' | '\u{A0}' | '[' | '('));
    let circa = opt(alt((tag_no_case("circa"), tag_no_case("ca"), tag_no_case("c"))));
    let (rest, (_, circa, _, minus, known)) =
        (filler(), circa, filler(), opt(one_of("-−–")), digits(1, 9)).parse(text)?;
    let (rest, marks) = take_while(|it| matches!(it, '?' | 'x' | 'X' | 'u'))(rest)?;
    let unknown = if known.len() + marks.len() <= 4 { marks.len() } else { 0 };
    let number = known.parse::<i64>().unwrap_or_default() * 10i64.pow(unknown as u32);
    let era = rest.trim_start_matches([' ', '\u{A0}']);
    let is_negative = minus.is_some() || era.starts_with("BC") || era.starts_with("B.C");
    let inexact = (circa.map(|_| "circa"))
        .or((unknown > 0).then_some("digits"))
        .or(marks.starts_with('?').then_some("uncertain"));
    Ok((rest, (if is_negative { -number } else { number }, inexact)))
}

/// Calls `attribute` for what a `year` element says beside its text.
pub(super) fn year_attributes(value: &str, mut attribute: impl FnMut(Name, &str)) {
    if value.bytes().all(|byte| byte.is_ascii_digit()) {
        return;
    }
    if let Ok((_, (number, inexact))) = year(&tex::plain_text(value)) {
        attribute(NAMES.number, &number.to_string());
        if let Some(inexact) = inexact {
            attribute(NAMES.inexact, inexact);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Day<'a> {
    year: &'a str,
    month: Option<u8>,
    day: Option<u8>,
    /// ISO 8601-2's `~`, `?` or `%`.
    doubt: Option<char>,
}

/// A day, month or year, or a range of them.
pub(super) struct Date<'a> {
    start: Day<'a>,
    /// With an empty year if the range is open.
    end: Option<Day<'a>>,
}

fn day(text: &str) -> IResult<&str, Day<'_>, ()> {
    let year = recognize((opt(char('-')), digits(1, 4), take_while(|it| it == 'X')));
    // `02/03/2019` is no range that begins in the year 2.
    let year = verify(year, |year: &str| year.len() > 2);
    let number = || preceded(one_of("-/."), verify(digit0, |it: &str| matches!(it.len(), 1 | 2)));
    let time = preceded(one_of("T "), (digits(1, 2), char(':'), take_while(|it| it != '/')));
    let (rest, (year, month, day, _, doubt)) =
        (year, opt(number()), opt(number()), opt(time), opt(one_of("~?%"))).parse(text)?;
    let within = |number: Option<&str>, last| number?.parse().ok().filter(|it| (1..=last).contains(it));
    let month = within(month, 12);
    Ok((rest, Day { year, month, day: month.and(within(day, 31)), doubt }))
}

impl<'a> Date<'a> {
    /// Reads ISO 8601's forms, and else makes what it can of `2 March 2019` or `Spring 2019`.
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let text = super::without_braces(text);
        let end = preceded(char('/'), alt((day, opt(tag("..")).map(|_| Day::default()))));
        match (day, opt(end), eof).parse(text) {
            Ok((_, (start, end, _))) => Some(Date { start, end }),
            Err(_) => Some(Date { start: Self::in_words(text)?, end: None }),
        }
    }

    fn in_words(text: &'a str) -> Option<Day<'a>> {
        let numbers = || text.split(|it: char| !it.is_ascii_digit());
        let year = numbers().find(|number| number.len() == 4)?;
        // With periods the day comes first everywhere. With slashes nobody can tell, and only the year is taken.
        let dotted = || match text.splitn(4, '.').map(str::trim).collect::<Vec<_>>()[..] {
            [_, month, last] if last == year => {
                month.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < 12)
            }
            _ => None,
        };
        let month =
            text.split(|it: char| !it.is_alphabetic()).take(20).find_map(month_by_name).or_else(dotted);
        let day = numbers().find_map(|number| number.parse().ok().filter(|day| (1..=31).contains(day)));
        Some(Day { year, month: month.map(|month| month as u8 + 1), day: month.and(day), doubt: None })
    }

    /// As a `year` field would have it.
    pub(super) fn year(&self) -> String {
        let typed = |day: &Day<'_>| {
            let (sign, digits) = day.year.split_at(usize::from(day.year.starts_with('-')));
            let circa = if matches!(day.doubt, Some('~' | '%')) { "ca.~" } else { "" };
            let query = if day.doubt == Some('?') { "?" } else { "" };
            format!("{circa}{sign}{}{query}", digits.trim_start_matches('0').replace('X', "?"))
        };
        match self.end.filter(|end| end.year != self.start.year) {
            Some(end) => format!("{}--{}", typed(&self.start), typed(&end)),
            None => typed(&self.start),
        }
    }

    /// From 0. A range of several years has none.
    pub(super) fn month(&self) -> Option<usize> {
        let is_in_one_year = self.end.is_none_or(|end| end.year == self.start.year);
        self.start.month.filter(|_| is_in_one_year).map(|month| usize::from(month - 1))
    }

    pub(super) fn attributes(&self, mut attribute: impl FnMut(Name, &str)) {
        let start = (self.start, [NAMES.year, NAMES.month, NAMES.day]);
        let end = self.end.map(|end| (end, [NAMES.endyear, NAMES.endmonth, NAMES.endday]));
        for (day, [year_name, month_name, day_name]) in std::iter::once(start).chain(end) {
            attribute(year_name, day.year);
            for (name, number) in [(month_name, day.month), (day_name, day.day)] {
                if let Some(number) = number {
                    attribute(name, &number.to_string());
                }
            }
        }
    }
}
