//! Sorting templates, and the other declarations that bear on the order of entries.

use ahash::AHashMap;

use super::model::{DataModel, DataType, FieldId, TextSource};
use super::xml::{PerType, choice, comma_list, flag, in_order, names_in, side, text, width};
use crate::backend::biblatex::text::{Side, Transliteration, decompose};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::xml::{XmlElement, XmlFile};

#[derive(Default)]
pub(crate) struct SortTemplate {
    pub(crate) locale: Option<String>,
    pub(crate) columns: Vec<SortColumn>,
}

/// A `\sort`. Its value for an entry is that of the first item that has one.
#[derive(Default)]
pub(crate) struct SortColumn {
    pub(crate) items: Vec<SortItem>,
    pub(crate) is_numeric: bool,
    /// Whether an entry that has a value here is sorted by that alone from here on.
    pub(crate) is_final: bool,
    pub(crate) is_descending: bool,
    pub(crate) heeds_case: Option<bool>,
    pub(crate) has_upper_first: Option<bool>,
    pub(crate) locale: Option<String>,
}

pub(crate) struct SortItem {
    /// As the template has it. Exclusions go by this.
    pub(crate) name: String,
    pub(crate) source: SortSource,
    pub(crate) cut: Option<(usize, Side)>,
    pub(crate) padding: Option<(usize, Side, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SortSource {
    /// The item's name is its value.
    Literal,
    Text(TextSource),
    CitationOrder,
    /// The position within one `\cite`.
    OrderInCitation,
    CitationCount,
    AlphabeticLabel,
    EntryKey,
    EntryType,
    Presort,
}

/// A `\translit`.
pub(crate) struct TransliterationRule {
    /// A field, a set of fields, or `*`.
    target: String,
    /// The values of `langid` that it is for, if it is not for all.
    languages: Option<Vec<String>>,
    system: Transliteration,
}

#[derive(Default)]
pub(crate) struct Sorting {
    pub(crate) templates: AHashMap<String, SortTemplate>,
    pub(crate) presort: PerType<String>,
    /// For each entry type, and for `*`, the items that are passed over.
    exclusions: AHashMap<String, Vec<String>>,
    /// For each entry type, the items that count although they are excluded for `*`.
    inclusions: AHashMap<String, Vec<String>>,
    transliterations: PerType<Vec<TransliterationRule>>,
}

/// What a declaration is read with.
pub(super) struct SortingReader<'a> {
    pub(super) file: &'a XmlFile,
    pub(super) model: &'a DataModel,
    pub(super) version: Version,
    pub(super) report: &'a mut Report,
}

impl Sorting {
    /// Adds `element` if it is a declaration about sorting.
    pub(super) fn add(&mut self, element: &XmlElement, reader: &mut SortingReader) {
        let entry_type = || element.attribute("type").unwrap_or("*").to_lowercase();
        match element.name {
            "sortingtemplate" => {
                let columns =
                    in_order(element, "sort").map(|it| reader.column(it)).filter(|it| !it.items.is_empty());
                let template = SortTemplate { columns: columns.collect(), locale: text(element, "locale") };
                self.templates.insert(element.attribute("name").unwrap_or_default().to_owned(), template);
            }
            "presort" => self.presort.set(element.attribute("type"), decompose(&element.text).into_owned()),
            "sortexclusion" => _ = self.exclusions.insert(entry_type(), names_in(element, "exclusion")),
            "sortinclusion" => _ = self.inclusions.insert(entry_type(), names_in(element, "inclusion")),
            "transliteration" => {
                let rules = element.all("translit").filter_map(|rule| reader.transliteration(rule));
                self.transliterations.set(element.attribute("entrytype"), rules.collect());
            }
            _ => {}
        }
    }

    pub(crate) fn excludes(&self, entry_type: &str, item: &str) -> bool {
        let lists = |table: &AHashMap<String, Vec<String>>, key| {
            table.get(key).is_some_and(|it| it.iter().any(|name| name == item))
        };
        !self.exclusions.is_empty()
            && (lists(&self.exclusions, entry_type)
                || (lists(&self.exclusions, "*") && !lists(&self.inclusions, entry_type)))
    }

    pub(crate) fn transliteration(
        &self,
        entry_type: &str,
        language: Option<&str>,
        field: FieldId,
        model: &DataModel,
    ) -> Option<Transliteration> {
        let applies = |rule: &&TransliterationRule| {
            let has_language = |names: &Vec<String>| {
                names.iter().any(|it| language.is_some_and(|own| own.eq_ignore_ascii_case(it)))
            };
            rule.languages.as_ref().is_none_or(has_language)
                && (rule.target == "*" || model.covers(&rule.target, field))
        };
        self.transliterations.of(entry_type).iter().find(applies).map(|rule| rule.system)
    }
}

impl SortingReader<'_> {
    fn warn(&mut self, element: &XmlElement, message: String) {
        self.report.push(Diagnostic::warning(Code::BcfTemplate, message).at(self.file.place(element)).once());
    }

    fn column(&mut self, element: &XmlElement) -> SortColumn {
        let is_numeric = |first: &XmlElement| match &*first.text {
            "citeorder" | "citecount" => true,
            "intciteorder" => self.version >= Version::V3_10,
            name => self.model.field(name).is_some_and(|field| self.model[field].is_integer()),
        };
        SortColumn {
            is_numeric: in_order(element, "sortitem").next().is_some_and(is_numeric),
            items: in_order(element, "sortitem").map(|item| self.item(item)).collect(),
            is_final: flag(element, "final"),
            is_descending: element.attribute("sort_direction") == Some("descending"),
            heeds_case: choice(element, "sortcase"),
            has_upper_first: choice(element, "sortupper"),
            locale: text(element, "locale"),
        }
    }

    fn item(&mut self, element: &XmlElement) -> SortItem {
        const USUAL_WIDTH: usize = 4;
        let mut name = decompose(&element.text).into_owned();
        let is_sortable = |source: &TextSource| match *source {
            TextSource::Field(field) => !matches!(
                self.model[field].data_type,
                DataType::Date | DataType::Range | DataType::EntryKey | DataType::Other
            ),
            _ => true,
        };
        let source = match &*name {
            _ if flag(element, "literal") => SortSource::Literal,
            "citeorder" => SortSource::CitationOrder,
            "intciteorder" => SortSource::OrderInCitation,
            "citecount" => SortSource::CitationCount,
            "labelalpha" => SortSource::AlphabeticLabel,
            "entrykey" => SortSource::EntryKey,
            "entrytype" => SortSource::EntryType,
            "presort" => SortSource::Presort,
            _ if let Some(source) = self.model.text_source(&name).filter(is_sortable) => {
                SortSource::Text(source)
            }
            _ => {
                // An empty literal gives no value, so the next item is tried.
                let field = std::mem::take(&mut name);
                let note =
                    Diagnostic::note(Code::BcfTemplate, format!("entries cannot be sorted by `{field}`"));
                self.report.push(note.at(self.file.place(element)).once());
                SortSource::Literal
            }
        };
        let measure = |width_name, side_name, is_asked_for: bool| {
            let (width, side) = (width(element, width_name), side(element, side_name));
            (is_asked_for || width.is_some() || side.is_some())
                .then(|| (width.unwrap_or(USUAL_WIDTH), side.unwrap_or(Side::Left)))
        };
        let pad = text(element, "pad_char").filter(|pad| !matches!(&**pad, "" | "0"));
        let padding = measure("pad_width", "pad_side", pad.is_some());
        SortItem {
            name,
            source,
            cut: measure("substring_width", "substring_side", false),
            padding: padding.map(|(width, side)| (width, side, pad.unwrap_or_else(|| "0".to_owned()))),
        }
    }

    fn transliteration(&mut self, element: &XmlElement) -> Option<TransliterationRule> {
        let (from, to) = (element.attribute("from")?, element.attribute("to")?);
        let Some(system) = Transliteration::between(from, to) else {
            self.warn(element, format!("there is no transliteration from `{from}` to `{to}`"));
            return None;
        };
        Some(TransliterationRule {
            target: element.attribute("target")?.to_owned(),
            languages: element
                .attribute("langids")
                .map(|names| comma_list(names).map(str::to_owned).collect()),
            system,
        })
    }
}
