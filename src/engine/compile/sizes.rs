//! Whether code may ask `last()` of the list that it is called on. Only then must a loop find all its nodes
//! before it takes the first. The answer comes from parsed expressions, because trusted code has no bytecode yet.

use crate::engine::syntax::{Child, Element, expressions_in};
use crate::engine::xpath::parse;
use crate::limits::Limits;

/// Whether `code` may use `last()`. `callees_ask` says whether any named template or attribute set does.
pub(crate) fn asks_size(code: &[Child], callees_ask: bool, limits: &Limits) -> bool {
    code.iter().any(
        |child| matches!(child, Child::Element(element) if element_asks_size(element, callees_ask, limits)),
    )
}

pub(super) fn element_asks_size(element: &Element, callees_ask: bool, limits: &Limits) -> bool {
    let calls = || {
        element.is("call-template")
            || element.is("apply-imports")
            || element.control("use-attribute-sets").is_some()
    };
    (callees_ask && calls())
        || calls_last(element, limits)
        || (!element.is("for-each") && asks_size(&element.children, callees_ask, limits))
}

fn calls_last(element: &Element, limits: &Limits) -> bool {
    // Few elements have the word at all, and the others need no parsing.
    element.attributes.iter().any(|attribute| attribute.value.contains("last"))
        && expressions_in(element).any(|(_, text)| parse(text, limits).is_ok_and(|it| it.calls("last")))
}
