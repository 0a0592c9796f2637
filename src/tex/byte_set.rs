//! Finding the next byte that means something. Most of any text is letters, which are passed sixteen at a time.

use std::ops::RangeInclusive;

use wide::u8x16;

/// How many bytes one vector holds.
const LANES: usize = 16;

/// The bytes of all characters that are not ASCII.
pub(crate) const BEYOND_ASCII: RangeInclusive<u8> = 0x80..=0xFF;

/// The bytes of ASCII's control characters, except for the last.
pub(crate) const CONTROLS: RangeInclusive<u8> = 0..=0x1F;

/// A set of bytes to search for. Make it a `const`, so that the compiler unrolls its tests.
pub(crate) struct ByteSet {
    signs: &'static [u8],
    ranges: &'static [RangeInclusive<u8>],
    is_member: [bool; 256],
}

impl ByteSet {
    /// The set of `signs` and of all the bytes in `ranges`.
    pub(crate) const fn new(signs: &'static [u8], ranges: &'static [RangeInclusive<u8>]) -> Self {
        let (mut is_member, mut index) = ([false; 256], 0);
        while index < signs.len() {
            is_member[signs[index] as usize] = true;
            index += 1;
        }
        index = 0;
        while index < ranges.len() {
            let mut byte = *ranges[index].start() as usize;
            while byte <= *ranges[index].end() as usize {
                is_member[byte] = true;
                byte += 1;
            }
            index += 1;
        }
        ByteSet { signs, ranges, is_member }
    }

    #[inline(always)]
    pub(crate) fn has(&self, byte: u8) -> bool {
        self.is_member[usize::from(byte)]
    }

    #[inline(always)]
    pub(crate) fn occurs_in(&self, text: &str) -> bool {
        self.find(text).is_some()
    }

    /// The position of the first byte of `text` that is in the set.
    #[inline(always)]
    pub(crate) fn find(&self, text: &str) -> Option<usize> {
        let bytes = text.as_bytes();
        let Some(last) = bytes.last_chunk() else { return bytes.iter().position(|&byte| self.has(byte)) };
        for (number, block) in bytes.as_chunks().0.iter().enumerate() {
            if let Some(at) = self.find_in_block(block) {
                return Some(number * LANES + at);
            }
        }
        // The last block overlaps the one before it, which has no member.
        self.find_in_block(last).map(|at| bytes.len() - LANES + at)
    }

    #[inline(always)]
    fn find_in_block(&self, block: &[u8; LANES]) -> Option<usize> {
        let (block, mut found) = (u8x16::from_array(*block), u8x16::splat(0));
        for &sign in self.signs {
            found |= block.simd_eq(u8x16::splat(sign));
        }
        for range in self.ranges {
            // A byte below the range wraps around, and so comes out too high as well.
            let offset = block - u8x16::splat(*range.start());
            found |= offset.min(u8x16::splat(range.end() - range.start())).simd_eq(offset);
        }
        let bits = found.to_bitmask();
        (bits != 0).then(|| bits.trailing_zeros() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_member_is_found_at_any_place_in_a_text_of_any_length() {
        const SET: ByteSet = ByteSet::new(b"{$", &[CONTROLS, b'0'..=b'9', BEYOND_ASCII]);
        for length in 0..3 * LANES {
            for (at, sign) in (0..=length).flat_map(|at| "{$\0\x1F09é /:\x7F".chars().map(move |it| (at, it)))
            {
                let mut text = "a".repeat(length);
                text.insert(at, sign);
                assert_eq!(SET.find(&text), (!" /:\x7F".contains(sign)).then_some(at), "{text:?}");
            }
        }
    }
}
