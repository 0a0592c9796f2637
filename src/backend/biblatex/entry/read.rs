//! Reads the fields of an entry by their types in the data model.

use std::borrow::Cow;
use std::rc::Rc;

use super::annotations;
use super::dates::split_date;
use super::entries::Entries;
use super::isbn::{parse_isbn, rewritten};
use super::names::{NameReader, inside_braces};
use super::record::{Entry, Field, Value};
use super::xdata::XdataReference;
use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::{DataType, FieldId, comma_list};
use crate::backend::biblatex::locale::babel_name;
use crate::backend::biblatex::pattern::Pattern;
use crate::backend::biblatex::text::{compose, decimal_value, decompose, single_spaced};
use crate::bib::{EditableEntry, EditableField, Span};
use crate::diagnostic::{Code, Diagnostic};
use crate::field::split::{ListSyntax, list_items};
use crate::field::{FieldText, MONTH_MACROS};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    /// For the .bbl.
    Typed,
    /// For a .bib file: lists are cut into items, and all else stays text. No field is dropped.
    AsText,
}

pub(crate) struct EntryReader {
    reading: Reading,
    /// What `--xsvsep` puts in the place of the comma.
    between_values: Option<Pattern>,
}

/// One entry while its fields are read.
struct Fields<'a, 'c> {
    reader: &'a EntryReader,
    entry: Entry,
    entries: &'a mut Entries,
    context: &'a mut Context<'c>,
}

impl EntryReader {
    pub(in crate::backend::biblatex) fn new(reading: Reading, context: &Context) -> Self {
        let source = context.control.settings.syntax.between_values.as_deref();
        EntryReader {
            reading,
            between_values: source.map(|it| Pattern::new(it, false, None, context.control.limits)),
        }
    }

    /// Adds the entry to `entries`, unless one of its names is too faulty for that.
    pub(in crate::backend::biblatex) fn read(
        &self,
        typed: EditableEntry,
        entries: &mut Entries,
        context: &mut Context,
    ) -> Result<Option<usize>, Diagnostic> {
        let mut entry = Entry::new(typed.key, typed.entry_type, typed.span);
        entry.fields.reserve(typed.fields.len());
        let mut fields = Fields { reader: self, entry, entries, context };
        for field in typed.fields {
            if !fields.add(field)? {
                return Ok(None);
            }
        }
        fields.check_templates();
        Ok(Some(fields.entries.add(fields.entry)))
    }

    fn separated(&self, text: &str) -> Result<Vec<String>, Diagnostic> {
        let Some(pattern) = &self.between_values else {
            return Ok(comma_list(text).map(str::to_owned).collect());
        };
        let (mut items, mut start) = (Vec::new(), 0);
        for separator in pattern.find_all(text)?.into_iter().chain(std::iter::once(text.len()..text.len())) {
            items.push(text[start..separator.start.max(start)].to_owned());
            start = separator.end;
        }
        items.retain(|item| !item.is_empty());
        Ok(items)
    }
}

impl Fields<'_, '_> {
    fn warn(&mut self, span: Span, code: Code, message: String) {
        self.context.tell(&self.entry.key, span, Diagnostic::warning(code, message));
    }

    fn check_templates(&mut self) {
        let lists = self.entry.name_lists().map(|(_, list)| list);
        let of_names =
            lists.flat_map(|list| list.names.iter().map(|name| &name.options).chain([&list.options]));
        let templates = &self.context.control.names;
        for name in of_names.chain([&self.entry.options]).filter_map(|options| templates.unknown_in(options))
        {
            let message =
                format!("the document lacks a name template called `{name}`, so `global` stands in");
            self.context.tell(
                &self.entry.key,
                self.entry.span,
                Diagnostic::warning(Code::BcfTemplate, message),
            );
        }
    }

    /// Returns false if the entry must be left out.
    fn add(&mut self, field: EditableField) -> Result<bool, Diagnostic> {
        let control = self.context.control;
        let (text, span, is_typed) = (&*field.value, field.span, self.reader.reading == Reading::Typed);
        let Some(id) = control.model.field(&field.name).filter(|_| !text.is_empty()) else {
            if is_typed {
                self.add_unknown(&field);
            } else {
                self.entry.other_fields.push(field);
            }
            return Ok(true);
        };
        let spec = &control.model[id];
        let value = if spec.is_separated {
            let items = self.reader.separated(text)?;
            if id == control.model.known.options {
                control.options.set_for_entry(&mut self.entry.options, items.iter().map(String::as_str));
            }
            Some(Value::Items(items.into()))
        } else if spec.data_type == DataType::Name && is_typed {
            return self.add_names(id, &field);
        } else if spec.is_list {
            Some(Value::Items(self.items(id, text)))
        } else if self.is_xdata_reference(text) {
            Some(Value::Text(text.into()))
        } else if spec.data_type == DataType::Date && is_typed {
            self.add_date(id, &field);
            None
        } else {
            self.text(id, &field).map(|text| Value::Text(text.into()))
        };
        value.into_iter().for_each(|value| self.entry.put(Field { id, value, span }));
        Ok(true)
    }

    /// A field that the model lacks is an annotation, or is dropped.
    fn add_unknown(&mut self, field: &EditableField) {
        let control = self.context.control;
        if let Some((id, name)) =
            annotations::annotated_field(&field.name, &control.model, &control.settings.syntax)
        {
            for annotation in annotations::parse(id, name, &field.value) {
                let Some(annotation) = annotation else {
                    self.warn(
                        field.span,
                        Code::BibValue,
                        format!("an annotation in `{}` lacks its `=`", field.name),
                    );
                    continue;
                };
                self.entry.annotations.push(annotation);
            }
        } else if control.settings.validates && control.model.field(&field.name).is_none() {
            let warning = Diagnostic::warning(
                Code::BibDataModel,
                format!("the data model has no field `{}`", field.name),
            )
            .with_nearest(&field.name, control.model.fields().map(|(_, spec)| spec.name.as_str()));
            self.context.tell(&self.entry.key, field.span, warning);
        }
    }

    fn is_xdata_reference(&mut self, text: &str) -> bool {
        let is_reference = XdataReference::parse(text, &self.context.control.settings.syntax).is_some();
        self.entry.has_xdata_parts |= is_reference;
        is_reference
    }

    fn add_names(&mut self, id: FieldId, field: &EditableField) -> Result<bool, Diagnostic> {
        let Context { control, classic, .. } = *self.context;
        let mut reader =
            NameReader { control, classic, widths: &mut self.entries.part_widths, messages: Vec::new() };
        let list = reader.list(&field.value, id, self.entries.name_lists)?;
        reader
            .messages
            .into_iter()
            .for_each(|message| self.context.tell(&self.entry.key, field.span, message));
        let Some(list) = list else { return Ok(false) };
        if !list.names.is_empty() {
            self.entries.name_lists += 1;
            self.entry.has_xdata_parts |= list.names.iter().any(|name| name.xdata.is_some());
            self.entry.put(Field { id, value: Value::Names(Rc::new(list)), span: field.span });
        }
        Ok(true)
    }

    fn items(&mut self, id: FieldId, text: &str) -> Rc<[String]> {
        let control = self.context.control;
        let (syntax, data_type) = (&control.settings.syntax, control.model[id].data_type);
        let and = if data_type == DataType::Name { &syntax.between_names } else { &syntax.between_items };
        let keeps_braces = data_type == DataType::Uri || self.reader.reading == Reading::AsText;
        let value = FieldText::with_only_braces(text);
        let items =
            list_items(&value, value.whole(), ListSyntax { and, ..ListSyntax::BIBTEX }).map(|(_, range)| {
                // A space that a source map has left at either end of the list stays.
                let start = if text[..range.start].trim().is_empty() { 0 } else { range.start };
                let item =
                    &text[start..if text[range.end..].trim().is_empty() { text.len() } else { range.end }];
                let item = inside_braces(item, control.version).filter(|_| !keeps_braces).unwrap_or(item);
                self.is_xdata_reference(item);
                item.to_owned()
            });
        items.collect()
    }

    fn add_date(&mut self, id: FieldId, field: &EditableField) {
        let control = self.context.control;
        let Some(at) = control.model.dates.iter().position(|date| date.whole == id) else { return };
        let split = split_date(&field.value, &control.options);
        if split.is_faulty {
            let loss = if split.marks.is_split { "its end is left out" } else { "it is left out" };
            let message = format!("`{}` is not a date that biblatex reads, so {loss}", compose(&field.value));
            let warning = Diagnostic::warning(Code::BibDate, message)
                .with_hint("write it as 2004, 2004-05-17 or 1997/2004");
            self.context.tell(&self.entry.key, field.span, warning);
        }
        *self.entry.date_marks_mut(at) = split.marks;
        for (&id, text) in
            control.model.dates[at].parts.iter().flatten().zip(split.parts.into_iter().flatten())
        {
            text.into_iter().for_each(|text| {
                self.entry.put(Field { id, value: Value::Text(text.into()), span: field.span })
            });
        }
    }

    /// The value of a field that is neither a list nor a date. `None` if a date field has given it already.
    fn text<'t>(&mut self, id: FieldId, field: &'t EditableField) -> Option<Cow<'t, str>> {
        let control = self.context.control;
        let (known, text) = (&control.model.known, &*field.value);
        if control.model[id].is_verbatim() && !self.context.classic {
            return Some(self.as_typed(field));
        }
        if id == known.isbn {
            let isbn = parse_isbn(text);
            if isbn.is_none() {
                self.warn(field.span, Code::BibValue, format!("`{}` is not a valid ISBN", compose(text)));
            }
            return Some(
                isbn.and_then(|isbn| rewritten(isbn, &control.settings)).map_or(text.into(), Cow::Owned),
            );
        }
        if self.reader.reading == Reading::AsText {
            return Some(text.into());
        }
        if id == known.year || id == known.month {
            if self.entry.filled(id).is_some() {
                return None;
            }
            let start = text.get(..3).filter(|_| id == known.month).unwrap_or_default();
            if let Some(month) = MONTH_MACROS.iter().position(|name| name.eq_ignore_ascii_case(start)) {
                return Some((month + 1).to_string().into());
            }
            if decimal_value(text.trim_start_matches('-')).is_none() {
                let message = format!(
                    "the {} `{}` is not a number, so it will not sort as one",
                    field.name,
                    compose(text)
                );
                self.warn(field.span, Code::BibValue, message);
            }
        }
        Some(if id == known.langid { babel_name(text).unwrap_or(text) } else { text }.into())
    }

    /// A verbatim field letter for letter, unless a source map has changed it.
    fn as_typed<'t>(&self, field: &'t EditableField) -> Cow<'t, str> {
        let is_unchanged = |typed: &&str| {
            let spaced = single_spaced(typed, |sign| sign.is_ascii_whitespace());
            decompose(&spaced) == field.value || self.context.decoder().decode(&spaced) == field.value
        };
        match self
            .context
            .index
            .text_as_typed(field.span)
            .filter(|typed| *typed != field.value)
            .filter(is_unchanged)
        {
            Some(typed) => typed.to_owned().into(),
            None => compose(&field.value),
        }
    }
}
