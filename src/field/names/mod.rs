//! Lists of names, and the parts of a name.
//!
//! [`for_each_name`] walks a list by polybib's rules, and gives a [`ListedName`] for each person or organisation, with
//! one [`NameVersion`] for each language that it is typed in. `parse_name` finds the `NameParts` of one name, by
//! the position of its words (`positional`) or by its keys (`keyed`). Its `NameRules` say whether polybib's or biber's rules apply;
//! for biber's, `list_items` cuts the list. `advice` notices common slips, and `bibtex_form` rewrites names with keys
//! for .bst styles. `east_asian` and `vietnamese` know the names that have their family name first.

mod advice;
mod bibtex_form;
mod east_asian;
mod keyed;
mod list;
mod parse;
mod parts;
mod positional;
mod vietnamese;

pub(crate) use advice::{is_suffix, separator_advice};
pub(crate) use bibtex_form::in_bibtex_form;
pub(crate) use east_asian::transcription_mark;
pub(crate) use keyed::unknown_key_warnings;
pub(crate) use list::{ListedName, NameListItem, NameVersion, for_each_name};
pub(crate) use parse::{NameRules, parse_name};
pub(crate) use parts::NameParts;
pub(crate) use vietnamese::{has_vietnamese_family_name, is_vietnamese_family_name};
