//! Tells apart the entries that would be cited alike, and gives each the labels that LaTeX cites it by.
//!
//! The means are CSL's, in its order: more of the given names, more names, the parts of a layout that are only
//! for ambiguous entries, and last a letter after the year.

use std::borrow::Cow;

use ahash::AHashMap;

use super::arrange::{Outcome, arrange};
use super::initials::Initials;
use super::line::{Line, RunKind, Style, Wrapper};
use super::names::WrittenName;
use super::punctuation::punctuate;
use super::request::{Distinction, GivenNames, Purpose, Request};
use super::tree::{Key, LayoutTree, Node, Tag};
use super::write::RunWriter;
use crate::engine::tree::Sink;

/// The means that a style allows.
#[derive(Clone, Copy, Default)]
struct Means {
    given_names: bool,
    /// Whether people with one family name are told apart everywhere, not only in ambiguous citations.
    is_global: bool,
    only_first_name: bool,
    only_initials: bool,
    more_names: bool,
    year_suffix: bool,
    /// Whether the cards are to hold only what the entries themselves show.
    omits_labels: bool,
}

impl Means {
    /// From a list of words such as `names year-suffix by-cite`.
    fn read(words: &str) -> Self {
        let mut means = Means::default();
        for word in words.split_ascii_whitespace() {
            match word {
                // The parts of a layout that are for ambiguous entries are always tried.
                "condition" => {}
                "without-labels" => means.omits_labels = true,
                "names" => means.more_names = true,
                "year-suffix" => means.year_suffix = true,
                rule => {
                    means.given_names = true;
                    means.is_global = rule != "by-cite";
                    means.only_first_name = rule.starts_with("primary-name");
                    means.only_initials = rule.ends_with("with-initials");
                }
            }
        }
        means
    }
}

struct Citation<'t> {
    layout: Node<'t>,
    request: Request,
    /// How it reads with that request.
    text: String,
    names_shown: usize,
    most_names: usize,
    /// All the people that it can show, once they are known.
    people: Option<Vec<WrittenName<'t>>>,
    /// The given names that make it unambiguous, which its entry must show too.
    needed_given_names: Vec<GivenNames>,
}

struct Citations<'t> {
    all: Vec<Citation<'t>>,
    means: Means,
    line: Line,
}

/// Writes a `card` for each layout in `tree`, which are citations in the order of the list. docs/reference/csl.md
/// describes the cards and the words of `means`.
pub(crate) fn disambiguate(tree: &LayoutTree, means: &str, out: &mut dyn Sink) {
    let mut citations = Citations { all: Vec::new(), means: Means::read(means), line: Line::default() };
    for layout in tree.roots() {
        let request = Request { purpose: Purpose::Citation, ..Request::default() };
        let (text, needed_given_names) = Default::default();
        citations.all.push(Citation {
            layout,
            request,
            text,
            names_shown: 0,
            most_names: 0,
            people: None,
            needed_given_names,
        });
        let index = citations.all.len() - 1;
        let outcome = citations.reread(index);
        citations.all[index].people = (!outcome.hides_names).then_some(outcome.names);
    }
    let everyone: Vec<usize> = (0..citations.all.len()).collect();
    for group in citations.alike(&everyone) {
        citations.tell_apart(&group);
    }
    let omits_labels = citations.means.omits_labels;
    if citations.means.is_global && !omits_labels {
        citations.tell_namesakes_apart();
    }
    let mut writer = RunWriter::default();
    for citation in &mut citations.all {
        citation.start_card(&mut writer, out);
        if !omits_labels {
            citation.write_labels(tree, &mut citations.line, &mut writer, out);
        }
        out.end_element();
    }
}

impl<'t> Citations<'t> {
    fn reread(&mut self, index: usize) -> Outcome<'t> {
        let citation = &mut self.all[index];
        let outcome = arrange(citation.layout, &citation.request, None, &mut self.line);
        citation.text = self.line.joined(0..self.line.len());
        (citation.names_shown, citation.most_names) = (outcome.names.len(), outcome.most_names);
        outcome
    }

    /// The groups of two or more among `members` that read alike.
    fn alike(&self, members: &[usize]) -> Vec<Vec<usize>> {
        let mut by_text: AHashMap<&str, Vec<usize>> = AHashMap::with_capacity(members.len());
        for &member in members {
            by_text.entry(&self.all[member].text).or_default().push(member);
        }
        by_text.into_values().filter(|group| group.len() > 1).collect()
    }

    /// Changes all of `group`, and keeps the change if they no longer all read alike.
    fn attempt(&mut self, group: &[usize], change: impl Fn(&mut Distinction)) -> bool {
        let before: Vec<Distinction> =
            group.iter().map(|&it| self.all[it].request.distinction.clone()).collect();
        let text = self.all[group[0]].text.clone();
        for &member in group {
            change(&mut self.all[member].request.distinction);
            self.reread(member);
        }
        let helps = group.iter().any(|&member| self.all[member].text != self.all[group[0]].text);
        if !helps {
            for (&member, distinction) in group.iter().zip(before) {
                self.all[member].request.distinction = distinction;
                self.all[member].text.clone_from(&text);
            }
        }
        helps
    }

    fn tell_apart(&mut self, group: &[usize]) {
        let mut waiting = vec![group.to_vec()];
        while let Some(group) = waiting.pop() {
            if self.show_more_of_names(&group) || self.show_parts_for_ambiguous(&group) {
                waiting.extend(self.alike(&group));
                continue;
            }
            for (position, &member) in group.iter().enumerate() {
                let distinction = &mut self.all[member].request.distinction;
                // What only the list shows of an ambiguous entry may still help its reader.
                distinction.is_ambiguous = true;
                if self.means.year_suffix {
                    distinction.year_suffix = letters(position);
                }
            }
        }
    }

    fn show_parts_for_ambiguous(&mut self, group: &[usize]) -> bool {
        group.iter().any(|&member| self.all[member].layout.holds(Tag::Only))
            && self.attempt(group, |it| it.is_ambiguous = true)
    }

    /// Whether the first name that differs, in its given names or as a whole, has been found and shown.
    fn show_more_of_names(&mut self, group: &[usize]) -> bool {
        let Means { given_names, only_first_name, only_initials, more_names, .. } = self.means;
        if !(given_names || more_names) || self.have_same_names(group) {
            return false;
        }
        let shown = self.all[group[0]].names_shown;
        let most = group.iter().map(|&member| self.all[member].most_names).max().unwrap_or(0);
        let levels = &GivenNames::ALL[1..if only_initials { 2 } else { 3 }];
        for position in 0..if more_names { most.max(shown) } else { shown } {
            let names = if position < shown { 0 } else { position + 1 };
            if names > 0 && self.attempt(group, |it| it.names = names) {
                return true;
            }
            for &level in levels.iter().filter(|_| given_names && (position == 0 || !only_first_name)) {
                let expand = |it: &mut Distinction| {
                    it.names = it.names.max(names);
                    it.set_given_names(position, it.given_names(position).max(level));
                };
                if self.attempt(group, expand) {
                    for &member in group {
                        let citation = &mut self.all[member];
                        citation.needed_given_names.clone_from(&citation.request.distinction.given_names);
                    }
                    return true;
                }
            }
        }
        // The attempts have left their numbers of names behind.
        group.iter().for_each(|&member| drop(self.reread(member)));
        false
    }

    /// Most groups are works by the same people, and then no name can help.
    fn have_same_names(&mut self, group: &[usize]) -> bool {
        let distinction = Distinction { names: usize::MAX, ..Distinction::default() };
        let request = Request { purpose: Purpose::Citation, distinction };
        for &member in group {
            let Citation { layout, people, .. } = &mut self.all[member];
            people.get_or_insert_with(|| arrange(*layout, &request, None, &mut self.line).names);
        }
        let names = |member: usize| {
            let people = self.all[member].people.iter().flatten();
            people.map(|name| (name.person.short_name(), name.person.given_names()))
        };
        group[1..].iter().all(|&member| names(member).eq(names(group[0])))
    }

    /// Shows initials or given names wherever two people have one family name.
    fn tell_namesakes_apart(&mut self) {
        let mut families: AHashMap<Cow<'t, str>, Vec<Mention>> = AHashMap::new();
        for (index, citation) in self.all.iter().enumerate() {
            let names = arrange(citation.layout, &citation.request, None, &mut self.line).names;
            for (position, name) in
                names.iter().enumerate().take(if self.means.only_first_name { 1 } else { usize::MAX })
            {
                let given = name.person.given_names();
                let shortened = |shortens| Initials { mark: ".", keeps_hyphen: true, shortens }.of(&given);
                let initials = name.initials.is_some_and(|it| it.shortens).then(|| shortened(true));
                let mention = Mention { citation: index, position, initials, given: shortened(false) };
                families.entry(name.person.short_name()).or_default().push(mention);
            }
        }
        for mentions in families.values() {
            let mut people: Vec<&Mention> = mentions.iter().collect();
            people.sort_by_key(|mention| &mention.given);
            people.dedup_by_key(|mention| &mention.given);
            for mention in mentions.iter().filter(|_| people.len() > 1) {
                let distinction = &mut self.all[mention.citation].request.distinction;
                let level = mention.level_among(&people, self.means.only_initials);
                distinction
                    .set_given_names(mention.position, level.max(distinction.given_names(mention.position)));
            }
        }
    }
}

/// A name in a citation.
struct Mention {
    citation: usize,
    position: usize,
    /// None if the style has no initials.
    initials: Option<String>,
    given: String,
}

impl Mention {
    fn level_among(&self, people: &[&Mention], only_initials: bool) -> GivenNames {
        let with_same_initials = people.iter().filter(|other| other.initials == self.initials).count();
        match self.initials {
            Some(_) if with_same_initials == 1 => GivenNames::Initials,
            Some(_) if only_initials && with_same_initials < people.len() => GivenNames::Initials,
            _ if only_initials => GivenNames::AsStyled,
            _ => GivenNames::Whole,
        }
    }
}

/// a to z, then aa, ab and so on.
fn letters(position: usize) -> String {
    let mut before = (position / 26).checked_sub(1).map(letters).unwrap_or_default();
    before.push(char::from(b'a' + (position % 26) as u8));
    before
}

impl Citation<'_> {
    fn start_card(&self, writer: &mut RunWriter, out: &mut dyn Sink) {
        let distinction = &self.request.distinction;
        let levels: String =
            self.needed_given_names.iter().map(|&level| char::from(b'0' + level as u8)).collect();
        let more_names = if distinction.names > 0 { distinction.names.to_string() } else { String::new() };
        out.start_element(writer.name("card"));
        for (name, value) in [
            ("id", self.layout.get(Key::Id).unwrap_or_default()),
            ("number", self.layout.get(Key::Number).unwrap_or_default()),
            ("year-suffix", &distinction.year_suffix),
            ("more-names", &more_names),
            ("given-names", &levels),
            ("ambiguous", if distinction.is_ambiguous { "true" } else { "" }),
        ] {
            if !value.is_empty() {
                out.attribute(writer.name(name), value);
            }
        }
    }

    fn write_labels(
        &mut self,
        tree: &LayoutTree,
        line: &mut Line,
        writer: &mut RunWriter,
        out: &mut dyn Sink,
    ) {
        let names = self.lay_out(line);
        let after = without_affixes(line, names.end..line.len());
        let year = if after.is_empty() { without_affixes(line, 0..names.start) } else { after };
        if line.joined(year.clone()).starts_with(|first: char| first.is_ascii_digit()) {
            line.runs[year.clone()].iter_mut().for_each(|run| run.style = Style::default());
        }
        if names.is_empty() || !can_be_year(line, year.clone()) {
            // Brackets around the whole are natbib's to supply, but one that opens inside must close.
            let inner = without_affixes(line, 0..line.len());
            writer.element(
                "label-names",
                (tree, line),
                if inner.start > 0 { inner } else { 0..line.len() },
                out,
            );
            return;
        }
        writer.element("label-names", (tree, line), names, out);
        writer.element("label-year", (tree, line), year, out);
        if self.names_shown < self.most_names {
            self.request.distinction.names = usize::MAX;
            let names = self.lay_out(line);
            writer.element("label-all-names", (tree, line), names, out);
        }
    }

    /// Writes the citation into `line`, and tells where its names are.
    fn lay_out(&self, line: &mut Line) -> std::ops::Range<usize> {
        arrange(self.layout, &self.request, None, line);
        // natbib supplies the mark after the names, so none may have moved into their quotes.
        punctuate(line, false);
        let is_name = |index: &usize| line.has(line.runs[*index].style, Wrapper::CitedNames);
        let first = (0..line.len()).find(is_name).unwrap_or(0);
        first..(0..line.len()).rfind(is_name).map_or(0, |last| last + 1)
    }
}

/// natbib takes a year apart, sign by sign, up to its first letter or its fourth sign. A command there stops LaTeX,
/// so what may need one, such as a title in italics, has to go with the names.
fn can_be_year(line: &Line, runs: std::ops::Range<usize>) -> bool {
    const SIGNS_READ: usize = 4;
    let is_bare = |index: usize| {
        line.runs[index].kind != RunKind::YearSuffix && line.wrappers(line.runs[index].style).is_empty()
    };
    let signs = runs.flat_map(|index| line.text(index).chars().map(move |sign| (sign, is_bare(index))));
    for (sign, is_bare) in signs.take(SIGNS_READ) {
        if !is_bare || !(sign.is_ascii_alphanumeric() || ".,/[ ".contains(sign)) {
            return false;
        } else if sign.is_ascii_alphabetic() {
            break;
        }
    }
    true
}

fn without_affixes(line: &Line, runs: std::ops::Range<usize>) -> std::ops::Range<usize> {
    let is_text = |index: &usize| line.runs[*index].kind != RunKind::Affix;
    let first = runs.clone().find(is_text).unwrap_or(runs.end);
    first..runs.clone().rfind(is_text).map_or(first, |last| last + 1)
}
