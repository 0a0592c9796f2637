//! The functions that nbst adds to XPath for bibliographies.
//! docs/reference/elements.md shows each with an example.

mod names;
mod numbers;
mod sorting;
#[cfg(test)]
mod tests;
mod units;

use std::borrow::Cow;
use std::ops::RangeInclusive;

use crate::backend::csl::functions as csl;
use crate::engine::host::{ExtensionFunction, FunctionBody};
use crate::engine::tree::Text;
use crate::field::names::transcription_mark;
use crate::lang::{self, Language, Script};
use crate::render::script_name;

/// A function of its arguments' string values and the current language.
const fn function(
    name: &'static str,
    arity: RangeInclusive<usize>,
    run: fn(&[Text], Language) -> Text,
) -> ExtensionFunction {
    ExtensionFunction { name, arity, body: FunctionBody::OfStrings(run) }
}

pub(super) static FUNCTIONS: &[ExtensionFunction] = &[
    function("lowercase", 1..=2, |args, current| recased(args, current, lang::lowercase)),
    function("uppercase", 1..=2, |args, current| recased(args, current, lang::uppercase)),
    function("firstcapitalize", 1..=2, |args, current| {
        args[0].share(&lang::capitalize(&args[0], language(args, current)))
    }),
    function("abbreviate", 1..=2, |args, _| {
        names::abbreviate(&args[0], language(args, Language::ENGLISH)).into()
    }),
    function("initials", 1..=1, |args, _| names::initials(&args[0]).into()),
    function("tied", 1..=1, |args, _| args[0].share(&names::tied(&args[0]))),
    function("is-east-asian", 1..=1, |args, _| answer(names::is_east_asian(&args[0]))),
    function("transcription-mark", 1..=1, |args, _| transcription_mark(&args[0]).unwrap_or_default().into()),
    function("has-other-script", 2..=2, |args, current| {
        let script = language(args, current).script();
        answer(
            script != Script::Latin
                && script != current.script()
                && Script::of_text(&args[0]) == Some(script),
        )
    }),
    function("script-of", 1..=1, |args, _| {
        script_name(&crate::tex::plain_text(&args[0])).unwrap_or_default().into()
    }),
    function("language-name", 1..=1, |args, _| {
        Language::find(&args[0]).map_or("", Language::own_name).into()
    }),
    function("text-prefix", 2..=2, |args, _| names::prefix(&args[0], args[1].parse().unwrap_or(0)).into()),
    function("sort-text", 1..=1, |args, current| sorting::sort_text(&args[0], current).into()),
    function("sort-year", 2..=2, |args, current| sorting::sort_year(&args[0], &args[1], current).into()),
    function("sort-bytes", 1..=1, |args, _| sorting::sort_bytes(&args[0]).into()),
    function("sort-names", 1..=1, |args, _| sorting::sort_names(&args[0]).into()),
    function("name-prefix", 1..=1, |args, current| args[0].share(sorting::name_prefix(&args[0], current))),
    function("unaccented", 1..=1, |args, _| sorting::unaccented(&args[0]).into()),
    function("without-article", 1..=1, |args, _| args[0].share(sorting::without_article(&args[0]))),
    function("month-name", 2..=3, |args, _| {
        args[1].share(&numbers::month_name(&args[0], &args[1], args.get(2).is_some_and(is_set)))
    }),
    function("word", 3..=3, |args, _| args[usize::from(is_set(&args[2]))].clone()),
    function("ordinal-number", 1..=1, |args, _| {
        numbers::ordinal(&args[0]).map(|number| number.to_string().into()).unwrap_or_default()
    }),
    function("bare-doi", 1..=1, |args, _| args[0].share(&numbers::bare_doi(&args[0]))),
    function("encode-path", 1..=1, |args, _| numbers::encode_path(&args[0]).into()),
    csl::CSL_VARIABLE,
    csl::CSL_TEXT,
    csl::HAS_TYPE,
    csl::DATE_POINTS,
    csl::SORT_KEYS,
    csl::DISAMBIGUATE,
    csl::IS_NUMERIC,
    csl::IS_PLURAL,
    csl::NUMBER_LIST,
    csl::ROMAN_NUMERALS,
    csl::ORDINALS,
    csl::LIST_ITEM,
    csl::PAGE_RANGES,
    csl::TITLE_CASE,
];

/// A test gives `true` or the empty text, which XPath takes for false.
fn answer(is_so: bool) -> Text {
    if is_so { "true".into() } else { Text::default() }
}

fn is_set(flag: &Text) -> bool {
    !matches!(&**flag, "" | "false" | "no" | "0")
}

/// The language that a second argument names, or else the current one.
fn language(args: &[Text], current: Language) -> Language {
    args.get(1).and_then(|name| Language::find(name)).unwrap_or(current)
}

/// Maps the case of all but commands and mathematics, whose meaning would change.
fn recased(args: &[Text], current: Language, map: fn(&str, Language) -> Cow<str>) -> Text {
    let language = language(args, current);
    let mut out = String::new();
    let mut rest = &*args[0];
    while let Some(at) = rest.find(['\\', '$']) {
        out += &map(&rest[..at], language);
        rest = &rest[at..];
        let name = || if rest.starts_with('$') { "" } else { crate::tex::command_name(rest) };
        let (kept, after) = rest.split_at(crate::tex::math_end(rest).unwrap_or_else(|| 1 + name().len()));
        out += kept;
        rest = after;
    }
    (out + &map(rest, language)).into()
}
