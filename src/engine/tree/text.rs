//! Strings that are cheap to copy and to cut.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use arrayvec::ArrayString;

/// The most bytes that fit in a [`Text`] without making it larger than a shared one. Most names, numbers and
/// attributes are no longer.
const SHORT: usize = 12;

/// A short string held in place, or a slice of a shared buffer.
#[derive(Clone)]
pub(crate) struct Text(Storage);

#[derive(Clone)]
enum Storage {
    Short(ArrayString<SHORT>),
    Shared { buffer: Rc<str>, start: u32, end: u32 },
}

impl Text {
    /// `part` as a text. It shares this text's buffer if it is a long slice of it, and is copied otherwise.
    pub(crate) fn share(&self, part: &str) -> Text {
        if let Storage::Shared { buffer, .. } = &self.0
            && let start = (part.as_ptr() as usize).wrapping_sub(buffer.as_ptr() as usize)
            && start < buffer.len()
            && part.len() > SHORT
        {
            let (start, end) = (start as u32, (start + part.len()) as u32);
            return Text(Storage::Shared { buffer: Rc::clone(buffer), start, end });
        }
        Text::from(part)
    }

    /// The length in bytes. Faster than `str::len`, because it does not slice the buffer.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Storage::Short(text) => text.len(),
            Storage::Shared { start, end, .. } => (end - start) as usize,
        }
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        matches!(&self.0, Storage::Short(text) if text.is_empty())
    }

    /// The bytes that this text alone keeps alive.
    pub(crate) fn owned_bytes(&self) -> usize {
        match &self.0 {
            Storage::Shared { buffer, .. } if Rc::strong_count(buffer) == 1 => buffer.len(),
            _ => 0,
        }
    }
}

impl Default for Text {
    #[inline]
    fn default() -> Self {
        Text(Storage::Short(ArrayString::new()))
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match &self.0 {
            Storage::Short(text) => text,
            Storage::Shared { buffer, start, end } if (end - start) as usize == buffer.len() => buffer,
            Storage::Shared { buffer, start, end } => &buffer[*start as usize..*end as usize],
        }
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Self {
        Text(match ArrayString::from(text) {
            Ok(short) => Storage::Short(short),
            Err(_) => {
                let end = text.floor_char_boundary(u32::MAX as usize) as u32;
                Storage::Shared { buffer: Rc::from(text), start: 0, end }
            }
        })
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
