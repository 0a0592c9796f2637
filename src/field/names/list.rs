//! A list of names by polybib's rules, with `with` and language groups.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::parse::{NameRules, parse_name};
use super::parts::NameParts;
use crate::field::groups::{FieldText, GroupOperator, LanguageGroup};
use crate::field::split::{Connector, ListSyntax, list_items};

pub(crate) enum NameListItem<'a> {
    Name(ListedName<'a>),
    /// `and others`.
    Others,
}

/// One person or organisation of a list.
pub(crate) struct ListedName<'a> {
    /// The word before the name. The first name has none.
    pub(crate) connector: Option<Connector>,
    /// One version, or one for each alternative of a name such as `[Tolstoy] * en [Tolstoï] * fr`.
    pub(crate) versions: &'a [NameVersion<'a>],
}

/// A name as it is written in one language.
pub(crate) struct NameVersion<'a> {
    /// The language group that holds the whole name, if one does.
    pub(crate) group: Option<&'a LanguageGroup>,
    pub(crate) parts: NameParts,
}

/// Calls `visit` for each item of the list that `value` holds.
pub(crate) fn for_each_name(value: &FieldText<'_>, mut visit: impl FnMut(NameListItem<'_>)) {
    visit_names(value, value.whole(), None, &mut None, &mut visit);
}

/// The ranges of the names in `range`, each with the word before it. Empty names are left out.
pub(super) fn name_ranges<'a>(
    value: &'a FieldText<'_>,
    range: Range<usize>,
    syntax: ListSyntax<'a>,
) -> impl Iterator<Item = (Connector, Range<usize>)> + 'a {
    // Crossref writes a comma alone for a name that it lacks.
    list_items(value, range, syntax)
        .filter(|(_, name)| value.text[name.clone()].bytes().any(|byte| !matches!(byte, b',' | b' ')))
}

/// `enclosing` is the group of foreign words that `range` fills. `next_connector` is `None` until the first name.
fn visit_names(
    value: &FieldText<'_>,
    range: Range<usize>,
    enclosing: Option<&LanguageGroup>,
    next_connector: &mut Option<Connector>,
    visit: &mut impl FnMut(NameListItem<'_>),
) {
    for (connector, name) in name_ranges(value, range, ListSyntax::POLYBIB) {
        if next_connector.is_some() {
            if connector == Connector::With {
                *next_connector = Some(Connector::With);
            }
            if &value.text[name.clone()] == ListSyntax::POLYBIB.others {
                visit(NameListItem::Others);
                continue;
            }
        }
        let set = value.set_at(name.clone());
        let versions: SmallVec<[NameVersion<'_>; 1]> = match set.last().filter(|last| last.end == name.end) {
            None => smallvec![NameVersion {
                group: enclosing,
                parts: parse_name(value, name, NameRules::Polybib)
            }],
            Some(group) if group.operator == GroupOperator::Foreign => {
                let content = value.trim(group.content.clone());
                crate::limits::with_stack(|| visit_names(value, content, Some(group), next_connector, visit));
                continue;
            }
            Some(_) => set.iter().map(|group| alternative(value, group)).collect(),
        };
        let connector = next_connector.replace(Connector::And);
        visit(NameListItem::Name(ListedName { connector, versions: &versions }));
    }
}

fn alternative<'a>(value: &FieldText<'_>, group: &'a LanguageGroup) -> NameVersion<'a> {
    let content = value.trim(group.content.clone());
    // An alternative that holds a whole list stays in one piece, because the other languages' lists may be longer.
    let parts = if name_ranges(value, content.clone(), ListSyntax::POLYBIB).nth(1).is_some() {
        NameParts { organisation: content, ..NameParts::default() }
    } else {
        parse_name(value, content, NameRules::Polybib)
    };
    NameVersion { group: Some(group), parts }
}
