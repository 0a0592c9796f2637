//! A style's files as trees of elements that know their places.

mod element;
mod imports;
mod read;

pub(crate) use element::{Child, Element, NBST_NAMESPACE, Setting, XSLT_NAMESPACE};
pub(super) use imports::{Declaration, Modules};
