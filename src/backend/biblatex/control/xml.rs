//! The conventions of the control file's XML.

use ahash::AHashMap;

use crate::backend::biblatex::text::{Side, decompose};
use crate::engine::xml::XmlElement;

pub(super) fn side(element: &XmlElement, name: &str) -> Option<Side> {
    element.attribute(name).map(|side| if side == "right" { Side::Right } else { Side::Left })
}

/// The value of an attribute that is `1`, `0`, `true` or `false`.
pub(super) fn choice(element: &XmlElement, name: &str) -> Option<bool> {
    element.attribute(name).map(|value| matches!(value, "1" | "true"))
}

pub(super) fn flag(element: &XmlElement, name: &str) -> bool {
    choice(element, name).unwrap_or(false)
}

pub(super) fn number(element: &XmlElement, name: &str) -> Option<usize> {
    element.attribute(name)?.trim().parse().ok()
}

/// A width of text. Zero counts as none, and an absurd one is cut down, since text is padded to it.
pub(super) fn width(element: &XmlElement, name: &str) -> Option<usize> {
    const WIDEST: usize = 1000;
    number(element, name).filter(|&width| width > 0).map(|width| width.min(WIDEST))
}

/// An attribute that is compared or joined with the text of entries, and so must be decomposed as that is.
pub(super) fn text(element: &XmlElement, name: &str) -> Option<String> {
    element.attribute(name).map(|value| decompose(value).into_owned())
}

/// The children called `name`, by their `order` attributes.
pub(super) fn in_order<'a>(element: &'a XmlElement, name: &'a str) -> impl Iterator<Item = &'a XmlElement> {
    let mut children: Vec<_> = element.all(name).collect();
    children.sort_by_key(|child| number(child, "order"));
    children.into_iter()
}

/// The texts of the children called `name`, in lower case.
pub(super) fn names_in(element: &XmlElement, name: &str) -> Vec<String> {
    element.all(name).map(|child| child.text.trim().to_lowercase()).collect()
}

/// The items between commas, without the spaces around them. Empty ones at the end do not count.
pub(crate) fn comma_list(text: &str) -> impl Iterator<Item = &str> {
    let text = text.trim_end_matches([',', ' ']);
    text.split(',').map(str::trim_ascii).filter(move |_| !text.is_empty())
}

/// Something that entry types can each have their own version of.
#[derive(Default)]
pub(crate) struct PerType<T> {
    pub(super) global: T,
    pub(super) by_type: AHashMap<String, T>,
}

impl<T> PerType<T> {
    pub(crate) fn of(&self, entry_type: &str) -> &T {
        self.by_type.get(entry_type).unwrap_or(&self.global)
    }

    /// Sets the version for `entry_type`. No type, `global` and `*` stand for all types.
    pub(super) fn set(&mut self, entry_type: Option<&str>, value: T) {
        match entry_type {
            None | Some("global" | "*") => self.global = value,
            Some(name) => _ = self.by_type.insert(name.to_lowercase(), value),
        }
    }
}
