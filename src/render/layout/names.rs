//! A list of names: how many are shown, in which form, and what stands between them.

use std::ops::Range;

use smallvec::SmallVec;

use super::decoration::{Decoration, LineWriter};
use super::initials::Initials;
use super::line::{RunKind, Style};
use super::person::{Demotion, NameForm, NameOrder, Person};
use super::request::{GivenNames, Purpose, Request};
use super::tree::{Key, Node, Tag};
use crate::lang::Script;

/// A name as it stands in a line.
pub(super) struct WrittenName<'t> {
    pub(super) person: Person<'t>,
    pub(super) runs: Range<usize>,
    /// How its list shortens given names, if it does.
    pub(super) initials: Option<Initials<'t>>,
}

/// A `name-list`, with the layout that it inherits options from.
pub(super) struct NameList<'t, 'r> {
    list: Node<'t>,
    layout: Node<'t>,
    request: &'r Request,
    members: SmallVec<[Node<'t>; 8]>,
    /// How many are written before "et al.".
    shown: usize,
    /// Whether an ellipsis and the last name stand in place of "et al.".
    shows_last: bool,
}

impl<'t, 'r> NameList<'t, 'r> {
    pub(super) fn new(list: Node<'t>, layout: Node<'t>, request: &'r Request) -> Self {
        let is_member = |child: &Node<'_>| matches!(child.tag(), Tag::Person | Tag::Organization);
        let members: SmallVec<_> = list.children().filter(is_member).collect();
        let mut names = NameList { list, layout, request, shown: members.len(), members, shows_last: false };
        let count = names.members.len();
        let minimum = names.limit(Key::NamesMin, Key::EtAlSubsequentMin, Key::EtAlMin);
        if minimum.is_some_and(|minimum| minimum > 0 && count >= minimum)
            && let Some(first) =
                names.limit(Key::NamesUseFirst, Key::EtAlSubsequentUseFirst, Key::EtAlUseFirst)
        {
            names.shown = first.max(request.distinction.names).min(count);
            let uses_last = layout.get(Key::NamesUseLast).or_else(|| names.option(Key::EtAlUseLast));
            names.shows_last = uses_last == Some("true") && names.shown + 2 <= count;
        }
        names
    }

    fn option(&self, key: Key) -> Option<&'t str> {
        self.list.get(key).or_else(|| self.layout.get(key))
    }

    /// A sort key overrules the list's own limit, and a citation takes that of subsequent ones.
    fn limit(&self, of_sort_key: Key, subsequent: Key, ordinary: Key) -> Option<usize> {
        let special = match self.request.purpose {
            Purpose::Sorting => self.layout.get(of_sort_key),
            Purpose::Citation => self.option(subsequent),
            Purpose::Entry => None,
        };
        special.or_else(|| self.option(ordinary))?.trim().parse().ok()
    }

    fn form_option(&self) -> Option<&'t str> {
        self.list.get(Key::Form).or_else(|| self.layout.get(Key::NameForm))
    }

    /// The number of names shown, if the list is to give that in place of the names.
    pub(super) fn count(&self) -> Option<usize> {
        (self.form_option() == Some("count")).then_some(self.shown + usize::from(self.shows_last))
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    pub(super) fn is_shortened(&self) -> bool {
        self.shown < self.len()
    }

    fn form(&self) -> NameForm<'t> {
        let part = |name| {
            let is_it = |child: &Node<'_>| child.tag() == Tag::NamePart && child.get(Key::Name) == Some(name);
            self.list.children().find(is_it).map(Decoration::of).unwrap_or_default()
        };
        let is_sorting = self.request.purpose == Purpose::Sorting;
        NameForm {
            order: if is_sorting { NameOrder::Sorting } else { NameOrder::GivenFirst },
            demotion: match self.option(Key::DemoteParticle) {
                Some("never") => Demotion::Never,
                Some("sort-only") => Demotion::SortOnly,
                _ => Demotion::DisplayAndSort,
            },
            is_short: self.form_option() == Some("short"),
            initials: self.option(Key::InitializeWith).map(|mark| Initials {
                mark,
                keeps_hyphen: self.option(Key::InitializeWithHyphen) != Some("false"),
                shortens: self.option(Key::Initialize) != Some("false"),
            }),
            sort_separator: if is_sorting { " " } else { self.option(Key::SortSeparator).unwrap_or(", ") },
            given: part("given"),
            family: part("family"),
        }
    }

    /// Writes the list without its own fonts, and adds its names to `written`.
    pub(super) fn write(
        &self,
        out: &mut impl LineWriter<'t>,
        style: Style,
        written: &mut Vec<WrittenName<'t>>,
    ) {
        let (usual, inverts) = (self.form(), self.option(Key::NameAsSortOrder));
        let is_cut = self.is_shortened() || self.list.child(Tag::Others).is_some();
        let last = self.members.last().filter(|_| self.shows_last && self.shown > 0);
        // As in other processors, the affixes of a list stand around each of its names.
        let (affixes, mut was_inverted) = (Decoration::of(self.list).affixes(), false);
        for (position, &member) in self.members[..self.shown].iter().chain(last).enumerate() {
            let (person, mut form) = (Person::of(member), usual);
            if position > 0 {
                self.write_joint(out, position, is_cut, was_inverted, style);
            }
            was_inverted = (inverts == Some("all") || inverts == Some("first") && position == 0)
                && !form.is_short
                && !person.has_fixed_order();
            if was_inverted && form.order == NameOrder::GivenFirst {
                form.order = NameOrder::FamilyFirst;
            }
            expand(&mut form, self.request.distinction.given_names(written.len()));
            let start = out.line().len();
            out.decorated(&affixes, style, |out, style| person.write(out, &form, style));
            written.push(WrittenName { person, runs: start..out.line().len(), initials: usual.initials });
        }
        if self.request.purpose == Purpose::Sorting && self.shown > 0 {
            out.line().push_mark(RunKind::Break { starts_line: false }, style, " ");
        } else if is_cut && self.shown > 0 && !self.shows_last {
            self.write_et_al(out, was_inverted, style);
        }
    }

    fn delimiter(&self) -> &'t str {
        self.list.get(Key::Delimiter).or_else(|| self.layout.get(Key::NameDelimiter)).unwrap_or(", ")
    }

    /// Whether the delimiter stands before "and" or "et al.", after `before` names.
    fn delimiter_precedes(&self, option: Key, before: usize, was_inverted: bool) -> bool {
        match self.option(option) {
            Some("always") => true,
            Some("never") => false,
            Some("after-inverted-name") => was_inverted,
            _ => before > 1,
        }
    }

    /// What stands before the name at `position`.
    fn write_joint(
        &self,
        out: &mut impl LineWriter<'t>,
        position: usize,
        is_cut: bool,
        was_inverted: bool,
        style: Style,
    ) {
        let line = out.line();
        if self.request.purpose == Purpose::Sorting {
            return line.push(RunKind::Affix, style, " ");
        }
        let and = match self.option(Key::And).filter(|_| position + 1 == self.shown && !is_cut) {
            Some("text") => self.layout.get(Key::AndTerm).unwrap_or("and"),
            Some("symbol") => "&",
            _ => {
                line.push(RunKind::Affix, style, self.delimiter());
                return line.push(RunKind::Words, style, if position == self.shown { "… " } else { "" });
            }
        };
        let has_delimiter = self.delimiter_precedes(Key::DelimiterPrecedesLast, position, was_inverted);
        line.push(RunKind::Affix, style, if has_delimiter { self.delimiter() } else { space_beside(and) });
        line.push(RunKind::Words, style, and);
        line.push(RunKind::Affix, style, space_beside(and));
    }

    fn write_et_al(&self, out: &mut impl LineWriter<'t>, was_inverted: bool, style: Style) {
        let element = self.list.child(Tag::EtAl);
        let term = match element.and_then(|element| element.get(Key::Term)) {
            Some("and others") => self.layout.get(Key::AndOthersTerm).unwrap_or("and others"),
            _ => self.layout.get(Key::EtAlTerm).unwrap_or("et al."),
        };
        let has_delimiter = self.delimiter_precedes(Key::DelimiterPrecedesEtAl, self.shown, was_inverted);
        let delimiter = if has_delimiter { self.delimiter() } else { space_beside(term) };
        let decoration = element.map(Decoration::of).unwrap_or_default();
        out.delimited(0, delimiter, style, |out| {
            out.decorated(&decoration, style, |out, style| out.line().push(RunKind::Words, style, term));
        });
    }
}

/// Shows more of a name than the style would, to tell two people apart.
fn expand(form: &mut NameForm<'_>, given_names: GivenNames) {
    if given_names > GivenNames::AsStyled {
        form.is_short = false;
    }
    if let (GivenNames::Whole, Some(initials)) = (given_names, &mut form.initials) {
        initials.shortens = false;
    }
}

/// Chinese and Japanese words need no space around them.
fn space_beside(term: &str) -> &'static str {
    let is_spaced = term.starts_with(char::is_whitespace) || Script::of_text(term) == Some(Script::Han);
    if is_spaced { "" } else { " " }
}
