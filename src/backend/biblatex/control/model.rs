//! The data model: which fields there are, and what their values are.

use std::collections::BTreeMap;

use ahash::{AHashMap, AHashSet};

use super::constraints::{Constraint, TypeRule};
use super::xml::{comma_list, flag, names_in};
use crate::engine::xml::XmlElement;

/// A part of a name, by its position in the data model's list of them.
pub(crate) type NamePartId = usize;

/// A field of the model. Fields are numbered in the order of their names, which is their order in the .bbl.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FieldId(u32);

impl FieldId {
    pub(crate) fn number(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DataType {
    Literal,
    /// The name of one of biblatex's strings.
    Key,
    EntryKey,
    Integer,
    Date,
    DatePart,
    Range,
    Verbatim,
    Uri,
    Name,
    /// Keywords, options and code.
    Other,
}

impl DataType {
    pub(super) fn named(name: &str) -> Self {
        match name {
            "literal" => DataType::Literal,
            "key" => DataType::Key,
            "entrykey" => DataType::EntryKey,
            "integer" => DataType::Integer,
            "date" => DataType::Date,
            "datepart" => DataType::DatePart,
            "range" => DataType::Range,
            "verbatim" => DataType::Verbatim,
            "uri" => DataType::Uri,
            "name" => DataType::Name,
            _ => DataType::Other,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FieldSpec {
    /// In lower case.
    pub(crate) name: String,
    /// The name as it was declared.
    pub(crate) spelling: String,
    pub(crate) data_type: DataType,
    /// Whether it has items with `and` between them.
    pub(crate) is_list: bool,
    /// Whether it has items with commas between them.
    pub(crate) is_separated: bool,
    /// Whether it goes into the .bbl.
    pub(crate) is_written: bool,
    /// Whether it is written even when it is empty, as the year of an open range is.
    pub(crate) may_be_empty: bool,
    /// The date that it is a part of, as an index into the model's dates.
    pub(crate) part_of: Option<(usize, DatePart)>,
}

impl FieldSpec {
    pub(super) fn new(name: &str, data_type: DataType) -> Self {
        FieldSpec {
            name: name.to_lowercase(),
            spelling: name.to_owned(),
            data_type,
            is_list: data_type == DataType::Name,
            is_separated: false,
            is_written: true,
            may_be_empty: false,
            part_of: None,
        }
    }

    pub(crate) fn is_verbatim(&self) -> bool {
        matches!(self.data_type, DataType::Verbatim | DataType::Uri)
    }

    pub(crate) fn is_integer(&self) -> bool {
        matches!(self.data_type, DataType::Integer | DataType::DatePart)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DatePart {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    TimeZone,
    /// A season or a quarter.
    Division,
}

impl DatePart {
    pub(crate) const ALL: [(DatePart, &str); 8] = [
        (DatePart::Year, "year"),
        (DatePart::Month, "month"),
        (DatePart::Day, "day"),
        (DatePart::Hour, "hour"),
        (DatePart::Minute, "minute"),
        (DatePart::Second, "second"),
        (DatePart::TimeZone, "timezone"),
        (DatePart::Division, "yeardivision"),
    ];
}

/// A date field, and the fields that its parts go to.
pub(crate) struct DateFields {
    /// `orig` for `origdate`, and empty for `date`.
    pub(crate) prefix: String,
    pub(crate) whole: FieldId,
    /// For the start and for the end, the field of each [`DatePart`].
    pub(crate) parts: [[FieldId; DatePart::ALL.len()]; 2],
}

/// What a template can name to get a text from an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TextSource {
    Field(FieldId),
    LabelName,
    LabelTitle,
    /// A part of the label date, by its position in [`DatePart::ALL`].
    LabelDate(usize),
}

macro_rules! known_fields {
    ($($name:ident)*) => {
        /// The fields that have a meaning to biber itself. Every model has them.
        pub(crate) struct KnownFields {
            $(pub(crate) $name: FieldId,)*
        }

        impl KnownFields {
            const NAMES: &[&str] = &[$(stringify!($name)),*];

            fn new(ids: &AHashMap<String, FieldId>) -> Self {
                KnownFields { $($name: ids[stringify!($name)],)* }
            }
        }
    };
}

known_fields! {
    annotation crossref entryset entrysubtype ids isbn keywords label langid month options presort related
    relatedoptions relatedstring relatedtype shorthand sortkey xdata xref year
}

pub(crate) struct DataModel {
    fields: Vec<FieldSpec>,
    ids: AHashMap<String, FieldId>,
    pub(crate) known: KnownFields,
    /// In the order of their names.
    pub(crate) dates: Vec<DateFields>,
    /// In the order in which they are hashed and written.
    pub(crate) name_parts: Vec<String>,
    types: AHashMap<String, EntryType>,
    allowed_fields: Vec<TypeRule<AHashSet<String>>>,
    constraints: Vec<TypeRule<Constraint>>,
    /// The names of the fields of each `\DeclareDatafieldSet`.
    sets: AHashMap<String, Vec<String>>,
}

pub(super) struct EntryType {
    pub(super) spelling: String,
    pub(super) is_written: bool,
}

/// A data model while declarations are still being added.
#[derive(Default)]
pub(super) struct ModelDraft {
    pub(super) fields: BTreeMap<String, FieldSpec>,
    pub(super) name_parts: Vec<String>,
    pub(super) types: AHashMap<String, EntryType>,
    pub(super) allowed_fields: Vec<TypeRule<AHashSet<String>>>,
    pub(super) constraints: Vec<TypeRule<Constraint>>,
}

impl ModelDraft {
    pub(super) fn add_field(&mut self, field: FieldSpec) {
        self.fields.insert(field.name.clone(), field);
    }

    /// Adds the fields and types of a `<datamodel>`. A field that is declared again is replaced.
    pub(super) fn declare(&mut self, model: &XmlElement) {
        let within = |group, name| model.all(group).flat_map(move |group| group.all(name));
        if let Some(parts) =
            within("constants", "constant").rfind(|it| it.attribute("name") == Some("nameparts"))
        {
            self.name_parts = comma_list(&parts.text).map(str::to_owned).collect();
        }
        for element in within("entrytypes", "entrytype") {
            let spelling = element.text.trim().to_owned();
            self.types.insert(
                spelling.to_lowercase(),
                EntryType { spelling, is_written: !flag(element, "skip_output") },
            );
        }
        for element in within("fields", "field") {
            let data_type = DataType::named(element.attribute("datatype").unwrap_or_default());
            self.add_field(FieldSpec {
                is_list: element.attribute("fieldtype") == Some("list"),
                is_separated: element.attribute("format") == Some("xsv"),
                is_written: !flag(element, "skip_output"),
                may_be_empty: flag(element, "nullok"),
                ..FieldSpec::new(&element.text, data_type)
            });
        }
    }

    /// Adds which fields the types of a `<datamodel>` may have. Only the validation needs that.
    pub(super) fn allow(&mut self, model: &XmlElement) {
        let allowed = |group| TypeRule::new(group, names_in(group, "field").into_iter().collect());
        self.allowed_fields.extend(model.all("entryfields").map(allowed));
    }

    /// Adds the fields that biber relies on, and the parts of every date, where they are not declared.
    fn complete(&mut self) -> Vec<String> {
        let is_date = |field: &&FieldSpec| field.data_type == DataType::Date;
        let prefixes: Vec<String> = self
            .fields
            .values()
            .filter(is_date)
            .filter_map(|it| Some(it.name.strip_suffix("date")?.to_owned()))
            .collect();
        let mut require = |name: String, data_type, part_of| {
            let missing = || FieldSpec { is_written: false, ..FieldSpec::new(&name, data_type) };
            self.fields.entry(name.clone()).or_insert_with(missing).part_of = part_of;
        };
        KnownFields::NAMES.iter().for_each(|&name| require(name.to_owned(), DataType::Literal, None));
        for (date, prefix) in prefixes.iter().enumerate() {
            for (part, name) in DatePart::ALL {
                require([prefix, name].concat(), DataType::DatePart, Some((date, part)));
                require([prefix, "end", name].concat(), DataType::DatePart, Some((date, part)));
            }
        }
        prefixes
    }

    pub(super) fn finish(mut self) -> DataModel {
        let prefixes = self.complete();
        let fields: Vec<FieldSpec> = self.fields.into_values().collect();
        let ids: AHashMap<_, _> =
            fields.iter().enumerate().map(|(at, it)| (it.name.clone(), FieldId(at as u32))).collect();
        let date = |prefix: String| DateFields {
            whole: ids[&format!("{prefix}date")],
            parts: ["", "end"].map(|end| DatePart::ALL.map(|(_, part)| ids[&[&prefix, end, part].concat()])),
            prefix,
        };
        DataModel {
            known: KnownFields::new(&ids),
            dates: prefixes.into_iter().map(date).collect(),
            fields,
            ids,
            name_parts: self.name_parts,
            types: self.types,
            allowed_fields: self.allowed_fields,
            constraints: self.constraints,
            sets: AHashMap::new(),
        }
    }
}

impl std::ops::Index<FieldId> for DataModel {
    type Output = FieldSpec;

    fn index(&self, field: FieldId) -> &FieldSpec {
        &self.fields[field.number()]
    }
}

impl DataModel {
    pub(crate) fn field(&self, name: &str) -> Option<FieldId> {
        self.ids.get(name).copied()
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = (FieldId, &FieldSpec)> {
        self.fields.iter().enumerate().map(|(at, field)| (FieldId(at as u32), field))
    }

    pub(crate) fn text_source(&self, name: &str) -> Option<TextSource> {
        let label_part = name.strip_prefix("label");
        match label_part {
            Some("name") => Some(TextSource::LabelName),
            Some("title") => Some(TextSource::LabelTitle),
            Some(part) if let Some(at) = DatePart::ALL.iter().position(|it| it.1 == part) => {
                Some(TextSource::LabelDate(at))
            }
            _ => self.field(name).map(TextSource::Field),
        }
    }

    pub(crate) fn name_part(&self, name: &str) -> Option<NamePartId> {
        self.name_parts.iter().position(|part| part == name)
    }

    pub(crate) fn has_type(&self, entry_type: &str) -> bool {
        self.types.contains_key(entry_type)
    }

    /// How an entry's type is written in the .bbl. `None` if entries of this type are left out of it.
    pub(crate) fn written_type<'a>(&'a self, entry_type: &'a str) -> Option<&'a str> {
        self.types
            .get(entry_type)
            .map_or(Some(entry_type), |known| known.is_written.then_some(&known.spelling))
    }

    pub(crate) fn allows(&self, entry_type: &str, field: FieldId) -> bool {
        self.allowed_fields
            .iter()
            .any(|rule| rule.applies_to(entry_type) && rule.content.contains(&self[field].name))
    }

    pub(crate) fn constraints_of(&self, entry_type: &str) -> impl Iterator<Item = &Constraint> {
        self.constraints.iter().filter(move |rule| rule.applies_to(entry_type)).map(|rule| &rule.content)
    }

    /// The names of the fields of a `\DeclareDatafieldSet`.
    pub(crate) fn set(&self, name: &str) -> Option<&[String]> {
        self.sets.get(&name.to_lowercase()).map(Vec::as_slice)
    }

    /// Whether `name` is the name of `field`, or of a set that has it.
    pub(crate) fn covers(&self, name: &str, field: FieldId) -> bool {
        let own = &self[field].name;
        name.eq_ignore_ascii_case(own) || self.set(name).is_some_and(|set| set.contains(own))
    }

    pub(super) fn extend_set(&mut self, name: &str, fields: Vec<String>) {
        self.sets.entry(name.to_lowercase()).or_default().extend(fields);
    }

    /// Adds a `<datafieldset>`.
    pub(super) fn declare_set(&mut self, set: &XmlElement) {
        for member in set.all("member") {
            let is_member = |field: &&FieldSpec| {
                member.attribute("fieldtype").is_none_or(|it| (it == "list") == field.is_list)
                    && member.attribute("datatype").is_none_or(|it| DataType::named(it) == field.data_type)
            };
            let fields = match member.attribute("field") {
                Some(name) => vec![name.to_lowercase()],
                None => self.fields.iter().filter(is_member).map(|field| field.name.clone()).collect(),
            };
            self.extend_set(set.attribute("name").unwrap_or_default(), fields);
        }
    }
}
