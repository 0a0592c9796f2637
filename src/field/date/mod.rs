//! Dates and years.
//!
//! A [`Date`] is one `DatePoint` or a range between two [`DateBound`]s (all in `value`). `parse_iso` accepts exactly
//! biblatex's format, a part of ISO 8601-2. [`parse_loosely`] makes what it can of whatever people type, and is what
//! nbst and .bst styles get. [`Year`] reads BibTeX's `year` field, which is free text, and [`MonthField`] the
//! days or the season in its `month` field.

mod iso;
mod loose;
mod month_field;
mod value;
mod year;

pub(crate) use iso::{digit_value, parse_iso};
pub(crate) use loose::parse_loosely;
pub(crate) use month_field::MonthField;
pub(crate) use value::{Date, DateBound, DatePoint, TimeZone, Unspecified};
pub(crate) use year::{Inexactness, Year};
