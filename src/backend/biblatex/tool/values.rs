//! The text of each field of an entry, for a .bib file.

use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::{DataType, FieldSpec};
use crate::backend::biblatex::entry::{Entry, Name, NameReader, PartWidths, Value};
use crate::diagnostic::Diagnostic;
use crate::field::MONTH_MACROS;
use crate::field::date::parse_iso;

pub(super) struct WrittenField {
    pub(super) name: String,
    pub(super) text: String,
    /// Whether `text` is the name of a string, which stands without braces.
    pub(super) is_string: bool,
}

impl WrittenField {
    fn new(name: &str, text: String) -> Self {
        WrittenField { name: name.to_owned(), text, is_string: false }
    }
}

pub(super) fn fields_of(entry: &Entry, context: &Context) -> Result<Vec<WrittenField>, Diagnostic> {
    let mut fields = Vec::new();
    for field in entry.fields() {
        let spec = &context.control.model[field.id];
        let text = match &field.value {
            Value::Text(text) => text.to_string(),
            Value::Items(items) => joined(items, spec, context)?,
            Value::Names(_) => continue,
        };
        fields.push(WrittenField::new(&spec.name, text));
    }
    fields.extend(entry.other_fields.iter().map(|field| WrittenField::new(&field.name, field.value.clone())));
    let settings = &context.control.settings;
    if settings.layout.has_legacy_dates {
        split_date(&mut fields);
    } else {
        join_date(&mut fields);
    }
    let month = fields.iter_mut().find(|field| field.name == "month").filter(|_| settings.defines_months);
    if let Some((number, field)) = month.and_then(|field| Some((month_number(&field.text)?, field))) {
        (field.text, field.is_string) = (MONTH_MACROS[number - 1].to_owned(), true);
    }
    Ok(fields)
}

fn joined(items: &[String], spec: &FieldSpec, context: &Context) -> Result<String, Diagnostic> {
    let layout = &context.control.settings.layout;
    if spec.is_separated {
        return Ok(items.join(","));
    }
    if spec.data_type != DataType::Name {
        return Ok(items.join(&format!(" {} ", layout.between_items)));
    }
    let mut widths = PartWidths::default();
    let mut reader =
        NameReader { control: context.control, classic: true, widths: &mut widths, messages: Vec::new() };
    let mut names = Vec::new();
    for typed in items.iter().filter(|typed| !typed.is_empty()) {
        // Keys, options, references, language groups, commands and ties stay as they were typed.
        let is_plain = !typed.contains(['=', '[', '\\', '~'])
            && !typed.contains(&context.control.settings.syntax.after_key);
        let name = if is_plain { reader.name(typed)? } else { None };
        names.push(name.and_then(|name| rewritten(&name, context)).unwrap_or_else(|| typed.clone()));
    }
    Ok(names.join(&format!(" {} ", layout.between_names)))
}

/// A name as `von Last, Junior, First`, or with keys. `None` if it has only one part, or no family name.
fn rewritten(name: &Name, context: &Context) -> Option<String> {
    let (model, layout) = (&context.control.model, &context.control.settings.layout);
    let part = |key: &str| {
        let part = name.part(model.name_part(key)?)?;
        Some(if part.is_braced {
            format!("{{{}}}", part.text)
        } else {
            part.text.replace('~', " ").replace("\\ ", "\\~")
        })
    };
    let family = part("family").filter(|_| name.parts.len() > 1)?;
    if layout.has_keyed_names {
        let keyed = |key: &String| Some(format!("{key}{}{}", layout.after_key, part(key)?));
        return Some(model.name_parts.iter().filter_map(keyed).collect::<Vec<_>>().join(", "));
    }
    let head = part("prefix").map_or(family.clone(), |prefix| format!("{prefix} {family}"));
    let has_given = part("given").is_some();
    (has_given || part("suffix").is_none()).then(|| {
        [Some(head), part("suffix"), part("given")].into_iter().flatten().collect::<Vec<_>>().join(", ")
    })
}

fn month_number(text: &str) -> Option<usize> {
    let named = || MONTH_MACROS.iter().position(|name| text.eq_ignore_ascii_case(name)).map(|at| at + 1);
    text.parse().ok().filter(|number| (1..=MONTH_MACROS.len()).contains(number)).or_else(named)
}

fn text_of<'a>(fields: &'a [WrittenField], name: &str) -> Option<&'a str> {
    fields.iter().find(|field| field.name == name).map(|field| &*field.text)
}

/// Turns `year` and `month` into `date`, if that says all that they do.
fn join_date(fields: &mut Vec<WrittenField>) {
    let year =
        text_of(fields, "year").filter(|year| year.len() == 4 && year.bytes().all(|it| it.is_ascii_digit()));
    let date = match (
        year,
        text_of(fields, "month").map(month_number),
        text_of(fields, "date").or(text_of(fields, "day")),
    ) {
        (Some(year), None, None) => year.to_owned(),
        (Some(year), Some(Some(month)), None) => format!("{year}-{month:02}"),
        _ => return,
    };
    fields.retain(|field| field.name != "year" && field.name != "month");
    fields.push(WrittenField::new("date", date));
}

/// Turns `date` into `year` and `month`, if they can say all that it does.
fn split_date(fields: &mut Vec<WrittenField>) {
    let is_simple =
        |date: &&str| matches!(date.len(), 4 | 7) && date.bytes().all(|it| it.is_ascii_digit() || it == b'-');
    let date = text_of(fields, "date").filter(is_simple).and_then(parse_iso);
    let Some(point) =
        date.and_then(|date| date.start.point().copied()).filter(|point| point.division.is_none())
    else {
        return;
    };
    let (year, month) = (point.year.to_string(), point.month);
    fields.retain(|field| {
        !(field.name == "date" || field.name == "year" || (field.name == "month" && month.is_some()))
    });
    fields.push(WrittenField::new("year", year));
    fields.extend(month.map(|month| WrittenField::new("month", month.to_string())));
}
