//! The types of a date.

/// A year, month, day or time, or a range of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Date<'a> {
    pub(crate) start: DateBound<'a>,
    /// `None` unless the date is a range.
    pub(crate) end: Option<DateBound<'a>>,
    /// What was typed as `X`. The range then covers all that it could mean: `199X` is 1990 to 1999.
    pub(crate) unspecified: Option<Unspecified>,
}

/// One end of a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateBound<'a> {
    Known(DatePoint<'a>),
    /// The end of `1997/..`.
    Open,
    /// The end of `1997/`.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DatePoint<'a> {
    /// Counted as ISO 8601 does: 0 is 1 BC, and -43 is 44 BC.
    pub(crate) year: i64,
    /// The year as it was typed, with any sign, leading zeros and `X`.
    pub(crate) typed_year: &'a str,
    /// From 1 to 12.
    pub(crate) month: Option<u8>,
    pub(crate) day: Option<u8>,
    /// A season or quarter, which takes the place of the month.
    pub(crate) division: Option<YearDivision>,
    pub(crate) time: Option<Time>,
    /// Marked with `~` or `%`.
    pub(crate) is_circa: bool,
    /// Marked with `?` or `%`.
    pub(crate) is_uncertain: bool,
    /// The digit zero of the script that the date was typed in. The other digits follow it in Unicode.
    pub(crate) zero_digit: char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Time {
    pub(crate) hour: u8,
    pub(crate) minute: u8,
    pub(crate) second: u8,
    pub(crate) zone: Option<TimeZone>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeZone {
    /// `Z`.
    Utc,
    /// `+05:30`, as minutes east of Greenwich.
    Offset(i16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unspecified {
    /// `199X`.
    YearInDecade,
    /// `19XX`.
    YearInCentury,
    /// `1999-XX`.
    MonthInYear,
    /// `1999-01-XX`.
    DayInMonth,
    /// `1999-XX-XX`.
    DayInYear,
}

/// A season, quarter, third or half of a year. ISO 8601-2 writes one as a month from 21 to 41.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct YearDivision(u8);

impl YearDivision {
    const FIRST_CODE: u8 = 21;
    const SEASONS: u8 = 4;
    /// The seasons come three times: for anywhere, for the north and for the south.
    const LAST_SEASON_CODE: u8 = 32;
    #[rustfmt::skip]
    const BIBLATEX_NAMES: [&str; 21] = [
        "spring", "summer", "autumn", "winter", "springN", "summerN", "autumnN", "winterN",
        "springS", "summerS", "autumnS", "winterS", "Q1", "Q2", "Q3", "Q4", "QD1", "QD2", "QD3", "S1", "S2",
    ];

    pub(crate) fn from_code(code: u8) -> Option<Self> {
        (usize::from(code.checked_sub(Self::FIRST_CODE)?) < Self::BIBLATEX_NAMES.len()).then_some(Self(code))
    }

    pub(crate) fn code(self) -> u8 {
        self.0
    }

    pub(crate) fn biblatex_name(self) -> &'static str {
        Self::BIBLATEX_NAMES[usize::from(self.0 - Self::FIRST_CODE)]
    }

    /// From 1 for spring to 4 for winter, as CSL numbers them. `None` for a division that is no season.
    pub(crate) fn season(self) -> Option<u8> {
        (self.0 <= Self::LAST_SEASON_CODE).then(|| (self.0 - Self::FIRST_CODE) % Self::SEASONS + 1)
    }
}

impl<'a> DateBound<'a> {
    pub(crate) fn point(&self) -> Option<&DatePoint<'a>> {
        match self {
            DateBound::Known(point) => Some(point),
            DateBound::Open | DateBound::Unknown => None,
        }
    }

    /// The year as it was typed. It is empty for an open or unknown end.
    pub(crate) fn typed_year(&self) -> &'a str {
        self.point().map_or("", |point| point.typed_year)
    }
}

impl<'a> DatePoint<'a> {
    /// A year and nothing more.
    pub(crate) fn of_year(year: i64, typed_year: &'a str) -> Self {
        DatePoint {
            year,
            typed_year,
            month: None,
            day: None,
            division: None,
            time: None,
            is_circa: false,
            is_uncertain: false,
            zero_digit: '0',
        }
    }

    /// The same day in the Julian calendar. A point without a day stays as it is.
    pub(crate) fn in_julian_calendar(self) -> Self {
        let (Some(month), Some(day)) = (self.month, self.day) else { return self };
        // Days are counted from 1 March of the year 0, so that a leap day ends its year.
        let (year, month) = (self.year - i64::from(month < 3), (i64::from(month) + 9) % 12);
        let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
        let days_before_month = |month: i64| (153 * month + 2) / 5;
        // The Julian calendar was then two days ahead.
        let days = 365 * year + leap_days + days_before_month(month) + i64::from(day) - 1 + 2;
        let year = (4 * days + 3).div_euclid(4 * 365 + 1);
        let day_of_year = days - 365 * year - year.div_euclid(4);
        let month = (5 * day_of_year + 2) / 153;
        DatePoint {
            year: year + i64::from(month >= 10),
            month: Some(((month + 2) % 12 + 1) as u8),
            day: Some((day_of_year - days_before_month(month) + 1) as u8),
            ..self
        }
    }

    /// Notes one of ISO 8601-2's marks of doubt: `~`, `?` or `%`.
    pub(super) fn mark(&mut self, mark: char) {
        self.is_circa |= matches!(mark, '~' | '%');
        self.is_uncertain |= matches!(mark, '?' | '%');
    }
}

/// The length of a month, from 1 to 12, in the Gregorian calendar.
pub(super) fn days_in_month(year: i64, month: u8) -> u8 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
