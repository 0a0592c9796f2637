//! biblatex's date format, which is the part of ISO 8601-2 that its manual describes.

use icu_properties::CodePointMapData;
use icu_properties::props::GeneralCategory;
use nom::branch::alt;
use nom::bytes::complete::take_while_m_n;
use nom::character::complete::{char, one_of};
use nom::combinator::{all_consuming, opt, recognize};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::value::{Date, DateBound, DatePoint, Time, TimeZone, Unspecified, YearDivision, days_in_month};

/// The most digits of a year such as `Y170000002`. More would not fit an `i64`.
const MOST_YEAR_DIGITS: usize = 18;

/// Reads a date in biblatex's format. `None` if `text` is anything else, or names a day that does not exist.
pub(crate) fn parse_iso(text: &str) -> Option<Date<'_>> {
    if text.contains('X') {
        return with_unspecified_digits(text);
    }
    let (start, end) = match text.split_once('/') {
        Some((start, end)) => (bound(start)?, Some(bound(end)?)),
        None => (bound(text)?, None),
    };
    let has_point = start.point().is_some() || end.is_some_and(|end| end.point().is_some());
    has_point.then_some(Date { start, end, unspecified: None })
}

fn bound(text: &str) -> Option<DateBound<'_>> {
    match text {
        "" => Some(DateBound::Unknown),
        ".." => Some(DateBound::Open),
        _ => point(text).map(DateBound::Known),
    }
}

fn point(text: &str) -> Option<DatePoint<'_>> {
    let unmarked = text.trim_end_matches(['?', '~', '%', ' ']);
    let short_year = recognize((opt(char('-')), digits(4, 4)));
    let long_year = preceded(char('Y'), recognize((opt(char('-')), digits(5, MOST_YEAR_DIGITS))));
    let day = (preceded(char('-'), two_digits), opt(preceded(char('T'), time)));
    let month = (preceded(char('-'), two_digits), opt(day));
    let mut grammar = all_consuming(alt(((short_year, opt(month)), long_year.map(|year| (year, None)))));
    let (_, (typed_year, month)) = grammar.parse(unmarked).ok()?;

    let mut point = year_point(typed_year);
    text[unmarked.len()..].chars().for_each(|mark| point.mark(mark));
    match month {
        None => {}
        Some((month @ 1..=12, None)) => point.month = Some(month),
        Some((code, None)) => point.division = Some(YearDivision::from_code(code)?),
        Some((month @ 1..=12, Some((day, time))))
            if (1..=days_in_month(point.year, month)).contains(&day) =>
        {
            (point.month, point.day, point.time) = (Some(month), Some(day), time);
        }
        Some(_) => return None,
    }
    Some(point)
}

/// `typed_year` is digits of any script, perhaps after a minus sign.
fn year_point(typed_year: &str) -> DatePoint<'_> {
    let digits = typed_year.trim_start_matches('-');
    let year = if digits.len() < typed_year.len() { -number(digits) } else { number(digits) };
    let zero_of = |digit: char| char::from_u32(u32::from(digit) - digit_value(digit)?);
    DatePoint {
        zero_digit: digits.chars().next().and_then(zero_of).unwrap_or('0'),
        ..DatePoint::of_year(year, typed_year)
    }
}

/// `hh:mm:ss`, then perhaps milliseconds, which are dropped, and a zone.
fn time(text: &str) -> IResult<&str, Time, ()> {
    let offset = (one_of("+-"), two_digits, char(':'), sixtieths).map(|(sign, hours, _, minutes)| {
        let minutes = i16::from(hours) * 60 + i16::from(minutes);
        TimeZone::Offset(if sign == '-' { -minutes } else { minutes })
    });
    let zone = alt((char('Z').map(|_| TimeZone::Utc), offset));
    let hour = two_digits.map_opt(|hour| (hour < 24).then_some(hour));
    (hour, char(':'), sixtieths, char(':'), sixtieths, opt((char('.'), digits(3, 3))), opt(zone))
        .map(|(hour, _, minute, _, second, _, zone)| Time { hour, minute, second, zone })
        .parse(text)
}

/// `199X`, `19XX`, `1999-XX`, `1999-01-XX` or `1999-XX-XX`, as the range that it covers.
fn with_unspecified_digits(text: &str) -> Option<Date<'_>> {
    let (rest, known) = digits(2, 4).parse(text).ok()?;
    let first = year_point(known);
    let years = |count: i64| {
        let start = DatePoint { year: first.year * count, typed_year: text, ..first };
        (start, DatePoint { year: start.year + count - 1, ..start })
    };
    let on = |month, day| DatePoint { month: Some(month), day, ..first };
    let (unspecified, (start, end)) = match (known.chars().count(), rest) {
        (3, "X") => (Unspecified::YearInDecade, years(10)),
        (2, "XX") => (Unspecified::YearInCentury, years(100)),
        (4, "-XX") => (Unspecified::MonthInYear, (on(1, None), on(12, None))),
        (4, "-XX-XX") => (Unspecified::DayInYear, (on(1, Some(1)), on(12, Some(31)))),
        (4, _) => {
            let month = point(text.strip_suffix("-XX")?).filter(|point| point.day.is_none())?.month?;
            (Unspecified::DayInMonth, (on(month, Some(1)), on(month, Some(days_in_month(first.year, month)))))
        }
        _ => return None,
    };
    Some(Date {
        start: DateBound::Known(start),
        end: Some(DateBound::Known(end)),
        unspecified: Some(unspecified),
    })
}

fn digits<'a>(fewest: usize, most: usize) -> impl Parser<&'a str, Output = &'a str, Error = ()> {
    take_while_m_n(fewest, most, |character| digit_value(character).is_some())
}

fn two_digits(text: &str) -> IResult<&str, u8, ()> {
    digits(2, 2).map(|digits| number(digits) as u8).parse(text)
}

/// Minutes or seconds.
fn sixtieths(text: &str) -> IResult<&str, u8, ()> {
    two_digits.map_opt(|count| (count < 60).then_some(count)).parse(text)
}

fn number(digits: &str) -> i64 {
    digits.chars().filter_map(digit_value).fold(0, |number, digit| number * 10 + i64::from(digit))
}

/// The value of a decimal digit of any script.
pub(crate) fn digit_value(character: char) -> Option<u32> {
    if character.is_ascii() {
        return character.to_digit(10);
    }
    // Unicode keeps each script's digits together and in order, so the digits before this one tell its value.
    let categories = CodePointMapData::<GeneralCategory>::new();
    let is_digit = |&code: &u32| categories.get32(code) == GeneralCategory::DecimalNumber;
    let run = (0..=u32::from(character)).rev().take_while(is_digit).count() as u32;
    Some(run.checked_sub(1)? % 10)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn start(text: &str) -> DatePoint<'_> {
        *parse_iso(text).unwrap().start.point().unwrap()
    }

    /// The bounds as `year-month-day`, with 0 for a part that is missing.
    fn bounds(text: &str) -> String {
        let show = |bound: DateBound<'_>| match bound.point() {
            Some(point) => format!("{}-{}-{}", point.year, point.month.unwrap_or(0), point.day.unwrap_or(0)),
            None => format!("{bound:?}"),
        };
        let date = parse_iso(text).unwrap();
        [date.start].into_iter().chain(date.end).map(show).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ranges_have_known_open_and_unknown_ends() {
        for (text, expected) in [
            ("1850", "1850-0-0"),
            ("1997/", "1997-0-0 Unknown"),
            ("/1997", "Unknown 1997-0-0"),
            ("1997/..", "1997-0-0 Open"),
            ("../1997", "Open 1997-0-0"),
            ("2002-01/2002-02-28", "2002-1-0 2002-2-28"),
            ("-0876/0000", "-876-0-0 0-0-0"),
            ("Y-170000002", "-170000002-0-0"),
            ("१९८७-०१-१५", "1987-1-15"),
        ] {
            assert_eq!(bounds(text), expected);
        }
        assert_eq!([start("१९८७").zero_digit, start("1987").zero_digit], ['०', '0']);
    }

    #[test]
    fn unspecified_digits_give_a_range() {
        for (text, unspecified, expected) in [
            ("199X", Unspecified::YearInDecade, "1990-0-0 1999-0-0"),
            ("19XX", Unspecified::YearInCentury, "1900-0-0 1999-0-0"),
            ("1999-XX", Unspecified::MonthInYear, "1999-1-0 1999-12-0"),
            ("2000-02-XX", Unspecified::DayInMonth, "2000-2-1 2000-2-29"),
            ("1999-XX-XX", Unspecified::DayInYear, "1999-1-1 1999-12-31"),
        ] {
            assert_eq!((parse_iso(text).unwrap().unspecified, &*bounds(text)), (Some(unspecified), expected));
        }
    }

    #[test]
    fn doubts_divisions_and_times_are_kept() {
        let doubts = ["1723~", "1723?", "1723%"].map(|text| (start(text).is_circa, start(text).is_uncertain));
        assert_eq!(doubts, [(true, false), (false, true), (true, true)]);
        let division = |text| start(text).division.map(|it| (it.code(), it.biblatex_name(), it.season()));
        assert_eq!(division("2004-30"), Some((30, "summerS", Some(2))));
        assert_eq!(division("2004-41"), Some((41, "S2", None)));
        for (zone, expected) in
            [("", None), ("Z", Some(TimeZone::Utc)), (".003-05:30", Some(TimeZone::Offset(-330)))]
        {
            let time = start(&format!("2004-04-05T14:34:07{zone}")).time;
            assert_eq!(time, Some(Time { hour: 14, minute: 34, second: 7, zone: expected }));
        }
    }

    #[test]
    fn julian_days_are_those_of_history() {
        for (gregorian, julian) in [
            ("1582-10-14", (1582, 10, 4)),
            ("1752-09-13", (1752, 9, 2)),
            ("1917-11-07", (1917, 10, 25)),
            ("1700-03-11", (1700, 2, 29)),
            ("1643-01-04", (1642, 12, 25)),
            ("-0043-03-13", (-43, 3, 15)),
        ] {
            let day = start(gregorian).in_julian_calendar();
            assert_eq!((day.year, day.month.unwrap(), day.day.unwrap()), julian);
        }
    }

    #[test]
    fn anything_else_is_refused() {
        let texts = "|/|..|850|2006/05/04|1900-02-29|2004-13|2004-42|2004-21-01|2004-4-5|2004-04-05T24:00:00|1XXX|May 2004";
        for text in texts.split('|') {
            assert_eq!(parse_iso(text), None, "{text}");
        }
    }
}
