//! Strings that are cheap to copy and to cut.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

/// A slice of a shared buffer. The empty text has no buffer, so making one allocates nothing.
#[derive(Clone, Default)]
pub(crate) struct Text {
    buffer: Option<Rc<str>>,
    start: u32,
    end: u32,
}

impl Text {
    /// `part` as a text. It shares this text's buffer if it is a slice of it, and is copied otherwise.
    pub(crate) fn share(&self, part: &str) -> Text {
        let whole = self.buffer.as_deref().unwrap_or_default();
        let start = (part.as_ptr() as usize).wrapping_sub(whole.as_ptr() as usize);
        if part.is_empty() || start >= whole.len() {
            return Text::from(part);
        }
        Text { buffer: self.buffer.clone(), start: start as u32, end: (start + part.len()) as u32 }
    }

    /// The length in bytes. Faster than `str::len`, because it does not slice the buffer.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        (self.end - self.start) as usize
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The bytes that this text alone keeps alive.
    pub(crate) fn owned_bytes(&self) -> usize {
        self.buffer.as_ref().filter(|buffer| Rc::strong_count(buffer) == 1).map_or(0, |buffer| buffer.len())
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &self.buffer {
            Some(buffer) if self.len() == buffer.len() => buffer,
            Some(buffer) => &buffer[self.start as usize..self.end as usize],
            None => "",
        }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        let end = text.floor_char_boundary(u32::MAX as usize) as u32;
        Text { buffer: (end > 0).then(|| Rc::from(text)), start: 0, end }
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Text::from(text.as_str())
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && **self == **other
    }
}

impl Eq for Text {}

impl std::hash::Hash for Text {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl std::borrow::Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(out)
    }
}
