//! The declarations `output`, `strip-space` and `preserve-space`.

use std::rc::Rc;

use super::context::Shared;
use super::grammar::not_one_of;
use crate::engine::syntax::{Declaration, Element};
use crate::engine::tree::{Method, Name, NodeKind, OutputOptions, Stripper};
use crate::engine::xpath::{Fault, Prefixes, Test, resolve_name};

/// Adds what one `output` says, which overrides what came before.
pub(super) fn merge_output(shared: &Shared, element: &Element, options: &mut OutputOptions) {
    for (attribute, option) in [
        ("version", &mut options.version),
        ("encoding", &mut options.encoding),
        ("doctype-public", &mut options.doctype_public),
        ("doctype-system", &mut options.doctype_system),
        ("media-type", &mut options.media_type),
    ] {
        *option = element.get(attribute).map(|value| value.to_string()).or(option.take());
    }
    for (attribute, option) in [
        ("omit-xml-declaration", &mut options.omit_xml_declaration),
        ("standalone", &mut options.standalone),
        ("indent", &mut options.indent),
    ] {
        *option = shared.flag(element, attribute).or(*option);
    }
    let method = element
        .get("method")
        .and_then(|method| shared.accept(element, "method", method_named(method, element))?);
    options.method = method.or(options.method);
    for typed in
        element.get("cdata-section-elements").into_iter().flat_map(|list| list.split_ascii_whitespace())
    {
        // Unlike a name in XPath, this one is in the default namespace.
        let default = element.setting.uri("").filter(|_| !typed.contains(':'));
        let name = default
            .map_or_else(|| resolve_name(typed, &*element.setting), |uri| Ok(Name::in_namespace(uri, typed)));
        options.cdata_section_elements.extend(shared.accept(element, "cdata-section-elements", name));
    }
}

fn method_named(name: &str, element: &Element) -> Result<Option<Method>, Fault> {
    Ok(Some(match name.trim().to_ascii_lowercase().as_str() {
        "xml" => Method::Xml,
        "html" => Method::Html,
        "text" => Method::Text,
        "latex" => Method::Latex,
        _ if name.contains(':') || element.setting.is_forwards => return Ok(None),
        _ => return Err(not_one_of("method", name, &["LaTeX", "xml", "html", "text"])),
    }))
}

pub(super) fn stripper(shared: &Shared, declarations: &[Declaration]) -> Option<Stripper> {
    // Each test with its precedence, how specific it is, and whether it strips.
    let mut tests: Vec<((u32, u8), Test, bool)> = Vec::new();
    for Declaration { element, precedence, .. } in declarations {
        let Some(list) =
            element.get("elements").filter(|_| element.is("strip-space") || element.is("preserve-space"))
        else {
            continue;
        };
        for typed in list.split_ascii_whitespace() {
            let name = |qualified: &str| resolve_name(qualified, &*element.setting);
            let test = match typed.strip_suffix('*') {
                Some("") => Ok((0, Test::Kind(NodeKind::Element))),
                Some(prefix) if prefix.ends_with(':') => name(&format!("{prefix}any"))
                    .map(|name| (1, Test::InNamespace(NodeKind::Element, name.uri()))),
                _ => name(typed).map(|name| (2, Test::Named(NodeKind::Element, name))),
            };
            let test = shared.accept(element, "elements", test);
            tests.extend(
                test.map(|(priority, test)| ((*precedence, priority), test, element.is("strip-space"))),
            );
        }
    }
    tests.sort_by_key(|test| test.0);
    tests.iter().any(|test| test.2).then(|| -> Stripper {
        Rc::new(move |name| {
            tests
                .iter()
                .rfind(|test| test.1.admits_such(NodeKind::Element, Some(name)))
                .is_some_and(|test| test.2)
        })
    })
}
