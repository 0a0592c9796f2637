//! The text that a work has for an item of a sorting template. It is empty if the work has none.

use crate::backend::biblatex::control::{
    Control, DataType, FieldId, NameKeyPart, Section, SortColumn, SortItem, SortSource, TextSource, is_true,
};
use crate::backend::biblatex::entry::{NameList, NamePart, PartWidths, Value};
use crate::backend::biblatex::labels::{Labels, Work};
use crate::backend::biblatex::text::{
    Side, clusters, compose, cut, decimal_value, decompose, for_sorting, roman_value,
};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::Diagnostic;

/// Ends a list that is cut short, and sorts after every letter.
const AND_OTHERS: char = '\u{10FFFD}';
/// Parts of names are padded to the longest, but to no more than this. One huge name would otherwise fill the memory.
const WIDEST_PART: usize = 300;
const PADDING: &str = match str::from_utf8(&[b' '; WIDEST_PART]) {
    Ok(spaces) => spaces,
    Err(_) => unreachable!(),
};

pub(super) struct SortValues<'a> {
    labels: &'a Labels<'a>,
    section: &'a Section,
    widths: &'a PartWidths,
    control: &'a Control,
    /// The number of the last citation command that counts.
    last_order: usize,
}

impl<'a> SortValues<'a> {
    pub(super) fn new(
        labels: &'a Labels<'a>,
        section: &'a Section,
        widths: &'a PartWidths,
        control: &'a Control,
    ) -> Self {
        let star = section.everything.as_ref().filter(|_| control.version >= Version::V3_9);
        let last_order =
            section.citations.values().chain(star).filter_map(|citation| citation.order).max().unwrap_or(0);
        SortValues { labels, section, widths, control, last_order }
    }

    /// The value of the first item of `column` that the work at this position has one for.
    pub(super) fn of_column(&self, at: usize, column: &SortColumn) -> Result<String, Diagnostic> {
        let entry_type = &self.labels.works[at].entry.entry_type;
        for item in column.items.iter().filter(|item| !self.control.sorting.excludes(entry_type, &item.name))
        {
            let value = self.of_item(at, item)?;
            if !value.is_empty() {
                return Ok(value);
            }
        }
        Ok(String::new())
    }

    pub(super) fn presort(&self, work: &Work<'a>) -> &'a str {
        let own = work.entry.filled(self.control.model.known.presort).or(work.entry.options.get("presort"));
        own.unwrap_or_else(|| self.control.sorting.presort.of(&work.entry.entry_type))
    }

    fn of_item(&self, at: usize, item: &SortItem) -> Result<String, Diagnostic> {
        let work = &self.labels.works[at];
        let (key, number) =
            (&work.entry.key, |number: Option<usize>| number.map(|it| it.to_string()).unwrap_or_default());
        let field = match item.source {
            SortSource::CitationOrder => return Ok(number(self.citation_order(at))),
            SortSource::OrderInCitation => {
                return Ok(number(self.section.citations.get(key).and_then(|it| it.inner_order)));
            }
            SortSource::CitationCount => {
                return Ok(self.section.count_of(key).map_or("-1".to_owned(), |count| count.to_string()));
            }
            SortSource::Literal => return Ok(shaped(item.name.clone(), item)),
            SortSource::AlphabeticLabel => {
                return Ok(shaped(self.labels.alpha[at].clone().unwrap_or_default().for_sorting, item));
            }
            SortSource::EntryKey => return Ok(shaped(decompose(key).into_owned(), item)),
            SortSource::EntryType => return Ok(shaped(work.entry.entry_type.clone(), item)),
            SortSource::Presort => return Ok(shaped(self.presort(work).to_owned(), item)),
            SortSource::Text(TextSource::Field(field)) => Some(field),
            SortSource::Text(TextSource::LabelName) => work.label_name.map(|(field, _)| field),
            SortSource::Text(TextSource::LabelTitle) => work.label_title,
            SortSource::Text(TextSource::LabelDate(part)) => work.label_date_field(part),
        };
        let is_excluded = |&field: &FieldId| {
            self.control.sorting.excludes(&work.entry.entry_type, &self.control.model[field].name)
        };
        field
            .filter(|field| !is_excluded(field))
            .map_or(Ok(String::new()), |field| self.of_field(work, field, item))
    }

    fn citation_order(&self, at: usize) -> Option<usize> {
        let (section, key) = (self.section, &self.labels.works[at].entry.key);
        let order_of = |key: &String| section.citations.get(key)?.order;
        // Since 2.20, a dynamic set stands where the first of its members is cited.
        let members = section.sets.get(key).filter(|_| self.control.version >= Version::V3_11);
        let own = members.and_then(|members| members.iter().filter_map(order_of).min()).or(order_of(key));
        let Some(star) = &section.everything else { return own };
        let is_after_star =
            |own: usize| self.control.version >= Version::V3_9 && star.order.is_some_and(|star| star < own);
        Some(own.filter(|&own| !is_after_star(own)).unwrap_or(self.last_order + at + 1))
    }

    fn of_field(&self, work: &Work, field: FieldId, item: &SortItem) -> Result<String, Diagnostic> {
        let (control, spec) = (self.control, &self.control.model[field]);
        let text = match work.entry.field(field).map(|it| &it.value) {
            Some(Value::Names(list)) if work.rules.uses(field) => self.of_names(work, field, list)?,
            Some(Value::Items(items)) => self.of_items(work, field, items)?,
            Some(Value::Text(text)) if matches!(&**text, "" | "0") => return Ok(String::new()),
            Some(Value::Text(text)) if spec.is_verbatim() => text.to_string(),
            Some(Value::Text(text)) if spec.is_integer() => {
                let roman = roman_value(text).filter(|_| work.rules.reads_roman);
                let digits = || decimal_value(text).filter(|_| !text.is_ascii());
                roman.or_else(digits).map_or_else(|| text.to_string(), |number| number.to_string())
            }
            Some(Value::Text(text)) => self.bare(text, field)?,
            _ => return Ok(String::new()),
        };
        let text = shaped(text, item);
        let language = work.entry.text(control.model.known.langid);
        let is_words = matches!(spec.data_type, DataType::Literal | DataType::Key | DataType::Name);
        let system = control
            .sorting
            .transliteration(&work.entry.entry_type, language, field, &control.model)
            .filter(|_| is_words);
        Ok(system.map(|system| system.apply(&text)).unwrap_or(text))
    }

    fn bare(&self, text: &str, field: FieldId) -> Result<String, Diagnostic> {
        Ok(for_sorting(&self.control.removals.for_sorting.apply(text, Some(field))?))
    }

    fn of_items(&self, work: &Work, field: FieldId, items: &[String]) -> Result<String, Diagnostic> {
        let is_cut = items.len() > work.rules.items.most;
        let item = |item: &String| match self.control.model[field].is_verbatim() {
            true => Ok(self.control.removals.for_sorting.apply(item, Some(field))?.into_owned()),
            false => self.bare(item, field),
        };
        let shown = items.iter().take(if is_cut { work.rules.items.least } else { usize::MAX });
        let mut text = shown.map(item).collect::<Result<Vec<_>, _>>()?.join("!");
        text.extend(is_cut.then_some(AND_OTHERS));
        Ok(text)
    }

    fn of_names(&self, work: &Work, field: FieldId, list: &NameList) -> Result<String, Diagnostic> {
        const OPTION: &str = "sortingnamekeytemplatename";
        let (templates, outer) =
            (&self.control.names.sort_key, work.template(OPTION, &self.labels.templates.name_key));
        let follows_citations =
            templates.get(list.options.get(OPTION).unwrap_or(outer)).is_some_and(|it| it.follows_citations);
        let visible = self.labels.names.visible[list.id];
        let count = if follows_citations { visible.citation } else { visible.sorting };
        let mut text = String::new();
        let names =
            list.with_option(OPTION, outer).zip(list.with_option("useprefix", &work.rules.use_prefix));
        for ((name, template), (_, use_prefix)) in names.take(count) {
            for group in templates.get(template).into_iter().flat_map(|template| &template.groups) {
                for (at, rule) in group.iter().enumerate() {
                    match *rule {
                        NameKeyPart::Literal(ref literal) => text.push_str(literal),
                        NameKeyPart::Part { part, if_option, has_only_initials } => {
                            let counts =
                                if_option.is_none_or(|wanted| wanted == work.uses_part(part, use_prefix));
                            if let Some(part) = name.part(part).filter(|_| counts) {
                                self.write_part(
                                    part,
                                    has_only_initials,
                                    at + 1 == group.len(),
                                    field,
                                    &mut text,
                                )?;
                            }
                        }
                    }
                }
            }
        }
        let sorts_others =
            list.options.get("nosortothers").map_or(work.rules.sorts_others, |value| !is_true(value));
        text.extend((sorts_others && count < list.names.len()).then_some(AND_OTHERS));
        Ok(text)
    }

    /// Writes a part of a name, padded so that the next part begins at the same place in every name.
    fn write_part(
        &self,
        part: &NamePart,
        has_only_initials: bool,
        ends_group: bool,
        field: FieldId,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        let text = if has_only_initials {
            self.bare(part.initials.joined(), field)?
        } else {
            self.bare(&part.text, field)?
        };
        out.push_str(&text);
        // Before 2.20, biber padded only the last part of a group, and counted accents as letters.
        let length = match self.control.version >= Version::V3_11 {
            true => compose(&text).chars().count(),
            false if ends_group => text.chars().count(),
            false => return Ok(()),
        };
        let width = self.widths.of(part.id, has_only_initials).min(WIDEST_PART);
        out.push_str(&PADDING[..width.saturating_sub(length)]);
        Ok(())
    }
}

/// `text` cut and padded as `item` asks.
fn shaped(mut text: String, item: &SortItem) -> String {
    if matches!(&*text, "" | "0") {
        return text;
    }
    if let Some((width, side)) = item.cut {
        text = cut(&text, width, side).to_owned();
    }
    if let Some((width, side, pad)) = &item.padding {
        let padding = pad.repeat(width.saturating_sub(clusters(&text).count()));
        text.insert_str(if *side == Side::Left { 0 } else { text.len() }, &padding);
    }
    text
}
