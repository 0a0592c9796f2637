//! A list of names as nodes. The versions of a name in several languages share one `name` element, and each of its
//! parts holds a group for each language.

use std::ops::Range;

use super::text::{NodeWriter, write_empty_element};
use crate::backend::nbst::tree_names::NAMES;
use crate::engine::tree::Name;
use crate::field::GroupOperator;
use crate::field::names::{
    ListedName, NameListItem, NameVersion, for_each_name, has_vietnamese_family_name, unknown_key_warnings,
};
use crate::field::split::Connector;
use crate::tex;

pub(super) fn write_names(out: &mut NodeWriter<'_, '_>) {
    for_each_name(out.value, |item| match item {
        NameListItem::Name(name) => write_listed_name(out, &name),
        NameListItem::Others => write_empty_element(out, NAMES.and_others),
    });
}

fn write_listed_name(out: &mut NodeWriter<'_, '_>, name: &ListedName<'_>) {
    for version in name.versions.iter().filter(|version| !version.parts.other_keys.is_empty()) {
        out.messages.extend(unknown_key_warnings(out.value, &version.parts));
    }
    match name.connector {
        Some(Connector::And) => write_empty_element(out, NAMES.and),
        Some(Connector::With) => write_empty_element(out, NAMES.with),
        None => {}
    }
    write_name(out, name.versions);
}

fn write_name(out: &mut NodeWriter<'_, '_>, versions: &[NameVersion<'_>]) {
    let text = out.value.text;
    out.sink().start_element(NAMES.name);
    if let Some(group) = versions[0].group.filter(|group| group.operator == GroupOperator::Foreign) {
        out.sink().attribute(NAMES.language, group.language.name());
    }
    if let Some(key) = versions.iter().map(|version| &version.parts.sorting_key).find(|key| !key.is_empty()) {
        out.sink().attribute(NAMES.sortingkey, &tex::plain_text(&text[key.clone()]));
    }
    if versions.iter().any(|version| !version.parts.organisation.is_empty()) {
        write_part(out, NAMES.othername, "", versions, |version| match version.group {
            Some(group) if version.parts.organisation.is_empty() => group.content.clone(),
            _ => version.parts.organisation.clone(),
        });
    } else {
        // An attribute cannot hold alternatives.
        let initials = if let [only] = versions { &text[only.parts.given_initials.clone()] } else { "" };
        out.sink().start_element(NAMES.personname);
        if has_vietnamese_family_name(out.value, &versions[0].parts) {
            out.sink().attribute(NAMES.origin, "vietnamese");
        }
        write_part(out, NAMES.first, initials, versions, |version| version.parts.given.clone());
        write_part(out, NAMES.von, "", versions, |version| version.parts.prefix.clone());
        write_part(out, NAMES.last, "", versions, |version| version.parts.family.clone());
        write_part(out, NAMES.junior, "", versions, |version| version.parts.suffix.clone());
        out.sink().end_element();
    }
    out.sink().end_element();
}

/// Writes the part that `part` picks from each version, unless it is empty in all. `initials` may be empty.
fn write_part(
    out: &mut NodeWriter<'_, '_>,
    element: Name,
    initials: &str,
    versions: &[NameVersion<'_>],
    part: impl Fn(&NameVersion<'_>) -> Range<usize>,
) {
    if versions.iter().all(|version| part(version).is_empty()) {
        return;
    }
    out.sink().start_element(element);
    if !initials.is_empty() {
        out.sink().attribute(NAMES.abbr, &tex::plain_text(initials));
    }
    match versions[0].group {
        None => out.write(part(&versions[0])),
        Some(first) => {
            let groups = versions.iter().filter_map(|version| Some((version.group?, part(version))));
            out.groups(groups, first.operator);
        }
    }
    out.sink().end_element();
}
