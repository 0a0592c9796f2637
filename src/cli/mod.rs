//! The two command lines. Public only so that the binaries can reach them; not part of the library's interface.

mod manual;
mod nbst;
mod polybib;
mod polybib_arguments;
mod relatives;

pub use nbst::nbst;
pub use polybib::polybib;

use crate::diagnostic::{Code, Diagnostic, nearest};
use crate::lang::Language;

/// Parses the value of `--language`.
fn language(name: &str) -> Result<Language, String> {
    Language::find_for_entry(name).ok_or_else(|| match nearest(name, Language::names()) {
        Some(meant) => format!("no language is called so; did you mean `{meant}`?"),
        None => "expected a babel name such as `french`, or a tag such as `de-AT`".to_owned(),
    })
}

fn strict_failure() -> Diagnostic {
    Diagnostic::error(Code::Strict, "with --strict, a warning fails the run")
}
