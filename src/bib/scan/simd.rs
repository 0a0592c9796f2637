//! Searches that test 16 or 32 bytes at a time, with vector instructions.

use std::ops::Range;

use wide::u8x16;

/// How many bytes one vector holds.
const LANES: usize = 16;
/// Setting this bit turns an ASCII capital into its small letter.
const LOWER_CASE_BIT: u8 = 0x20;

/// Whether `byte` is white space. Line ends are, since BibTeX reads a value across lines.
#[inline]
pub(crate) fn is_white(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// The 16 bytes from `at`. Those beyond the end are zero.
#[inline(always)]
fn load(bytes: &[u8], at: usize) -> u8x16 {
    #[cold]
    fn padded(rest: &[u8]) -> [u8; LANES] {
        std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
    }
    let rest = bytes.get(at..).unwrap_or_default();
    u8x16::from_array(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)))
}

#[inline(always)]
fn equal(block: u8x16, byte: u8) -> u8x16 {
    block.simd_eq(u8x16::splat(byte))
}

#[inline(always)]
fn white(block: u8x16) -> u8x16 {
    equal(block, b' ') | equal(block, b'\n') | equal(block, b'\r') | equal(block, b'\t')
}

#[inline(always)]
fn between(block: u8x16, low: u8, high: u8) -> u8x16 {
    let above = block - u8x16::splat(low);
    above.min(u8x16::splat(high - low)).simd_eq(above)
}

/// Thirty-two bytes of a file. Most methods return a mask, in which bit N says whether byte N is of some class.
#[derive(Clone, Copy)]
pub(super) struct Window<'a>(&'a [u8; Window::LENGTH]);

impl<'a> Window<'a> {
    pub(super) const LENGTH: usize = 2 * LANES;

    /// The window that starts at `at`, or `None` if the file has too few bytes left.
    #[inline(always)]
    pub(super) fn at(bytes: &'a [u8], at: usize) -> Option<Self> {
        bytes.get(at..)?.first_chunk().map(Window)
    }

    /// The byte at `offset`, or zero beyond the window.
    #[inline(always)]
    pub(super) fn byte(self, offset: usize) -> u8 {
        self.0.get(offset).copied().unwrap_or(0)
    }

    pub(super) fn bytes(self) -> [u8; Window::LENGTH] {
        *self.0
    }

    /// The bytes that are the same in `other`.
    #[inline(always)]
    pub(super) fn same_bytes(self, other: &[u8; Window::LENGTH]) -> u32 {
        let half = |at| load(self.0, at).simd_eq(load(other, at)).to_bitmask();
        half(0) | half(LANES) << LANES
    }

    #[inline(always)]
    fn mask(self, test: impl Fn(u8x16) -> u8x16) -> u64 {
        let half = |at| u64::from(test(load(self.0, at)).to_bitmask());
        half(0) | half(LANES) << LANES
    }

    #[inline(always)]
    pub(super) fn white(self) -> u64 {
        self.mask(white)
    }

    /// The bytes that most names are made of: letters, digits and `-./:_`.
    #[inline(always)]
    pub(super) fn word(self) -> u64 {
        self.mask(|block| {
            between(block | u8x16::splat(LOWER_CASE_BIT), b'a', b'z')
                | between(block, b'-', b':')
                | equal(block, b'_')
        })
    }

    /// The bytes that most keys are made of: letters, digits and the signs that mean nothing to the cursor.
    #[inline(always)]
    pub(super) fn key(self) -> u64 {
        self.mask(|block| between(block, b'-', b'z') | between(block, b'&', b'+'))
    }

    /// The control characters, which include line ends and tabs.
    #[inline(always)]
    fn controls(self) -> u64 {
        self.mask(|block| between(block, 0, b' ' - 1))
    }

    /// The braces and quotation marks.
    #[inline(always)]
    pub(super) fn delimiters(self) -> u64 {
        self.mask(delimiters)
    }
}

#[inline(always)]
fn delimiters(block: u8x16) -> u8x16 {
    equal(block, b'{') | equal(block, b'}') | equal(block, b'"')
}

/// The first position from `at` that holds no white space.
#[inline(always)]
pub(super) fn white_end(bytes: &[u8], mut at: usize) -> usize {
    loop {
        let length = white(load(bytes, at)).to_bitmask().trailing_ones() as usize;
        at += length;
        if length < LANES {
            return at;
        }
    }
}

/// The position of the first brace or quotation mark from `at`.
#[inline(always)]
pub(super) fn next_delimiter(bytes: &[u8], mut at: usize) -> Option<usize> {
    while at < bytes.len() {
        let found = delimiters(load(bytes, at)).to_bitmask();
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize);
        }
        at += LANES;
    }
    None
}

/// The first position from `at` where `word` may stand, in any case. Only its first and last bytes are compared.
pub(super) fn next_candidate(bytes: &[u8], mut at: usize, word: &[u8]) -> Option<usize> {
    let (&first, &last) = (word.first()?, word.last()?);
    let has = |at, byte| equal(load(bytes, at) | u8x16::splat(LOWER_CASE_BIT), byte | LOWER_CASE_BIT);
    while at < bytes.len() {
        let found = (has(at, first) & has(at + word.len() - 1, last)).to_bitmask();
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize).filter(|&at| at < bytes.len());
        }
        at += LANES;
    }
    None
}

/// Whether all white space in `range` is single spaces between other bytes. Near the end of the file, the answer
/// is always no.
#[inline]
pub(super) fn has_single_spaces(bytes: &[u8], range: Range<usize>) -> bool {
    let (mut at, mut after_space) = (range.start, 1);
    while at < range.end {
        let Some(window) = Window::at(bytes, at) else { return false };
        let length = Window::LENGTH.min(range.end - at);
        let spaces = window.mask(|block| equal(block, b' '));
        let doubled_spaces = spaces & (spaces << 1 | after_space);
        if (window.controls() | doubled_spaces) & ((1 << length) - 1) != 0 {
            return false;
        }
        (at, after_space) = (at + length, spaces >> (length - 1) & 1);
    }
    after_space == 0
}

/// How many bytes at the start of `text` can be copied as they are: up to the first white space that is not a
/// single space before a word.
#[inline]
pub(super) fn single_spaced_length(text: &[u8]) -> usize {
    let mut at = 0;
    while let Some(last) = text.len().checked_sub(LANES + 1).filter(|&last| at < last + LANES) {
        // The last block overlaps the one before.
        at = at.min(last);
        let block = load(text, at);
        let single = equal(block, b' ') & !white(load(text, at + 1));
        let found = (white(block) & !single).to_bitmask();
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        at += LANES;
    }
    let is_single = |at: usize| text[at] == b' ' && text.get(at + 1).is_some_and(|&next| !is_white(next));
    (at..text.len())
        .find(|&at| text[at] <= b' ' && is_white(text[at]) && !is_single(at))
        .unwrap_or(text.len())
}
