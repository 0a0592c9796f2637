//! The nodes inside a field's element.
//!
//! `field/` parses a value into names, a date, pages or rich text. [`write_attributes`] and [`write_content`] write
//! the result to the engine's `Sink` as the elements that styles see. `text` does so for rich text, and `names` for
//! a list of names. `usual` is the fast path, for values in their most usual form.

mod names;
#[cfg(test)]
mod tests;
mod text;
mod usual;

use std::borrow::Cow;

use super::tree_names::NAMES;
use crate::diagnostic::Diagnostic;
use crate::engine::tree::{Name, Sink};
use crate::field::date::{DateBound, Inexactness, MonthField, Year, parse_loosely};
use crate::field::names::separator_advice;
use crate::field::ranges::Pages;
use crate::field::{
    FieldKind, FieldText, UsualValue, clean_text, clean_value, find_months, is_digits, twice_encoded,
    without_braces,
};
use crate::limits::Limits;
use crate::tex;
use text::{NodeWriter, write_element, write_empty_element};

/// Writes the attributes of the open element. Only years, months and dates have any, so only they ask for `value`.
pub(super) fn write_attributes<'a>(
    kind: FieldKind,
    value: impl FnOnce() -> Cow<'a, str>,
    sink: &mut dyn Sink,
) {
    match kind {
        FieldKind::Year => write_year_attributes(&value(), sink),
        FieldKind::Month => write_month_attributes(&value(), sink),
        FieldKind::Date => write_date_attributes(&clean_text(&value()), sink),
        _ => {}
    }
}

/// Writes the children of the open element, and returns messages that have no place yet.
/// `buffer` must be empty. It only saves allocations.
pub(super) fn write_content(
    kind: FieldKind,
    typed: &str,
    sink: &mut dyn Sink,
    limits: &Limits,
    buffer: &mut String,
) -> Vec<Diagnostic> {
    match UsualValue::parse(kind, typed) {
        Some(value) => {
            usual::write(&value, typed, sink);
            Vec::new()
        }
        None => write_any_content(kind, typed, sink, limits, buffer),
    }
}

/// The general path of [`write_content`].
#[inline(never)]
fn write_any_content(
    kind: FieldKind,
    typed: &str,
    sink: &mut dyn Sink,
    limits: &Limits,
    buffer: &mut String,
) -> Vec<Diagnostic> {
    let cleaned = clean_value(kind, typed);
    let text = match kind {
        FieldKind::Link | FieldKind::Verbatim => {
            sink.text(&cleaned);
            return Vec::new();
        }
        FieldKind::Text | FieldKind::Names => &cleaned,
        FieldKind::Year | FieldKind::Month | FieldKind::Date | FieldKind::Pages => without_braces(&cleaned),
    };
    let value = match FieldText::scan(text, kind == FieldKind::Names, limits) {
        Ok(value) => value,
        Err(refusal) => return vec![refusal],
    };
    let mut out = NodeWriter::new(&value, sink, limits, buffer);
    match kind {
        FieldKind::Names => {
            names::write_names(&mut out);
            out.messages.extend(separator_advice(&value));
        }
        FieldKind::Month => write_months(&mut out),
        FieldKind::Pages => write_pages(&mut out),
        _ => out.write(value.whole()),
    }
    out.messages.extend(value.misspelt_language());
    out.messages.extend(twice_encoded(typed));
    out.finish()
}

/// A year that is only digits needs no attributes, as its text is its number.
fn write_year_attributes(typed: &str, sink: &mut dyn Sink) {
    if is_digits(typed) {
        return;
    }
    let text = clean_text(typed);
    let Some(year) = Year::parse(&tex::plain_text(&text)).filter(|_| !is_digits(&text)) else { return };
    sink.attribute(NAMES.number, &year.number.to_string());
    match year.inexactness {
        Some(Inexactness::Circa) => sink.attribute(NAMES.inexact, "circa"),
        Some(Inexactness::UnknownDigits) => sink.attribute(NAMES.inexact, "digits"),
        Some(Inexactness::Uncertain) => sink.attribute(NAMES.inexact, "uncertain"),
        None => {}
    }
}

fn write_month_attributes(typed: &str, sink: &mut dyn Sink) {
    // Nearly every month is a word alone, which needs no cleaning.
    let field = if typed.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        MonthField::parse(typed)
    } else {
        MonthField::parse(tex::plain_text(&clean_text(typed)).trim())
    };
    match field {
        Some(MonthField::Days { first, last }) => {
            write_numbers(sink, [(NAMES.month, Some(first.month)), (NAMES.day, Some(first.day))]);
            let (month, day) = last.map(|last| (last.month, last.day)).unzip();
            write_numbers(sink, [(NAMES.endmonth, month), (NAMES.endday, day)]);
        }
        Some(MonthField::Season(season)) => write_numbers(sink, [(NAMES.season, Some(season))]),
        None => {}
    }
}

/// Writes an attribute for each number that is there.
fn write_numbers(sink: &mut dyn Sink, numbers: impl IntoIterator<Item = (Name, Option<u8>)>) {
    for (name, number) in numbers {
        if let Some(number) = number {
            sink.attribute(name, &number.to_string());
        }
    }
}

fn write_date_attributes(text: &str, sink: &mut dyn Sink) {
    let Some(date) = parse_loosely(text) else { return };
    let mut write_bound = |bound: DateBound<'_>, [year_name, month_name, day_name, season_name]: [_; 4]| {
        sink.attribute(year_name, bound.typed_year());
        let Some(point) = bound.point() else { return };
        let season = point.division.and_then(|division| division.season());
        write_numbers(sink, [(month_name, point.month), (day_name, point.day), (season_name, season)]);
    };
    write_bound(date.start, [NAMES.year, NAMES.month, NAMES.day, NAMES.season]);
    if let Some(end) = date.end {
        write_bound(end, [NAMES.endyear, NAMES.endmonth, NAMES.endday, NAMES.endseason]);
    }
}

/// Writes an element for each month in the field, and the rest as text.
fn write_months(out: &mut NodeWriter<'_, '_>) {
    let mut done = 0;
    for (range, month) in find_months(out.value.text) {
        out.write(done..range.start);
        write_empty_element(out, NAMES.months[month]);
        done = range.end;
    }
    out.write(done..out.value.text.len());
}

fn write_pages(out: &mut NodeWriter<'_, '_>) {
    match Pages::parse(out.value) {
        Pages::Single => write_element(out, NAMES.firstpage, out.value.whole()),
        Pages::Range { first, last } => {
            write_element(out, NAMES.firstpage, first);
            write_element(out, NAMES.lastpage, last);
        }
        Pages::Other { dashes } => {
            let mut done = 0;
            for dash in dashes {
                out.write(done..dash.start);
                out.text("–");
                done = dash.end;
            }
            out.write(done..out.value.text.len());
        }
    }
}
