//! The values that options of both programs take.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::diagnostic::{MessageFormat, nearest};
use crate::engine::LanguageMode;
use crate::lang::Language;
use crate::render::Format;

pub(super) fn language(name: &str) -> Result<Language, String> {
    Language::find_for_entry(name).ok_or_else(|| match nearest(name, Language::names()) {
        Some(meant) => format!("no language is called so; did you mean `{meant}`?"),
        None => "expected a babel name such as `french`, or a tag such as `de-AT`".to_owned(),
    })
}

pub(super) fn language_mode() -> impl TypedValueParser<Value = LanguageMode> {
    let help = |mode| match mode {
        LanguageMode::Document => "Every reference in the document's language",
        LanguageMode::Reference => "Each reference in its own language",
    };
    one_of(LanguageMode::ALL.map(|mode| (mode.name(), mode, help(mode))))
}

pub(super) fn format() -> impl TypedValueParser<Value = Format> {
    let help = |format| match format {
        Format::Latex => "A .bbl file",
        Format::Html | Format::HtmlList => "A whole page",
        Format::Markdown => "A CommonMark list",
        Format::Text => "One line an entry",
    };
    one_of(Format::NAMES.map(|(name, format)| (name, format, help(format))))
}

pub(super) fn message_format() -> impl TypedValueParser<Value = MessageFormat> {
    one_of([
        ("human", MessageFormat::Human, "With an excerpt of the file and a hint"),
        ("json", MessageFormat::Json, "One object a line"),
        ("github", MessageFormat::Github, "Annotations for GitHub Actions"),
    ])
}

/// Each choice is its name, its value and its line of help.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T, &'static str); N],
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(choices.map(|(name, _, help)| PossibleValue::new(name).help(help)));
    names.try_map(move |typed| choices.iter().find(|it| it.0 == typed).map(|it| it.1).ok_or("unknown value"))
}
