//! The locales of one style: what it needs of them, and which sources each language has.

use std::collections::BTreeSet;

use super::bundled::{BundledLanguage, bundled_locale};
use super::dates::DateFormat;
use super::english::english;
use super::module::{LocaleStack, Needs, date_template, ordinal_template, term_template};
use super::terms::{Locale, TermForm};
use crate::backend::csl::find::LocaleFile;
use crate::backend::csl::style::parse;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::host::{Origin, StyleText};
use crate::engine::xml::XmlElement;
use crate::lang::Language;
use crate::limits::Limits;
use crate::source::Source;

/// Stands before a tag in the `href` by which a compiled style includes a locale.
pub(in crate::backend::csl) const LOCALE_SCHEME: &str = "csl-locale:";

const ENGLISH_TAG: &str = "en-US";

pub(in crate::backend::csl) struct Locales {
    style_name: String,
    default_tag: Option<String>,
    /// The style's own `locale` elements.
    own: Vec<Locale>,
    files: Vec<LocaleFile>,
    bundled: BundledLanguage,
    limits: Limits,
    needs: Needs,
}

fn primary_subtag(tag: &str) -> &str {
    tag.split('-').next().unwrap_or_default()
}

impl Locales {
    pub(in crate::backend::csl) fn new(
        style_name: &str,
        root: &XmlElement,
        files: Vec<LocaleFile>,
        bundled: BundledLanguage,
        limits: Limits,
    ) -> Self {
        let is_tag = |tag: &&str| tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        Locales {
            style_name: style_name.to_owned(),
            default_tag: root.attribute("default-locale").map(str::trim).filter(is_tag).map(String::from),
            own: root.all("locale").map(Locale::read).collect(),
            files,
            bundled,
            limits,
            needs: Needs::default(),
        }
    }

    /// The name of the template for a term.
    pub(in crate::backend::csl) fn term(&mut self, name: &str, form: TermForm) -> String {
        let template = term_template(name, form);
        self.needs.terms.entry(template.clone()).or_insert_with(|| (name.to_owned(), form));
        template
    }

    /// The name of the template for the ordinals that agree with a term.
    pub(in crate::backend::csl) fn ordinal(&mut self, term: &'static str, is_long: bool) -> String {
        self.needs.ordinals.insert((term, is_long));
        ordinal_template(term, is_long)
    }

    /// The name of the template for a date in the language's format, as `request` changes it.
    pub(in crate::backend::csl) fn date(&mut self, request: DateFormat) -> String {
        let dates = &mut self.needs.dates;
        let index = dates.iter().position(|known| *known == request).unwrap_or(dates.len());
        dates.extend((index == dates.len()).then_some(request));
        date_template(dates, index)
    }

    /// The tag of the locale that serves English, and every language that has none.
    pub(in crate::backend::csl) fn english_tag(&self) -> &str {
        let is_unknown = |tag: &&str| Language::find(tag).is_none();
        self.default_tag.as_deref().filter(is_unknown).unwrap_or(ENGLISH_TAG)
    }

    /// The other languages that have terms, each with the tag of its locale.
    pub(in crate::backend::csl) fn languages(&self) -> Vec<(Language, String)> {
        // The first tag for a language counts, so `es-ES` comes before `es-CL`.
        let is_main =
            |tag: &str| tag.split_once('-').is_none_or(|(first, rest)| first.eq_ignore_ascii_case(rest));
        let (main, regional): (Vec<&str>, Vec<&str>) =
            self.files.iter().map(|it| &*it.tag).partition(|tag| is_main(tag));
        let default = self.default_tag.as_deref().filter(|tag| tag.contains('-'));
        let tags = default.into_iter().chain(main).chain(regional).chain(self.own.iter().map(|it| &*it.tag));
        let named = tags.filter_map(|tag| Some((Language::find(tag).filter(|_| !tag.is_empty())?, tag)));
        let bundled = (self.bundled.all)().into_iter().map(|language| (language, language.tag()));
        let mut seen = BTreeSet::from([Language::ENGLISH.index()]);
        let is_wanted = |(language, tag): &(Language, &str)| {
            seen.insert(language.index()) && *tag != ENGLISH_TAG && !tag.contains(' ')
        };
        named.chain(bundled).filter(is_wanted).map(|(language, tag)| (language, tag.to_owned())).collect()
    }

    /// The file for `tag`, or else for the main dialect of its language.
    fn file_for(&self, tag: &str) -> Option<&LocaleFile> {
        let (primary, root) = (primary_subtag(tag), Language::find(tag).map(Language::root));
        let main = if primary == "en" { ENGLISH_TAG.to_owned() } else { format!("{primary}-{primary}") };
        let named = |wanted: &str| self.files.iter().find(|file| file.tag.eq_ignore_ascii_case(wanted));
        let of_language =
            || self.files.iter().find(|file| root.is_some() && Language::find(&file.tag) == root);
        named(tag).or_else(|| named(&main)).or_else(of_language)
    }

    fn read_file(&self, file: &LocaleFile) -> Result<Locale, Diagnostic> {
        let source = StyleText::read(&Origin::File(file.path.clone()), &mut Report::default())?.source;
        let file = parse(&source, self.limits)?;
        if file.root.name != "locale" {
            let message = format!("`{}` is not the root of a CSL locale", file.root.name);
            return Err(Diagnostic::error(Code::CslStructure, message).at(file.place(&file.root)));
        }
        Ok(Locale::read(&file.root))
    }

    /// The templates for the language with this tag.
    pub(in crate::backend::csl) fn module(&self, tag: &str) -> Result<StyleText, Diagnostic> {
        let own =
            |wanted| self.own.iter().rev().filter(move |it: &&Locale| it.tag.eq_ignore_ascii_case(wanted));
        let mut stack: Vec<Locale> =
            [tag, primary_subtag(tag), ""].into_iter().flat_map(own).cloned().collect();
        let file = self.file_for(tag);
        stack.extend(file.map(|file| self.read_file(file)).transpose()?);
        let language = Language::find(tag).filter(|language| language.root() != Language::ENGLISH);
        for language in std::iter::successors(language, |language| language.parent()) {
            stack.extend(
                (self.bundled.text)(language).map(|text| bundled_locale(text, file.is_some(), self.limits)),
            );
        }
        if let Some(fallback) =
            self.file_for(ENGLISH_TAG).filter(|it| file.is_none_or(|file| file.tag != it.tag))
        {
            stack.push(self.read_file(fallback)?);
        }
        stack.push(english(self.file_for(ENGLISH_TAG).is_some()));
        let name = format!("{} ({tag})", self.style_name);
        let text = LocaleStack(stack).module(&name, &self.needs);
        Ok(StyleText { source: Source::new(name, text), source_map: None, is_trusted: true })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected words are those of APA's and Chicago's manuals.
    #[test]
    fn english_needs_no_locale_file() {
        let bundled = BundledLanguage { all: Vec::new, text: |_| None };
        let mut locales =
            Locales::new("s.csl", &XmlElement::default(), Vec::new(), bundled, Limits::default());
        for name in ["editor", "no date", "page"] {
            locales.term(name, TermForm::Short);
        }
        locales.term("translator", TermForm::Verb);
        locales.ordinal("edition", false);
        let module = locales.module(ENGLISH_TAG).unwrap().source;
        let module = str::from_utf8(module.bytes()).unwrap();
        for words in [
            ">eds.<",
            ">n.d.<",
            ">pp.<",
            ">translated by<",
            ">et al.<",
            "*12=#th",
            "*2=#nd",
            "|Aug.|",
            "“…” ‘…’",
        ] {
            assert!(module.contains(words), "{words} in {module}");
        }
    }
}
