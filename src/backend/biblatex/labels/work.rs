//! A listed entry, with the name, title and date that it is cited by.

use std::borrow::Cow;
use std::rc::Rc;

use ahash::AHashMap;

use super::rules::{Rules, option};
use crate::backend::biblatex::control::{
    Control, DateFields, DatePart, FieldId, LabelSource, NamePartId, Section, TextSource, is_true,
};
use crate::backend::biblatex::entry::{Entries, Entry, NameList, Value};
use crate::backend::biblatex::version::Version;

pub(crate) struct Work<'a> {
    pub(crate) entry: &'a Entry,
    pub(crate) rules: Rc<Rules>,
    pub(crate) label_name: Option<(FieldId, &'a NameList)>,
    /// The label name, if the short forms such as `shortauthor` are passed over.
    pub(crate) full_name: Option<&'a NameList>,
    pub(crate) label_title: Option<FieldId>,
    pub(crate) label_date: Option<LabelDate<'a>>,
    pub(crate) is_nocited: bool,
    pub(super) control: &'a Control,
}

#[derive(Clone, Copy)]
pub(crate) enum LabelDate<'a> {
    Date(&'a DateFields),
    /// A field that stands for the year, such as `year` itself.
    Field(FieldId),
    /// The name of a string such as `nodate`.
    String(&'a str),
}

impl<'a> Work<'a> {
    /// The listed entries of a section.
    pub(crate) fn all(entries: &'a Entries, section: &Section, control: &'a Control) -> Vec<Self> {
        let mut rules_by_type: AHashMap<&str, Rc<Rules>> = AHashMap::new();
        let has_nocite_all = section.everything.as_ref().is_some_and(|all| all.is_nocite);
        let work = |&id: &usize| {
            let entry = &entries[id];
            let own_rules = || Rc::new(Rules::of(entry, control));
            let rules = match entry.options.is_empty() {
                true => Rc::clone(rules_by_type.entry(&entry.entry_type).or_insert_with(own_rules)),
                false => own_rules(),
            };
            let is_nocited = entry.is_nocited_by_map
                || section.citations.get(&entry.key).map_or(has_nocite_all, |it| it.is_nocite);
            Work::new(entry, rules, is_nocited, control)
        };
        entries.listed().iter().map(work).collect()
    }

    fn new(entry: &'a Entry, rules: Rc<Rules>, is_nocited: bool, control: &'a Control) -> Self {
        let (templates, entry_type) = (&control.labels, &entry.entry_type);
        let names = || {
            let present =
                templates.name.of(entry_type).iter().filter_map(|&field| Some((field, entry.names(field)?)));
            present.filter(|&(field, _)| rules.labels_by(field, control))
        };
        let dates = templates.date.of(entry_type).iter().filter(|_| rules.has_date);
        Work {
            label_name: names().next(),
            full_name: names()
                .find(|&(field, _)| !control.model[field].name.starts_with("short"))
                .map(|(_, list)| list),
            label_title: templates
                .title
                .of(entry_type)
                .iter()
                .copied()
                .find(|&field| entry.has(field) && !matches!(entry.text(field), Some("" | "0"))),
            label_date: dates.into_iter().find_map(|source| label_date(source, entry, control)),
            entry,
            rules,
            is_nocited,
            control,
        }
    }

    /// The text that a template names. A range of label dates has `\bibdatedash` between its ends.
    pub(crate) fn text(&self, source: TextSource) -> Option<Cow<'a, str>> {
        match source {
            TextSource::Field(field) => self.entry.text(field).map(Cow::from),
            // Some styles let names stand in for a title. To biber such a title is like no other.
            TextSource::LabelTitle => match &self.entry.field(self.label_title?)?.value {
                Value::Text(text) => Some(Cow::from(&**text)),
                Value::Items(items) => Some(items.join(" ").into()),
                Value::Names(list) => Some(format!("\0{}", list.id).into()),
            },
            TextSource::LabelName => None,
            TextSource::LabelDate(part) => {
                let start = self.entry.text(self.label_date_field(part)?);
                match self.label_date_end(part).filter(|&end| end != start.unwrap_or_default()) {
                    Some(end) => Some([start.unwrap_or_default(), "\\bibdatedash ", end].concat().into()),
                    None => start.map(Cow::from),
                }
            }
        }
    }

    pub(super) fn label_year(&self) -> Option<Cow<'a, str>> {
        self.text(TextSource::LabelDate(DatePart::Year as usize))
    }

    /// The field that holds a part of the label date, or of its start.
    pub(crate) fn label_date_field(&self, part: usize) -> Option<FieldId> {
        match self.label_date? {
            LabelDate::Date(date) if part != DatePart::Division as usize => Some(date.parts[0][part]),
            LabelDate::Field(field) if part == DatePart::Year as usize => Some(field),
            _ => None,
        }
    }

    fn label_date_end(&self, part: usize) -> Option<&'a str> {
        let model = &self.control.model;
        match self.label_date? {
            LabelDate::Date(date) if part == DatePart::Year as usize => self.entry.text(date.parts[1][part]),
            LabelDate::Date(date) if part < DatePart::TimeZone as usize => {
                self.entry.filled(date.parts[1][part])
            }
            LabelDate::Field(field) => {
                let prefix = model[field].name.strip_suffix("year").unwrap_or_default();
                self.entry.text(model.field(&[prefix, "endyear"].concat())?)
            }
            _ => None,
        }
    }

    /// The names that a template names, with their field.
    pub(crate) fn names(&self, source: TextSource) -> Option<(FieldId, &'a NameList)> {
        match source {
            TextSource::LabelName => self.label_name,
            TextSource::Field(field) => Some((field, self.entry.names(field)?)),
            _ => None,
        }
    }

    /// The name of the template that the entry chooses with `option`, or else `of_list`.
    pub(crate) fn template<'b>(&'b self, option: &str, of_list: &'b str) -> &'b str {
        self.entry.options.get(option).unwrap_or(of_list)
    }

    /// Whether the option such as `useprefix` is on for a part of a name. `use_prefix` is that option's value there.
    pub(crate) fn uses_part(&self, part: NamePartId, use_prefix: &str) -> bool {
        match &*self.control.model.name_parts[part] {
            "prefix" => is_true(use_prefix),
            other => option(self.entry, &["use", other].concat(), self.control).is_some_and(is_true),
        }
    }
}

/// What `source` gives `entry` for a label date, if anything.
fn label_date<'a>(source: &'a LabelSource, entry: &Entry, control: &'a Control) -> Option<LabelDate<'a>> {
    let field = match source {
        LabelSource::Literal(name) => return Some(LabelDate::String(name)),
        LabelSource::Text(TextSource::Field(field)) => *field,
        _ => return None,
    };
    let Some(at) = control.model.dates.iter().position(|date| date.whole == field) else {
        return entry.has(field).then_some(LabelDate::Field(field));
    };
    // Before 2.19, biber did not take a `year` for a `date`.
    let counts = control.version >= Version::V3_10 || entry.date_marks(at).is_split;
    let date = &control.model.dates[at];
    (counts && date.parts.iter().any(|end| entry.has(end[DatePart::Year as usize])))
        .then_some(LabelDate::Date(date))
}
