//! An index from names to the rows of a table. The compiler builds it, so a run pays nothing to set it up.

/// Marks a slot that holds no row.
const EMPTY: u16 = u16::MAX;

/// A hash table of row numbers, which ignores the case of ASCII letters. It keeps no names, so the caller checks
/// each candidate against its table. `SLOTS` should be a power of two, and about three times the number of names.
pub(crate) struct NameIndex<const SLOTS: usize>([u16; SLOTS]);

impl<const SLOTS: usize> NameIndex<SLOTS> {
    pub(crate) const fn new() -> Self {
        NameIndex([EMPTY; SLOTS])
    }

    pub(crate) const fn insert(&mut self, name: &[u8], row: usize) {
        let mut slot = Self::first_slot(name);
        while self.0[slot] != EMPTY {
            slot = (slot + 1) % SLOTS;
        }
        self.0[slot] = row as u16;
    }

    /// The rows that were inserted under `name`, in the order of insertion, and perhaps a few others.
    #[inline]
    pub(crate) fn candidates(&self, name: &str) -> impl Iterator<Item = usize> {
        let rows = (Self::first_slot(name.as_bytes())..).map(|slot| self.0[slot % SLOTS]);
        rows.take_while(|&row| row != EMPTY).map(usize::from)
    }

    /// The length and four of the letters tell nearly all names apart.
    const fn first_slot(name: &[u8]) -> usize {
        /// The bit that tells a small letter from its capital, in each of four bytes.
        const CASE_BITS: u32 = 0x2020_2020;
        /// 2⁶⁴ divided by the golden ratio. Multiplying by it spreads like numbers far apart.
        const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
        let [first, ..] = name else { return 0 };
        let length = name.len();
        let letters = u32::from_le_bytes([*first, name[length / 3], name[length / 2], name[length - 1]]);
        let sample = ((letters | CASE_BITS) as u64) << 8 | length as u64;
        (sample.wrapping_mul(SPREAD) >> 48) as usize % SLOTS
    }
}
