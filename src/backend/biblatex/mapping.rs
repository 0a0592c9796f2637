//! Runs the source maps on an entry, before its values are parsed.

use std::borrow::Cow;

use super::context::Context;
use super::control::{Action, Append, CitationTest, Map, NewValue, Section, Step, comma_list};
use super::pattern::Pattern;
use super::text::{compose, decompose};
use crate::bib::{EditableEntry, EditableField};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::Limit;

/// An entry that a map has made. No map runs on it.
pub(super) struct MadeEntry {
    pub(super) entry: EditableEntry,
    pub(super) is_nocited: bool,
}

/// Applies the maps to the entries of one section.
pub(super) struct Mapper<'a> {
    section: &'a Section,
    /// How many values `$MAPUNIQ` has had.
    unique_values: usize,
}

/// What an action says about the rest of its step.
enum Flow {
    Go,
    /// The step ends, and if it is final so does the map.
    Fail,
    /// The step ends.
    Skip,
    DropEntry,
}

/// One map at work on one entry.
struct Run<'a, 'c> {
    mapper: &'a mut Mapper<'c>,
    map: &'a Map,
    entry: &'a mut EditableEntry,
    made: &'a mut Vec<MadeEntry>,
    /// The position in `made` of the entry that the present step works on, if that is not `entry`.
    target: Option<usize>,
    /// `$MAPLOOP`.
    item: &'a str,
    /// What earlier steps have found.
    source_type: Option<String>,
    source_name: String,
    source_value: String,
    groups: Vec<String>,
}

impl<'c> Mapper<'c> {
    pub(super) fn new(section: &'c Section) -> Self {
        Mapper { section, unique_values: 0 }
    }

    /// Changes `entry`, which is from the file `source`, and returns the entries that were made from it.
    /// `None` if a map drops the entry.
    pub(super) fn apply(
        &mut self,
        entry: &mut EditableEntry,
        source: &str,
        context: &mut Context,
    ) -> Result<Option<Vec<MadeEntry>>, Diagnostic> {
        let mut made = Vec::new();
        for map in &context.control.maps {
            if !self.applies(map, &entry.entry_type, source) {
                continue;
            }
            let items = map.for_each.as_ref().map(|name| loop_items(name, entry, context));
            let mut run = Run {
                mapper: self,
                map,
                entry,
                made: &mut made,
                target: None,
                item: "",
                source_type: None,
                source_name: String::new(),
                source_value: String::new(),
                groups: Vec::new(),
            };
            let once = items.is_none().then_some("");
            for item in items.iter().flatten().map(String::as_str).chain(once) {
                run.item = item;
                if !run.take_steps(context)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(made))
    }

    fn applies(&self, map: &Map, entry_type: &str, source: &str) -> bool {
        let is_source = |name: &String| {
            source.strip_suffix(name).is_some_and(|it| it.is_empty() || it.ends_with(['/', '\\']))
        };
        map.section.is_none_or(|number| number == self.section.number)
            && (map.types.is_empty() || map.types.iter().any(|name| name == entry_type))
            && !map.excluded_types.iter().any(|name| name == entry_type)
            && (map.sources.is_empty() || map.sources.iter().any(is_source))
    }

    fn passes(&self, test: CitationTest, key: &str) -> bool {
        let citation = self.section.citations.get(key);
        let has_nocite_all = self.section.everything.as_ref().is_some_and(|all| all.is_nocite);
        match test {
            CitationTest::Named => citation.is_some(),
            CitationTest::Cited => citation.is_some_and(|it| !it.is_nocite),
            CitationTest::Nocited => citation.map_or(has_nocite_all, |it| it.is_nocite),
            CitationTest::AllNocited => has_nocite_all,
            CitationTest::OnlyByStar => !has_nocite_all || citation.is_none(),
        }
    }
}

/// The items of a `foreach`: the fields of a set, the items of a field, or else its own.
fn loop_items(name: &str, entry: &EditableEntry, context: &Context) -> Vec<String> {
    if let Some(set) = context.control.model.set(name) {
        return set.to_vec();
    }
    let list = entry.value(&name.to_lowercase()).filter(|value| !value.is_empty()).unwrap_or(name);
    comma_list(list).map(str::to_owned).collect()
}

impl Run<'_, '_> {
    /// Takes the map's steps once. Returns false if one drops the entry.
    fn take_steps(&mut self, context: &mut Context) -> Result<bool, Diagnostic> {
        for step in &self.map.steps {
            match self.take(step, context)? {
                Flow::DropEntry => return Ok(false),
                Flow::Fail if step.is_final => break,
                _ => {}
            }
        }
        Ok(true)
    }

    fn take(&mut self, step: &Step, context: &mut Context) -> Result<Flow, Diagnostic> {
        self.target = None;
        for action in &step.actions {
            match self.act(action, context)? {
                Flow::Go => {}
                other => return Ok(other),
            }
        }
        Ok(Flow::Go)
    }

    fn act(&mut self, action: &Action, context: &mut Context) -> Result<Flow, Diagnostic> {
        let go_if = |holds| if holds { Flow::Go } else { Flow::Fail };
        Ok(match action {
            Action::DropEntry => Flow::DropEntry,
            Action::NewEntry { key, entry_type, is_nocited } => {
                self.make(key, entry_type.as_deref(), *is_nocited, context)
            }
            Action::Target { key } => {
                let key = self.key(key);
                self.target = self.made.iter().rposition(|made| made.entry.key == key);
                match self.target {
                    Some(_) => Flow::Go,
                    None => self.warn(
                        format!("a source map works on the entry `{key}`, which no map has made"),
                        context,
                    ),
                }
            }
            Action::ChangeType { from, to } => go_if(self.change_type(from, to)),
            Action::RequireAbsent { field } => {
                let name = self.name(field);
                let is_absent = self.subject().field(&name).is_none();
                if is_absent {
                    self.source_name.clear();
                    self.source_value.clear();
                }
                go_if(is_absent)
            }
            Action::RequireCitation(test) => go_if(self.mapper.passes(*test, &self.entry.key)),
            Action::Source { field } => go_if(self.take_source(field)),
            Action::LookUp { pairs, ignores_case } => {
                let value = &self.source_value;
                let fits = |old: &String| {
                    old == value || (*ignores_case && old.to_lowercase() == value.to_lowercase())
                };
                if let Some((_, new)) = pairs.iter().rfind(|(old, _)| fits(old)) {
                    self.set_source(new.clone());
                }
                Flow::Go
            }
            Action::Replace { .. } | Action::Rename { .. } if self.source_name == "entrykey" => Flow::Skip,
            Action::Replace { pattern, replacement } => {
                let (own, replacement) = (self.own_pattern(pattern, false), self.expanded(replacement));
                let value = own.as_ref().unwrap_or(pattern).replace_all(&self.source_value, &replacement)?;
                self.set_source(decompose(&value).into_owned());
                Flow::Go
            }
            Action::Match { pattern, is_negated } => {
                let own = self.own_pattern(pattern, true);
                self.groups = match own {
                    Some(own) if !own.may_match(&self.source_value) => Vec::new(),
                    _ => own.as_ref().unwrap_or(pattern).captures(&self.source_value)?,
                };
                if *is_negated {
                    self.groups = Vec::from_iter(self.groups.is_empty().then(|| "1".to_owned()));
                }
                go_if(!self.groups.is_empty())
            }
            Action::Rename { to } => self.rename(to),
            Action::Delete { field } => {
                let name = self.name(field);
                self.subject().remove(&name);
                Flow::Go
            }
            Action::Set { field, value, append } => self.set(field, value, *append, context)?,
        })
    }

    /// The entry that the present step works on.
    fn subject(&mut self) -> &mut EditableEntry {
        match self.target {
            Some(at) => &mut self.made[at].entry,
            None => self.entry,
        }
    }

    fn warn(&self, message: String, context: &mut Context) -> Flow {
        context.tell(&self.entry.key, self.entry.span, Diagnostic::warning(Code::BcfMap, message));
        Flow::Skip
    }

    fn make(&mut self, key: &str, entry_type: Option<&str>, is_nocited: bool, context: &mut Context) -> Flow {
        let key = self.key(key);
        let entry = match entry_type.map(|name| self.name(name).into_owned()) {
            Some(name) if name.is_empty() => {
                return self.warn(format!("a source map gives the new entry `{key}` no type"), context);
            }
            Some(entry_type) => EditableEntry { key, entry_type, fields: Vec::new(), span: self.entry.span },
            None => EditableEntry { key, ..self.entry.clone() },
        };
        self.made.push(MadeEntry { entry, is_nocited });
        Flow::Go
    }

    fn change_type(&mut self, from: &str, to: &str) -> bool {
        let from = self.name(from);
        if self.subject().entry_type != from {
            return false;
        }
        self.subject().entry_type = self.name(to).into_owned();
        self.source_type = Some(from.into_owned());
        true
    }

    fn take_source(&mut self, field: &str) -> bool {
        let name = self.name(field);
        let subject = self.subject();
        let value = if name == "entrykey" {
            Some(decompose(&subject.key))
        } else {
            subject.value(&name).map(Cow::from)
        };
        let Some(value) = value.map(Cow::into_owned) else { return false };
        (self.source_name, self.source_value) = (name.into_owned(), value);
        true
    }

    /// Changes the source field. Later steps still see the value that it had.
    fn set_source(&mut self, value: String) {
        let name = self.source_name.clone();
        if let Some(field) = self.subject().field_mut(&name) {
            field.value = value;
        }
    }

    fn rename(&mut self, to: &str) -> Flow {
        let (from, to, overwrites) = (self.source_name.clone(), self.name(to), self.map.overwrites);
        let subject = self.subject();
        if subject.field(&to).is_some() && !overwrites {
            return Flow::Skip;
        }
        // A field that is renamed to its own name is lost, as in biber.
        if let Some(field) = subject.remove(&from).filter(|_| from != to) {
            let renamed = EditableField { name: to.into_owned(), ..field };
            match subject.field_mut(&renamed.name) {
                Some(existing) => *existing = renamed,
                None => subject.fields.push(renamed),
            }
        }
        Flow::Go
    }

    fn set(
        &mut self,
        field: &str,
        value: &NewValue,
        append: Append,
        context: &Context,
    ) -> Result<Flow, Diagnostic> {
        let name = self.name(field);
        if !self.map.overwrites && self.subject().field(&name).is_some() {
            return Ok(Flow::Fail);
        }
        let added = match value {
            NewValue::Text(text) => {
                let text = self.expanded(text);
                self.with_groups(&text, |group| group.into())
            }
            NewValue::SourceType => self.source_type.clone().unwrap_or_else(|| self.entry.entry_type.clone()),
            NewValue::SourceName => self.source_name.clone(),
            NewValue::SourceValue => self.source_value.clone(),
        };
        if !matches!(value, NewValue::Text(_)) && matches!(&*added, "" | "0") {
            return Ok(Flow::Skip);
        }
        let subject = self.subject();
        let value = match (append, subject.value(&name).unwrap_or_default()) {
            (Append::No, _) => added,
            (Append::Strictly, "") => String::new(),
            (_, old) => [old, &added].concat(),
        };
        let limits = context.control.limits;
        if value.len() > limits.get(Limit::Expansion) {
            return Err(limits
                .refusal(Limit::Expansion, "a source map makes too much text")
                .at(context.index.place(subject.span)));
        }
        subject.set(&name, value);
        Ok(Flow::Go)
    }

    /// `text` with the loop's variables filled in.
    fn expanded<'t>(&mut self, text: &'t str) -> Cow<'t, str> {
        if !text.contains('$') || !text.contains("$MAP") {
            return text.into();
        }
        let unique = |number| format!("mapuniq{number}");
        let text =
            text.replace("$MAPLOOP", self.item).replace("$MAPUNIQVAL", &unique(self.mapper.unique_values));
        self.mapper.unique_values += usize::from(text.contains("$MAPUNIQ"));
        text.replace("$MAPUNIQ", &unique(self.mapper.unique_values)).into()
    }

    /// The name of a field or a type.
    fn name<'t>(&mut self, text: &'t str) -> Cow<'t, str> {
        let is_plain = text.bytes().all(|byte| byte.is_ascii_lowercase());
        if is_plain { text.into() } else { self.expanded(text).to_lowercase().into() }
    }

    fn key(&mut self, text: &str) -> String {
        let text = self.expanded(text);
        compose(&self.with_groups(&text, |group| group.into())).into_owned()
    }

    /// `text` with `$1` to `$9` filled in from the latest match. `\$1` stays.
    fn with_groups(&self, text: &str, written: impl Fn(&str) -> Cow<str>) -> String {
        let mut pieces = text.split('$');
        let mut out = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.chars().next().and_then(|digit| digit.to_digit(10)).filter(|_| !out.ends_with('\\')) {
                Some(number) => {
                    let group = (number as usize).checked_sub(1).and_then(|at| self.groups.get(at));
                    out.extend([&*written(group.map_or("", String::as_str)), &piece[1..]]);
                }
                None => out.extend(["$", piece]),
            }
        }
        out
    }

    /// The pattern with its variables filled in. `None` if it has none.
    fn own_pattern(&mut self, pattern: &Pattern, takes_groups: bool) -> Option<Pattern> {
        let expanded = self.expanded(&pattern.source);
        let source = if takes_groups && expanded.contains('$') {
            self.with_groups(&expanded, |it| it.into()).into()
        } else {
            expanded.clone()
        };
        if source == pattern.source {
            return None;
        }
        // A group's text counts as a pattern, as in biber. Where that would stop biber, it is taken as text.
        let as_text = || pattern.with_source(&self.with_groups(&expanded, fancy_regex::escape));
        let serves = |own: &Pattern| (takes_groups && !own.may_match(&self.source_value)) || own.is_valid();
        Some(Some(pattern.with_source(&source)).filter(serves).unwrap_or_else(as_text))
    }
}
