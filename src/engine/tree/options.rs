//! How a style asks for its result tree to be written: the attributes of `output`.

use super::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Xml,
    Html,
    Text,
    Latex,
}

/// A field is `None` if the style does not set it.
#[derive(Clone, Debug, Default)]
pub(crate) struct OutputOptions {
    pub(crate) method: Option<Method>,
    pub(crate) version: Option<String>,
    pub(crate) encoding: Option<String>,
    pub(crate) omit_xml_declaration: Option<bool>,
    pub(crate) standalone: Option<bool>,
    pub(crate) doctype_public: Option<String>,
    pub(crate) doctype_system: Option<String>,
    pub(crate) cdata_section_elements: Vec<Name>,
    pub(crate) indent: Option<bool>,
    pub(crate) media_type: Option<String>,
}
