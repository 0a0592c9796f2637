//! Writes the templates of one language.

use std::collections::{BTreeMap, BTreeSet};

use super::dates::{DateFormat, write_date};
use super::terms::{Locale, Term, TermForm};
use crate::backend::csl::writer::{NbstWriter, literal, name_part};

/// The terms that the modules in `styles/csl` call for.
const COMMON_TERMS: &[&str] = &[
    "and",
    "et-al",
    "and others",
    "ad",
    "bc",
    "page-range-delimiter",
    "heading",
    "phdthesis",
    "mastersthesis",
    "bachelorsthesis",
    "techreport",
    "researchreport",
    "in press",
    "forthcoming",
];

/// What a style asks of a language.
pub(super) struct Needs {
    /// By the names of their templates.
    pub(super) terms: BTreeMap<String, (String, TermForm)>,
    /// The terms that ordinals agree with, each with whether the ordinals are words.
    pub(super) ordinals: BTreeSet<(&'static str, bool)>,
    pub(super) dates: Vec<DateFormat>,
}

impl Default for Needs {
    fn default() -> Self {
        let need = |&name: &&str| (term_template(name, TermForm::Long), (name.to_owned(), TermForm::Long));
        Needs { terms: COMMON_TERMS.iter().map(need).collect(), ordinals: BTreeSet::new(), dates: Vec::new() }
    }
}

pub(super) fn term_template(name: &str, form: TermForm) -> String {
    match form {
        TermForm::Long => format!("locale.term.{}", name_part(name)),
        _ => format!("locale.term.{}.{}", name_part(name), form.name()),
    }
}

pub(super) fn ordinal_template(term: &str, is_long: bool) -> String {
    format!("locale.{}ordinal.{term}", if is_long { "long-" } else { "" })
}

/// Formats that differ only in the attributes of their parts are numbered.
pub(super) fn date_template(dates: &[DateFormat], index: usize) -> String {
    let name = dates[index].name();
    match dates[..index].iter().filter(|earlier| earlier.name() == name).count() {
        0 => format!("locale.date.{name}"),
        earlier => format!("locale.date.{name}.{}", earlier + 1),
    }
}

/// The sources for one language, the strongest first.
pub(super) struct LocaleStack(pub(super) Vec<Locale>);

impl LocaleStack {
    pub(super) fn module(&self, name: &str, needs: &Needs) -> String {
        let mut out = NbstWriter::new(&format!("The terms, ordinals and dates of {name}."));
        for (template, (name, form)) in &needs.terms {
            write_term(template, self.term(name, *form), &mut out);
        }
        self.write_punctuation(&mut out);
        self.write_months("locale.month", TermForm::Long, &mut out);
        self.write_months("locale.month.short", TermForm::Short, &mut out);
        self.write_day(&mut out);
        for &(term, is_long) in &needs.ordinals {
            out.open("nbst:template", &[("name", &ordinal_template(term, is_long))]);
            out.empty("nbst:param", &[("name", "number")]);
            out.value_of(&format!("ordinals($number, {})", literal(&self.ordinal_rules(term, is_long))));
            out.close();
        }
        for (index, request) in needs.dates.iter().enumerate() {
            out.open("nbst:template", &[("name", &date_template(&needs.dates, index))]);
            out.empty("nbst:param", &[("name", "points")]);
            if let Some(format) = self.0.iter().flat_map(|it| &it.dates).find(|it| it.form == request.form) {
                out.open("nbst:attribute", &[("name", "delimiter")]);
                out.only_text(&format.delimiter);
                out.close();
                write_date(&format.parts_for(request), "$points", &mut out);
            }
            out.close();
        }
        out.finish().0
    }

    fn term(&self, name: &str, form: TermForm) -> Option<&Term> {
        let in_form = |form| {
            self.0
                .iter()
                .find_map(|locale| locale.terms.iter().rfind(|term| term.form == form && term.name == name))
        };
        std::iter::successors(Some(form), |form| form.fallback()).find_map(in_form)
    }

    fn text(&self, name: &str, form: TermForm) -> &str {
        self.term(name, form).map_or("", |term| &term.single)
    }

    fn write_punctuation(&self, out: &mut NbstWriter) {
        // A space parts the two pairs, so one inside a mark must not break.
        let mark = |name| self.text(name, TermForm::Long).replace(' ', "\u{A0}");
        let [open, close, open_inner, close_inner] =
            ["open-quote", "close-quote", "open-inner-quote", "close-inner-quote"].map(mark);
        let in_quote = self.0.iter().find_map(|locale| locale.punctuation_in_quote).unwrap_or_default();
        for (name, text) in [
            ("locale.quotes", format!("{open}…{close} {open_inner}…{close_inner}")),
            ("locale.punctuation-in-quote", in_quote.to_string()),
        ] {
            out.open("nbst:template", &[("name", name)]);
            out.only_text(&text);
            out.close();
        }
    }

    /// The seasons count on from the months.
    fn write_months(&self, template: &str, form: TermForm, out: &mut NbstWriter) {
        let months = (1..=12).map(|month| format!("month-{month:02}"));
        let names: Vec<&str> = months
            .chain((1..=4).map(|season| format!("season-{season:02}")))
            .map(|it| self.text(&it, form))
            .collect();
        out.open("nbst:template", &[("name", template)]);
        out.value_of(&format!("list-item({}, @month)", literal(&names.join("|"))));
        out.close();
    }

    /// A day agrees with its month, and the months of a language share one gender.
    fn write_day(&self, out: &mut NbstWriter) {
        let only_first =
            self.0.iter().find_map(|locale| locale.only_first_day_is_ordinal).unwrap_or_default();
        let ordinal = format!("ordinals(@day, {})", literal(&self.ordinal_rules("month-01", false)));
        out.open("nbst:template", &[("name", "locale.ordinal-day")]);
        if only_first {
            out.value_of("@day[. != 1]");
            out.value_of(&ordinal.replacen("@day", "@day[. = 1]", 1));
        } else {
            out.value_of(&ordinal);
        }
        out.close();
    }

    /// The rules that `ordinals()` takes, for numbers that agree with the term `noun`.
    fn ordinal_rules(&self, noun: &str, is_long: bool) -> String {
        let gender = self
            .0
            .iter()
            .flat_map(|it| &it.terms)
            .filter(|it| it.name == noun)
            .find_map(|it| it.gender.as_ref());
        // A source that has any ordinals replaces all those of weaker ones.
        let agreeing = |prefix: &str| {
            let of_kind = |locale: &'_ Locale| locale.terms.iter().any(|term| term.name.starts_with(prefix));
            let terms =
                self.0.iter().find(|locale| of_kind(locale)).into_iter().flat_map(|locale| &locale.terms);
            let mut terms: Vec<&Term> = terms.filter(|term| term.name.starts_with(prefix)).collect();
            let fits = |term: &Term| {
                term.gender.is_none() || term.gender.as_deref() == Some(gender.map_or("masculine", |it| it))
            };
            terms.retain(|term| fits(term));
            terms.sort_by_key(|term| (std::cmp::Reverse(term.name.clone()), term.gender.as_ref() != gender));
            terms
        };
        let number = |term: &Term| term.name.rsplit('-').next()?.parse::<u8>().ok();
        let mut rules = Vec::new();
        for term in if is_long { agreeing("long-ordinal-") } else { Vec::new() } {
            rules.extend(number(term).map(|number| format!("{number}={}", term.single)));
        }
        let suffixes = agreeing("ordinal");
        // Before CSL 1.0.1, `ordinal-04` served all numbers but those of the English 1st, 2nd and 3rd.
        let usual = suffixes.iter().find(|term| term.name == "ordinal");
        let old_usual = suffixes.iter().find(|term| usual.is_none() && term.name == "ordinal-04");
        rules.extend(
            old_usual.iter().flat_map(|term| (11..=13).map(|teen| format!("*{teen}=#{}", term.single))),
        );
        for term in &suffixes {
            let Some(number) = number(term) else { continue };
            rules.push(match term.digits.as_deref() {
                Some("whole-number") => format!("{number}=#{}", term.single),
                Some("last-two-digits") => format!("*{number:02}=#{}", term.single),
                _ => format!("*{number}=#{}", term.single),
            });
        }
        rules.extend(usual.or(old_usual).map(|term| format!("*=#{}", term.single)));
        rules.join("|")
    }
}

fn write_term(template: &str, term: Option<&Term>, out: &mut NbstWriter) {
    out.open("nbst:template", &[("name", template)]);
    match term {
        Some(term) if term.single != term.multiple => {
            out.empty("nbst:param", &[("name", "plural")]);
            out.open("nbst:choose", &[]);
            out.open("nbst:when", &[("test", "$plural")]);
            out.only_text(&term.multiple);
            out.close();
            out.open("nbst:otherwise", &[]);
            out.only_text(&term.single);
            out.close();
            out.close();
        }
        Some(term) => out.only_text(&term.single),
        None => {}
    }
    out.close();
}
