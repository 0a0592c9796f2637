//! A list of names as nodes.

use std::ops::Range;

use smallvec::SmallVec;

use super::super::groups::{Group, Operator};
use super::super::markup::Markup;
use super::super::vocabulary::NAMES;
use super::parts::Parts;
use super::words::{self, Connector};
use crate::engine::tree::Name;
use crate::tex;

/// A name in one language; with its group, if it stands whole in one.
type Version<'a> = (Option<&'a Group>, Parts);

pub(in super::super) fn write(out: &mut Markup<'_>) {
    write_list(out, 0..out.value.text.len(), None, &mut None);
}

/// `separator` is what must come before the next name.
fn write_list<'a>(
    out: &mut Markup<'a>,
    range: Range<usize>,
    around: Option<&'a Group>,
    separator: &mut Option<Name>,
) {
    let value = out.value;
    for (connector, name) in words::names(value, range, true) {
        if connector == Connector::With {
            *separator = separator.map(|_| NAMES.with);
        }
        if separator.is_some() && &value.text[name.clone()] == "others" {
            out.empty_element(NAMES.and_others);
            continue;
        }
        let set = value.set_at(name.clone());
        let mut versions = SmallVec::<[Version<'_>; 1]>::new();
        match set.last().filter(|last| last.end == name.end) {
            None => versions.push((around, Parts::of(value, name, &mut out.messages))),
            Some(group) if group.operator == Operator::Foreign => {
                let content = value.trim(group.content.clone());
                crate::limits::with_stack(|| write_list(out, content, Some(group), separator));
                continue;
            }
            Some(_) => versions.extend(set.iter().map(|&group| (Some(group), alternative(out, group)))),
        }
        if let Some(separator) = separator.replace(NAMES.and) {
            out.empty_element(separator);
        }
        write_name(out, &versions);
    }
}

/// An alternative that holds a whole list cannot be taken apart, as the lists may differ in length.
fn alternative(out: &mut Markup<'_>, group: &Group) -> Parts {
    let content = out.value.trim(group.content.clone());
    if words::names(out.value, content.clone(), true).nth(1).is_some() {
        return Parts { organisation: content, ..Parts::default() };
    }
    Parts::of(out.value, content, &mut out.messages)
}

fn write_name(out: &mut Markup<'_>, versions: &[Version<'_>]) {
    let text = out.value.text;
    let (group, parts) = &versions[0];
    out.sink().start_element(NAMES.name);
    if let Some(group) = group.filter(|group| group.operator == Operator::Foreign) {
        out.sink().attribute(NAMES.language, group.language.name());
    }
    if let Some((_, parts)) = versions.iter().find(|(_, parts)| !parts.sorting_key.is_empty()) {
        out.sink().attribute(NAMES.sortingkey, &tex::plain_text(&text[parts.sorting_key.clone()]));
    }
    if versions.iter().any(|(_, parts)| !parts.organisation.is_empty()) {
        write_part(out, NAMES.othername, None, versions, |(group, parts)| match group {
            Some(group) if parts.organisation.is_empty() => group.content.clone(),
            _ => parts.organisation.clone(),
        });
    } else {
        let abbreviation = (versions.len() == 1).then(|| abbreviation(&text[parts.abbreviation.clone()]));
        out.sink().start_element(NAMES.personname);
        write_part(out, NAMES.first, abbreviation.flatten(), versions, |(_, parts)| parts.first.clone());
        write_part(out, NAMES.von, None, versions, |(_, parts)| parts.von.clone());
        write_part(out, NAMES.last, None, versions, |(_, parts)| parts.last.clone());
        write_part(out, NAMES.junior, None, versions, |(_, parts)| parts.junior.clone());
        out.sink().end_element();
    }
    out.sink().end_element();
}

fn abbreviation(typed: &str) -> Option<String> {
    (!typed.is_empty()).then(|| tex::plain_text(typed).into_owned())
}

fn write_part(
    out: &mut Markup<'_>,
    element: Name,
    abbreviation: Option<String>,
    versions: &[Version<'_>],
    part: impl Fn(&Version<'_>) -> Range<usize>,
) {
    if versions.iter().all(|version| part(version).is_empty()) {
        return;
    }
    out.sink().start_element(element);
    if let Some(abbreviation) = abbreviation {
        out.sink().attribute(NAMES.abbr, &abbreviation);
    }
    match versions[0].0 {
        None => out.write(part(&versions[0])),
        Some(first) => out.groups(versions.iter().filter_map(|it| Some((it.0?, part(it)))), first.operator),
    }
    out.sink().end_element();
}
