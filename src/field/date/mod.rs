//! Dates and years.
//!
//! A [`Date`] is one `DatePoint` or a range between two [`DateBound`]s (all in `value`). `parse_iso` accepts exactly
//! biblatex's format, a part of ISO 8601-2. [`parse_loosely`] makes what it can of whatever people type, and is what
//! nbst and .bst styles get. [`Year`] reads BibTeX's `year` field, which is free text, and [`MonthField`] the
//! days or the season in its `month` field.

#[cfg_attr(not(test), expect(dead_code, reason = "for the biblatex back end"))]
mod iso;
mod loose;
mod month_field;
#[cfg_attr(not(test), expect(dead_code, reason = "for the biblatex back end"))]
mod value;
mod year;

#[cfg(test)]
pub(crate) use iso::parse_iso;
pub(crate) use loose::parse_loosely;
pub(crate) use month_field::MonthField;
pub(crate) use value::{Date, DateBound};
pub(crate) use year::{Inexactness, Year};
