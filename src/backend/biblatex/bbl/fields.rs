//! The values of an entry in the .bbl, other than its names.

use std::borrow::Cow;

use super::lines::Lines;
use crate::backend::biblatex::control::{Control, DataType, FieldSpec};
use crate::backend::biblatex::entry::{AnnotationScope, Entries, Entry, Field, Value};
use crate::backend::biblatex::text::{escaped_uri, number, range_length};
use crate::backend::biblatex::version::Version;
use crate::field::date::Unspecified;
use crate::field::ranges::range_list;

pub(super) struct FieldWriter<'a> {
    pub(super) lines: &'a mut Lines,
    pub(super) entry: &'a Entry,
    pub(super) entries: &'a Entries,
    pub(super) control: &'a Control,
}

impl<'a> FieldWriter<'a> {
    /// The fields that go into the .bbl and that `is_wanted` accepts.
    fn fields(
        &self,
        is_wanted: fn(&FieldSpec) -> bool,
    ) -> impl Iterator<Item = (&'a FieldSpec, &'a Field)> + use<'a> {
        let model = &self.control.model;
        self.entry
            .fields()
            .iter()
            .map(|field| (&model[field.id], field))
            .filter(move |(spec, _)| spec.is_written && is_wanted(spec))
    }

    /// The items of a list without a last `others`, for which a flag is written.
    fn items(&mut self, spec: &FieldSpec, field: &Field) -> &'a [String] {
        let items = self.entry.items(field.id);
        let has_more =
            items.last().is_some_and(|last| last.eq_ignore_ascii_case(&self.control.settings.syntax.others));
        self.lines.flag(["more", &spec.name], has_more);
        &items[..items.len() - usize::from(has_more)]
    }

    pub(super) fn write_lists(&mut self) {
        for (spec, field) in
            self.fields(|spec| spec.is_list && spec.data_type != DataType::Name && !spec.is_verbatim())
        {
            let items = self.items(spec, field);
            self.lines.push(["      \\list{", &spec.name, "}{", &items.len().to_string(), "}{%\n"]);
            for item in items {
                self.lines.push(["        {"]);
                self.lines.prose(item);
                self.lines.push(["}%\n"]);
            }
            self.lines.push(["      }\n"]);
        }
    }

    /// Everything from the plain fields to the annotations.
    pub(super) fn write_values(&mut self, is_nocited: bool) {
        self.write_texts();
        self.write_date_marks();
        for (spec, field) in self.fields(|spec| spec.is_separated && spec.name != "keywords") {
            let text = self.entry.items(field.id).join(",");
            if !text.is_empty() {
                self.lines.field(&spec.spelling, &text);
            }
        }
        self.lines.flag(["nocite"], is_nocited);
        self.write_ranges();
        self.write_verbatim();
        self.write_keywords();
        self.write_annotations();
    }

    fn write_texts(&mut self) {
        let known = &self.control.model.known;
        for (spec, field) in self.fields(|spec| !spec.is_verbatim() && spec.data_type != DataType::Range) {
            let Value::Text(text) = &field.value else { continue };
            if field.id == known.crossref || field.id == known.xref {
                if self.entries.find(text).is_some_and(|parent| self.entries.is_listed(parent)) {
                    self.lines.value("strng", &spec.spelling, text);
                }
            } else if spec.name.ends_with("year") {
                self.lines.field(&spec.spelling, &unsigned(text));
            } else if !text.is_empty() || spec.may_be_empty {
                self.lines.field(&spec.spelling, text);
            }
        }
    }

    fn write_date_marks(&mut self) {
        for &(date, marks) in self.entry.dates() {
            let (date, [start, end]) = (&self.control.model.dates[date], marks.ends);
            let prefix = &*date.prefix;
            if let Some(unspecified) = marks.unspecified {
                self.lines.field(&[prefix, "dateunspecified"].concat(), unspecified_name(unspecified));
            }
            for (name, of_start, of_end) in [
                ("datejulian", start.is_julian, end.is_julian),
                ("datecirca", start.is_circa, end.is_circa),
                ("dateuncertain", start.is_uncertain, end.is_uncertain),
                ("dateunknown", start.is_unknown, end.is_unknown),
            ] {
                self.lines.flag([prefix, name], of_start);
                self.lines.flag([prefix, "end", name], of_end);
            }
            let [has_year, has_end_year] = date.parts.map(|[year, ..]| self.entry.has(year));
            for (name, era) in [
                ("enddateera", end.era.filter(|_| has_end_year)),
                ("dateera", start.era.filter(|_| has_year)),
            ] {
                era.into_iter()
                    .for_each(|era| self.lines.push(["      \\field{", prefix, name, "}{", era, "}\n"]));
            }
        }
    }

    fn write_ranges(&mut self) {
        for (spec, field) in self.fields(|spec| spec.data_type == DataType::Range) {
            let Value::Text(typed) = &field.value else { continue };
            let ranges: Vec<_> = range_list(typed).collect();
            let mut text = String::new();
            for (at, range) in ranges.iter().enumerate() {
                let untied = |end: &'_ str| {
                    if range.end.is_none() && end.starts_with(['-', '0']) {
                        end.to_owned()
                    } else {
                        end.replace('~', " ")
                    }
                };
                text.extend([if at > 0 { "\\bibrangessep " } else { "" }, &untied(range.start)]);
                match range.end {
                    Some("" | "0") => text.push_str("\\bibrangedash"),
                    Some(end) => text.extend(["\\bibrangedash ", &untied(end)]),
                    None => {}
                }
            }
            self.lines.field(&spec.name, &text);
            self.lines.value(
                "range",
                &spec.name,
                &range_length(ranges.into_iter()).unwrap_or(-1).to_string(),
            );
        }
    }

    fn write_verbatim(&mut self) {
        let is_latest = self.control.version >= Version::V3_11;
        // An address is written twice: as it was typed, and escaped for a link.
        let forms = |spec: &FieldSpec, former_name: &str, has_raw_form: bool| -> &[(&str, bool)] {
            match if is_latest { spec.data_type == DataType::Uri } else { spec.name == former_name } {
                true if has_raw_form => &[("raw", false), ("", true)],
                true => &[("", true)],
                false => &[("", false)],
            }
        };
        let form = |text: &'a str, is_escaped: bool| {
            if is_escaped { escaped_uri(text) } else { text.into() }
        };
        for (spec, field) in self.fields(|spec| spec.is_verbatim() && !spec.is_list) {
            let Some(text) = self.entry.filled(field.id) else { continue };
            for &(suffix, is_escaped) in forms(spec, "url", true) {
                self.lines.push(["      \\verb{", &spec.name, suffix, "}\n"]);
                self.lines.verbatim("verb", &form(text, is_escaped));
                self.lines.push(["      \\endverb\n"]);
            }
        }
        for (spec, field) in self.fields(|spec| spec.is_verbatim() && spec.is_list) {
            let items = self.items(spec, field);
            for &(suffix, is_escaped) in forms(spec, "urls", is_latest) {
                self.lines.push([
                    "      \\lverb{",
                    &spec.name,
                    suffix,
                    "}{",
                    &items.len().to_string(),
                    "}\n",
                ]);
                items.iter().for_each(|item| self.lines.verbatim("lverb", &form(item, is_escaped)));
                self.lines.push(["      \\endlverb\n"]);
            }
        }
    }

    pub(super) fn write_keywords(&mut self) {
        let field = self.control.model.known.keywords;
        if self.entry.has(field) {
            self.lines.push(["      \\keyw{"]);
            self.lines.prose(&self.entry.items(field).join(","));
            self.lines.push(["}\n"]);
        }
    }

    fn write_annotations(&mut self) {
        // Of two annotations of the same thing, the later one counts.
        let mut annotations: Vec<_> = self.entry.annotations.iter().rev().collect();
        annotations.sort_by_key(|annotation| annotation.subject());
        annotations.dedup_by_key(|annotation| annotation.subject());
        for annotation in annotations {
            let (scope, field, name, item, part) = annotation.subject();
            let scope = match scope {
                AnnotationScope::Field => "field",
                AnnotationScope::Item => "item",
                AnnotationScope::Part => "part",
            };
            self.lines.push(["      \\annotation"]);
            let is_literal = if annotation.is_literal { "1" } else { "0" };
            for argument in
                [scope, &self.control.model[field].name, name, item, part, is_literal, &annotation.value]
            {
                self.lines.push(["{"]);
                self.lines.prose(argument);
                self.lines.push(["}"]);
            }
            self.lines.push(["\n"]);
        }
    }
}

/// A year that is a number, without its sign and leading zeros. The era has the sign.
fn unsigned(year: &str) -> Cow<'_, str> {
    let is_plain = year.bytes().all(|byte| byte.is_ascii_digit()) && !year.starts_with('0');
    number(year).filter(|_| !is_plain).map_or(year.into(), |number| number.abs().to_string().into())
}

fn unspecified_name(unspecified: Unspecified) -> &'static str {
    match unspecified {
        Unspecified::YearInDecade => "yearindecade",
        Unspecified::YearInCentury => "yearincentury",
        Unspecified::MonthInYear => "monthinyear",
        Unspecified::DayInMonth => "dayinmonth",
        Unspecified::DayInYear => "dayinyear",
    }
}
