//! The nodes of a value that the fast path has recognised.

use crate::backend::nbst::tree_names::NAMES;
use crate::engine::tree::{Name, Sink};
use crate::field::{UsualName, UsualValue};

/// Writes `value`, which was parsed from `typed`.
#[inline]
pub(super) fn write(value: &UsualValue<'_>, typed: &str, sink: &mut dyn Sink) {
    match *value {
        UsualValue::Literal => sink.text(typed),
        UsualValue::Names(ref names) => write_names(names, sink),
        UsualValue::Month(month) => {
            sink.start_element(NAMES.months[month]);
            sink.end_element();
        }
        UsualValue::Pages { first, last } => {
            write_leaf(NAMES.firstpage, first, sink);
            write_leaf(NAMES.lastpage, last, sink);
        }
    }
}

fn write_names(names: &[UsualName<'_>], sink: &mut dyn Sink) {
    for (index, name) in names.iter().enumerate() {
        if index > 0 {
            sink.start_element(NAMES.and);
            sink.end_element();
        }
        sink.start_element(NAMES.name);
        sink.start_element(NAMES.personname);
        write_leaf(NAMES.first, name.given, sink);
        write_leaf(NAMES.last, name.family, sink);
        sink.end_element();
        sink.end_element();
    }
}

/// Writes an element that holds `text`, unless that is empty.
fn write_leaf(element: Name, text: &str, sink: &mut dyn Sink) {
    if !text.is_empty() {
        sink.start_element(element);
        sink.text(text);
        sink.end_element();
    }
}
