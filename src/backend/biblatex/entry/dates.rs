//! Takes a date field apart, into fields such as `origyear` and `origendmonth`.

use crate::backend::biblatex::control::Options;
use crate::backend::biblatex::control::is_true;
use crate::field::date::{Date, DateBound, DatePoint, TimeZone, Unspecified, parse_iso};

/// What is known of a date beside its parts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DateMarks {
    /// Whether the parts come from a date field, rather than from `year` and `month`.
    pub(crate) is_split: bool,
    pub(crate) unspecified: Option<Unspecified>,
    /// For the start and for the end.
    pub(crate) ends: [EndMarks; 2],
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EndMarks {
    pub(crate) is_julian: bool,
    pub(crate) is_circa: bool,
    pub(crate) is_uncertain: bool,
    pub(crate) is_unknown: bool,
    /// `ce` or `bce`.
    pub(crate) era: Option<&'static str>,
}

impl DateMarks {
    /// Takes over every mark that `parent` has, except that an end is unknown. biber does so even for a child with
    /// a date of its own.
    pub(crate) fn inherit(&mut self, parent: DateMarks) {
        self.is_split |= parent.is_split;
        self.unspecified = parent.unspecified.or(self.unspecified);
        for (own, other) in self.ends.iter_mut().zip(parent.ends) {
            own.is_julian |= other.is_julian;
            own.is_circa |= other.is_circa;
            own.is_uncertain |= other.is_uncertain;
            own.era = other.era.or(own.era);
        }
    }
}

#[derive(Default)]
pub(super) struct SplitDate {
    pub(super) marks: DateMarks,
    /// For the start and for the end, the text of each `DatePart`.
    pub(super) parts: [[Option<String>; 8]; 2],
    /// Whether some of it, or all, is no date.
    pub(super) is_faulty: bool,
}

pub(super) fn split_date(text: &str, options: &Options) -> SplitDate {
    let (start, end) = text.split_once('/').map_or((text, None), |(start, end)| (start, Some(end)));
    let whole = parse_iso(text);
    let mut split = SplitDate { is_faulty: whole.is_none(), ..SplitDate::default() };
    // Of a range with a faulty end, biber keeps the start.
    let only_start = || parse_iso(start).filter(|_| end.is_some_and(|end| !end.contains('/')));
    let Some(Date { start, end, unspecified }) = whole.or_else(only_start) else { return split };

    split.marks.unspecified = unspecified;
    let switch = options.global("gregorianstart").filter(|_| options.global("julian").is_some_and(is_true));
    let first_gregorian = switch.and_then(parse_iso).and_then(|date| date.start.point().copied());
    for (at, bound) in [start].into_iter().chain(end).enumerate() {
        let marks = &mut split.marks.ends[at];
        let DateBound::Known(mut point) = bound else {
            marks.is_unknown = bound == DateBound::Unknown;
            split.parts[at][0] = Some(String::new());
            continue;
        };
        let day = |point: DatePoint| (point.year, point.month, point.day);
        let is_julian = point.day.is_some() && first_gregorian.is_some_and(|first| day(point) < day(first));
        if is_julian {
            point = point.in_julian_calendar();
        }
        // biber notes nothing about the end of a range that has no start.
        if start.point().is_some() {
            (marks.is_julian, marks.is_circa, marks.is_uncertain) =
                (is_julian, point.is_circa, point.is_uncertain);
        }
        marks.era = Some(if point.year > 0 { "ce" } else { "bce" });
        split.marks.is_split = true;
        split.parts[at] = parts_of(&point);
    }
    split
}

fn parts_of(point: &DatePoint) -> [Option<String>; 8] {
    // Digits of another script stay as they were typed, with their leading zeros.
    let number = |value: i64, width: usize| match point.zero_digit {
        '0' => value.to_string(),
        zero => {
            let in_script = |sign: char| {
                sign.to_digit(10).and_then(|digit| char::from_u32(u32::from(zero) + digit)).unwrap_or(sign)
            };
            format!("{value:0width$}").chars().map(in_script).collect()
        }
    };
    let small = |value: Option<u8>| value.map(|value| number(value.into(), 2));
    let zone = |zone| match zone {
        TimeZone::Utc | TimeZone::Offset(0) => "Z".to_owned(),
        TimeZone::Offset(minutes) => {
            format!(
                "{}{:02}\\bibtzminsep {:02}",
                if minutes < 0 { '-' } else { '+' },
                minutes.abs() / 60,
                minutes.abs() % 60
            )
        }
    };
    [
        Some(number(point.year, 4)),
        small(point.month),
        small(point.day),
        small(point.time.map(|time| time.hour)),
        small(point.time.map(|time| time.minute)),
        small(point.time.map(|time| time.second)),
        point.time.and_then(|time| time.zone).map(zone),
        point.division.map(|division| division.biblatex_name().to_owned()),
    ]
}
