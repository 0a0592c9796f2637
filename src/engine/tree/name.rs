//! Interned names of elements, attributes and processing instructions.

use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use ahash::AHashMap;

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// A qualified name. Two are equal when their namespaces and local parts are, whatever their prefixes.
///
/// One table serves the process, so that separately compiled styles can be chained and a name needs no
/// context to be read. Interning takes a lock: keep a `Name` rather than ask for it again.
#[derive(Clone, Copy)]
pub(crate) struct Name(&'static Entry);

struct Entry {
    id: u32,
    serial: u32,
    qualified: &'static str,
    prefix: &'static str,
    local: &'static str,
    uri: &'static str,
}

/// Names by namespace, then by qualified name.
#[derive(Default)]
struct Table {
    namespaces: AHashMap<&'static str, AHashMap<&'static str, Name>>,
    ids: u32,
    serials: u32,
}

static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(Mutex::default);

impl Table {
    fn intern(&mut self, uri: &str, qualified: &str) -> Name {
        let known = self.namespaces.get_key_value(uri);
        if let Some(&name) = known.and_then(|(_, names)| names.get(qualified)) {
            return name;
        }
        let uri: &'static str = known.map_or_else(|| &*uri.to_owned().leak(), |(&uri, _)| uri);
        let qualified: &'static str = qualified.to_owned().leak();
        let (prefix, local, id) = match qualified.rsplit_once(':') {
            Some((prefix, local)) => (prefix, local, self.intern(uri, local).0.id),
            None => {
                self.ids += 1;
                ("", qualified, self.ids - 1)
            }
        };
        self.serials += 1;
        let name =
            Name(Box::leak(Box::new(Entry { id, serial: self.serials, qualified, prefix, local, uri })));
        self.namespaces.entry(uri).or_default().insert(qualified, name);
        name
    }
}

impl Name {
    /// A name in no namespace.
    pub(crate) fn new(local: &str) -> Self {
        Name::in_namespace("", local)
    }

    /// `qualified` is `local` or `prefix:local`.
    pub(crate) fn in_namespace(uri: &str, qualified: &str) -> Self {
        TABLE.lock().unwrap_or_else(PoisonError::into_inner).intern(uri, qualified)
    }

    /// A small number that equal names share, for indexing tables. It must never reach output.
    pub(crate) fn id(self) -> usize {
        self.0.id as usize
    }

    /// Greater for each spelling that is interned later.
    pub(crate) fn serial(self) -> u32 {
        self.0.serial
    }

    pub(crate) fn qualified(self) -> &'static str {
        self.0.qualified
    }

    pub(crate) fn prefix(self) -> &'static str {
        self.0.prefix
    }

    pub(crate) fn local(self) -> &'static str {
        self.0.local
    }

    /// Empty for a name in no namespace.
    pub(crate) fn uri(self) -> &'static str {
        self.0.uri
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.0.id == other.0.id
    }
}

impl Eq for Name {}

impl std::hash::Hash for Name {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.id.hash(state);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.qualified())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
