//! CSL's terms, as far as the templates of a bundled language have them.

use ahash::AHashMap;

use super::dates::{DateFormat, DatePart};
use super::terms::{Locale, Term, TermForm};
use crate::engine::tree::{Name, Sink};
use crate::engine::xml::XmlReader;
use crate::lang::Language;
use crate::limits::Limits;

/// The way to the files in `styles/languages`.
#[derive(Clone, Copy)]
pub(crate) struct BundledLanguage {
    pub(crate) all: fn() -> Vec<Language>,
    pub(crate) text: fn(Language) -> Option<&'static [u8]>,
}

/// The terms that no locale file has, with the templates that they come from.
const OWN_TERMS: [(&str, &str); 6] = [
    ("heading", "references"),
    ("phdthesis", "phdthesis"),
    ("mastersthesis", "mastersthesis"),
    ("bachelorsthesis", "bachelorsthesis"),
    ("techreport", "techreport"),
    ("researchreport", "researchreport"),
];

/// CSL's terms, with the templates for their singular and plural.
const NOUNS: &[(&str, &str, &str)] = &[
    ("and", "and", ""),
    ("et-al", "others", ""),
    ("and others", "others", ""),
    ("in", "in", ""),
    ("editor", "editor", "editors"),
    ("collection-editor", "editor", "editors"),
    ("translator", "translator", ""),
    ("edition", "edition", ""),
    ("volume", "volume", "volumes"),
    ("number-of-volumes", "volume", "volumes"),
    ("issue", "number", ""),
    ("number", "number", ""),
    ("chapter", "chapter", ""),
    ("chapter-number", "chapter", ""),
    ("page", "page", "pages"),
    ("number-of-pages", "page", "pages"),
    ("version", "version", ""),
    ("accessed", "urldate", ""),
    ("retrieved", "urldate", ""),
    ("no date", "nodate", ""),
    ("in press", "inpress", ""),
    ("forthcoming", "forthcoming", ""),
    ("circa", "circa", ""),
    ("bc", "bc", ""),
    ("software", "software", ""),
    ("dataset", "dataset", ""),
    ("patent", "patent", ""),
    ("report", "techreport", ""),
];

const VERBS: [(&str, &str); 2] = [("editor", "editedby"), ("translator", "translator")];

/// Stands in a template's words for what it fetches from the entry.
const GAP: char = '\u{1}';

/// The template that writes a day without its year. A language has its own under this name after `term.`.
const DAY_AND_MONTH: &str = "day.and.month";

/// The words of each `term.*` template, in full and shortened. Of a `choose`, the last branch counts.
#[derive(Default)]
struct Templates {
    words: AHashMap<String, [String; 2]>,
    /// What each template fetches, in order. For a day that is `@year`, and [`DAY_AND_MONTH`] for the rest.
    fetched: AHashMap<String, Vec<String>>,
    name: String,
    current: [String; 2],
    /// The local names of the open elements.
    open: Vec<&'static str>,
}

impl Sink for Templates {
    fn start_element(&mut self, name: Name) {
        self.open.push(name.local());
        if matches!(name.local(), "tie" | "space") {
            self.current.iter_mut().for_each(|words| words.push(' '));
        }
    }

    fn attribute(&mut self, name: Name, value: &str) {
        match (self.open.last().copied().unwrap_or_default(), name.local()) {
            ("template", "name") => self.name = value.trim_start_matches("term.").to_owned(),
            // word('Band', 'Bd.', $short-terms)
            (_, "select") if value.starts_with("word(") => {
                let forms = value.split('\'').skip(1).step_by(2);
                self.current.iter_mut().zip(forms).for_each(|(words, form)| words.push_str(form));
            }
            (_, attribute)
                if (attribute == "select" || value == DAY_AND_MONTH) && !self.open.contains(&"when") =>
            {
                self.current.iter_mut().for_each(|words| words.push(GAP));
                self.fetched.entry(self.name.clone()).or_default().push(value.to_owned());
            }
            _ => {}
        }
    }

    fn text(&mut self, text: &str) {
        let element = self.open.last().copied().unwrap_or_default();
        let is_conditional = self.open.iter().any(|it| matches!(*it, "when" | "if"));
        if !is_conditional && (element == "text" || !text.trim_ascii().is_empty()) {
            self.current.iter_mut().for_each(|words| words.push_str(&text.replace('~', "\u{A0}")));
        }
    }

    fn end_element(&mut self) {
        if self.open.pop() == Some("template") {
            self.words.insert(std::mem::take(&mut self.name), std::mem::take(&mut self.current));
        }
    }
}

impl Templates {
    /// The words without the punctuation that joins them to a field.
    fn bare(&self, template: &str, is_short: bool) -> Option<String> {
        let words = self.words.get(template)?[usize::from(is_short)].replace(GAP, " ");
        let words = words.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let is_joint = |it: char| it.is_whitespace() || ",:()（）：，".contains(it);
        Some(words.trim_start_matches('.').trim_matches(is_joint).to_owned())
            .filter(|words| !words.is_empty())
    }

    fn add_terms(
        &self,
        (name, single, multiple): (&str, &str, &str),
        forms: [TermForm; 2],
        terms: &mut Vec<Term>,
    ) {
        for (form, is_short) in forms.into_iter().zip([false, true]) {
            let Some(single) = self.bare(single, is_short) else { continue };
            terms.push(Term::new(
                name,
                form,
                &single,
                &self.bare(multiple, is_short).unwrap_or(single.clone()),
            ));
        }
    }

    fn add_calendar(&self, terms: &mut Vec<Term>) {
        for (name, template) in [("month", "months"), ("season", "seasons")] {
            let words = self.words.get(template).map_or("", |words| &words[0]);
            for (word, number) in words.split_ascii_whitespace().zip(1..) {
                let name = format!("{name}-{number:02}");
                let (long, short) =
                    (word.replace('|', ""), word.split_once('|').map(|(start, _)| format!("{start}.")));
                let short = short.as_ref().unwrap_or(&long);
                terms.extend(
                    [(TermForm::Long, &long), (TermForm::Short, short)]
                        .map(|(form, it)| Term::new(&name, form, it, it)),
                );
            }
        }
    }

    fn add_punctuation(&self, terms: &mut Vec<Term>) {
        let pairs = self.words.get("quotes").into_iter().flat_map(|words| words[0].split(' '));
        for ((open, close), kind) in
            pairs.filter_map(|pair| pair.split_once('…')).zip(["quote", "inner-quote"])
        {
            let mark = |(side, mark)| Term::new(&format!("{side}-{kind}"), TermForm::Long, mark, mark);
            terms.extend([("open", open), ("close", close)].map(mark));
        }
        if let Some(words) = self.words.get("ordinal") {
            let suffix = words[0].rsplit_once(GAP).map_or("", |(_, suffix)| suffix.trim_ascii());
            terms.push(Term::new("ordinal", TermForm::Long, suffix, suffix));
        }
    }

    /// What `template` fetches, each with the words after it.
    fn pieces(&self, template: &str) -> Option<Vec<(&str, String)>> {
        let suffixes = self.words.get(template)?[0].split(GAP).skip(1);
        let tidy =
            |suffix: &str| if suffix.contains('\n') { suffix.trim_ascii_end() } else { suffix }.to_owned();
        Some(self.fetched.get(template)?.iter().map(String::as_str).zip(suffixes.map(tidy)).collect())
    }

    /// Each part is followed by the words after it in the template for a day.
    fn date(&self) -> Option<DateFormat> {
        let (mut pieces, mut inner) = (self.pieces("day")?, self.pieces(DAY_AND_MONTH)?);
        let call = pieces.iter().position(|piece| piece.0 == DAY_AND_MONTH)?;
        inner.last_mut()?.1 += &pieces[call].1;
        pieces.splice(call..=call, inner);
        let part = |(select, suffix): (&str, String)| {
            let name = ["year", "month", "day"].into_iter().find(|name| select.contains(name))?;
            let is_counted = suffix.starts_with(['月', '월']);
            DatePart::new(
                name,
                vec![("suffix", suffix), ("form", if is_counted { "numeric" } else { "" }.into())],
            )
        };
        let parts: Vec<DatePart> = pieces.into_iter().filter_map(part).collect();
        (parts.len() == 3).then(|| DateFormat { form: Some("text"), parts, ..DateFormat::default() })
    }
}

/// If the language has a locale file, only the terms that CSL lacks are taken.
pub(super) fn bundled_locale(text: &[u8], has_file: bool, limits: Limits) -> Locale {
    let mut templates = Templates::default();
    let mut reader = XmlReader::from_text("", String::from_utf8_lossy(text).into_owned(), "", limits);
    while reader.advance(&mut templates).unwrap_or(false) {}
    let (mut terms, nouns) = (Vec::new(), [TermForm::Long, TermForm::Short]);
    OWN_TERMS
        .iter()
        .for_each(|&(name, template)| templates.add_terms((name, template, ""), nouns, &mut terms));
    if has_file {
        return Locale { terms, ..Locale::default() };
    }
    NOUNS.iter().for_each(|&noun| templates.add_terms(noun, nouns, &mut terms));
    for (name, template) in VERBS {
        templates.add_terms((name, template, ""), [TermForm::Verb, TermForm::VerbShort], &mut terms);
    }
    templates.add_calendar(&mut terms);
    templates.add_punctuation(&mut terms);
    let dates = templates.date().into_iter().collect();
    Locale { terms, dates, punctuation_in_quote: Some(false), ..Locale::default() }
}
