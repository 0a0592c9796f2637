//! One name, with its parts in the order that the style asks for.

use std::borrow::Cow;

use super::decoration::{Decoration, LineWriter};
use super::initials::Initials;
use super::line::{RunKind, Style};
use super::tree::{Key, Node, Tag};
use crate::lang::Script;

/// Where a particle such as the van of van Gogh goes when the family name comes first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demotion {
    Never,
    SortOnly,
    DisplayAndSort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NameOrder {
    GivenFirst,
    FamilyFirst,
    /// For a sort key.
    Sorting,
}

/// How a name is to be written.
#[derive(Clone, Copy)]
pub(super) struct NameForm<'t> {
    pub(super) order: NameOrder,
    pub(super) demotion: Demotion,
    /// The family name alone.
    pub(super) is_short: bool,
    pub(super) initials: Option<Initials<'t>>,
    pub(super) sort_separator: &'t str,
    pub(super) given: Decoration<'t>,
    pub(super) family: Decoration<'t>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Person<'t> {
    given: Option<Node<'t>>,
    dropping_particle: Option<Node<'t>>,
    particle: Option<Node<'t>>,
    family: Option<Node<'t>>,
    suffix: Option<Node<'t>>,
}

fn text_of(part: Option<Node<'_>>) -> Cow<'_, str> {
    let mut texts = part.into_iter().flat_map(Node::texts);
    let first = texts.next().unwrap_or_default();
    texts.fold(first.into(), |whole, next| whole + next)
}

impl<'t> Person<'t> {
    /// From a `person` or an `organization`.
    pub(super) fn of(node: Node<'t>) -> Self {
        if node.tag() == Tag::Organization {
            return Person { family: Some(node), ..Person::default() };
        }
        let mut person = Person::default();
        for part in node.children().filter(|part| !part.is_empty()) {
            match part.tag() {
                Tag::Given => person.given = Some(part),
                Tag::DroppingParticle => person.dropping_particle = Some(part),
                Tag::Particle => person.particle = Some(part),
                Tag::Family => person.family = Some(part),
                Tag::NameSuffix => person.suffix = Some(part),
                _ => {}
            }
        }
        if person.family.is_none() {
            person.family = person.given.take();
        }
        person
    }

    /// The family name with the particle that stays with it.
    pub(super) fn short_name(&self) -> Cow<'t, str> {
        text_of(self.particle) + text_of(self.family)
    }

    pub(super) fn given_names(&self) -> Cow<'t, str> {
        text_of(self.given)
    }

    /// Whether the name has one order only: that of an organisation, or in Chinese, Japanese or Korean script.
    pub(super) fn has_fixed_order(&self) -> bool {
        self.given.is_none() || self.is_east_asian()
    }

    fn is_east_asian(&self) -> bool {
        let first = self.family.and_then(|family| family.texts().next()).unwrap_or_default();
        !first.is_ascii() && matches!(Script::of_text(first), Some(Script::Han | Script::Hangul))
    }

    pub(super) fn write(&self, out: &mut impl LineWriter<'t>, form: &NameForm<'t>, style: Style) {
        let style = Style { is_data: true, ..style };
        let (given, family) = (&form.given, &form.family);
        let (particle, dropping) = ((self.particle, family), (self.dropping_particle, given));
        let (last, first) = ((self.family, family), (self.given, given));
        let mut name = NameWriter { start: out.line().len(), out, form, style };
        let demotes = match form.order {
            NameOrder::Sorting => form.demotion != Demotion::Never,
            _ => form.demotion == Demotion::DisplayAndSort,
        };
        if form.is_short && !(form.order == NameOrder::Sorting && demotes) {
            name.block("", family, &[particle, last]);
        } else if form.is_short {
            name.block("", family, &[last]);
            name.block(form.sort_separator, given, &[particle]);
        } else if self.is_east_asian() {
            let is_latin = Script::of_text(&self.given_names()) == Some(Script::Latin);
            // A given name in these scripts is never cut short.
            let whole = NameForm { initials: form.initials.filter(|_| is_latin), ..*form };
            let mut name = NameWriter { form: &whole, ..name };
            name.block("", family, &[last]);
            name.block(if is_latin { " " } else { "" }, given, &[first]);
        } else if form.order == NameOrder::GivenFirst {
            name.block("", given, &[first]);
            name.out.delimited(name.start, " ", style, |out| self.write_after_given(out, form, style));
        } else {
            let demotes = demotes && self.given.is_some();
            let (before, after) =
                if demotes { ((None, family), particle) } else { (particle, (None, family)) };
            name.block("", family, &[before, last]);
            name.block(form.sort_separator, given, &[first, dropping, after]);
            name.block(form.sort_separator, &Decoration::default(), &[(self.suffix, &Decoration::default())]);
        }
    }

    /// All but the given names, inside the family name's affixes.
    fn write_after_given(&self, out: &mut impl LineWriter<'t>, form: &NameForm<'t>, style: Style) {
        out.decorated(&form.family.affixes(), style, |out, style| {
            let plain = &Decoration::default();
            let mut name = NameWriter { start: out.line().len(), out, form, style };
            let parts = [
                (self.dropping_particle, &form.given),
                (self.particle, &form.family),
                (self.family, &form.family),
            ];
            name.block("", plain, &parts);
            let has_comma = self.suffix.is_some_and(|suffix| suffix.is_set(Key::Comma));
            name.block(if has_comma { ", " } else { " " }, plain, &[(self.suffix, plain)]);
        });
    }
}

/// A part of a name, if the name has it, with the decoration that gives its font and case.
type Part<'t, 'd> = (Option<Node<'t>>, &'d Decoration<'t>);

struct NameWriter<'a, 't, W> {
    out: &'a mut W,
    form: &'a NameForm<'t>,
    style: Style,
    start: usize,
}

impl<'t, W: LineWriter<'t>> NameWriter<'_, 't, W> {
    /// Writes `parts` with spaces between them, inside the affixes of `around` and after `delimiter`.
    fn block(&mut self, delimiter: &str, around: &Decoration<'t>, parts: &[Part<'t, '_>]) {
        if parts.iter().all(|part| part.0.is_none()) {
            return;
        }
        let (form, style) = (self.form, self.style);
        self.out.delimited(self.start, delimiter, style, |out| {
            out.decorated(&around.affixes(), style, |out, style| {
                let mut space = "";
                for (part, decoration) in parts.iter().filter_map(|(part, look)| Some(((*part)?, look))) {
                    out.line().push(RunKind::Affix, style, space);
                    out.decorated(&decoration.without_affixes(), style, |out, style| {
                        write_part(out, part, form, style)
                    });
                    space = if joins_next(part) { "" } else { " " };
                }
            });
        });
    }
}

/// As the d’ of d’Alembert and the al- of al-Hakim do.
fn joins_next(part: Node<'_>) -> bool {
    matches!(part.tag(), Tag::Particle | Tag::DroppingParticle)
        && part.texts().next_back().is_some_and(|text| text.ends_with(['’', '\'', 'ʼ', '-', ' ']))
}

fn write_part<'t>(out: &mut impl LineWriter<'t>, part: Node<'t>, form: &NameForm<'t>, style: Style) {
    match form.initials.filter(|_| part.tag() == Tag::Given) {
        Some(initials) => {
            let own = part.get(Key::Abbreviation).filter(|own| initials.shortens && !own.is_empty());
            let shortened = initials.of(&own.map_or_else(|| text_of(Some(part)), Cow::from));
            out.line().push(RunKind::Data, style, &shortened);
        }
        None => match form.initials.filter(|_| part.tag() == Tag::NameSuffix) {
            // Where initials have no period, neither has Jr.
            Some(initials) if !initials.mark.contains('.') => {
                out.line().push(RunKind::Data, style, text_of(Some(part)).trim_end_matches('.'));
            }
            _ => out.content(part, style),
        },
    }
}
