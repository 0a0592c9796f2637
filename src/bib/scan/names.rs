//! Tables of names that ignore the case of ASCII letters.

use ahash::AHashMap;
use smallvec::SmallVec;

/// Gives each name a number, from 0 in the order of arrival.
#[derive(Debug, Default)]
pub(crate) struct NameTable {
    numbers: AHashMap<Box<[u8]>, u32>,
    /// Each name in lower case, as text and as bytes. The two differ if the file is not in UTF-8.
    spellings: Vec<(Box<str>, Box<[u8]>)>,
}

impl NameTable {
    #[inline]
    pub(crate) fn find(&self, name: &[u8]) -> Option<u32> {
        with_lowercase(name, |name| self.numbers.get(name).copied())
    }

    /// The number of `name`, which is added if it is new.
    pub(crate) fn number(&mut self, name: &[u8]) -> u32 {
        self.find(name).unwrap_or_else(|| {
            let (name, number) = (name.to_ascii_lowercase(), self.spellings.len() as u32);
            self.spellings.push((String::from_utf8_lossy(&name).into(), name.clone().into()));
            self.numbers.insert(name.into(), number);
            number
        })
    }

    /// The name that has this number, in lower case.
    pub(crate) fn spelling(&self, number: u32) -> &str {
        &self.spellings[number as usize].0
    }

    pub(crate) fn bytes(&self, number: u32) -> &[u8] {
        &self.spellings[number as usize].1
    }

    pub(crate) fn spellings(&self) -> impl Iterator<Item = &str> {
        self.spellings.iter().map(|(text, _)| &**text)
    }
}

/// Calls `then` with `name` in lower case. A name of the usual length needs no allocation.
#[inline]
pub(crate) fn with_lowercase<T>(name: &[u8], then: impl FnOnce(&[u8]) -> T) -> T {
    if !name.iter().any(u8::is_ascii_uppercase) {
        return then(name);
    }
    let mut lowercase = SmallVec::<[u8; 64]>::from_slice(name);
    lowercase.make_ascii_lowercase();
    then(&lowercase)
}

/// Maps `number` to one of `count` slots by Fibonacci hashing. `count` must be a power of two.
#[inline]
pub(crate) fn slot_for(number: u64, count: usize) -> usize {
    /// 2 to the power of 64, divided by the golden ratio.
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    (number.wrapping_mul(MULTIPLIER) >> (u64::BITS - count.ilog2())) as usize
}
