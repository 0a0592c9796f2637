//! Dates as people type them: `2019/3/2`, `2 March 2019`, `02.03.2019`.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while_m_n};
use nom::character::complete::{char, digit0, one_of};
use nom::combinator::{eof, opt, recognize, success, verify};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::value::{Date, DateBound, DatePoint, YearDivision};
use crate::field::braces::without_braces;
use crate::field::month::month_by_name;

/// How many words are searched for the name of a month.
const MOST_WORDS: usize = 20;

/// Finds at least the year in `text`, and if it can the month, the day and the end of a range. The start is always
/// known, and a time is skipped. A caller that wants all of biblatex's format tries `parse_iso` first.
pub(crate) fn parse_loosely(text: &str) -> Option<Date<'_>> {
    let text = without_braces(text);
    let end = alt((
        in_numbers.map(DateBound::Known),
        tag("..").map(|_| DateBound::Open),
        success(DateBound::Unknown),
    ));
    let (start, end) = match (in_numbers, opt(preceded(char('/'), end)), eof).parse(text) {
        Ok((_, (start, end, _))) => (start, end),
        Err(_) => (in_words(text)?, None),
    };
    Some(Date { start: DateBound::Known(start), end, unspecified: None })
}

fn digits<'a>(fewest: usize, most: usize) -> impl Parser<&'a str, Output = &'a str, Error = ()> {
    take_while_m_n(fewest, most, |character: char| character.is_ascii_digit())
}

/// A date that begins with its year.
fn in_numbers(text: &str) -> IResult<&str, DatePoint<'_>, ()> {
    let year = recognize((opt(char('-')), digits(1, 4), take_while(|character| character == 'X')));
    // `02/03/2019` is not a range that begins in the year 2.
    let year = verify(year, |year: &str| year.len() > 2);
    let number = || {
        preceded(one_of("-/."), verify(digit0, |digits: &str| matches!(digits.len(), 1 | 2)))
            .map_res(str::parse::<u8>)
    };
    let time = preceded(one_of("T "), (digits(1, 2), char(':'), take_while(|character| character != '/')));
    let (rest, (year, month, day, _, doubt)) =
        (year, opt(number()), opt(number()), opt(time), opt(one_of("~?%"))).parse(text)?;

    let mut point = year_point(year);
    point.division = month.and_then(YearDivision::from_code);
    point.month = month.filter(|month| (1..=12).contains(month));
    point.day = point.month.and(day).filter(|day| (1..=31).contains(day));
    if let Some(mark) = doubt {
        point.mark(mark);
    }
    Ok((rest, point))
}

/// An `X` in the year counts as 0.
fn year_point(typed_year: &str) -> DatePoint<'_> {
    let known = typed_year.trim_end_matches('X');
    let scale = 10_i64.saturating_pow((typed_year.len() - known.len()) as u32);
    DatePoint::of_year(known.parse::<i64>().unwrap_or_default().saturating_mul(scale), typed_year)
}

/// A date in any other form. Its year is the first number with four digits.
fn in_words(text: &str) -> Option<DatePoint<'_>> {
    let numbers = || text.split(|character: char| !character.is_ascii_digit());
    let year = numbers().find(|number| number.len() == 4)?;
    let words = text.split(|character: char| !character.is_alphabetic());
    let named_month = words.take(MOST_WORDS).find_map(month_by_name).map(|index| index as u8 + 1);
    let month = named_month.or_else(|| month_between_periods(text, year));
    let day = numbers().find_map(|number| number.parse().ok().filter(|day| (1..=31).contains(day)));
    Some(DatePoint { month, day: month.and(day), ..year_point(year) })
}

/// The month of `02.03.2019`. With periods the day comes first in every country; with slashes nobody can tell.
fn month_between_periods(text: &str, year: &str) -> Option<u8> {
    match text.splitn(4, '.').map(str::trim).collect::<Vec<_>>()[..] {
        [_, month, last] if last == year => month.parse().ok().filter(|month| (1..=12).contains(month)),
        _ => None,
    }
}
