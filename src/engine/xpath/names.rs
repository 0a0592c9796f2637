//! Resolves the prefixes of the names in an expression.

use super::Fault;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Name, is_qname, split_prefix};

/// The namespace declarations in force where an expression stands.
pub(crate) trait Prefixes {
    fn uri(&self, prefix: &str) -> Option<&'static str>;
}

pub(super) fn uri_of(prefix: &str, prefixes: &(impl Prefixes + ?Sized)) -> Result<&'static str, Fault> {
    let undeclared =
        || Diagnostic::error(Code::XpathPrefix, format!("the prefix `{prefix}` is not declared"));
    prefixes.uri(prefix).ok_or_else(undeclared)
}

/// A qualified name in a style. It is permanent.
pub(crate) fn resolve_name(qualified: &str, prefixes: &(impl Prefixes + ?Sized)) -> Result<Name, Fault> {
    Ok(Name::in_namespace(namespace_of(qualified, prefixes)?, qualified))
}

/// The namespace of a qualified name as XPath reads it: without a prefix it has none.
pub(crate) fn namespace_of(
    qualified: &str,
    prefixes: &(impl Prefixes + ?Sized),
) -> Result<&'static str, Fault> {
    if !is_qname(qualified) {
        return Err(Diagnostic::error(Code::XpathName, format!("`{qualified}` is not a name")));
    }
    split_prefix(qualified).0.map_or(Ok(""), |prefix| uri_of(prefix, prefixes))
}
