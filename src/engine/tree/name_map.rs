//! A table by name, for code that looks names up for every node.

use ahash::AHashMap;

use super::Name;

/// Names with a lower id have a place in the array. That is all names, unless an input has thousands of them.
const DIRECT_IDS: usize = 4096;

/// A name's id is its index here, so a lookup needs no hashing.
pub(crate) struct NameMap<T> {
    direct: Vec<Option<T>>,
    /// Without this, each of many tables could grow as large as the number of all names.
    others: Option<Box<AHashMap<Name, T>>>,
}

impl<T> Default for NameMap<T> {
    fn default() -> Self {
        NameMap { direct: Vec::new(), others: None }
    }
}

impl<T> NameMap<T> {
    #[inline(always)]
    pub(crate) fn get(&self, name: Name) -> Option<&T> {
        match self.direct.get(name.id()) {
            Some(value) => value.as_ref(),
            None => Self::other(self.others.as_deref()?, name),
        }
    }

    pub(crate) fn clear(&mut self) {
        self.direct.fill_with(|| None);
        self.others = None;
    }

    #[cold]
    fn other(others: &AHashMap<Name, T>, name: Name) -> Option<&T> {
        others.get(&name)
    }

    #[inline(always)]
    pub(crate) fn get_or_insert_with(&mut self, name: Name, make: impl FnOnce() -> T) -> &mut T {
        let id = name.id();
        if id < self.direct.len() {
            self.direct[id].get_or_insert_with(make)
        } else {
            self.beyond(name, make)
        }
    }

    #[cold]
    fn beyond(&mut self, name: Name, make: impl FnOnce() -> T) -> &mut T {
        if name.id() >= DIRECT_IDS {
            return self.others.get_or_insert_default().entry(name).or_insert_with(make);
        }
        self.direct.resize_with(name.id() + 1, || None);
        self.direct[name.id()].insert(make())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tree::DocumentNames;

    #[test]
    fn each_name_keeps_its_first_value_whatever_its_id() {
        let owner = DocumentNames::default();
        let names: Vec<Name> =
            (0..2 * DIRECT_IDS).map(|it| owner.intern("", &format!("mapped{it}"))).collect();
        let mut map = NameMap::default();
        for (number, &name) in names.iter().enumerate().step_by(2) {
            map.get_or_insert_with(name, || number);
            map.get_or_insert_with(name, || usize::MAX);
        }
        for (number, &name) in names.iter().enumerate() {
            assert_eq!(map.get(name).copied(), (number % 2 == 0).then_some(number));
        }
    }
}
