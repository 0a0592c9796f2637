//! The `layout` element and the elements inside it, which put an entry together by CSL's rules.
//!
//! A style says what is to be printed. These elements say how the pieces fit: affixes and delimiters stand only
//! around text, a group without variables goes, names are listed, and doubled punctuation merges. `Layouts`
//! gathers each `layout` in a [`LayoutTree`]. `arrange` turns that into a `line` of runs, with the help of
//! `decoration`, `names` and `dates`; `punctuation` mends the joints, and `write` sends on ordinary neutral
//! elements. The same trees give the keys in `sorting` and the labels in `citations`. `list` shapes LaTeX's list.

mod arrange;
mod case;
mod citations;
mod dates;
mod decoration;
mod initials;
mod line;
mod list;
mod names;
mod person;
mod punctuation;
mod quotes;
mod repeats;
mod request;
mod sorting;
mod stage;
mod tree;
mod write;

pub(crate) use case::title_case;
pub(crate) use citations::disambiguate;
pub(crate) use sorting::SortKeys;
pub(super) use stage::Layouts;
pub(crate) use tree::LayoutTree;

/// The names of the elements that mean something in a `layout`, and its own.
pub(crate) fn layout_elements() -> impl Iterator<Item = &'static str> {
    tree::TAGS.iter().map(|row| row.0)
}
