//! The options that bear on labels and sorting, as they hold for one entry.

use crate::backend::biblatex::control::{
    Control, DataType, Disambiguation, FieldId, UniquenessTests, is_true,
};
use crate::backend::biblatex::entry::Entry;

/// A list of more than `most` items is cut to `least`.
#[derive(Clone, Copy)]
pub(crate) struct Truncation {
    pub(crate) most: usize,
    pub(crate) least: usize,
}

/// The option `uniquename`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct UniqueName {
    pub(super) detail: Disambiguation,
    pub(super) scope: UniqueScope,
}

/// Among which names a name must be unique.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum UniqueScope {
    /// Those that citations show.
    Visible,
    All,
    /// Those of lists that have the same family names.
    SameList,
    SameListAndYear,
}

impl UniqueName {
    /// `None` if names are not to be made unique.
    pub(crate) fn parse(value: &str) -> Option<Self> {
        let (scope, detail) = match (value.strip_suffix("init"), value.strip_suffix("full")) {
            _ if value == "false" => return None,
            (Some(scope), _) => (scope, Disambiguation::Initials),
            (_, Some(scope)) => (scope, Disambiguation::InitialsOrFull),
            _ => ("", Disambiguation::None),
        };
        let scope = match scope {
            "all" => UniqueScope::All,
            "min" => UniqueScope::SameList,
            "minyear" => UniqueScope::SameListAndYear,
            _ => UniqueScope::Visible,
        };
        Some(UniqueName { detail, scope })
    }
}

/// The option `uniquelist`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UniqueList {
    Off,
    On,
    /// Only among works of the same year.
    WithinYear,
}

impl UniqueList {
    pub(crate) fn parse(value: &str) -> Self {
        match value {
            "false" => UniqueList::Off,
            "minyear" => UniqueList::WithinYear,
            _ => UniqueList::On,
        }
    }
}

/// The options that a list of names or a name can override are kept as text.
pub(crate) struct Rules {
    pub(crate) citation: Truncation,
    pub(crate) bibliography: Truncation,
    pub(crate) sorting: Truncation,
    pub(crate) alpha: Truncation,
    pub(crate) items: Truncation,
    pub(crate) unique_name: String,
    pub(crate) unique_list: String,
    pub(crate) use_prefix: String,
    pub(crate) hashes_others: bool,
    pub(crate) sorts_others: bool,
    pub(crate) reads_roman: bool,
    pub(crate) skips_labels: bool,
    /// The value of `useauthor` and its kin, for the fields that have such an option.
    used_names: Vec<(FieldId, bool)>,

    // biber takes these from the entry's type, even if the entry sets them.
    pub(crate) has_alpha: bool,
    pub(crate) has_date: bool,
    pub(crate) counts_titles: bool,
    pub(crate) counts_title_years: bool,
    /// In the order of [`UniquenessTests::NAMES`].
    pub(crate) tests: [bool; 4],
    pub(crate) tests_primary_author: bool,
}

/// The value of an option for `entry`.
pub(super) fn option<'a>(entry: &'a Entry, name: &str, control: &'a Control) -> Option<&'a str> {
    entry.options.get(name).or_else(|| control.options.of_type(&entry.entry_type, name))
}

impl Rules {
    pub(super) fn of(entry: &Entry, control: &Control) -> Self {
        let value = |name: &str| option(entry, name, control);
        let is_on = |name| value(name).is_some_and(is_true);
        let is_on_for_type = |name| control.options.of_type(&entry.entry_type, name).is_some_and(is_true);
        let truncation = |most, least| {
            let number = |name| value(name).and_then(|it| it.parse().ok()).unwrap_or(usize::MAX);
            Truncation { most: number(most), least: number(least) }
        };
        let text = |name| value(name).unwrap_or("false").to_owned();
        let names = control.model.fields().filter(|(_, field)| field.data_type == DataType::Name);
        Rules {
            citation: truncation("maxcitenames", "mincitenames"),
            bibliography: truncation("maxbibnames", "minbibnames"),
            sorting: truncation("maxsortnames", "minsortnames"),
            alpha: truncation("maxalphanames", "minalphanames"),
            items: truncation("maxitems", "minitems"),
            unique_name: text("uniquename"),
            unique_list: text("uniquelist"),
            use_prefix: text("useprefix"),
            hashes_others: !is_on("nohashothers"),
            sorts_others: !is_on("nosortothers"),
            reads_roman: !is_on("noroman"),
            skips_labels: is_on("skiplab"),
            used_names: names
                .filter_map(|(id, field)| Some((id, is_true(value(&["use", &field.name].concat())?))))
                .collect(),
            has_alpha: is_on_for_type("labelalpha"),
            has_date: is_on_for_type("labeldateparts"),
            counts_titles: is_on_for_type("labeltitle"),
            counts_title_years: is_on_for_type("labeltitleyear"),
            tests: UniquenessTests::NAMES.map(is_on_for_type),
            tests_primary_author: is_on_for_type("uniqueprimaryauthor"),
        }
    }

    /// Whether the option such as `useauthor` lets the names of `field` count.
    pub(crate) fn uses(&self, field: FieldId) -> bool {
        !self.used_names.contains(&(field, false))
    }

    /// As `uses`, for a label: `shortauthor` then follows `useauthor`.
    pub(super) fn labels_by(&self, field: FieldId, control: &Control) -> bool {
        let long = control.model[field].name.strip_prefix("short").and_then(|name| control.model.field(name));
        self.uses(long.unwrap_or(field))
    }
}
