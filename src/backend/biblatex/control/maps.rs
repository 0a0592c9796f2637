//! Source maps, each step as a list of plain actions.

use super::xml::{comma_list, flag, names_in, number, text};
use crate::backend::biblatex::pattern::Pattern;
use crate::backend::biblatex::text::decompose;
use crate::engine::xml::{XmlElement, XmlFile};
use crate::limits::Limits;

/// A `\map`. Its texts may hold `$MAPLOOP`, and some of them `$1`.
#[derive(Default)]
pub(crate) struct Map {
    /// The one section that it is for, if it is not for all.
    pub(crate) section: Option<usize>,
    /// The entry types that it is for; empty for all.
    pub(crate) types: Vec<String>,
    pub(crate) excluded_types: Vec<String>,
    /// The data sources that it is for; empty for all.
    pub(crate) sources: Vec<String>,
    /// A set of fields, a field or a list, for each of whose items the steps are taken.
    pub(crate) for_each: Option<String>,
    /// Whether it may change a field that the entry has already.
    pub(crate) overwrites: bool,
    pub(crate) steps: Vec<Step>,
}

/// A `\step`. Its actions are taken in turn until one fails.
pub(crate) struct Step {
    pub(crate) actions: Vec<Action>,
    /// Whether a failure ends the map, or its present turn.
    pub(crate) is_final: bool,
}

pub(crate) enum Action {
    DropEntry,
    /// Makes an empty entry of a type, or without one a copy of the entry.
    NewEntry {
        key: String,
        entry_type: Option<String>,
        is_nocited: bool,
    },
    /// Lets the rest of the step work on an entry that was made before.
    Target {
        key: String,
    },
    ChangeType {
        from: String,
        to: String,
    },
    RequireAbsent {
        field: String,
    },
    RequireCitation(CitationTest),
    /// Takes the field that the following actions work on.
    Source {
        field: String,
    },
    /// Replaces a whole value by its partner.
    LookUp {
        pairs: Vec<(String, String)>,
        ignores_case: bool,
    },
    Replace {
        pattern: Box<Pattern>,
        replacement: String,
    },
    Match {
        pattern: Box<Pattern>,
        is_negated: bool,
    },
    Rename {
        to: String,
    },
    Delete {
        field: String,
    },
    Set {
        field: String,
        value: NewValue,
        append: Append,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum CitationTest {
    /// By `\cite` or by `\nocite` with its key.
    Named,
    Cited,
    /// By `\nocite`, with its key or with `*`, and not by `\cite`.
    Nocited,
    /// The section has `\nocite{*}`.
    AllNocited,
    /// It fails if the section has `\nocite{*}` and names the entry too.
    OnlyByStar,
}

pub(crate) enum NewValue {
    Text(String),
    /// The entry's type before the map changed it.
    SourceType,
    SourceName,
    SourceValue,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Append {
    No,
    Always,
    /// Only to a value that is there; otherwise the field becomes empty.
    Strictly,
}

/// The maps of all the `files`, in the order in which they run: the user's, the style's, and biblatex's own.
pub(super) fn read(files: &[&XmlFile], limits: Limits) -> Vec<Map> {
    let mut maps = Vec::new();
    for level in ["user", "style", "driver"] {
        for file in files {
            let is_wanted = |group: &&XmlElement| {
                group.attribute("datatype").is_none_or(|it| it == "bibtex")
                    && group.attribute("level").unwrap_or("user") == level
            };
            let groups = file.root.all("sourcemap").flat_map(|it| it.all("maps")).filter(is_wanted);
            // Each `\DeclareDriverSourcemap` replaces the one before, and biblatex writes only that.
            for group in groups.take(if level == "driver" { 1 } else { usize::MAX }) {
                maps.extend(
                    group.all("map").map(|map| read_map(map, flag(group, "map_overwrite"), file, limits)),
                );
            }
        }
    }
    maps
}

fn read_map(map: &XmlElement, overwrites: bool, file: &XmlFile, limits: Limits) -> Map {
    Map {
        section: number(map, "refsection"),
        types: names_in(map, "per_type"),
        excluded_types: names_in(map, "per_nottype"),
        sources: map.all("per_datasource").map(|source| source.text.clone()).collect(),
        for_each: text(map, "map_foreach").filter(|items| !items.is_empty()),
        overwrites: super::xml::choice(map, "map_overwrite").unwrap_or(overwrites),
        steps: map.all("map_step").map(|step| StepReader { step, file, limits }.read()).collect(),
    }
}

struct StepReader<'a> {
    step: &'a XmlElement,
    file: &'a XmlFile,
    limits: Limits,
}

impl StepReader<'_> {
    fn read(&self) -> Step {
        let mut actions = Vec::new();
        self.entry_actions(&mut actions);
        let source = self.word("map_field_source");
        let absent = self.word("map_notfield");
        let has_subject = source.is_some() || absent.is_some();
        actions.extend(absent.map(|field| Action::RequireAbsent { field }));
        actions.extend(self.citation_tests().map(Action::RequireCitation));
        actions.extend(source.map(|field| Action::Source { field }));
        if has_subject {
            actions.extend(self.look_up());
            actions.extend(self.pattern_action());
            actions.extend(self.word("map_field_target").map(|to| Action::Rename { to }));
        }
        actions.extend(self.word("map_field_set").map(|field| self.set(field)));
        Step { actions, is_final: self.has("map_final") }
    }

    fn has(&self, name: &str) -> bool {
        flag(self.step, name)
    }

    /// An attribute that counts only if it is not empty.
    fn word(&self, name: &str) -> Option<String> {
        text(self.step, name).filter(|word| !word.is_empty())
    }

    fn entry_actions(&self, actions: &mut Vec<Action>) {
        let is_nocited = self.has("map_entry_nocite");
        let new_type = Some(self.word("map_entry_newtype").unwrap_or_default());
        actions.extend(self.has("map_entry_null").then_some(Action::DropEntry));
        actions.extend(self.word("map_entry_new").map(|key| Action::NewEntry {
            key,
            entry_type: new_type,
            is_nocited,
        }));
        actions.extend(self.word("map_entry_clone").map(|key| Action::NewEntry {
            key,
            entry_type: None,
            is_nocited,
        }));
        actions.extend(self.word("map_entrytarget").map(|key| Action::Target { key }));
        // Without a target the entry is left with no type, as in biber.
        let to = self.word("map_type_target").unwrap_or_default();
        actions.extend(self.word("map_type_source").map(|from| Action::ChangeType { from, to }));
    }

    fn citation_tests(&self) -> impl Iterator<Item = CitationTest> {
        let tests = [
            ("map_entrykey_citedornocited", CitationTest::Named),
            ("map_entrykey_cited", CitationTest::Cited),
            ("map_entrykey_nocited", CitationTest::Nocited),
            ("map_entrykey_allnocited", CitationTest::AllNocited),
            ("map_entrykey_starnocited", CitationTest::OnlyByStar),
        ];
        tests.into_iter().filter(|(name, _)| self.has(name)).map(|(_, test)| test)
    }

    fn look_up(&self) -> Option<Action> {
        let without_case = self.word("map_matchesi");
        let ignores_case = without_case.is_some();
        let (old, new) =
            (without_case.or(self.word("map_matches"))?, self.word("map_replace").unwrap_or_default());
        let is_paired = comma_list(&old).count() == comma_list(&new).count();
        let pairs = comma_list(&old).zip(comma_list(&new)).filter(|_| is_paired);
        Some(Action::LookUp {
            pairs: pairs.map(|(old, new)| (old.to_owned(), new.to_owned())).collect(),
            ignores_case,
        })
    }

    fn pattern_action(&self) -> Option<Action> {
        let names = ["map_matchi", "map_notmatchi", "map_notmatch", "map_match"];
        let (name, source) = names.into_iter().find_map(|name| Some((name, self.word(name)?)))?;
        let pattern = Box::new(Pattern::new(
            &source,
            name.ends_with('i'),
            Some(self.file.place(self.step)),
            self.limits,
        ));
        Some(match self.step.attribute("map_replace") {
            Some(replacement) => {
                Action::Replace { pattern, replacement: decompose(replacement).into_owned() }
            }
            None => Action::Match { pattern, is_negated: name.contains("not") },
        })
    }

    fn set(&self, field: String) -> Action {
        let copies = [
            ("map_origentrytype", NewValue::SourceType),
            ("map_origfieldval", NewValue::SourceValue),
            ("map_origfield", NewValue::SourceName),
        ];
        let typed = || NewValue::Text(self.word("map_field_value").unwrap_or_default());
        let value =
            copies.into_iter().find(|(name, _)| self.has(name)).map_or_else(typed, |(_, value)| value);
        let append = match (self.has("map_appendstrict"), self.has("map_append")) {
            (true, _) => Append::Strictly,
            (false, true) => Append::Always,
            (false, false) => Append::No,
        };
        if self.has("map_null") { Action::Delete { field } } else { Action::Set { field, value, append } }
    }
}
