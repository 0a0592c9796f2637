//! The well-known types of entry, and the elements that a field can hold.

use crate::field::MONTH_MACROS;

/// The entry types of BibTeX and of biblatex, separated by spaces.
pub(crate) const TYPES: &str = "article book booklet conference inbook incollection inproceedings manual mastersthesis misc \
    phdthesis proceedings techreport unpublished \
    artwork audio bookinbook collection commentary dataset electronic image inreference jurisdiction legal \
    legislation letter movie music mvbook mvcollection mvproceedings mvreference online patent performance \
    periodical reference report review software standard suppbook suppcollection suppperiodical thesis video www";

/// The elements that rich text can hold. The lists below do the same for the other kinds of content.
pub(crate) const IN_TEXT: &[&str] =
    &["asitis", "emph", "tex", "foreigngroup", "group", "nonemptyinformation"];
pub(crate) const IN_NAME_LIST: &[&str] = &["name", "and", "with", "and-others"];
pub(crate) const IN_NAME: &[&str] = &["personname", "othername"];
pub(crate) const IN_PERSON: &[&str] = &["first", "von", "last", "junior"];
pub(crate) const IN_PAGES: &[&str] = &["firstpage", "lastpage"];
pub(crate) const IN_FIELDS: [&[&str]; 6] =
    [IN_TEXT, IN_NAME_LIST, IN_NAME, IN_PERSON, IN_PAGES, &MONTH_MACROS];

pub(crate) fn is_known_type(name: &str) -> bool {
    TYPES.split(' ').any(|known| known == name)
}

/// Whether an element of this name can occur inside a field.
pub(crate) fn is_in_fields(name: &str) -> bool {
    IN_FIELDS.iter().any(|group| group.contains(&name))
}
