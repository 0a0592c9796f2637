//! A reference to one field of an `@xdata` entry, or to one item of it: `xdata=key-field-2`.

use crate::backend::biblatex::settings::Syntax;

#[derive(Clone, Debug)]
pub(crate) struct XdataReference {
    pub(crate) key: String,
    /// Empty if the reference names no field.
    pub(crate) field: String,
    /// Counted from 1. `None` for the whole field.
    pub(crate) position: Option<usize>,
}

impl XdataReference {
    /// `None` if `text` is ordinary text.
    pub(in crate::backend::biblatex) fn parse(text: &str, syntax: &Syntax) -> Option<Self> {
        let (marker, rest) = text.split_at_checked(syntax.xdata.len())?;
        let target =
            rest.strip_prefix(&syntax.after_key).filter(|_| marker.eq_ignore_ascii_case(&syntax.xdata))?;
        if target.is_empty() || target.contains(char::is_whitespace) {
            return None;
        }
        let (key, field, position) = match target.split(&syntax.within_xdata).collect::<Vec<_>>()[..] {
            [key, field] => (key, field, None),
            [key, field, position] if let Ok(position) = position.parse() => (key, field, Some(position)),
            _ => (target, "", None),
        };
        Some(XdataReference { key: key.to_owned(), field: field.to_owned(), position })
    }
}
