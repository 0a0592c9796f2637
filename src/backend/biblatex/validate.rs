//! Checks the listed entries against the data model, for `--validate-datamodel`. As in biber, a field that breaks a
//! rule is left out.

use super::context::Context;
use super::control::{Constraint, DataRule, DataType, DatePart, FieldId, Quantifier};
use super::entry::{Entries, Entry, parse_isbn};
use super::text::{decimal_value, number};
use crate::diagnostic::{Code, Diagnostic};

pub(super) fn validate(entries: &mut Entries, context: &mut Context) -> Result<(), Diagnostic> {
    for id in entries.listed().to_vec() {
        Validation { entry: &mut entries[id], context }.run()?;
    }
    Ok(())
}

struct Validation<'a, 'c> {
    entry: &'a mut Entry,
    context: &'a mut Context<'c>,
}

impl Validation<'_, '_> {
    fn run(&mut self) -> Result<(), Diagnostic> {
        let model = &self.context.control.model;
        if !model.has_type(&self.entry.entry_type) {
            self.fault(
                None,
                format!("the data model has no type `{}`, so it is taken as `misc`", self.entry.entry_type),
            );
            self.entry.entry_type = "misc".to_owned();
        }
        let entry_type = self.entry.entry_type.clone();
        let fields: Vec<_> = self.entry.fields().iter().map(|field| field.id).collect();
        let is_container = matches!(&*entry_type, "xdata" | "set");
        // A member of a set gets `entryset` from that set.
        for &field in fields
            .iter()
            .filter(|&&it| !is_container && it != model.known.entryset && !model.allows(&entry_type, it))
        {
            self.fault(
                Some(field),
                format!("an entry of the type `{entry_type}` has no field `{}`", model[field].name),
            );
        }
        for constraint in model.constraints_of(&entry_type) {
            match constraint {
                Constraint::Required { fields, is_exclusive } => self.check_required(fields, *is_exclusive),
                Constraint::Conditional { condition, consequence } => {
                    self.check_conditional(condition, consequence)
                }
                Constraint::Data { fields, rule } => {
                    self.present(fields).into_iter().try_for_each(|it| self.check_data(it, rule))?
                }
            }
        }
        fields.into_iter().for_each(|field| self.check_number(field));
        Ok(())
    }

    fn fault(&mut self, field: Option<FieldId>, message: String) {
        let make = if self.context.control.settings.fails_on_data_model {
            Diagnostic::error
        } else {
            Diagnostic::warning
        };
        let span = field.map_or(self.entry.span, |field| self.entry.span_of(field));
        let key = self.entry.copy_of.as_ref().unwrap_or(&self.entry.key);
        self.context.tell(key, span, make(Code::BibDataModel, message));
    }

    fn reject(&mut self, field: FieldId, reason: &str) {
        let control = self.context.control;
        let loss = if control.settings.files.writes_database { "" } else { ", so it is left out" };
        self.fault(Some(field), format!("the field `{}` {reason}{loss}", control.model[field].name));
        self.entry.remove(field);
    }

    fn present(&self, names: &[String]) -> Vec<FieldId> {
        names
            .iter()
            .filter_map(|name| self.context.control.model.field(name))
            .filter(|&field| self.entry.has(field))
            .collect()
    }

    fn check_required(&mut self, names: &[String], is_exclusive: bool) {
        let present = self.present(names);
        if present.is_empty() {
            let names = if names == ["year"] { "date` or `year".to_owned() } else { names.join("` or `") };
            self.fault(None, format!("an entry of the type `{}` needs `{names}`", self.entry.entry_type));
        }
        for &field in present.iter().skip(1).filter(|_| is_exclusive) {
            self.reject(
                field,
                &format!("cannot stand beside `{}`", self.context.control.model[present[0]].name),
            );
        }
    }

    fn check_conditional(
        &mut self,
        condition: &(Quantifier, Vec<String>),
        consequence: &(Quantifier, Vec<String>),
    ) {
        let holds = |(quantifier, names): &(Quantifier, Vec<String>)| match quantifier {
            Quantifier::All => self.present(names).len() == names.len(),
            Quantifier::AtLeastOne => !self.present(names).is_empty(),
            Quantifier::None => self.present(names).is_empty(),
        };
        if !holds(condition) || holds(consequence) {
            return;
        }
        let words = |(quantifier, names): &(Quantifier, Vec<String>)| {
            let amount = match quantifier {
                Quantifier::All => "all",
                Quantifier::AtLeastOne => "one",
                Quantifier::None => "none",
            };
            format!("{amount} of `{}`", names.join("`, `"))
        };
        if consequence.0 == Quantifier::None {
            let reason = format!("is not allowed in an entry that has {}", words(condition));
            self.present(&consequence.1).into_iter().for_each(|field| self.reject(field, &reason));
        } else {
            self.fault(None, format!("an entry that has {} needs {}", words(condition), words(consequence)));
        }
    }

    fn check_data(&mut self, field: FieldId, rule: &DataRule) -> Result<(), Diagnostic> {
        let model = &self.context.control.model;
        for value in
            [self.entry.items(field), &Vec::from_iter(self.entry.filled(field).map(str::to_owned))].concat()
        {
            let (is_right, wanted) = match rule {
                // The field `isbn` itself is checked whenever it is read.
                DataRule::Isbn => (field == model.known.isbn || parse_isbn(&value).is_some(), "a valid ISBN"),
                DataRule::Issn => (is_issn(&value), "a valid ISSN"),
                DataRule::Ismn => (is_ismn(&value), "a valid ISMN"),
                DataRule::Matches(pattern) => {
                    (!pattern.find_all(&value)?.is_empty(), "of the form that the data model asks for")
                }
                DataRule::Between(least, most) => {
                    let value = number(&value).unwrap_or_default();
                    if least.is_some_and(|least| value < least) || most.is_some_and(|most| value > most) {
                        self.reject(field, "is out of the range that the data model allows");
                    }
                    continue;
                }
            };
            if !is_right {
                self.fault(Some(field), format!("the value of `{}` is not {wanted}", model[field].name));
            }
        }
        Ok(())
    }

    fn check_number(&mut self, field: FieldId) {
        let spec = &self.context.control.model[field];
        let is_word = matches!(spec.part_of, Some((_, DatePart::TimeZone | DatePart::Division)));
        let Some(text) = self.entry.text(field).filter(|text| !text.is_empty()) else { return };
        let wants_number =
            spec.data_type == DataType::Integer || (spec.data_type == DataType::DatePart && !is_word);
        if wants_number && decimal_value(text.strip_prefix('-').unwrap_or(text)).is_none() {
            self.reject(field, "must be a whole number");
        }
    }
}

fn digits(text: &str) -> Vec<u32> {
    text.chars()
        .filter_map(|sign| if matches!(sign, 'x' | 'X') { Some(10) } else { sign.to_digit(10) })
        .collect()
}

/// By ISO 3297: eight digits, whose sum with the weights 8 to 1 is a multiple of 11.
fn is_issn(text: &str) -> bool {
    let digits = digits(text);
    digits.len() == 8
        && digits.iter().rev().zip(1..).map(|(digit, weight)| digit * weight).sum::<u32>() % 11 == 0
}

/// By ISO 10957: an EAN that begins with 9790, for which the older form has `M`.
fn is_ismn(text: &str) -> bool {
    let digits = digits(&text.replacen('M', "9790", 1));
    let sum: u32 = digits.iter().zip([1, 3].into_iter().cycle()).map(|(digit, weight)| digit * weight).sum();
    digits.len() == 13 && digits.starts_with(&[9, 7, 9, 0]) && sum.is_multiple_of(10)
}
