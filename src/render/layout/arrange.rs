//! Walks a layout and writes what is there: affixes and delimiters only around text, no group whose variables
//! are all empty, and no variable that has already stood in for missing names.

use super::case::{TextCase, change_case};
use super::dates;
use super::decoration::{Customs, Decoration, LineWriter};
use super::line::{Line, RunKind, Style, Wrapper};
use super::names::{NameList, WrittenName};
use super::quotes::{QuoteMarks, find_quotations};
use super::repeats::{LeadingNames, PreviousNames};
use super::request::{Purpose, Request};
use super::tree::{Key, Node, Tag};
use crate::lang::Language;
use crate::limits::with_stack;
use crate::tex::Font;

/// Elements nested no deeper than this surely fit on the stack at hand.
const SHALLOW: usize = 32;

/// What has become of the variables in a group so far.
#[derive(Clone, Copy, Default)]
struct Variables {
    some_are_empty: bool,
    some_are_shown: bool,
}

/// What a layout has come to, beside its line.
#[derive(Default)]
pub(super) struct Outcome<'t> {
    /// The names that the entry begins with.
    pub(super) names: Vec<WrittenName<'t>>,
    /// The length of the longest list among them, shown or not.
    pub(super) most_names: usize,
    /// Whether a list among them has names that are not shown.
    pub(super) hides_names: bool,
    /// The number of runs in a first field that holds the entry's number or label.
    pub(super) marker: usize,
}

pub(super) struct Arranger<'a, 't> {
    line: &'a mut Line,
    layout: Node<'t>,
    request: &'a Request,
    customs: Customs<'t>,
    variables: Variables,
    depth: usize,
    /// How many `substitute`s are open, and the variables that have been used in one.
    substituting: usize,
    substituted: Vec<&'t str>,
    /// The suffix that waits for the first year.
    year_suffix: Option<&'a str>,
    has_label: bool,
    /// Set until the first `names` with anything to show has ended.
    awaits_names: bool,
    in_names: bool,
    lists: Vec<std::ops::Range<usize>>,
    previous: Option<&'a mut PreviousNames>,
    outcome: Outcome<'t>,
}

/// Writes `layout` into `line`. With `previous`, names that the entry before has too may become a dash.
pub(super) fn arrange<'t>(
    layout: Node<'t>,
    request: &Request,
    previous: Option<&mut PreviousNames>,
    line: &mut Line,
) -> Outcome<'t> {
    line.clear();
    let language = layout.get(Key::Language).and_then(Language::find);
    let quote_marks = QuoteMarks(layout.get(Key::QuoteMarks).unwrap_or_default());
    let mut arranger = Arranger {
        line,
        layout,
        request,
        customs: Customs { quote_marks, language: language.unwrap_or(Language::ENGLISH) },
        variables: Variables::default(),
        depth: 0,
        substituting: 0,
        substituted: Vec::new(),
        year_suffix: layout.is_set(Key::SuffixFollowsYear).then_some(&request.distinction.year_suffix),
        has_label: false,
        awaits_names: true,
        in_names: false,
        lists: Vec::new(),
        previous,
        outcome: Outcome::default(),
    };
    arranger.whole();
    arranger.outcome
}

impl<'t> LineWriter<'t> for Arranger<'_, 't> {
    fn line(&mut self) -> &mut Line {
        self.line
    }

    fn customs(&self) -> Customs<'t> {
        self.customs
    }

    fn content(&mut self, node: Node<'t>, style: Style) {
        self.joined(node, "", style);
    }
}

impl<'t> Arranger<'_, 't> {
    /// Unlike other affixes, the layout's are inside its fonts, and inside the first and last display blocks.
    fn whole(&mut self) {
        let (layout, decoration) = (self.layout, Decoration::of(self.layout));
        self.decorated(&decoration.without_affixes(), Style::default(), |this, style| {
            this.fields(layout, style);
            let is_text = |run: &super::line::Run| !matches!(run.kind, RunKind::Break { .. });
            let runs = &this.line.runs;
            let Some((first, last)) = runs.iter().position(is_text).zip(runs.iter().rposition(is_text))
            else {
                return;
            };
            for (index, affix) in [(last + 1, decoration.suffix), (first, decoration.prefix)] {
                let run = this.line.run(RunKind::Affix, style, affix);
                this.line.runs.insert(index, run);
            }
            // A marker with nothing after it is the whole entry.
            let marker = this.outcome.marker;
            this.outcome.marker = if marker > 0 && marker <= last { marker + 1 } else { 0 };
        });
        if let Some(previous) = self.previous.as_deref_mut().filter(|_| self.awaits_names) {
            *previous = PreviousNames::default();
        }
    }

    /// The layout's children, of which the first may be set apart.
    fn fields(&mut self, layout: Node<'t>, style: Style) {
        let aligns = layout.get(Key::SecondFieldAlign).is_some();
        for field in layout.children() {
            let is_first = self.line.len() == 0;
            self.node(field, style);
            let is_apart = aligns || field.get(Key::Display) == Some("left-margin");
            if is_first && is_apart && self.line.len() > 0 {
                self.line.push_mark(RunKind::Break { starts_line: false }, style, " ");
                let values = self.line.runs.iter().filter(|run| run.kind == RunKind::Data).count();
                self.outcome.marker = if self.has_label && values == 1 { self.line.len() } else { 0 };
            }
        }
    }

    fn joined(&mut self, parent: Node<'t>, delimiter: &str, style: Style) {
        self.variables.some_are_empty |= parent.lacks_variable();
        let start = self.line.len();
        self.join_from(start, parent, delimiter, style);
    }

    fn join_from(&mut self, start: usize, parent: Node<'t>, delimiter: &str, style: Style) {
        for child in parent.children() {
            match child.tag() {
                // The children of a condition are delimited as those of its parent are.
                Tag::Only if self.holds(child) => {
                    self.variables.some_are_empty |= child.lacks_variable();
                    with_stack(|| self.join_from(start, child, delimiter, style));
                }
                _ if delimiter.is_empty() => self.node(child, style),
                _ => self.delimited(start, delimiter, style, |this| this.node(child, style)),
            }
        }
    }

    fn holds(&self, only: Node<'t>) -> bool {
        let is_so = |fact| match fact {
            "ambiguous" => self.request.distinction.is_ambiguous,
            "year-suffix" => !self.request.distinction.year_suffix.is_empty(),
            "citation" => self.request.purpose == Purpose::Citation,
            _ => fact == "true",
        };
        let are_so = |facts: &'t str| match only.get(Key::Match) {
            Some("any") => facts.split(' ').any(is_so),
            Some("none") => !facts.split(' ').any(is_so),
            _ => facts.split(' ').all(is_so),
        };
        only.get(Key::When).is_none_or(are_so) && !only.get(Key::Unless).is_some_and(are_so)
    }

    fn node(&mut self, node: Node<'t>, style: Style) {
        if node.tag() == Tag::Characters {
            let kind = if style.is_data { RunKind::Data } else { RunKind::Words };
            return self.line.push(kind, style, node.characters());
        }
        self.depth += 1;
        if self.depth < SHALLOW {
            self.element(node, style)
        } else {
            with_stack(|| self.element(node, style))
        }
        self.depth -= 1;
    }

    fn element(&mut self, node: Node<'t>, style: Style) {
        match node.tag() {
            Tag::Group => self.group(node, style),
            Tag::Variable => self.variable(node, style),
            Tag::Names => self.names(node, style),
            Tag::Role => self.role(node, style),
            Tag::NameList => self.name_list(node, style),
            Tag::Substitute => self.substitute(node, style),
            Tag::Date => self.date(node, style),
            Tag::YearSuffix | Tag::CitationNumber => self.counter(node, style),
            Tag::Only if !self.holds(node) => {}
            Tag::Only => self.content(node, style),
            Tag::Font(font) => {
                // Emphasis within emphasis is upright.
                let is_on = matches!(font, Font::Superscript | Font::Subscript | Font::Typewriter)
                    || !self.line.has(style, Wrapper::Font(font));
                let style = self.line.with_font(style, font, is_on);
                self.content(node, style);
            }
            Tag::Tex => self.content(node, Style { is_literal: true, ..style }),
            Tag::AsIs | Tag::Link | Tag::Verbatim | Tag::Cite | Tag::Foreign | Tag::Other => {
                self.passed_on(node, style)
            }
            _ => self.text(node, style),
        }
    }

    fn text(&mut self, node: Node<'t>, style: Style) {
        let mut decoration = Decoration::of(node);
        let style = Style { is_data: style.is_data && node.tag() != Tag::Text, ..style };
        decoration.is_quoted |= node.tag() == Tag::Quotation;
        if node.tag() == Tag::SentenceCase && self.request.purpose != Purpose::Sorting {
            decoration.case = Some(TextCase::Untitled);
        }
        self.decorated(&decoration, style, |this, style| {
            let start = this.line.len();
            this.joined(node, decoration.delimiter.unwrap_or_default(), style);
            if node.get(Key::Term).is_some()
                && this.request.purpose == Purpose::Entry
                && this.is_at_start(start)
            {
                change_case(this.line, start, TextCase::CapitalizeFirst, this.customs.language);
            }
        });
    }

    /// Whether only punctuation stands before the run `index`.
    fn is_at_start(&self, index: usize) -> bool {
        self.line.runs[..index]
            .iter()
            .all(|run| !matches!(run.kind, RunKind::Words | RunKind::Data | RunKind::Element))
    }

    fn passed_on(&mut self, node: Node<'t>, style: Style) {
        let mut style = self.line.wrapped(style, Wrapper::Element(node.index));
        style.keeps_case |= node.tag() == Tag::AsIs;
        style.is_literal |= matches!(node.tag(), Tag::Link | Tag::Verbatim | Tag::Cite);
        if !node.is_empty() {
            self.content(node, style);
        } else {
            self.line.push_mark(RunKind::Element, style, node.get(Key::Href).unwrap_or_default());
        }
    }

    /// A group that shows anything counts as a variable in the group around it.
    fn group(&mut self, node: Node<'t>, style: Style) {
        let (outer, decoration) = (std::mem::take(&mut self.variables), Decoration::of(node));
        let is_shown = self.decorated(&decoration, style, |this, style| {
            let start = this.line.len();
            this.joined(node, decoration.delimiter.unwrap_or_default(), style);
            if this.variables.some_are_empty && !this.variables.some_are_shown {
                this.line.runs.truncate(start);
            }
        });
        self.variables = Variables {
            some_are_empty: outer.some_are_empty || self.variables.some_are_empty,
            some_are_shown: outer.some_are_shown || is_shown,
        };
    }

    /// Runs `write` for the variable called `name`, unless that has stood in for names already.
    fn unless_substituted(&mut self, name: Option<&'t str>, write: impl FnOnce(&mut Self)) {
        let start = self.line.len();
        if !name.is_some_and(|name| self.substituted.contains(&name)) {
            write(self);
        }
        if self.line.len() == start {
            self.variables.some_are_empty = true;
            return;
        }
        self.variables.some_are_shown = true;
        if self.substituting > 0 {
            self.substituted.extend(name);
        }
    }

    fn variable(&mut self, node: Node<'t>, style: Style) {
        let name = node.get(Key::Name);
        self.unless_substituted(name, |this| {
            this.decorated(&Decoration::of(node), style, |this, style| {
                this.data(node, style);
                if name == Some("citation-label") {
                    this.has_label = true;
                    this.line.push(RunKind::YearSuffix, style, this.year_suffix.take().unwrap_or_default());
                }
            });
        });
    }

    fn data(&mut self, node: Node<'t>, style: Style) {
        let start = self.line.len();
        self.content(node, Style { is_data: true, ..style });
        self.settle_quotes(start);
    }

    fn settle_quotes(&mut self, start: usize) {
        if self.request.purpose != Purpose::Sorting {
            find_quotations(self.line, start, self.customs.quote_marks);
        }
    }

    fn counter(&mut self, node: Node<'t>, style: Style) {
        let (kind, text) = match node.tag() {
            Tag::YearSuffix => (RunKind::YearSuffix, self.request.distinction.year_suffix.as_str()),
            _ => (RunKind::Data, self.layout.get(Key::Number).unwrap_or_default()),
        };
        self.has_label |= node.tag() == Tag::CitationNumber;
        self.variables.some_are_shown |=
            self.decorated(&Decoration::of(node), style, |this, style| this.line.push(kind, style, text));
    }

    fn date(&mut self, node: Node<'t>, style: Style) {
        let name = node.get(Key::Variable);
        self.unless_substituted(name, |this| {
            this.decorated(&Decoration::of(node), style, |this, style| {
                let is_access = name == Some("accessed");
                if node.child(Tag::DatePoint).is_none() {
                    this.data(node, style);
                } else if this.request.purpose == Purpose::Sorting {
                    this.line.push(RunKind::Data, style, &dates::sort_text(node));
                } else {
                    // The day on which a page was read says nothing of the work, so it gets no suffix.
                    let mut year_suffix = this.year_suffix.take_if(|_| !is_access);
                    dates::write(this, node, style, &mut year_suffix);
                    this.year_suffix = this.year_suffix.or(year_suffix);
                }
            });
        });
    }

    fn names(&mut self, node: Node<'t>, style: Style) {
        let is_leading = self.awaits_names && !self.in_names;
        let was_in_names = std::mem::replace(&mut self.in_names, true);
        let decoration = Decoration::of(node);
        self.unless_substituted(None, |this| {
            this.decorated(&decoration, style, |this, mut style| {
                if is_leading && this.request.purpose == Purpose::Citation {
                    style = this.line.wrapped(style, Wrapper::CitedNames);
                }
                let start = this.line.len();
                this.roles(node, decoration.delimiter, style);
                if let Some(substitute) = node.child(Tag::Substitute).filter(|_| this.line.len() == start) {
                    this.node(substitute, style);
                }
                if is_leading && this.line.len() > start {
                    this.awaits_names = false;
                    this.replace_repeated(start);
                }
            });
        });
        self.in_names = was_in_names;
    }

    fn roles(&mut self, names: Node<'t>, delimiter: Option<&'t str>, style: Style) {
        let roles = names.children().filter(|child| child.tag() != Tag::Substitute);
        let is_left =
            |role: &Node<'t>| !role.get(Key::Variable).is_some_and(|it| self.substituted.contains(&it));
        let counts = |list: Node<'t>| list.get(Key::Form).or(self.layout.get(Key::NameForm)) == Some("count");
        let lists = roles
            .clone()
            .filter(is_left)
            .filter_map(|role| role.child(Tag::NameList))
            .filter(|&it| counts(it));
        let count: usize =
            lists.filter_map(|list| NameList::new(list, self.layout, self.request).count()).sum();
        if count > 0 {
            return self.line.push(RunKind::Data, style, &count.to_string());
        }
        let delimiter = delimiter.or_else(|| self.layout.get(Key::NamesDelimiter)).unwrap_or_default();
        let start = self.line.len();
        for role in roles {
            self.delimited(start, delimiter, style, |this| this.node(role, style));
        }
    }

    /// A list of names with its label. `variable` names one variable, or the two of an editor and translator.
    fn role(&mut self, node: Node<'t>, style: Style) {
        let mut variables = node.get(Key::Variable).unwrap_or_default().split(' ');
        self.unless_substituted(variables.next(), |this| {
            let (start, mut has_names) = (this.line.len(), false);
            for child in node.children() {
                let (is_list, before) = (child.tag() == Tag::NameList, this.line.len());
                if is_list || this.request.purpose != Purpose::Sorting {
                    this.node(child, style);
                }
                has_names |= is_list && this.line.len() > before;
            }
            if !has_names {
                this.line.runs.truncate(start);
            } else if this.substituting > 0 {
                this.substituted.extend(variables);
            }
        });
    }

    fn name_list(&mut self, node: Node<'t>, style: Style) {
        let unchanged = Request { purpose: self.request.purpose, ..Request::default() };
        let list =
            NameList::new(node, self.layout, if self.awaits_names { self.request } else { &unchanged });
        self.decorated(&Decoration::of(node).without_affixes(), style, |this, style| {
            let (start, is_leading) = (this.line.len(), this.awaits_names);
            let mut written = if is_leading { std::mem::take(&mut this.outcome.names) } else { Vec::new() };
            list.write(this, style, &mut written);
            curl_apostrophes(this.line, start);
            if is_leading {
                this.outcome.names = written;
                this.outcome.most_names = this.outcome.most_names.max(list.len());
                this.outcome.hides_names |= list.is_shortened();
                this.lists.extend(this.previous.is_some().then(|| start..this.line.len()));
            }
        });
    }

    /// Writes the first child that shows anything.
    fn substitute(&mut self, node: Node<'t>, style: Style) {
        let start = self.line.len();
        self.substituting += 1;
        for child in node.children() {
            self.node(child, style);
            if self.line.len() > start {
                break;
            }
        }
        self.substituting -= 1;
    }

    fn replace_repeated(&mut self, start: usize) {
        let Some((previous, dash)) = self.previous.as_deref_mut().zip(self.layout.get(Key::RepeatedNames))
        else {
            return;
        };
        let all = start..self.line.len();
        let mut leading = LeadingNames {
            lists: std::mem::take(&mut self.lists),
            names: self.outcome.names.iter().map(|name| name.runs.clone()).collect(),
        };
        let people: Vec<String> =
            self.outcome.names.iter().map(|name| name.person.given_names().into()).collect();
        // Names in a group that came to nothing may have left their places behind.
        if leading.names.is_empty()
            || !is_in_order(&leading.lists, &all)
            || !is_in_order(&leading.names, &all)
        {
            leading = LeadingNames { lists: vec![all.clone()], names: vec![all] };
        }
        previous.replace(self.line, &leading, people, dash, self.layout.get(Key::RepeatedNamesRule));
    }
}

fn is_in_order(ranges: &[std::ops::Range<usize>], within: &std::ops::Range<usize>) -> bool {
    let edges = ranges.iter().flat_map(|range| [range.start, range.end]);
    std::iter::once(within.start).chain(edges).chain([within.end]).is_sorted()
}

fn curl_apostrophes(line: &mut Line, start: usize) {
    for index in start..line.len() {
        if !line.runs[index].style.is_literal && line.text(index).contains('\'') {
            let curled = line.text(index).replace('\'', "’");
            line.set_text(index, &curled);
        }
    }
}
