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

/// Like [`asks_size`], for a whole template or attribute set. It leaves unread content unread if it can.
pub(super) fn template_asks_size(template: &Element, callees_ask: bool, limits: &Limits) -> bool {
    let is_cleared = !callees_ask && template.is_trusted() && !may_call_last(template.source_text());
    !is_cleared && element_asks_size(template, callees_ask, limits)
}

fn element_asks_size(element: &Element, callees_ask: bool, limits: &Limits) -> bool {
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
    element.attributes.iter().any(|attribute| may_call_last(&attribute.value))
        && expressions_in(element).any(|(_, text)| parse(text, limits).is_ok_and(|it| it.calls("last")))
}

/// A quick test that spares nearly all text the parsing.
fn may_call_last(text: &str) -> bool {
    memchr::memchr_iter(b'(', text.as_bytes()).any(|at| text[..at].trim_ascii_end().ends_with("last"))
}
