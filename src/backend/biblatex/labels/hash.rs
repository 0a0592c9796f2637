//! The hashes of names. Documents quote them, so they are exactly biber's.

use ahash::AHashMap;
use md5::{Digest, Md5};

use super::ladder::{Detail, Rung};
use super::visible::ShownNames;
use super::work::Work;
use crate::backend::biblatex::control::{Disambiguation, TemplateNames, is_true};
use crate::backend::biblatex::entry::{Name, NameList};
use crate::backend::biblatex::text::for_hash;
use crate::backend::biblatex::version::Version;
use crate::diagnostic::Diagnostic;

const TEMPLATE_OPTION: &str = "namehashtemplatename";
const USUAL_LENGTH: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HashKind {
    /// Of the names that a citation shows.
    Citation,
    /// Of the names that the bibliography shows.
    Bibliography,
    Full,
    /// Of all names with all their parts, whatever the template and their ids say.
    Raw,
}

/// A list's hash of each [`HashKind`]. The raw one came with version 3.11.
#[derive(Clone, Copy)]
pub(crate) struct ListHashes {
    pub(crate) citation: Hash,
    pub(crate) bibliography: Hash,
    pub(crate) full: Hash,
    pub(crate) raw: Option<Hash>,
}

pub(crate) struct NameHasher<'a> {
    templates: &'a TemplateNames,
    names: &'a ShownNames,
    /// Most of an entry's hashes are of the same text, and names recur.
    known: AHashMap<String, Hash>,
}

/// An MD5 sum in hexadecimal.
#[derive(Clone, Copy)]
pub(crate) struct Hash([u8; 32]);

impl Hash {
    fn of(text: &str) -> Self {
        let sum = Md5::digest(for_hash(text));
        let digit = |at: usize| if at.is_multiple_of(2) { sum[at / 2] >> 4 } else { sum[at / 2] & 15 };
        Hash(std::array::from_fn(|at| b"0123456789abcdef"[usize::from(digit(at))]))
    }

    pub(crate) fn as_str(&self) -> &str {
        std::str::from_utf8(&self.0).expect("digits are ASCII")
    }
}

impl<'a> NameHasher<'a> {
    pub(super) fn new(templates: &'a TemplateNames, names: &'a ShownNames) -> Self {
        NameHasher { templates, names, known: AHashMap::new() }
    }

    pub(crate) fn of_text(&mut self, text: &str) -> Hash {
        self.known
            .get(text)
            .copied()
            .unwrap_or_else(|| *self.known.entry(text.to_owned()).or_insert(Hash::of(text)))
    }

    pub(crate) fn of_name(&mut self, work: &Work, list: &NameList, name: &Name) -> Hash {
        self.of_text(&self.name_text(work, list, name))
    }

    pub(crate) fn of_list(&mut self, work: &Work, list: &NameList) -> Result<ListHashes, Diagnostic> {
        let full = self.of_text(&self.list_text(work, list, HashKind::Full)?);
        let (visible, has_removals) =
            (self.names.visible[list.id], !work.control.removals.for_uniqueness.is_empty());
        let mut of_first = |count: usize, kind: HashKind| {
            let is_whole = count == list.names.len() && !list.has_more && !has_removals;
            if is_whole { Ok(full) } else { self.list_text(work, list, kind).map(|text| self.of_text(&text)) }
        };
        let citation = of_first(visible.citation, HashKind::Citation)?;
        let bibliography = of_first(visible.bibliography, HashKind::Bibliography)?;
        let raw = (work.control.version >= Version::V3_11).then(|| self.list_text(work, list, HashKind::Raw));
        Ok(ListHashes { citation, bibliography, full, raw: raw.transpose()?.map(|text| self.of_text(&text)) })
    }

    pub(super) fn name_text(&self, work: &Work, list: &NameList, name: &Name) -> String {
        let own = name.options.get(TEMPLATE_OPTION).or(list.options.get(TEMPLATE_OPTION));
        let mut text = String::with_capacity(USUAL_LENGTH);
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
        let (mut text, removal) =
            (String::with_capacity(USUAL_LENGTH), &work.control.removals.for_uniqueness);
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
        let mut text = String::with_capacity(USUAL_LENGTH);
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
                        text.push_str(part.initials.joined())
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
            Some(rule) if rule.has_only_initials => out.push_str(part.initials.joined()),
            Some(_) => out.push_str(&part.text),
            None => {}
        }
    }
}
