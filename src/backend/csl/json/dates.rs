//! Dates.

use serde_json::Value;

use super::names::is_true;
use super::text::text_of;
use crate::backend::csl::markup::{Reader, rich};
use crate::field::date::parse_loosely;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const SEASONS: [&str; 4] = ["Spring", "Summer", "Autumn", "Winter"];

/// ISO 8601-2 writes the seasons as the months after this one.
const BEFORE_SEASONS: i64 = 20;

/// The years that a date field can hold.
const YEARS: std::ops::RangeInclusive<i64> = -9999..=9999;

/// A year, a month or season, and a day. 0 stands for one that is missing.
type Point = [i64; 3];

pub(super) enum JsonDate {
    Points {
        start: Point,
        end: Option<Point>,
        is_circa: bool,
    },
    /// Words, as TeX.
    Literal(String),
}

impl JsonDate {
    pub(super) fn read(value: &Value) -> Option<Self> {
        let Some(members) = value.as_object() else { return Some(Self::of_text(&text_of(value)?)) };
        let text = |key| members.get(key).and_then(text_of).filter(|text| !text.is_empty());
        if let Some(literal) = text("literal") {
            return Some(JsonDate::Literal(rich(&literal, Reader::Database)));
        }
        let lists = members.get("date-parts").map_or(Some(&[][..]), |parts| Some(parts.as_array()?))?;
        let mut points = lists.iter().map(point).collect::<Option<Vec<_>>>()?.into_iter();
        let Some(mut start) = points.next().filter(|start| start[0] != 0) else {
            return Some(Self::of_text(&text("raw").unwrap_or_default()));
        };
        let is_season = |season: &str, (name, number): &(&str, i64)| {
            season.eq_ignore_ascii_case(name) || season.parse() == Ok(*number)
        };
        let season =
            text("season").and_then(|season| SEASONS.into_iter().zip(1..).find(|it| is_season(&season, it)));
        if let Some((_, number)) = season.filter(|_| start[1] == 0) {
            start[1] = BEFORE_SEASONS + number;
        }
        Some(JsonDate::Points {
            start,
            end: points.next(),
            is_circa: members.get("circa").is_some_and(is_true),
        })
    }

    fn of_text(text: &str) -> Self {
        let Some(date) = parse_loosely(text) else { return JsonDate::Literal(rich(text, Reader::Database)) };
        let numbers = |bound: crate::field::date::DateBound<'_>| {
            bound.point().map_or([0; 3], |point| {
                let month = point.month.or(point.division.map(|division| division.code()));
                [
                    point.typed_year.parse().unwrap_or(point.year),
                    month.map_or(0, i64::from),
                    point.day.map_or(0, i64::from),
                ]
            })
        };
        let is_circa = date.start.point().is_some_and(|point| point.is_circa || point.is_uncertain);
        JsonDate::Points { start: numbers(date.start), end: date.end.map(numbers), is_circa }
    }

    /// As biblatex's date fields have it.
    pub(super) fn field(&self) -> String {
        let written = |[year, month, day]: Point| match (year, month, day) {
            (0, ..) => String::new(),
            _ => {
                let parts =
                    [month, day].into_iter().take_while(|&part| part != 0).map(|part| format!("-{part:02}"));
                format!("{}{:04}{}", if year < 0 { "-" } else { "" }, year.abs(), parts.collect::<String>())
            }
        };
        match self {
            JsonDate::Literal(words) => words.clone(),
            JsonDate::Points { start, end, is_circa } => {
                let end = end.map(|end| format!("/{}", written(end))).unwrap_or_default();
                format!("{}{}{end}", written(*start), if *is_circa { "?" } else { "" })
            }
        }
    }

    /// The date of publication, with the `year` and `month` that .bst styles need.
    pub(super) fn issue_fields(&self) -> Vec<(&'static str, String)> {
        let JsonDate::Points { start: [year, month, _], end, .. } = self else {
            return vec![("year", self.field())];
        };
        let last_year = end
            .filter(|end| end[0] != *year)
            .map(|end| if end[0] == 0 { "--".into() } else { format!("--{}", end[0]) });
        let name =
            |names: &[&'static str], number: i64| names.get(usize::try_from(number - 1).ok()?).copied();
        let month =
            name(&MONTHS, *month).or(name(&SEASONS, month - BEFORE_SEASONS)).filter(|_| last_year.is_none());
        let year = format!("{year}{}", last_year.unwrap_or_default());
        vec![("date", self.field()), ("year", year), ("month", month.unwrap_or_default().into())]
    }
}

/// One list of `date-parts`. Exporters write its numbers as text too.
fn point(list: &Value) -> Option<Point> {
    let mut numbers = [0; 3];
    for (number, part) in numbers.iter_mut().zip(list.as_array()?).filter(|(_, part)| !part.is_null()) {
        let text = text_of(part)?;
        *number = if text.is_empty() { 0 } else { text.parse().ok()? };
    }
    let [year, month, day] = numbers;
    YEARS.contains(&year).then_some(match month {
        1..=12 => [year, month, if (1..=31).contains(&day) { day } else { 0 }],
        // The seasons are counted from 13, 17 or 21.
        13..=24 => [year, BEFORE_SEASONS + (month - 1) % 4 + 1, 0],
        _ => [year, 0, 0],
    })
}
