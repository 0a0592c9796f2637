//! A value as it is typed.

use std::ops::Range;

use crate::bib::span::Span;

/// A value whose syntax has been checked, and which has not been expanded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RawValue {
    pub(crate) span: Span,
    pub(super) shape: ValueShape,
    pub(super) bare_words: BareWords,
}

/// The form of a value. Most values have one part, and with this they need not be parsed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueShape {
    /// Text in braces or quotation marks.
    Delimited,
    Number,
    /// The name of a string.
    Name,
    /// Several parts with `#` between them. `classic` is the setting of the cursor that read them.
    Joined {
        classic: bool,
    },
}

/// One of the parts of a value, which `#` joins.
pub(crate) enum ValuePart {
    /// A number, or a text without its delimiters.
    Text(Range<usize>),
    /// The name of a string.
    Name(Range<usize>),
}

/// Which words a value may hold without braces, although no `@string` defines them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum BareWords {
    #[default]
    None,
    Languages,
    Months,
}
