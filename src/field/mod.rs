//! What the text of a field means: names, dates, ranges, lists and rich text.
//!
//! A back end picks a parser by the field's [`FieldKind`], or by its own data model. [`clean_value`] first undoes
//! what exporters leave in a value. [`FieldText`] then finds the language groups, and the other types hold ranges of
//! its text, so nothing is copied: `for_each_name` and `NameParts` for names, `list_items` for lists, `Pages`
//! and `range_list` for ranges. [`RichTextReader`] reads any such range as text, fonts and protected words, and
//! hands them to the back end's [`RichTextSink`]. `Date` and `Year` are parsed from a plain string. A .bst style
//! needs none of these types, and gets [`plain_value`]: the same field as text that BibTeX could have read.
//!
//! Most values need none of this work. [`UsualValue`] is the fast path that recognises them.

pub(crate) mod biblatex;
mod braces;
mod cleanup;
mod conventions;
pub(crate) mod date;
mod groups;
mod kind;
mod language;
mod month;
pub(crate) mod names;
mod plain;
pub(crate) mod ranges;
mod rich_text;
pub(crate) mod split;
mod usual;

pub(crate) use braces::{enclosing_braces, without_braces};
pub(crate) use cleanup::{clean_text, clean_value, twice_encoded};
pub(crate) use conventions::CONVENTIONS;
pub(crate) use groups::{FieldText, GroupOperator};
pub(crate) use kind::FieldKind;
pub(crate) use language::{LANGUAGE_FIELDS, entry_language};
pub(crate) use month::{MONTH_MACROS, find_months};
pub(crate) use plain::{is_plain, name_advice, plain_value, resolve_groups};
pub(crate) use rich_text::{RichTextReader, RichTextSink, TextSpan};
pub(crate) use usual::{UsualName, UsualValue, is_digits};
