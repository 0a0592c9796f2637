//! Whether code may ask `last()` of the list that it is called on. Only then must a loop find all its nodes
//! before it takes the first. The answer comes from the text, because bundled code is not compiled yet.

use super::expressions::outside_literals;
use crate::nbst::syntax::{Child, Element};

/// `callees_ask` is the answer for the named templates and attribute sets that the code may call.
pub(super) fn asks_size(code: &[Child], callees_ask: bool) -> bool {
    code.iter()
        .any(|child| matches!(child, Child::Element(element) if element_asks_size(element, callees_ask)))
}

pub(super) fn element_asks_size(element: &Element, callees_ask: bool) -> bool {
    let calls = || {
        element.is("call-template")
            || element.is("apply-imports")
            || element.control("use-attribute-sets").is_some()
    };
    (callees_ask && calls())
        || element.attributes.iter().any(|attribute| value_asks_size(&attribute.value))
        || (!element.is("for-each") && asks_size(&element.children, callees_ask))
}

fn value_asks_size(value: &str) -> bool {
    let is_call =
        |at: usize| value[at..].strip_prefix("last").is_some_and(|rest| rest.trim_start().starts_with('('));
    if !value.contains("last") {
        return false;
    }
    // In a value template, quotes and brackets may be mere text.
    if value.contains('{') {
        return value.match_indices("last").any(|(at, _)| is_call(at));
    }
    let mut predicates = 0;
    outside_literals(value).any(|(at, byte)| {
        predicates += i32::from(byte == b'[') - i32::from(byte == b']');
        predicates == 0 && byte == b'l' && is_call(at)
    })
}
