//! A quick test for names that no element has. Styles very often look for a child that is not there.

use super::Name;

/// The names of the forest's elements, as a filter: it may hold a name wrongly, but never lacks one wrongly.
pub(super) struct NamesInUse(Box<[bool; NamesInUse::SIZE]>);

impl NamesInUse {
    const SIZE: usize = 1024;

    pub(super) fn new() -> Self {
        NamesInUse(Box::new([false; Self::SIZE]))
    }

    #[inline]
    pub(super) fn insert(&mut self, name: Name) {
        self.0[name.id() % Self::SIZE] = true;
    }

    #[inline]
    pub(super) fn may_hold(&self, name: Name) -> bool {
        self.0[name.id() % Self::SIZE]
    }
}
