//! From the items of a file to entries.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use serde_json::Value;
use serde_json::value::RawValue;

use super::dates::JsonDate;
use super::names::{names_in_note, write_names};
use super::text::{link, text_of, with_capitals_protected};
use crate::backend::csl::data::{Family, Variable, VariableKind, entry_type_for};
use crate::backend::csl::markup::{Reader, rich};
use crate::bib::{EditableEntry, EditableField, Span, converted_source};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::Source;
use crate::source::paths::has_extension;

/// Older names of variables, which exporters still write.
const ALIASES: [(&str, &str); 3] = [
    ("journalAbbreviation", "container-title-short"),
    ("shortTitle", "title-short"),
    ("event", "event-title"),
];

type Members<'j> = BTreeMap<String, &'j RawValue>;

/// `source` itself, or the .bib file that it stands for if it is CSL-JSON. Faults go to `report`.
pub(crate) fn as_database(source: Arc<Source>, report: &mut Report) -> Arc<Source> {
    if !has_extension(Path::new(source.name()), "json") {
        return source;
    }
    let text = String::from_utf8_lossy(source.bytes());
    let mut reader = JsonReader { source: &source, text: &text, report };
    let items = reader.items();
    let entries: Vec<_> =
        items.into_iter().zip(1..).filter_map(|(item, number)| reader.entry(item, number)).collect();
    Arc::new(converted_source(Arc::clone(&source), &entries))
}

struct JsonReader<'a> {
    source: &'a Source,
    text: &'a str,
    report: &'a mut Report,
}

impl<'a> JsonReader<'a> {
    fn range(&self, value: &RawValue) -> Range<usize> {
        let start = value.get().as_ptr().addr() - self.text.as_ptr().addr();
        start..start + value.get().len()
    }

    fn say(&mut self, message: Diagnostic, range: Range<usize>) {
        self.report.push(message.at(self.source.place(range)));
    }

    /// A file is a list of items, an object with such a list in `items`, or one item.
    fn items(&mut self) -> Vec<&'a RawValue> {
        let whole: &RawValue = match serde_json::from_str(self.text.trim_start_matches('\u{FEFF}')) {
            Ok(whole) => whole,
            Err(error) => {
                let lines = self.text.split_inclusive('\n').take(error.line().saturating_sub(1));
                let at = self.text.floor_char_boundary(
                    lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1),
                );
                let reason = error.to_string();
                let message =
                    format!("this is not JSON: {}", reason.split(" at line ").next().unwrap_or_default());
                self.say(
                    Diagnostic::error(Code::JsonSyntax, message),
                    at..self.text.ceil_char_boundary(at + 1),
                );
                return Vec::new();
            }
        };
        let inner =
            serde_json::from_str::<Members<'a>>(whole.get()).ok().and_then(|it| it.get("items").copied());
        serde_json::from_str(inner.unwrap_or(whole).get()).unwrap_or_else(|_| vec![whole])
    }

    fn entry(&mut self, item: &'a RawValue, number: usize) -> Option<EditableEntry> {
        let range = self.range(item);
        let Ok(members) = serde_json::from_str::<Members<'a>>(item.get()) else {
            self.say(
                Diagnostic::error(Code::JsonValue, "an item of CSL-JSON is an object, in braces"),
                range,
            );
            return None;
        };
        // A value that cannot be read is left as null, and reported below if it is a variable's.
        let read = |(name, raw): (String, &RawValue)| {
            (name, (serde_json::from_str(raw.get()).ok(), self.range(raw)))
        };
        let mut values: BTreeMap<String, (Option<Value>, Range<usize>)> =
            members.into_iter().map(read).collect();
        for (old, name) in ALIASES {
            if let Some(value) = values.remove(old) {
                values.entry(name.to_owned()).or_insert(value);
            }
        }
        take_variables_from_note(&mut values);
        let text = |name| text_of(values.get(name)?.0.as_ref()?).filter(|text| !text.is_empty());
        let csl_type = text("type").unwrap_or_else(|| "document".into());
        // Zotero's own ids are addresses, which nobody cites.
        let key = text("id")
            .filter(|id| !id.contains("://"))
            .or_else(|| text("citation-key"))
            .or_else(|| text("id"));
        let mut entry = EditableEntry {
            key: key.unwrap_or_else(|| format!("item-{number}")),
            entry_type: entry_type_for(&csl_type, &text("genre").unwrap_or_default()).into(),
            fields: Vec::new(),
            span: Span::new(0, values.get("id").map_or(range, |id| id.1.clone())),
        };
        entry.set("csl-type", rich(&csl_type, Reader::Database).replace("\\_", "_"));
        for (name, (value, range)) in &values {
            let Some(variable) = Variable::named(name).filter(|_| *value != Some(Value::Null)) else {
                continue;
            };
            let Some(fields) =
                value.as_ref().and_then(|value| fields_for(variable, Family::of(&csl_type), value))
            else {
                self.say(wrong_value(variable).with_key(&entry.key), range.clone());
                continue;
            };
            let field = |(name, value): (&str, String)| EditableField {
                name: name.into(),
                value,
                span: Span::new(0, range.clone()),
            };
            entry.fields.extend(fields.into_iter().filter(|field| !field.1.is_empty()).map(field));
        }
        Some(entry)
    }
}

fn wrong_value(variable: &Variable) -> Diagnostic {
    let example = match variable.kind {
        VariableKind::Names => r#"[{"family": "Berg", "given": "Ada"}]"#,
        VariableKind::Date => r#"{"date-parts": [[2004, 5, 14]]}"#,
        _ => "text or a number",
    };
    Diagnostic::warning(
        Code::JsonValue,
        format!("the value of `{}` cannot be read, and is left out", variable.name),
    )
    .with_hint(format!("write it as {example}"))
}

/// Zotero has no place for some variables, so its users give them in the note, one a line: `original-date: 1891`.
fn take_variables_from_note(values: &mut BTreeMap<String, (Option<Value>, Range<usize>)>) {
    let Some((Some(Value::String(note)), range)) = values.get("note").cloned() else { return };
    let (mut rest, mut found) = (Vec::new(), BTreeMap::<&str, (&Variable, Vec<&str>)>::new());
    for line in note.lines() {
        match line.split_once(':').and_then(|(name, value)| Some((Variable::named(name)?, value.trim()))) {
            Some((variable, value)) => {
                found.entry(variable.name).or_insert((variable, Vec::new())).1.push(value)
            }
            None => rest.push(line),
        }
    }
    values.insert("note".into(), (Some(rest.join(" ").into()), range.clone()));
    for (name, (variable, lines)) in found {
        let value =
            if variable.kind == VariableKind::Names { names_in_note(&lines) } else { lines[0].into() };
        if variable.kind == VariableKind::Date || !values.contains_key(name) {
            values.insert(name.into(), (Some(value), range.clone()));
        }
    }
}

/// The fields that hold a variable, with their TeX. None if the value is not of the variable's kind.
fn fields_for(variable: &Variable, family: Family, value: &Value) -> Option<Vec<(&'static str, String)>> {
    let (usual, own) = (variable.usual_field(family), variable.own_field());
    // The value for any style, and the one for CSL styles.
    let (common, exact) = match variable.kind {
        VariableKind::Names => (write_names(value, false)?, write_names(value, true)?),
        VariableKind::Date => {
            let date = JsonDate::read(value)?;
            return Some(if variable.name == "issued" {
                date.issue_fields()
            } else {
                vec![(usual.unwrap_or(own), date.field())]
            });
        }
        _ if matches!(variable.name, "URL" | "DOI") => {
            return Some(vec![(usual.unwrap_or(own), link(&text_of(value)?))]);
        }
        _ => {
            let text = text_of(value)?;
            let exact =
                rich(&if variable.name == "page" { text.replace("--", "–") } else { text }, Reader::Database);
            match variable.name {
                "title" => (with_capitals_protected(&exact), exact),
                "page" => (exact.replace('–', "--"), exact.replace('–', "--")),
                _ => (exact.clone(), exact),
            }
        }
    };
    Some(match usual {
        Some(usual) if common == exact => vec![(usual, common)],
        Some(usual) => vec![(usual, common), (own, exact)],
        None => vec![(own, exact)],
    })
}
