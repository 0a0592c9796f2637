//! Scanning sixteen bytes at a time.

use wide::u8x16;

const LANES: usize = 16;

/// Line ends count, since BibTeX reads a value across lines.
#[inline]
pub(super) fn is_white(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// The bytes from `at`, filled up with zeros.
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
        let block = load(bytes, at);
        let found = (equal(block, b'{') | equal(block, b'}') | equal(block, b'"')).to_bitmask();
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize);
        }
        at += LANES;
    }
    None
}

/// The length of the start of `text` in which all white space is single spaces, none of them last.
#[inline]
pub(super) fn plain_length(text: &[u8]) -> usize {
    let mut at = 0;
    while at + LANES < text.len() {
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
