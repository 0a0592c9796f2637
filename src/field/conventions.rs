//! What the .bib reader must be told about the meaning of fields.

use super::language::entry_language;
use super::month::{MONTH_MACROS, month_by_name};
use crate::bib::Conventions;

/// The conventions that every request for entries carries.
pub(crate) const CONVENTIONS: Conventions = Conventions {
    own_fields: &[
        "language",
        "langid",
        "hyphenation",
        "type",
        "date",
        "journaltitle",
        "location",
        "institution",
    ],
    is_language: |word| entry_language(word).is_ok(),
    month_string: |word| month_by_name(word).map(|month| MONTH_MACROS[month]),
    is_biblatex_type: |entry_type| super::biblatex::standard_type(entry_type, "").is_some(),
};
