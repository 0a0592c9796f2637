//! What is taken out of a text before it is used: `\DeclareNosort`, `\DeclareNoinit` and their kin.

use std::borrow::Cow;

use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use super::model::{DataModel, FieldId};
use super::xml::text;
use crate::backend::biblatex::pattern::Pattern;
use crate::backend::biblatex::text::{category, is_letter, is_word};
use crate::diagnostic::Diagnostic;
use crate::engine::xml::{XmlElement, XmlFile};
use crate::field::ranges::is_hyphen_or_dash;
use crate::limits::Limits;

enum Remover {
    Pattern(Box<Pattern>),
    /// One of biber's defaults. They apply to every name of every job, and so are spared the time to compile.
    Default(fn(&str) -> Cow<'_, str>),
}

/// The removals of one kind, each with the fields that it is for. `None` stands for all.
#[derive(Default)]
pub(crate) struct Removal(Vec<(Option<Vec<FieldId>>, Remover)>);

impl Removal {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `text`, which is from `field`, without what is to be removed.
    pub(crate) fn apply<'t>(
        &self,
        text: &'t str,
        field: Option<FieldId>,
    ) -> Result<Cow<'t, str>, Diagnostic> {
        let mut text = Cow::from(text);
        for (fields, remover) in &self.0 {
            if fields.as_ref().zip(field).is_some_and(|(fields, field)| !fields.contains(&field)) {
                continue;
            }
            let shortened = match remover {
                Remover::Pattern(pattern) => pattern.replace_all(&text, "")?,
                Remover::Default(remove) => remove(&text),
            };
            if shortened.len() < text.len() {
                text = shortened.into_owned().into();
            }
        }
        Ok(text)
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.0.iter().filter_map(|(_, remover)| {
            if let Remover::Pattern(pattern) = remover { Some(&**pattern) } else { None }
        })
    }
}

pub(crate) struct Removals {
    pub(crate) for_sorting: Removal,
    pub(crate) for_initials: Removal,
    pub(crate) for_labels: Removal,
    /// What stays in a label, but does not count towards its width.
    pub(crate) for_label_widths: Removal,
    /// What does not tell two names apart.
    pub(crate) for_uniqueness: Removal,
}

impl Removals {
    pub(super) fn defaults(model: &DataModel) -> Self {
        let names = || Some(fields_called("setnames", model));
        Removals {
            for_sorting: Removal(vec![
                (names(), Remover::Default(without_article)),
                (names(), Remover::Default(without_ayn)),
            ]),
            for_initials: Removal(vec![
                (None, Remover::Default(without_articles)),
                (None, Remover::Default(without_ayn)),
            ]),
            for_labels: Removal(vec![(None, Remover::Default(without_signs))]),
            for_label_widths: Removal::default(),
            for_uniqueness: Removal::default(),
        }
    }

    /// Replaces the removals of a kind, if `element` declares some. The control file has `<nosorts>` with
    /// `<nosort field="">`, and biber.conf `<nosort>` with `<option name="">`.
    pub(super) fn add(&mut self, element: &XmlElement, file: &XmlFile, model: &DataModel, limits: Limits) {
        let removal = match element.name.strip_suffix('s').unwrap_or(element.name) {
            "nosort" => &mut self.for_sorting,
            "noinit" => &mut self.for_initials,
            "nolabel" => &mut self.for_labels,
            "nolabelwidthcount" => &mut self.for_label_widths,
            "nonamestring" => &mut self.for_uniqueness,
            _ => return,
        };
        let rule = |rule: &XmlElement| {
            let pattern = Pattern::new(&text(rule, "value")?, false, Some(file.place(rule)), limits);
            let fields =
                rule.attribute("field").or(rule.attribute("name")).map(|name| fields_called(name, model));
            Some((fields, Remover::Pattern(Box::new(pattern))))
        };
        if !element.children.is_empty() {
            *removal = Removal(element.children.iter().filter_map(rule).collect());
        }
    }
}

/// The field or the set of fields of this name.
fn fields_called(name: &str, model: &DataModel) -> Vec<FieldId> {
    let in_set = model.set(name).unwrap_or_default().iter().map(String::as_str);
    in_set.chain([&*name.to_lowercase()]).filter_map(|name| model.field(name)).collect()
}

/// What follows two letters and a hyphen, as in `al-Farabi`, if `text` begins with them and goes on with a word.
fn after_article(text: &str, is_its_letter: impl Fn(char) -> bool + Copy) -> Option<&str> {
    let rest =
        text.strip_prefix(is_its_letter)?.strip_prefix(is_its_letter)?.strip_prefix(is_hyphen_or_dash)?;
    rest.starts_with(|next: char| !next.is_whitespace()).then_some(rest)
}

fn without_article(text: &str) -> Cow<'_, str> {
    after_article(text, is_letter).unwrap_or(text).into()
}

/// Removes such an article from the start of any word, if it is in lower case.
fn without_articles(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hyphen_or_dash) {
        return text.into();
    }
    let (mut out, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let is_small = |letter| category(letter) == GeneralCategory::LowercaseLetter;
        match after_article(rest, is_small).filter(|_| !text[..text.len() - rest.len()].ends_with(is_word)) {
            Some(after) => rest = after,
            None => {
                out.push(first);
                rest = &rest[first.len_utf8()..];
            }
        }
    }
    out.into()
}

/// Removes the signs that stand for the Arabic letter ayn.
fn without_ayn(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.replace(['ʿ', '‘'], "").into() }
}

/// Removes symbols and all punctuation but dashes.
fn without_signs(text: &str) -> Cow<'_, str> {
    use GeneralCategoryGroup as Group;
    let signs = Group::Punctuation.union(Group::Symbol).union(Group::Other);
    text.replace(|sign| signs.contains(category(sign)) && !is_hyphen_or_dash(sign), "").into()
}
