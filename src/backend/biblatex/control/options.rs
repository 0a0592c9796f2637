//! biblatex's options: where each may be set, and the values of the document and of its entry types.

use ahash::AHashMap;

use super::xml::{comma_list, flag};
use crate::backend::biblatex::text::decompose;
use crate::engine::xml::XmlElement;

/// The places in a database where an option can be set.
#[derive(Clone, Copy)]
pub(crate) enum Scope {
    Entry,
    NameList,
    Name,
}

/// The options of one entry, list of names or name, in the order of their names.
#[derive(Clone, Debug, Default)]
pub(crate) struct LocalOptions(Vec<LocalOption>);

#[derive(Clone, Debug)]
struct LocalOption {
    name: String,
    /// For a boolean option, `true` or `false`. It is empty if something else was typed.
    value: String,
    /// Whether biblatex needs to be told of it.
    is_written: bool,
}

impl LocalOptions {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|option| option.name == name && !option.value.is_empty())
            .map(|option| option.value.as_str())
    }

    /// The names and values that go into the .bbl.
    pub(crate) fn written(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().filter(|option| option.is_written).map(|option| (&*option.name, &*option.value))
    }

    fn insert(&mut self, option: LocalOption) {
        match self.0.binary_search_by(|other| other.name.cmp(&option.name)) {
            Ok(at) => self.0[at] = option,
            Err(at) => self.0.insert(at, option),
        }
    }
}

pub(crate) fn is_true(value: &str) -> bool {
    !matches!(value, "" | "0" | "false")
}

struct Declaration {
    is_boolean: bool,
    is_written: bool,
    /// The options that it stands for: `maxnames` sets three, and `dataonly` five. Each has a value of its own,
    /// or takes this option's.
    stands_for: Vec<(String, Option<String>)>,
}

#[derive(Default)]
pub(crate) struct Options {
    /// What may be set at each [`Scope`].
    declared: [AHashMap<String, Declaration>; 3],
    global: AHashMap<String, String>,
    by_type: AHashMap<String, AHashMap<String, String>>,
}

impl Options {
    /// Adds an `<optionscope>`.
    pub(super) fn declare(&mut self, element: &XmlElement) {
        let scope = match element.attribute("type") {
            Some("ENTRY") => Scope::Entry,
            Some("NAMELIST") => Scope::NameList,
            Some("NAME") => Scope::Name,
            _ => return,
        };
        for option in element.all("option") {
            let target = |item: &str| match item.split_once('=') {
                Some((name, value)) => (name.to_owned(), Some(value.to_owned())),
                None => (item.to_owned(), None),
            };
            let declaration = Declaration {
                is_boolean: option.attribute("datatype").is_some_and(|it| it.eq_ignore_ascii_case("boolean")),
                is_written: flag(option, "backendout"),
                stands_for: comma_list(option.attribute("backendin").unwrap_or_default())
                    .map(target)
                    .collect(),
            };
            self.declared[scope as usize].insert(option.text.clone(), declaration);
        }
    }

    /// Declares an option that takes any text and stands for no other.
    pub(super) fn declare_plain(&mut self, scope: Scope, name: &str) {
        let declaration = Declaration { is_boolean: false, is_written: false, stands_for: Vec::new() };
        self.declared[scope as usize].insert(name.to_owned(), declaration);
    }

    /// Sets an option for a type, or with `None` for the document.
    pub(super) fn set(&mut self, entry_type: Option<&str>, name: &str, value: &str) {
        let values = match entry_type {
            None => &mut self.global,
            Some(name) => self.by_type.entry(name.to_lowercase()).or_default(),
        };
        values.insert(name.to_owned(), decompose(value).into_owned());
    }

    pub(crate) fn global(&self, name: &str) -> Option<&str> {
        self.global.get(name).map(String::as_str)
    }

    pub(crate) fn of_type(&self, entry_type: &str, name: &str) -> Option<&str> {
        self.by_type
            .get(entry_type)
            .and_then(|values| values.get(name))
            .or_else(|| self.global.get(name))
            .map(String::as_str)
    }

    pub(crate) fn is_declared(&self, scope: Scope, name: &str) -> bool {
        self.declared[scope as usize].contains_key(name)
    }

    /// Sets an option of an entry, a list of names or a name. One that cannot be set there is passed over.
    pub(crate) fn set_local(&self, scope: Scope, local: &mut LocalOptions, name: &str, value: &str) {
        let declared = &self.declared[scope as usize];
        let Some(declaration) = declared.get(name) else { return };
        let mut set = |name: &str, value: &str| {
            let Some(declaration) = declared.get(name) else { return };
            let value = match &*value.to_ascii_lowercase() {
                "1" | "true" if declaration.is_boolean => "true",
                "0" | "false" if declaration.is_boolean => "false",
                _ if declaration.is_boolean => "",
                _ => value,
            };
            local.insert(LocalOption {
                name: name.to_owned(),
                value: value.to_owned(),
                is_written: declaration.is_written,
            });
        };
        if declaration.stands_for.is_empty() {
            set(name, value);
        }
        for (target, own_value) in &declaration.stands_for {
            match own_value {
                None => set(target, value),
                Some(own_value) if is_true(value) => set(target, own_value),
                // `dataonly=false` turns its boolean options round, and leaves the others.
                Some(own_value) if declared.get(target).is_some_and(|it| it.is_boolean) => {
                    set(target, if is_true(own_value) { "false" } else { "true" });
                }
                Some(_) => {}
            }
        }
    }

    /// Sets the options of an entry from items such as `skipbib` and `useprefix=true`.
    pub(crate) fn set_for_entry<'a>(
        &self,
        local: &mut LocalOptions,
        items: impl IntoIterator<Item = &'a str>,
    ) {
        for item in items {
            let (name, value) = item.split_once('=').unwrap_or((item, ""));
            let value = value.trim();
            self.set_local(Scope::Entry, local, name.trim(), if value.is_empty() { "1" } else { value });
        }
    }
}
