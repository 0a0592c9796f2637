//! Lists of names.

use serde_json::{Value, json};

use super::text::text_of;
use crate::backend::csl::markup::{Reader, rich};

#[derive(Default)]
struct Person {
    given: String,
    dropping_particle: String,
    particle: String,
    family: String,
    suffix: String,
}

/// Names as a note has them: `Berg || Ada`, or an organisation's.
pub(super) fn names_in_note(lines: &[&str]) -> Value {
    let name = |line: &&str| match line.split_once("||") {
        Some((family, given)) => json!({"family": family, "given": given}),
        None => json!({"literal": line}),
    };
    lines.iter().map(name).collect()
}

/// The field for a list of names. With `marks_particles`, a particle that stays with the family name is in braces.
pub(super) fn write_names(list: &Value, marks_particles: bool) -> Option<String> {
    let names = list.as_array().map_or(std::slice::from_ref(list), Vec::as_slice);
    let mut written =
        names.iter().map(|name| write_name(name, marks_particles)).collect::<Option<Vec<_>>>()?;
    written.retain(|name| !name.is_empty());
    Some(written.join(" and "))
}

fn write_name(name: &Value, marks_particles: bool) -> Option<String> {
    let organisation =
        |name: &str| if name.is_empty() { String::new() } else { format!("org => {}", tex_of(name)) };
    let Some(members) = name.as_object() else { return Some(organisation(name.as_str()?.trim())) };
    let part = |key| members.get(key).and_then(text_of).unwrap_or_default();
    let mut person = Person {
        given: part("given"),
        dropping_particle: part("dropping-particle"),
        particle: part("non-dropping-particle"),
        family: part("family"),
        suffix: part("suffix"),
    };
    if let Some(literal) = [part("literal"), part("name")].iter().find(|literal| !literal.is_empty()) {
        return Some(organisation(literal));
    } else if person.family.is_empty()
        || person.given.is_empty() && person.particle.is_empty() && person.suffix.is_empty()
    {
        return Some(organisation(&(person.family + &person.given)));
    }
    if !matches!(members.get("parse-names"), Some(Value::Bool(false))) {
        person.find_particles();
    }
    let particle = match tex_of(&person.particle) {
        particle if marks_particles && !particle.is_empty() => format!("{{{particle}}}"),
        particle => particle,
    };
    let comma = if marks_particles && members.get("comma-suffix").is_some_and(is_true) { "{,} " } else { "" };
    let parts = [
        ("first", tex_of(&person.given)),
        ("von", format!("{} {particle}", tex_of(&person.dropping_particle)).trim().to_owned()),
        ("last", tex_of(&person.family)),
        (
            "junior",
            if person.suffix.is_empty() {
                String::new()
            } else {
                format!("{comma}{}", tex_of(&person.suffix))
            },
        ),
    ];
    let keyed = parts.iter().filter(|part| !part.1.is_empty()).map(|(key, text)| format!("{key} => {text}"));
    Some(keyed.collect::<Vec<_>>().join(", "))
}

pub(super) fn is_true(value: &Value) -> bool {
    !matches!(value.to_string().trim_matches('"'), "false" | "0" | "" | "null")
}

/// A part of a name, in which nothing can be taken for the syntax of a list of names.
fn tex_of(part: &str) -> String {
    let tex = rich(part, Reader::Database).replace(',', "{,}").replace('=', "{=}").replace(';', "{;}");
    let is_connector = |word: &str| ["and", "with", "others"].iter().any(|it| word.eq_ignore_ascii_case(it));
    let words =
        tex.split(' ').map(|word| if is_connector(word) { format!("{{{word}}}") } else { word.to_owned() });
    words.collect::<Vec<_>>().join(" ")
}

fn starts_small(word: &str) -> bool {
    word.trim_start_matches(['\'', '’']).starts_with(char::is_lowercase)
}

impl Person {
    /// Zotero has two boxes for a name. Words in lower case before the family name or after the given names are
    /// particles, and a suffix follows a comma. Quotation marks keep a family name whole.
    fn find_particles(&mut self) {
        if let Some(whole) = self.family.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
            self.family = whole.to_owned();
        } else if self.particle.is_empty() {
            let mut rest = self.family.as_str();
            while starts_small(rest)
                && let Some((at, joint)) =
                    rest.char_indices().skip(1).find(|(_, it)| matches!(it, ' ' | '-' | '\'' | '’'))
                && at + joint.len_utf8() < rest.len()
            {
                rest = rest[at + joint.len_utf8()..].trim_start();
            }
            let family = self.family.split_off(self.family.len() - rest.len());
            self.particle = std::mem::replace(&mut self.family, family).trim_end().to_owned();
        }
        if let Some((given, suffix)) = self.given.split_once(',').filter(|_| self.suffix.is_empty()) {
            (self.given, self.suffix) =
                (given.trim().to_owned(), suffix.trim_start_matches('!').trim().to_owned());
        }
        if self.dropping_particle.is_empty() {
            let mut rest = self.given.as_str();
            while let Some((before, _)) = rest.rsplit_once(' ').filter(|(_, word)| starts_small(word)) {
                rest = before;
            }
            self.dropping_particle = self.given.split_off(rest.len()).trim_start().to_owned();
        }
    }
}
