//! Interned names of elements, attributes and processing instructions.
//!
//! One table serves the process, so that separately compiled styles can be chained and two names are compared as
//! two numbers. The names that the program and its styles use are permanent. A name that only occurs in documents is
//! temporary: it belongs to the [`DocumentNames`] that asked for it, and is freed when the last of those is dropped.

use std::cell::Cell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};

use ahash::{AHashMap, AHashSet};

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// Documents' names are permanent too until they fill this many bytes, because a permanent name is read without a
/// lock. It is room for some 2,000 names, more than any usual vocabulary has.
const DOCUMENT_ALLOWANCE: usize = 512 << 10;
/// About how many bytes a name takes in the table, apart from its characters.
const BYTES_PER_NAME: usize = 256;

const RECENT_NAMES: usize = 256;

thread_local! {
    /// Permanent names by a hash of their spelling. A style repeats a few names very often, and these are found
    /// again without the table's lock.
    static RECENT: [Cell<Option<Name>>; RECENT_NAMES] = const { [const { Cell::new(None) }; RECENT_NAMES] };
}

/// A qualified name. Two are equal when their namespaces and local parts are, whatever their prefixes.
///
/// Interning takes a lock: keep a `Name` rather than ask for it again.
#[derive(Clone, Copy)]
pub(crate) struct Name(&'static NameCell);

/// What a [`Name`] points to. When a temporary name is freed, its cell goes to the next new name.
struct NameCell {
    /// The index of this cell's slot in the table.
    index: u32,
    /// The `index` of the same name without a prefix.
    id: AtomicU32,
    permanent: OnceLock<Arc<Spelling>>,
}

/// The strings of a name.
#[derive(Default)]
pub(crate) struct Spelling {
    /// `local` or `prefix:local`.
    pub(crate) qualified: Box<str>,
    pub(crate) prefix: Box<str>,
    pub(crate) local: Box<str>,
    /// Empty for a name in no namespace.
    pub(crate) uri: Arc<str>,
}

/// Access to a name's strings, from [`Name::spelling`].
pub(crate) enum SpellingRef {
    Permanent(&'static Spelling),
    Temporary(Arc<Spelling>),
}

impl Deref for SpellingRef {
    type Target = Spelling;

    #[inline]
    fn deref(&self) -> &Spelling {
        match self {
            SpellingRef::Permanent(spelling) => spelling,
            SpellingRef::Temporary(spelling) => spelling,
        }
    }
}

impl Name {
    /// A permanent name in no namespace. For a name that comes from a document, use [`DocumentNames::intern`].
    pub(crate) fn new(local: &str) -> Self {
        Name::in_namespace("", local)
    }

    /// A permanent name. `qualified` is `local` or `prefix:local`.
    pub(crate) fn in_namespace(uri: &str, qualified: &str) -> Self {
        let sum =
            qualified.bytes().fold(0, |sum: usize, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
        let place = sum % RECENT_NAMES;
        if let Some(name) = RECENT.with(|recent| recent[place].get())
            && (name.qualified(), name.uri()) == (qualified, uri)
        {
            return name;
        }
        let mut table = NameTable::lock();
        let name = table.find(uri, qualified).unwrap_or_else(|| table.add(uri, qualified));
        table.make_permanent(name);
        RECENT.with(|recent| recent[place].set(Some(name)));
        name
    }

    /// A small number that equal names share, for indexing tables. It must never reach output.
    #[inline]
    pub(crate) fn id(self) -> usize {
        self.0.id.load(Ordering::Relaxed) as usize
    }

    /// The strings of any name. This is how to read the name of a document's node.
    #[inline]
    pub(crate) fn spelling(self) -> SpellingRef {
        match self.0.permanent.get() {
            Some(spelling) => SpellingRef::Permanent(spelling),
            None => SpellingRef::Temporary(self.temporary_spelling()),
        }
    }

    #[cold]
    fn temporary_spelling(self) -> Arc<Spelling> {
        NameTable::lock().slot(self).spelling.clone().unwrap_or_default()
    }

    /// `local` or `prefix:local`. This and the next three are for the names in styles: to lend a string for ever,
    /// they make a temporary name permanent.
    pub(crate) fn qualified(self) -> &'static str {
        &self.permanent_spelling().qualified
    }

    pub(crate) fn prefix(self) -> &'static str {
        &self.permanent_spelling().prefix
    }

    pub(crate) fn local(self) -> &'static str {
        &self.permanent_spelling().local
    }

    /// Empty for a name in no namespace.
    pub(crate) fn uri(self) -> &'static str {
        &self.permanent_spelling().uri
    }

    #[inline]
    fn permanent_spelling(self) -> &'static Spelling {
        match self.0.permanent.get() {
            Some(spelling) => spelling,
            None => self.make_permanent(),
        }
    }

    #[cold]
    fn make_permanent(self) -> &'static Spelling {
        NameTable::lock().make_permanent(self)
    }

    fn is_permanent(self) -> bool {
        self.0.permanent.get().is_some()
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Name {}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelling().qualified)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// The owner of the temporary names of one run. Clones share them. The names must not be used after the last clone
/// is dropped, since they may then stand for other names.
#[derive(Clone, Default)]
pub(crate) struct DocumentNames(Arc<OwnedSlots>);

#[derive(Default)]
struct OwnedSlots(Mutex<AHashSet<u32>>);

impl DocumentNames {
    /// `qualified` is `local` or `prefix:local`.
    pub(crate) fn intern(&self, uri: &str, qualified: &str) -> Name {
        let mut table = NameTable::lock();
        let name = table.find(uri, qualified).unwrap_or_else(|| table.add(uri, qualified));
        if name.is_permanent() {
            return name;
        }
        let size = BYTES_PER_NAME + uri.len() + qualified.len();
        if table.allowance_used + size <= DOCUMENT_ALLOWANCE {
            table.allowance_used += size;
            table.make_permanent(name);
            return name;
        }
        let mut owned = lock(&self.0.0);
        // A name with a prefix has its id from the name without one, so it needs that one to stay too.
        for index in [name.0.index, name.id() as u32] {
            if owned.insert(index) {
                table.slots[index as usize].owners += 1;
            }
        }
        name
    }

    /// How many names it owns.
    pub(crate) fn count(&self) -> usize {
        lock(&self.0.0).len()
    }
}

impl Drop for OwnedSlots {
    fn drop(&mut self) {
        let owned = std::mem::take(&mut *lock(&self.0));
        if !owned.is_empty() {
            let mut table = NameTable::lock();
            owned.into_iter().for_each(|index| table.release(index));
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct NameTable {
    /// Names by namespace, then by qualified name.
    namespaces: AHashMap<Arc<str>, AHashMap<Box<str>, Name>>,
    slots: Vec<NameSlot>,
    /// The indices of the slots that hold no name.
    free: Vec<u32>,
    /// How much of [`DOCUMENT_ALLOWANCE`] is used up.
    allowance_used: usize,
}

struct NameSlot {
    name: Name,
    /// `None` while the slot is free.
    spelling: Option<Arc<Spelling>>,
    /// How many [`DocumentNames`] own the name.
    owners: usize,
}

impl NameTable {
    fn lock() -> MutexGuard<'static, NameTable> {
        static TABLE: LazyLock<Mutex<NameTable>> = LazyLock::new(Mutex::default);
        lock(&TABLE)
    }

    fn slot(&self, name: Name) -> &NameSlot {
        &self.slots[name.0.index as usize]
    }

    fn find(&self, uri: &str, qualified: &str) -> Option<Name> {
        self.namespaces.get(uri)?.get(qualified).copied()
    }

    /// Adds a name that is not in the table. The caller makes it permanent or gives it an owner.
    fn add(&mut self, uri: &str, qualified: &str) -> Name {
        let (prefix, local) = qualified.rsplit_once(':').unwrap_or(("", qualified));
        let unprefixed =
            (local != qualified).then(|| self.find(uri, local).unwrap_or_else(|| self.add(uri, local)));
        let uri = self.namespaces.get_key_value(uri).map_or_else(|| uri.into(), |(uri, _)| Arc::clone(uri));
        let index = self.free.pop().unwrap_or_else(|| self.new_slot());
        let slot = &mut self.slots[index as usize];
        slot.name.0.id.store(unprefixed.map_or(index, |name| name.0.index), Ordering::Relaxed);
        self.namespaces.entry(Arc::clone(&uri)).or_default().insert(qualified.into(), slot.name);
        let spelling =
            Spelling { qualified: qualified.into(), prefix: prefix.into(), local: local.into(), uri };
        slot.spelling = Some(Arc::new(spelling));
        slot.name
    }

    fn new_slot(&mut self) -> u32 {
        let index = self.slots.len() as u32;
        let cell =
            Box::leak(Box::new(NameCell { index, id: AtomicU32::new(index), permanent: OnceLock::new() }));
        self.slots.push(NameSlot { name: Name(cell), spelling: None, owners: 0 });
        index
    }

    fn make_permanent(&self, name: Name) -> &'static Spelling {
        let keep = |slot: &NameSlot| -> &'static Spelling {
            slot.name.0.permanent.get_or_init(|| slot.spelling.clone().unwrap_or_default())
        };
        keep(&self.slots[name.id()]);
        keep(self.slot(name))
    }

    fn release(&mut self, index: u32) {
        let slot = &mut self.slots[index as usize];
        slot.owners -= 1;
        if slot.owners > 0 || slot.name.is_permanent() {
            return;
        }
        let Some(spelling) = slot.spelling.take() else { return };
        self.free.push(index);
        let Some(names) = self.namespaces.get_mut(&spelling.uri) else { return };
        names.remove(&spelling.qualified);
        if names.is_empty() {
            self.namespaces.remove(&spelling.uri);
        } else if names.len() < names.capacity() / 4 {
            names.shrink_to_fit();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A namespace too long for the allowance, so that its names are temporary.
    fn long_uri(test: &str) -> String {
        test.repeat(DOCUMENT_ALLOWANCE / test.len() + 1)
    }

    #[test]
    fn a_temporary_name_lasts_until_its_last_owner_is_dropped() {
        let (uri, first, second) = (long_uri("owners"), DocumentNames::default(), DocumentNames::default());
        let (one, other) = (first.intern(&uri, "p:a"), second.intern(&uri, "q:a"));
        assert_eq!(one, other);
        drop(first);
        assert!(NameTable::lock().find(&uri, "p:a").is_none());
        assert_eq!((other.to_string().as_str(), other), ("q:a", second.intern(&uri, "a")));
        drop(second);
        assert!(!NameTable::lock().namespaces.contains_key(&*uri));
    }

    #[test]
    fn a_name_that_a_style_comes_to_use_becomes_permanent() {
        let (uri, document) = (long_uri("style"), DocumentNames::default());
        let in_document = document.intern(&uri, "p:a");
        let in_style = Name::in_namespace(&uri, "q:a");
        assert_eq!(in_document, in_style);
        drop(document);
        let later = DocumentNames::default();
        assert_ne!(later.intern(&uri, "b"), in_style);
        assert_eq!(later.intern(&uri, "a"), in_style);
    }
}
