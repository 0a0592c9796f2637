//! The hashes of names. Documents quote them, so they are exactly biber's.

use md5::{Digest, Md5};

use super::ladder::{Detail, Rung};
use super::visible::ShownNames;
use super::work::Work;
use crate::backend::biblatex::control::{Disambiguation, TemplateNames, is_true};
use crate::backend::biblatex::entry::{Name, NameList};
use crate::backend::biblatex::text::for_hash;
use crate::diagnostic::Diagnostic;

const TEMPLATE_OPTION: &str = "namehashtemplatename";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum HashKind {
    /// Of the names that a citation shows.
    Citation,
    /// Of the names that the bibliography shows.
    Bibliography,
    Full,
    /// Of all names with all their parts, whatever the template and their ids say.
    Raw,
}

pub(crate) struct NameHasher<'a> {
    templates: &'a TemplateNames,
    names: &'a ShownNames,
    /// The latest text and its hash. Most of an entry's hashes are of the same text.
    latest: (String, String),
}

impl<'a> NameHasher<'a> {
    pub(super) fn new(templates: &'a TemplateNames, names: &'a ShownNames) -> Self {
        NameHasher { templates, names, latest: Default::default() }
    }

    /// The hash of any text, in hexadecimal.
    pub(crate) fn of_text(&mut self, text: String) -> &str {
        if text != self.latest.0 || self.latest.1.is_empty() {
            let digits = |byte: u8| {
                [byte >> 4, byte & 15].map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)]))
            };
            self.latest.1.clear();
            self.latest.1.extend(Md5::digest(for_hash(&text)).into_iter().flat_map(digits));
            self.latest.0 = text;
        }
        &self.latest.1
    }

    pub(crate) fn of_name(&mut self, work: &Work, list: &NameList, name: &Name) -> &str {
        self.of_text(self.name_text(work, list, name))
    }

    pub(crate) fn of_list(
        &mut self,
        work: &Work,
        list: &NameList,
        kind: HashKind,
    ) -> Result<&str, Diagnostic> {
        Ok(self.of_text(self.list_text(work, list, kind)?))
    }

    pub(super) fn name_text(&self, work: &Work, list: &NameList, name: &Name) -> String {
        let own = name.options.get(TEMPLATE_OPTION).or(list.options.get(TEMPLATE_OPTION));
        let mut text = String::new();
        write_name(
            work,
            name,
            own.unwrap_or(work.template(TEMPLATE_OPTION, &self.templates.name_hash)),
            &mut text,
        );
        text
    }

    pub(super) fn list_text(
        &self,
        work: &Work,
        list: &NameList,
        kind: HashKind,
    ) -> Result<String, Diagnostic> {
        let (count, marks_others) = match kind {
            HashKind::Citation => (self.names.visible[list.id].citation, hashes_others(work, list)),
            HashKind::Bibliography => (self.names.visible[list.id].bibliography, hashes_others(work, list)),
            HashKind::Full | HashKind::Raw => (list.names.len(), true),
        };
        let (mut text, removal) = (String::new(), &work.control.removals.for_uniqueness);
        for (name, template) in list
            .with_option(TEMPLATE_OPTION, work.template(TEMPLATE_OPTION, &self.templates.name_hash))
            .take(count)
        {
            let start = text.len();
            match kind {
                HashKind::Raw => text.extend(name.parts.iter().map(|part| &*part.text)),
                _ => write_name(work, name, template, &mut text),
            }
            if matches!(kind, HashKind::Full | HashKind::Raw) && !removal.is_empty() {
                let written = text.split_off(start);
                text.push_str(&removal.apply(&written, Some(list.field))?);
            }
        }
        text.extend((marks_others && (count < list.names.len() || list.has_more)).then_some('+'));
        Ok(text)
    }

    /// The text of the names as a citation shows them, with as much of each as `uniquename` adds.
    pub(super) fn text_as_cited(&self, work: &Work, list: &NameList) -> String {
        const OPTION: &str = "uniquenametemplatename";
        let (count, shown) = (self.names.visible[list.id].citation, &self.names.uniqueness[list.id].shown);
        let names = list.with_option(OPTION, work.template(OPTION, &self.templates.unique_name)).take(count);
        let mut text = String::new();
        for (at, (name, template)) in names.enumerate() {
            for rule in work
                .control
                .names
                .unique
                .parts(template)
                .iter()
                .filter(|it| it.disambiguation != Some(Disambiguation::None))
            {
                match (name.part(rule.part), shown.get(at).copied().flatten()) {
                    (Some(part), _) if rule.is_base => text.push_str(&part.text),
                    (Some(part), Some(Rung::Part(_, Detail::Initials))) => {
                        text.extend(part.initials.iter().map(String::as_str))
                    }
                    (Some(part), Some(Rung::Part(..))) => text.push_str(&part.text),
                    _ => {}
                }
            }
        }
        text.extend(
            (hashes_others(work, list) && (count < list.names.len() || list.has_more)).then_some('+'),
        );
        for_hash(&text)
    }
}

fn hashes_others(work: &Work, list: &NameList) -> bool {
    list.options.get("nohashothers").map_or(work.rules.hashes_others, |value| !is_true(value))
}

/// Writes the parts that `template` names. They come in the order of the data model, not of the template.
fn write_name(work: &Work, name: &Name, template: &str, out: &mut String) {
    if let Some(id) = &name.hash_id {
        return out.push_str(id);
    }
    let rules = work.control.names.hash.parts(template);
    for part in &name.parts {
        match rules.iter().find(|rule| rule.part == part.id) {
            Some(rule) if rule.has_only_initials => out.extend(part.initials.iter().map(String::as_str)),
            Some(_) => out.push_str(&part.text),
            None => {}
        }
    }
}
