//! Tables of names in which ASCII capitals make no difference.

use ahash::AHashMap;
use smallvec::SmallVec;

/// Gives each name a number, from 0 in the order of arrival.
#[derive(Debug, Default)]
pub(super) struct Names {
    numbers: AHashMap<Box<[u8]>, u32>,
    /// In lower case: as text, and as the bytes that a classic run may have in its place.
    spellings: Vec<(Box<str>, Box<[u8]>)>,
}

impl Names {
    #[inline]
    pub(super) fn find(&self, name: &[u8]) -> Option<u32> {
        with_folded(name, |name| self.numbers.get(name).copied())
    }

    pub(super) fn number(&mut self, name: &[u8]) -> u32 {
        self.find(name).unwrap_or_else(|| {
            let (name, number) = (name.to_ascii_lowercase(), self.spellings.len() as u32);
            self.spellings.push((String::from_utf8_lossy(&name).into(), name.clone().into()));
            self.numbers.insert(name.into(), number);
            number
        })
    }

    /// In lower case.
    pub(super) fn spelling(&self, number: u32) -> &str {
        &self.spellings[number as usize].0
    }

    pub(super) fn bytes(&self, number: u32) -> &[u8] {
        &self.spellings[number as usize].1
    }

    pub(super) fn spellings(&self) -> impl Iterator<Item = &str> {
        self.spellings.iter().map(|(text, _)| &**text)
    }
}

/// Lends `name` in lower case.
#[inline]
pub(super) fn with_folded<T>(name: &[u8], borrow: impl FnOnce(&[u8]) -> T) -> T {
    if !name.iter().any(u8::is_ascii_uppercase) {
        return borrow(name);
    }
    let mut folded = SmallVec::<[u8; 64]>::from_slice(name);
    folded.make_ascii_lowercase();
    borrow(&folded)
}

/// One of `count` places, a power of two, by Fibonacci hashing.
#[inline]
pub(super) fn spread(number: u64, count: usize) -> usize {
    (number.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - count.ilog2())) as usize
}
