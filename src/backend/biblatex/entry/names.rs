//! Lists of names, as biblatex gets them: each part with its ties and its initials.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::initials::{Initials, initials, printed_length, tied};
use super::xdata::XdataReference;
use crate::backend::biblatex::control::{Control, FieldId, LocalOptions, NamePartId, Scope};
use crate::backend::biblatex::text::{clusters, is_word, single_spaced};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::{Code, Diagnostic};
use crate::field::names::{NameParts, NameRules, in_bibtex_form, parse_name};
use crate::field::split::{ListSyntax, list_items, split};
use crate::field::{FieldText, enclosing_braces};

#[derive(Clone, Debug)]
pub(crate) struct NameList {
    /// Its number in the section. Entries that inherit a list share it, and with it what is known of its uniqueness.
    pub(crate) id: usize,
    /// The field that it was typed in.
    pub(crate) field: FieldId,
    pub(crate) names: Vec<Name>,
    /// Whether it ends with `and others`.
    pub(crate) has_more: bool,
    pub(crate) options: LocalOptions,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Name {
    /// In the order of the data model.
    pub(crate) parts: Vec<NamePart>,
    pub(crate) options: LocalOptions,
    /// What is hashed in place of the parts: `id=…`.
    pub(crate) hash_id: Option<String>,
    /// Where the name is to come from, if it has no parts of its own.
    pub(crate) xdata: Option<Box<XdataReference>>,
}

#[derive(Clone, Debug)]
pub(crate) struct NamePart {
    pub(crate) id: NamePartId,
    pub(crate) text: String,
    /// Whether it was typed in braces, which `text` lacks.
    pub(crate) is_braced: bool,
    pub(crate) initials: Initials,
}

impl Name {
    pub(crate) fn part(&self, id: NamePartId) -> Option<&NamePart> {
        self.parts.iter().find(|part| part.id == id)
    }
}

impl NameList {
    /// Each name with the value of an option. `outer` is the entry's value. As in biber, a name's own value holds for
    /// the names after it too.
    pub(crate) fn with_option<'a>(
        &'a self,
        option: &'a str,
        outer: &'a str,
    ) -> impl Iterator<Item = (&'a Name, &'a str)> {
        let mut value = self.options.get(option).unwrap_or(outer);
        self.names.iter().map(move |name| {
            value = name.options.get(option).unwrap_or(value);
            (name, value)
        })
    }
}

/// For each part, the greatest length of its text and of its initials in a section. Sort keys are padded to these.
#[derive(Default)]
pub(crate) struct PartWidths(Vec<[usize; 2]>);

impl PartWidths {
    pub(crate) fn of(&self, part: NamePartId, has_only_initials: bool) -> usize {
        self.0.get(part).map_or(0, |widths| widths[usize::from(has_only_initials)])
    }

    fn note(&mut self, part: &NamePart) {
        self.0.resize(self.0.len().max(part.id + 1), [0; 2]);
        let [text, initials] = &mut self.0[part.id];
        *text = part.text.chars().count().max(*text);
        *initials = part.initials.joined().chars().count().max(*initials);
    }
}

pub(crate) struct NameReader<'a> {
    pub(crate) control: &'a Control,
    pub(crate) classic: bool,
    pub(crate) widths: &'a mut PartWidths,
    /// The faults of the names read so far. They have no places yet.
    pub(crate) messages: Vec<Diagnostic>,
}

impl NameReader<'_> {
    /// The list that `value` holds. `None` if a name is so faulty that its entry must be left out.
    pub(super) fn list(
        &mut self,
        value: &str,
        field: FieldId,
        id: usize,
    ) -> Result<Option<NameList>, Diagnostic> {
        let syntax = &self.control.settings.syntax;
        let mut list = NameList {
            id,
            field,
            names: Vec::with_capacity(1),
            has_more: false,
            options: LocalOptions::default(),
        };
        let text = FieldText::with_only_braces(value);
        let words = ListSyntax { and: &syntax.between_names, ..ListSyntax::BIBTEX };
        for typed in list_items(&text, text.whole(), words).map(|(_, range)| &value[range]) {
            if let Some(reference) = XdataReference::parse(typed, syntax) {
                list.names.push(Name { xdata: Some(Box::new(reference)), ..Name::default() });
            } else if let Some((option, value)) = self.list_option(typed) {
                self.control.options.set_local(Scope::NameList, &mut list.options, &option, value);
            } else if typed.is_empty() {
                let loss = if self.classic { ", so the entry is left out" } else { "" };
                let message = format!("`{}` comes twice in a row{loss}", syntax.between_names);
                self.messages.push(Diagnostic::warning(Code::BibName, message));
                if self.classic {
                    return Ok(None);
                }
            } else {
                let Some(name) = self.name(typed)? else { return Ok(None) };
                match &name.parts[..] {
                    [only] if only.text.eq_ignore_ascii_case(&syntax.others) => list.has_more = true,
                    _ => list.names.push(name),
                }
            }
        }
        Ok(Some(list))
    }

    /// An option that stands among the names, such as `useprefix=true`.
    fn list_option<'t>(&self, typed: &'t str) -> Option<(String, &'t str)> {
        let (name, value) = typed.rsplit_once(&self.control.settings.syntax.after_key)?;
        let (name, value) = (name.trim_end().to_lowercase(), value.trim_start());
        let is_option = !value.contains(' ') && self.control.options.is_declared(Scope::NameList, &name);
        is_option.then_some((name, if value.is_empty() { "1" } else { value }))
    }

    /// One name. `None` if it has too many commas.
    pub(crate) fn name(&mut self, typed: &str) -> Result<Option<Name>, Diagnostic> {
        let rewritten = match !self.classic && typed.contains("=>") {
            true => in_bibtex_form(&FieldText::scan(typed, true, &self.control.limits)?),
            false => None,
        };
        let typed = rewritten.as_deref().unwrap_or(typed);
        let name = if self.has_keys(typed) { Some(self.keyed(typed)?) } else { self.positional(typed)? };
        name.iter().flat_map(|name| &name.parts).for_each(|part| self.widths.note(part));
        Ok(name)
    }

    fn has_keys(&self, typed: &str) -> bool {
        let syntax = &self.control.settings.syntax;
        let follows_part = |at: usize| {
            self.control.model.name_parts.iter().any(|part| typed[..at].trim_end().ends_with(part))
        };
        syntax.has_keyed_names && typed.match_indices(&syntax.after_key).any(|(at, _)| follows_part(at))
    }

    fn positional(&mut self, typed: &str) -> Result<Option<Name>, Diagnostic> {
        let is_braced = typed.starts_with('{') && typed.ends_with('}');
        if !is_braced && (typed.matches(',').count() > 2 || typed.contains(",,")) {
            let message = format!("the name `{typed}` has too many commas, so the entry is left out");
            let hint = "put `and` between names, and braces around the name of an organisation";
            self.messages.push(Diagnostic::error(Code::BibName, message).with_hint(hint));
            return Ok(None);
        }
        let tidy = self.tidied(typed);
        let text = FieldText::with_only_braces(&tidy);
        let parts = parse_name(&text, text.whole(), NameRules::Biber { key_separator: None });
        let NameParts { given, prefix, family, suffix, .. } = parts;
        let ranges = [("family", family), ("given", given), ("prefix", prefix), ("suffix", suffix)];
        let count = ranges.iter().filter(|(_, range)| !range.is_empty()).count();
        let mut name = Name { parts: Vec::with_capacity(count), ..Name::default() };
        for (id, part) in self.control.model.name_parts.iter().enumerate() {
            let Some((_, range)) = ranges.iter().find(|(known, range)| known == part && !range.is_empty())
            else {
                continue;
            };
            let words = split(&text, range.clone(), |byte| matches!(byte, b' ' | b','))
                .filter(|word| !word.is_empty());
            let joined = tied(&words.map(|word| &tidy[word]).collect::<SmallVec<[_; 4]>>(), printed_length);
            let inside = self.inside_braces(&joined);
            let initials = self.initials(&joined, inside.is_some(), true)?;
            let (is_braced, text) = (inside.is_some(), inside.map(str::to_owned).unwrap_or(joined));
            name.parts.extend((!matches!(&*text, "" | "0")).then_some(NamePart {
                id,
                text,
                is_braced,
                initials,
            }));
        }
        Ok(Some(name))
    }

    /// A name with plain single spaces, and with one pair of braces where it has more around it.
    fn tidied<'t>(&self, typed: &'t str) -> Cow<'t, str> {
        let mut text = single_spaced(typed, char::is_whitespace);
        if text.contains("\\ ") {
            text = text.replace("\\ ", " ").into();
        }
        let inside = text.trim_start_matches('{').trim_end_matches('}');
        if text.starts_with("{{")
            && text.ends_with("}}")
            && !inside.is_empty()
            && !inside.contains(['{', '}'])
        {
            text = format!("{{{inside}}}").into();
        }
        if self.control.settings.separates_initials {
            let pieces: Vec<&str> = text.split('.').collect();
            let spaced = pieces.windows(2).flat_map(|pair| {
                [if pair[0].ends_with(is_word) && pair[1].starts_with(is_word) { ". " } else { "." }, pair[1]]
            });
            text = [pieces[0]].into_iter().chain(spaced).collect::<String>().into();
        }
        text
    }

    fn inside_braces<'t>(&self, text: &'t str) -> Option<&'t str> {
        inside_braces(text, self.control.version)
    }

    fn initials(&self, part: &str, is_one_word: bool, heeds_braces: bool) -> Result<Initials, Diagnostic> {
        let part: Cow<str> = if is_one_word { part.replace(' ', "_").into() } else { part.into() };
        Ok(initials(&self.control.removals.for_initials.apply(&part, None)?, heeds_braces))
    }

    fn keyed(&mut self, typed: &str) -> Result<Name, Diagnostic> {
        let (control, text) = (self.control, FieldText::with_only_braces(typed));
        let parts = parse_name(
            &text,
            text.whole(),
            NameRules::Biber { key_separator: Some(&control.settings.syntax.after_key) },
        );
        let mut name = Name::default();
        for (id, key) in control.model.name_parts.iter().enumerate() {
            let Some(value) = parts.get(&text, key) else { continue };
            let inside = self.inside_braces(value);
            let words = || tied(&value.split_whitespace().collect::<Vec<_>>(), |word| clusters(word).count());
            let joined = inside.map_or_else(words, str::to_owned);
            let initials = match parts.get(&text, &format!("{key}-i")) {
                Some(typed) => typed_initials(typed),
                None => self.initials(&joined, inside.is_some(), false)?,
            };
            name.parts.push(NamePart { id, text: joined, is_braced: false, initials });
        }
        for keyed in &parts.other_keys {
            let (key, value) = (typed[keyed.key.clone()].to_lowercase(), &typed[keyed.text.clone()]);
            if control.options.is_declared(Scope::Name, &key) {
                control.options.set_local(Scope::Name, &mut name.options, &key, value);
            } else if key == "id" && control.version >= Version::V3_11 {
                name.hash_id = Some(value.to_owned());
            } else if control.model.name_part(key.trim_end_matches("-i")).is_none() {
                let message = format!("a name has no part called `{key}`, so its text is left out");
                let known = control.model.name_parts.iter().map(String::as_str);
                self.messages.push(Diagnostic::warning(Code::BibNamePart, message).with_nearest(&key, known));
            }
        }
        Ok(name)
    }
}

/// What is in the one pair of braces around `text`, if it has such a pair and that is not empty.
pub(super) fn inside_braces(text: &str, version: Version) -> Option<&str> {
    let inside = text.strip_prefix('{')?.strip_suffix('}').filter(|inside| !inside.is_empty())?;
    // biber 2.17 took any two groups in a row for a sign that the outer braces are no pair.
    let has_two_groups = || text.split('}').skip(1).any(|after| after.trim_start().starts_with('{'));
    let is_pair = if version == Version::V3_8 { !has_two_groups() } else { enclosing_braces(text) > 0 };
    is_pair.then_some(inside)
}

/// The initials of `given-i=JP`. Braces keep letters together, as in `{Ph}`.
fn typed_initials(text: &str) -> Initials {
    let (mut found, mut group) = (Initials::default(), None);
    for letter in clusters(text) {
        match (letter, &mut group) {
            ("{", _) => group = Some(String::new()),
            ("}", _) => group.take().iter().for_each(|group| found.push(group)),
            (_, Some(group)) => group.push_str(letter),
            (_, None) => found.push(letter),
        }
    }
    found
}
