//! Writes a .bib file, as the `--output-*` options ask.

use std::collections::{BTreeMap, BTreeSet};

use ahash::AHashMap;

use super::values::{WrittenField, fields_of};
use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::{Control, DataType};
use crate::backend::biblatex::entry::Entry;
use crate::backend::biblatex::output::{append, speller_for};
use crate::backend::biblatex::settings::{NameCase, StringsWritten};
use crate::backend::biblatex::text::{compose, decompose, restored};
use crate::diagnostic::Diagnostic;

/// The database of `entries`, with the preambles, strings and comments of the files that were read.
pub(in crate::backend::biblatex) fn write_database(
    entries: &[&Entry],
    preambles: &[String],
    context: &mut Context,
) -> Result<Vec<u8>, Diagnostic> {
    let (control, index) = (context.control, context.index);
    let layout = &control.settings.layout;
    // A string that is defined twice is written as it stands at the end.
    let strings: BTreeMap<String, _> =
        index.strings().map(|(name, text)| (name.to_lowercase(), text)).collect();
    let decoded =
        strings.iter().map(|(name, text)| (context.decoder().decode(text).into_owned(), name.as_str()));
    let by_text: AHashMap<String, &str> =
        decoded.filter(|(text, _)| !text.is_empty() && layout.strings != StringsWritten::None).collect();

    let (mut body, mut used) = (String::new(), BTreeSet::new());
    for entry in entries {
        let mut fields = fields_of(entry, context)?;
        for field in fields.iter_mut().filter(|field| !field.is_string) {
            if let Some(&name) = by_text.get(&field.text) {
                used.insert(name);
                (field.text, field.is_string) = (name.to_owned(), true);
            }
        }
        write_entry(entry, fields, context, &mut body);
    }

    let mut text = String::new();
    preambles
        .iter()
        .for_each(|code| text.push_str(&format!("@{}{{{{{code}}}}}\n\n", cased("preamble", control))));
    for (name, value) in strings
        .iter()
        .filter(|(name, _)| layout.strings == StringsWritten::All || used.contains(name.as_str()))
    {
        text.push_str(&format!(
            "@{}{{{name} = {{{}}}}}\n\n",
            cased("string", control),
            finished(&decompose(value), context)
        ));
    }
    text.push_str(&body);
    for comment in index.comments().filter(|_| layout.keeps_comments && control.settings.files.is_tool_mode) {
        text.push_str(&format!("@{}{{{comment}}}\n\n", cased("comment", control)));
    }
    let mut out = Vec::new();
    append(&text, &mut out, context);
    Ok(out)
}

/// The name of a field or a type as it is written.
fn cased(name: &str, control: &Control) -> String {
    let layout = &control.settings.layout;
    let name = layout.renamed.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new);
    let (first, rest) = name.split_at(name.ceil_char_boundary(1));
    match layout.case {
        NameCase::Upper => name.to_uppercase(),
        NameCase::Lower => name.to_owned(),
        NameCase::Title => first.to_uppercase() + rest,
    }
}

/// Decomposed `text` as it goes into the file.
fn finished(text: &str, context: &Context) -> String {
    let text = restored(text);
    let composed = compose(&text).into_owned();
    speller_for(&composed, context).map_or(composed, |speller| compose(&speller.spell(&text)).into_owned())
}

/// The position of a field in `--output-field-order`. The fields that it does not name come last.
fn rank(name: &str, control: &Control) -> usize {
    let name = name.split(&control.settings.syntax.annotation).next().unwrap_or(name);
    let class =
        control.model.field(name).map(|id| &control.model[id]).map_or("", |spec| match spec.data_type {
            DataType::Name => "names",
            DataType::Date => "dates",
            _ if spec.is_list => "lists",
            _ => "",
        });
    let order = &control.settings.layout.order;
    let position = |wanted: &str| order.iter().position(|item| item == wanted);
    position(name).or_else(|| position(class)).unwrap_or(order.len())
}

fn write_entry(entry: &Entry, mut fields: Vec<WrittenField>, context: &Context, out: &mut String) {
    let (control, layout) = (context.control, &context.control.settings.layout);
    fields.sort_by_cached_key(|field| (rank(&field.name, control), field.name.clone()));
    let names: Vec<String> = fields.iter().map(|field| cased(&field.name, control)).collect();
    let width = names.iter().map(|name| name.chars().count()).max().filter(|_| layout.aligns).unwrap_or(0);
    out.push_str(&format!("@{}{{{},\n", cased(&entry.entry_type, control), entry.key));
    for (field, name) in fields.iter().zip(names) {
        let is_verbatim = control.model.field(&field.name).is_some_and(|id| control.model[id].is_verbatim());
        let value = match field.is_string {
            true => field.text.clone(),
            false if is_verbatim => format!("{{{}}}", compose(&field.text)),
            false => format!("{{{}}}", finished(&field.text, context)),
        };
        out.push_str(&format!("{}{name:width$} = {value},\n", layout.indent));
    }
    out.push_str("}\n\n");
}
