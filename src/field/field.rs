//! One field's element.

use std::borrow::Cow;

use super::date::{self, Date};
use super::groups::Value;
use super::kind::Kind;
use super::markup::Markup;
use super::{cleanup, month, names, pages, without_braces};
use crate::diagnostic::Diagnostic;
use crate::engine::tree::Sink;
use crate::limits::Limits;

/// Writes the attributes of the open element. Only years and dates have any, so only they ask for `value`.
pub(crate) fn write_attributes<'a>(kind: Kind, value: impl FnOnce() -> Cow<'a, str>, sink: &mut dyn Sink) {
    let attribute = |name, text: &str| sink.attribute(name, text);
    match kind {
        Kind::Year => date::year_attributes(&cleanup::clean(&value()), attribute),
        Kind::Date if let Some(date) = Date::parse(&cleanup::clean(&value())) => date.attributes(attribute),
        _ => {}
    }
}

/// Writes the children of the open element, and gives messages that have no place yet.
/// `buffer` is empty, and only saves allocations.
pub(crate) fn write_content(
    kind: Kind,
    value: &str,
    sink: &mut dyn Sink,
    limits: &Limits,
    buffer: &mut String,
) -> Vec<Diagnostic> {
    let misread = cleanup::twice_encoded(value);
    let cleaned = match kind {
        Kind::Link => cleanup::unescape_link(value),
        Kind::Verbatim => value.into(),
        Kind::Names if !value.is_ascii() => {
            cleanup::clean(&value.replace('\u{3000}', " ")).into_owned().into()
        }
        _ => cleanup::clean(value),
    };
    let text = match kind {
        Kind::Link | Kind::Verbatim => {
            sink.text(&cleaned);
            return Vec::new();
        }
        Kind::Text | Kind::Names => &cleaned,
        Kind::Year | Kind::Month | Kind::Date | Kind::Pages => without_braces(&cleaned),
    };
    let value = match Value::scan(text, kind == Kind::Names, limits) {
        Ok(value) => value,
        Err(refusal) => return vec![refusal],
    };
    let mut out = Markup::new(&value, sink, limits, buffer);
    match kind {
        Kind::Names => {
            names::write(&mut out);
            out.messages.extend(names::separator_advice(&value));
        }
        Kind::Month => month::write(&mut out),
        Kind::Pages => pages::write(&mut out),
        _ => out.write(0..text.len()),
    }
    out.messages.extend(value.misspelt_language());
    out.messages.extend(misread);
    out.finish()
}
