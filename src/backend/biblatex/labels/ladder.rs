//! The ever fuller forms in which a name can be shown: `Doe`, `J. Doe`, `John Doe`.

use ahash::AHashMap;
use smallvec::SmallVec;

use super::rules::UniqueName;
use super::work::Work;
use crate::backend::biblatex::control::{Disambiguation, NamePartId, TemplateNames, UniqueNamePart};
use crate::backend::biblatex::entry::{Name, NameList, NamePart};
use crate::diagnostic::Diagnostic;

/// A text, by its number in [`Texts`].
pub(super) type TextId = usize;

/// Numbers texts, so that the rounds of disambiguation compare numbers.
#[derive(Default)]
pub(super) struct Texts(AHashMap<String, TextId>);

impl Texts {
    pub(super) fn id(&mut self, text: &str) -> TextId {
        let next = self.0.len();
        self.0.get(text).copied().unwrap_or_else(|| {
            self.0.insert(text.to_owned(), next);
            next
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Initials,
    /// In full, after the initials were not enough.
    Full,
    /// In full, where the template allows no initials.
    OnlyFull,
}

/// How far a name is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rung {
    /// Only the parts that are always shown.
    Base,
    Part(NamePartId, Detail),
}

#[derive(Clone, Default)]
pub(crate) struct Ladder {
    /// The name's text at each rung. A name without a base has an empty first form all the same, so that, as in
    /// biber, each of its rungs goes with the form before its own.
    pub(super) forms: SmallVec<[TextId; 3]>,
    pub(crate) rungs: SmallVec<[Rung; 3]>,
    pub(crate) base_parts: SmallVec<[NamePartId; 2]>,
    /// It stands for all the forms together, and so for the person as far as they can be told apart.
    pub(super) identity: TextId,
    /// All the parts that the template names, in full.
    pub(super) whole: TextId,
}

impl Ladder {
    /// The ladders of all the names of `list`.
    pub(super) fn all(
        work: &Work,
        list: &NameList,
        templates: &TemplateNames,
        texts: &mut Texts,
    ) -> Result<Vec<Self>, Diagnostic> {
        const OPTION: &str = "uniquenametemplatename";
        let modes =
            list.with_option("uniquename", &work.rules.unique_name).map(|(_, mode)| UniqueName::parse(mode));
        let ladder = |((name, template), mode): ((&Name, &str), Option<UniqueName>)| {
            let use_prefix = name
                .options
                .get("useprefix")
                .or(list.options.get("useprefix"))
                .unwrap_or(&work.rules.use_prefix);
            let counts = |rule: &&UniqueNamePart| !rule.needs_option || work.uses_part(rule.part, use_prefix);
            let parts = work.control.names.unique.parts(template).iter().filter(counts);
            let parts: SmallVec<[_; 4]> =
                parts.filter_map(|rule| Some((rule, name.part(rule.part)?))).collect();
            let mut number = |text: &str| {
                Ok(texts.id(&work.control.removals.for_uniqueness.apply(text, Some(list.field))?))
            };
            Ladder::new(&parts, mode.map_or(Disambiguation::None, |mode| mode.detail), &mut number)
        };
        list.with_option(OPTION, work.template(OPTION, &templates.unique_name))
            .zip(modes)
            .map(ladder)
            .collect()
    }

    fn new(
        parts: &[(&UniqueNamePart, &NamePart)],
        usual: Disambiguation,
        number: &mut impl FnMut(&str) -> Result<TextId, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let (mut ladder, mut shown) = (Ladder::default(), String::new());
        for (rule, part) in parts.iter().filter(|(rule, _)| rule.is_base) {
            shown.push_str(&part.text);
            ladder.base_parts.push(rule.part);
        }
        ladder.rungs.extend((!ladder.base_parts.is_empty()).then_some(Rung::Base));
        ladder.forms.push(number(&shown)?);
        let (mut whole, mut identity) = (shown.clone(), shown.clone());
        for (rule, part) in parts
            .iter()
            .filter(|(rule, _)| !rule.is_base && rule.disambiguation != Some(Disambiguation::None))
        {
            whole.push_str(&part.text);
            let details: &[Detail] = match rule.disambiguation.unwrap_or(usual) {
                Disambiguation::None => &[],
                Disambiguation::Initials => &[Detail::Initials],
                Disambiguation::InitialsOrFull => &[Detail::Initials, Detail::Full],
                Disambiguation::Full => &[Detail::OnlyFull],
            };
            let before = shown.len();
            for &detail in details {
                shown.truncate(before);
                match detail {
                    Detail::Initials => shown.push_str(part.initials.joined()),
                    Detail::Full | Detail::OnlyFull => shown.push_str(&part.text),
                }
                ladder.rungs.push(Rung::Part(rule.part, detail));
                ladder.forms.push(number(&shown)?);
                identity.extend(["\0", &shown]);
            }
        }
        (ladder.identity, ladder.whole) = (number(&identity)?, number(&whole)?);
        Ok(ladder)
    }

    /// The name's text at `rung`.
    pub(super) fn form(&self, rung: Rung) -> Option<TextId> {
        self.rungs.iter().position(|&other| other == rung).map(|at| self.forms[at])
    }
}
