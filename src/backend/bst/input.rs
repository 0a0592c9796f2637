//! What the caller gives a run: the databases, the citations and the settings.

use std::sync::Arc;

use crate::bib::Request;
use crate::diagnostic::Diagnostic;
use crate::lang::Language;
use crate::limits::{Limit, Limits};
use crate::source::Source;

#[derive(Clone, Copy)]
pub(crate) struct BstOptions {
    /// The language of the document, which decides the sort order and between the alternatives in a field.
    pub(crate) language: Language,
    /// Whether to be BibTeX 0.99d exactly: bytes in place of letters, and no extension.
    pub(crate) classic: bool,
    /// Whether biblatex's fields and entry types stand in for the BibTeX ones that an entry lacks.
    pub(crate) biblatex_fields: bool,
    pub(crate) sizes: Sizes,
}

/// What a style is run on: a section, and what the machine needs of the [`BstOptions`].
pub(super) struct Input<'a> {
    pub(crate) sources: &'a [Arc<Source>],
    /// The citations and the rules for reading the databases. The style adds its fields, types and macros.
    pub(crate) request: Request<'a>,
    pub(crate) language: Language,
    pub(crate) biblatex_fields: bool,
    pub(crate) sizes: Sizes,
}

/// How many bytes an entry's string variable and a global one can hold. A style sees these as `entry.max$` and
/// `global.max$`, so they must be the same as in the installed BibTeX.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    pub(crate) entry: u32,
    pub(crate) global: u32,
}

impl Sizes {
    /// `setting` looks up a variable of texmf.cnf. The defaults come from TeX Live, and the minimums from BibTeX.
    pub(crate) fn configured(setting: impl Fn(&str) -> Option<String>) -> Self {
        let size = |name, minimum, default| {
            setting(name)
                .and_then(|value| value.trim().parse::<i32>().ok())
                .map_or(default, |size| size.max(minimum))
        };
        Sizes {
            entry: size("ent_str_size", 100, 500) as u32,
            global: size("glob_str_size", 1000, 200_000) as u32,
        }
    }
}

/// The error for a style whose strings, stack or result pass the limit on size.
#[cold]
pub(super) fn size_refusal(limits: &Limits) -> Diagnostic {
    limits.refusal(Limit::ResultSize, "the style's strings grow too large")
}
