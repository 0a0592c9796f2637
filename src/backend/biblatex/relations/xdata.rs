//! `@xdata` entries, of which others take all fields, one field, or one item of a list.

use std::rc::Rc;

use super::inherited::{copy_field, copy_other_fields, is_year_division, parents_first};
use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::{Control, FieldId};
use crate::backend::biblatex::entry::{
    Annotation, Entries, Entry, EntryId, Field, NameList, Value, XdataReference,
};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::{Code, Diagnostic};

pub(super) fn resolve(entries: &mut Entries, context: &mut Context) {
    let control = context.control;
    let whole = control.model.known.xdata;
    let parents = |entry: &Entry| {
        let parts = entry.fields().iter().filter(|_| entry.has_xdata_parts).flat_map(|field| {
            references_in(&field.value, control)
                .into_iter()
                .flatten()
                .map(|reference| (field.id, reference.key))
        });
        let keys = entry.items(whole).iter().map(|key| (whole, key.clone())).chain(parts);
        keys.filter_map(|(field, key)| Some((field, container(&key, entries).ok()?))).collect()
    };
    let takers = entries.ids().filter(|&id| {
        entries[id].entry_type != "xdata" && (entries[id].has(whole) || entries[id].has_xdata_parts)
    });
    for id in parents_first(takers, entries, context, parents) {
        if entries[id].has_xdata_parts {
            entries[id].fields().to_vec().iter().for_each(|field| take_parts(id, field, entries, context));
        }
        take_whole(id, entries, context);
    }
}

/// The `@xdata` entry with this key, or what is wrong.
fn container(key: &str, entries: &Entries) -> Result<EntryId, String> {
    match entries.find(key) {
        Some(id) if entries[id].entry_type == "xdata" => Ok(id),
        Some(_) => Err(format!("`{key}` is not an @xdata entry")),
        None => Err(format!("no database has the @xdata entry `{key}`")),
    }
}

fn warn(entry: &Entry, field: FieldId, fault: &str, context: &mut Context) {
    let warning = Diagnostic::warning(Code::BibXdata, format!("{fault}, so nothing is taken from it"));
    context.tell(&entry.key, entry.span_of(field), warning);
}

/// Takes all fields of the entries that `xdata` names. They replace the entry's own.
fn take_whole(id: EntryId, entries: &mut Entries, context: &mut Context) {
    let (model, version) = (&context.control.model, context.control.version);
    for key in entries[id].items(model.known.xdata).to_vec() {
        match container(&key, entries) {
            Err(fault) => warn(&entries[id], model.known.xdata, &fault, context),
            Ok(source) => {
                let Some((entry, source)) = entries.pair(id, source) else { continue };
                let is_data = |field: &&Field| {
                    ![model.known.ids, model.known.xdata].contains(&field.id)
                        && !is_year_division(field.id, model)
                };
                source
                    .fields()
                    .iter()
                    .filter(is_data)
                    .for_each(|field| copy_field(entry, field.id, source, field, version));
                copy_other_fields(entry, source);
            }
        }
    }
}

/// For a text, or for each item or name of a list, the reference that it is.
fn references_in(value: &Value, control: &Control) -> Vec<Option<XdataReference>> {
    let parse = |text: &str| XdataReference::parse(text, &control.settings.syntax);
    match value {
        Value::Text(text) => vec![parse(text)],
        Value::Items(items) => items.iter().map(|item| parse(item)).collect(),
        Value::Names(list) => list.names.iter().map(|name| name.xdata.as_deref().cloned()).collect(),
    }
}

/// Replaces the references in one field.
fn take_parts(id: EntryId, field: &Field, entries: &mut Entries, context: &mut Context) {
    // How many more items the list has than at first, since one reference can stand for many.
    let mut grown = 0;
    for (at, reference) in references_in(&field.value, context.control).into_iter().enumerate() {
        let Some(reference) = reference else { continue };
        match take_part(id, field.id, at + grown, &reference, entries, context.control) {
            Ok(count) => grown += count - 1,
            Err(fault) => warn(&entries[id], field.id, &fault, context),
        }
    }
}

/// Replaces the field `target`, or its item `at`, by what `reference` names. Returns how many items that is.
fn take_part(
    id: EntryId,
    target: FieldId,
    at: usize,
    reference: &XdataReference,
    entries: &mut Entries,
    control: &Control,
) -> Result<usize, String> {
    let (model, XdataReference { key, field: name, position }) = (&control.model, reference);
    if name.is_empty() {
        return Err(format!("the reference to `{key}` names no field"));
    }
    let (source, new_list) = (container(key, entries)?, entries.name_lists);
    entries.name_lists += 1;
    let (entry, source) = entries.pair(id, source).ok_or_else(|| format!("`{key}` refers to itself"))?;
    let field = model
        .field(name)
        .and_then(|id| source.field(id))
        .ok_or_else(|| format!("`{key}` has no field `{name}`"))?;
    let kind = |id: FieldId| (model[id].is_list, model[id].data_type);
    let mismatch =
        || format!("the field `{name}` of `{key}` is not of the same type as `{}`", model[target].name);
    if kind(field.id) != kind(target) {
        return Err(mismatch());
    }
    let taken = |length: usize| match *position {
        None if length > 0 => Ok(0..length),
        Some(number) if (1..=length).contains(&number) => Ok(number - 1..number),
        _ => Err(format!("the field `{name}` of `{key}` has no such item")),
    };
    let (value, taken) = match (entry.field(target).map(|own| &own.value), &field.value) {
        (Some(Value::Names(own)), Value::Names(other)) => {
            let (mut list, taken) =
                (NameList { id: new_list, ..NameList::clone(own) }, taken(other.names.len())?);
            list.names.splice(at..=at, other.names[taken.clone()].iter().cloned());
            (Value::Names(Rc::new(list)), taken)
        }
        (Some(Value::Items(own)), Value::Items(other)) => {
            let mut taken = taken(other.len())?;
            // Before 2.20, biber took the item that stands where the reference does.
            if position.is_some() && control.version < Version::V3_11 && at < other.len() {
                taken = at..at + 1;
            }
            (Value::Items([&own[..at], &other[taken.clone()], &own[at + 1..]].concat().into()), taken)
        }
        (Some(Value::Text(_)), Value::Text(_)) => {
            copy_field(entry, target, source, field, control.version);
            return Ok(1);
        }
        _ => return Err(mismatch()),
    };
    entry.set(target, value);
    let count = taken.len();
    for annotation in
        source.annotations.iter().filter(|it| it.field == field.id && control.version >= Version::V3_11)
    {
        if let Some(offset) = taken.clone().position(|item| annotation.item == (item + 1).to_string()) {
            entry.annotations.push(Annotation {
                field: target,
                item: (at + offset + 1).to_string(),
                ..annotation.clone()
            });
        }
    }
    Ok(count)
}
