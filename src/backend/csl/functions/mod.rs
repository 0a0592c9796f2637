//! The functions that compiled styles call, and that any nbst style may.
//! docs/reference/csl.md shows each with an example.
//!
//! `entries` has those that read an entry as CSL's variables or work on whole layouts, and `numbers` those on text.

mod entries;
mod numbers;

use crate::engine::host::ExtensionFunction;
use crate::engine::host::FunctionBody::{self, AboutNode, OfStrings, OfValues};
use crate::engine::tree::Text;
use crate::render::layout::title_case;

const fn function(name: &'static str, arguments: usize, body: FunctionBody) -> ExtensionFunction {
    ExtensionFunction { name, arity: arguments..=arguments, body }
}

/// A test gives `true` or the empty text, which XPath takes for false.
fn answer(is_so: bool) -> Text {
    Text::from(if is_so { "true" } else { "" })
}

pub(crate) const CSL_VARIABLE: ExtensionFunction =
    function("csl-variable", 2, AboutNode(entries::csl_variable));
pub(crate) const CSL_TEXT: ExtensionFunction = function("csl-text", 2, AboutNode(entries::csl_text));
pub(crate) const HAS_TYPE: ExtensionFunction = function("has-type", 2, AboutNode(entries::has_type));
pub(crate) const DATE_POINTS: ExtensionFunction = function("date-points", 2, AboutNode(entries::date_points));
pub(crate) const SORT_KEYS: ExtensionFunction = function("sort-keys", 1, OfValues(entries::sort_keys));
pub(crate) const DISAMBIGUATE: ExtensionFunction =
    function("disambiguate", 2, OfValues(entries::disambiguate));
pub(crate) const IS_NUMERIC: ExtensionFunction =
    function("is-numeric", 1, OfStrings(|it, _| answer(numbers::is_numeric(&it[0]))));
pub(crate) const IS_PLURAL: ExtensionFunction =
    function("is-plural", 1, OfStrings(|it, _| answer(numbers::is_plural(&it[0]))));
pub(crate) const NUMBER_LIST: ExtensionFunction =
    function("number-list", 2, OfStrings(|it, _| numbers::number_list(&it[0], &it[1]).into()));
pub(crate) const ROMAN_NUMERALS: ExtensionFunction =
    function("roman-numerals", 1, OfStrings(|it, _| numbers::roman_numerals(&it[0]).into()));
pub(crate) const ORDINALS: ExtensionFunction =
    function("ordinals", 2, OfStrings(|it, _| numbers::ordinals(&it[0], &it[1]).into()));
pub(crate) const LIST_ITEM: ExtensionFunction =
    function("list-item", 2, OfStrings(|it, _| it[0].share(numbers::list_item(&it[0], &it[1]))));
pub(crate) const PAGE_RANGES: ExtensionFunction =
    function("page-ranges", 3, OfStrings(|it, _| numbers::page_ranges(&it[0], &it[1], &it[2]).into()));
pub(crate) const TITLE_CASE: ExtensionFunction =
    function("title-case", 1, OfStrings(|it, _| title_case(&it[0]).into()));
