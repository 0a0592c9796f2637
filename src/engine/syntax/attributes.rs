//! What the text of an attribute holds: a language, an expression, or a value template with expressions in braces.

use super::element::Element;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::is_ncname;
use crate::lang::Language;

pub(crate) fn language_named(name: &str) -> Result<Language, Diagnostic> {
    Language::find(name.trim()).ok_or_else(|| {
        let fault = Diagnostic::error(Code::NbstUnknownLanguage, format!("`{name}` is not a known language"));
        match Language::find_for_entry(name.trim()) {
            Some(meant) => fault.with_hint(format!("here it is called `{}`", meant.name())),
            None => fault.with_nearest(name, Language::names()),
        }
    })
}

/// The expressions and patterns in the attributes of `element`, each with its attribute's name.
pub(crate) fn expressions_in(element: &Element) -> impl Iterator<Item = (&'static str, &str)> {
    element.attributes.iter().flat_map(|attribute| {
        let (name, value) = (attribute.name.qualified(), &*attribute.value);
        let is_expression = element.instruction().is_some()
            && match name {
                "select" | "test" | "match" | "use" | "count" | "from" | "value" => true,
                "language" if element.is("template") => false,
                "use-language" | "language" => {
                    !(is_ncname(value.trim()) || value.trim() == "*self*" || value.contains('{'))
                }
                _ => false,
            };
        let template = if !is_expression && value.contains('{') { pieces(value).ok() } else { None };
        let in_template = template.into_iter().flatten().filter_map(|piece| match piece {
            Piece::Expression(text) => Some(text),
            Piece::Text(_) => None,
        });
        is_expression.then_some(value).into_iter().chain(in_template).map(move |text| (name, text))
    })
}

/// A part of an attribute value template.
pub(crate) enum Piece<'a> {
    Text(&'a str),
    Expression(&'a str),
}

/// Splits an attribute value template. A doubled brace stands for the brace itself.
pub(crate) fn pieces(mut rest: &str) -> Result<Vec<Piece<'_>>, Diagnostic> {
    let unbalanced = |brace: &str| {
        Diagnostic::error(Code::XpathSyntax, format!("this `{brace}` has no partner"))
            .with_hint(format!("write `{brace}{brace}` for the brace itself"))
    };
    let mut found = Vec::new();
    while let Some(at) = rest.find(['{', '}']) {
        let (brace, after) = rest[at..].split_at(1);
        if let Some(after) = after.strip_prefix(brace) {
            found.push(Piece::Text(&rest[..=at]));
            rest = after;
            continue;
        }
        let end = outside_literals(after)
            .find(|&(_, byte)| byte == b'}')
            .filter(|_| brace == "{")
            .ok_or_else(|| unbalanced(brace))?
            .0;
        found.extend((at > 0).then(|| Piece::Text(&rest[..at])));
        found.push(Piece::Expression(&after[..end]));
        rest = &after[end + 1..];
    }
    found.extend((!rest.is_empty()).then_some(Piece::Text(rest)));
    Ok(found)
}

/// The bytes of an expression that are in no string literal, with their offsets.
pub(crate) fn outside_literals(expression: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut quote = None;
    expression.bytes().enumerate().filter(move |&(_, byte)| {
        let was_outside = quote.is_none();
        quote = match quote {
            None => matches!(byte, b'"' | b'\'').then_some(byte),
            Some(open) => (byte != open).then_some(open),
        };
        was_outside && quote.is_none()
    })
}
