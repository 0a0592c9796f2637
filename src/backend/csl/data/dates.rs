//! The start and the end of a date.

use crate::engine::tree::{Forest, Name, NodeId, Sink, Text};
use crate::field::MONTH_MACROS;
use crate::field::date::{DateBound, Inexactness, Year, parse_loosely};

/// The seasons are counted on from the months.
const MONTHS: u8 = 12;
const SEASONS: [&str; 5] = ["spring", "summer", "autumn", "winter", "fall"];

#[derive(Clone, Copy, Default)]
struct Point {
    /// None for the open end of a range.
    year: Option<i64>,
    month: Option<u8>,
    day: Option<u8>,
}

#[derive(Default)]
pub(in crate::backend::csl) struct DatePoints {
    start: Point,
    end: Option<Point>,
    is_uncertain: bool,
    /// Words in place of a date, such as "in press".
    literal: Option<Text>,
}

impl DatePoints {
    /// `fields` is one field with the whole date, or those of `year`, `month` and `day` that the entry has.
    pub(super) fn read(forest: &mut Forest, fields: &[NodeId]) -> Option<Self> {
        let name_of = |forest: &Forest, field: NodeId| forest.name(field).map_or("", Name::local);
        let (&first, others) =
            fields.split_first().filter(|(first, _)| !matches!(name_of(forest, **first), "month" | "day"))?;
        let text = forest.string_value(first);
        let parsed = if name_of(forest, first).ends_with("year") {
            Self::of_year(&text)
        } else {
            Self::of_date(&text)
        };
        let Some(mut date) = parsed else {
            return Some(DatePoints { literal: Some(text), ..DatePoints::default() });
        };
        for &field in others {
            if name_of(forest, field) == "month" {
                date.read_months(forest, field);
            } else if date.start.month.is_some() && date.end.is_none() {
                date.start.day = forest.string_value(field).parse().ok().filter(|day| (1..=31).contains(day));
            }
        }
        Some(date)
    }

    fn of_date(text: &str) -> Option<Self> {
        // The tree has made a tie of the `~` that means "about".
        let text = if text.ends_with('\u{A0}') || text.contains("\u{A0}/") {
            text.replace('\u{A0}', "~")
        } else {
            text.into()
        };
        let Some(date) =
            parse_loosely(&text).filter(|_| text.starts_with(|it: char| it.is_ascii_digit() || it == '-'))
        else {
            return Self::of_year(&text);
        };
        let point = |bound: DateBound<'_>| match bound.point() {
            None => Point::default(),
            Some(point) => Point {
                year: point.typed_year.parse().ok().or(Some(point.year)),
                month: point.month.or_else(|| Some(MONTHS + point.division?.season()?)),
                day: point.day,
            },
        };
        let is_uncertain = date.start.point().is_some_and(|point| point.is_circa || point.is_uncertain);
        Some(DatePoints { start: point(date.start), end: date.end.map(point), is_uncertain, literal: None })
    }

    /// None for all but a year, a rough year and a range of years, so that no word of the field is lost.
    fn of_year(text: &str) -> Option<Self> {
        let in_year = |year| Point { year: Some(year), ..Point::default() };
        if let Ok(year) = text.parse() {
            return Some(DatePoints { start: in_year(year), ..DatePoints::default() });
        }
        if let Some((start, end)) =
            text.split_once(['–', '-']).filter(|(start, end)| start.len() == end.len())
        {
            let (start, end) = (in_year(start.parse().ok()?), Some(in_year(end.parse().ok()?)));
            return Some(DatePoints { start, end, ..DatePoints::default() });
        }
        let is_rough =
            |year: &Year| matches!(year.inexactness, Some(Inexactness::Circa | Inexactness::Uncertain));
        let year = Year::parse(text).filter(is_rough)?;
        Some(DatePoints { start: in_year(year.number), is_uncertain: true, ..DatePoints::default() })
    }

    /// A month with or without its day, a range of months, or a season.
    fn read_months(&mut self, forest: &mut Forest, field: NodeId) {
        let (mut months, mut next) = (Vec::new(), forest.first_child(field));
        while let Some(child) = next {
            let name = forest.name(child).map_or("", Name::local);
            months.extend(MONTH_MACROS.iter().zip(1..).find(|month| *month.0 == name).map(|month| month.1));
            next = forest.next_sibling(child);
        }
        let rest = forest.string_value(field).trim_matches(|it: char| !it.is_alphanumeric()).to_lowercase();
        match months[..] {
            [] => {
                let season = SEASONS.iter().zip([1, 2, 3, 4, 3]).find(|season| *season.0 == rest);
                self.start.month = season.map(|season| MONTHS + season.1);
            }
            [month] => {
                (self.start.month, self.start.day) =
                    (Some(month), rest.parse().ok().filter(|day| (1..=31).contains(day)))
            }
            [first, .., last] => {
                self.start.month = Some(first);
                self.end = Some(Point { month: Some(last), ..self.end.unwrap_or(self.start) });
            }
        }
    }

    pub(super) fn year(&self) -> Option<i64> {
        self.start.year
    }

    /// Writes a `point` element for the start, and one for the end of a range.
    pub(in crate::backend::csl) fn write(&self, out: &mut dyn Sink) {
        static NAMES: std::sync::LazyLock<[Name; 6]> = std::sync::LazyLock::new(|| {
            ["point", "year", "month", "day", "uncertain", "literal"].map(Name::new)
        });
        let [element, year, month, day, uncertain, literal] = *NAMES;
        for point in std::iter::once(self.start).chain(self.end) {
            out.start_element(element);
            for (name, number) in
                [(year, point.year), (month, point.month.map(i64::from)), (day, point.day.map(i64::from))]
            {
                number.into_iter().for_each(|number| out.attribute(name, &number.to_string()));
            }
            if self.is_uncertain {
                out.attribute(uncertain, "true");
            }
            self.literal.iter().for_each(|text| out.attribute(literal, text));
            out.end_element();
        }
    }
}
