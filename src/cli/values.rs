//! The values that options of both programs take.

use clap::ValueEnum;
use clap::builder::PossibleValue;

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

pub(super) fn parameter(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned())).ok_or("expected NAME=VALUE")
}

impl ValueEnum for LanguageMode {
    fn value_variants<'a>() -> &'a [Self] {
        &LanguageMode::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(match self {
            LanguageMode::Document => "Every reference in the document's language",
            LanguageMode::Reference => "Each reference in its own language",
        }))
    }
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &[Format::Latex, Format::Html, Format::Markdown, Format::Text]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, _) = Format::NAMES.into_iter().find(|(_, format)| format == self)?;
        Some(PossibleValue::new(name).help(match self {
            Format::Latex => "A .bbl file",
            Format::Html | Format::HtmlList => "A whole page",
            Format::Markdown => "A CommonMark list",
            Format::Text => "One line an entry",
        }))
    }
}

impl ValueEnum for MessageFormat {
    fn value_variants<'a>() -> &'a [Self] {
        &[MessageFormat::Human, MessageFormat::Json, MessageFormat::Github]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let (name, help) = match self {
            MessageFormat::Human => ("human", "With an excerpt of the file and a hint"),
            MessageFormat::Json => ("json", "One object a line"),
            MessageFormat::Github => ("github", "Annotations for GitHub Actions"),
        };
        Some(PossibleValue::new(name).help(help))
    }
}
