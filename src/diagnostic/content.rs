//! The bytes of a file, read or mapped.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use memmap2::{Mmap, MmapOptions};

/// Below this size, copying a file is as quick as mapping it.
const MAP_FROM: u64 = 256 << 10;

#[derive(Debug)]
pub(crate) enum Content {
    Owned(Vec<u8>),
    Mapped(Mmap),
}

impl Content {
    pub(crate) fn read(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let size = file.metadata()?.len();
        if size >= MAP_FROM
            && let Ok(map) = map(&file)
        {
            return Ok(Content::Mapped(map));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Ok(Content::Owned(bytes))
    }
}

#[expect(
    unsafe_code,
    reason = "copying a large database takes longer than picking a paper's entries from it"
)]
fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the map is private and read-only, and the program never writes to a file that it has read.
    // Another process that rewrites the file in place during the run can garble that run or end it by a
    // signal; results are written last and atomically, so the earlier ones then stay.
    unsafe { MmapOptions::new().populate().map_copy_read_only(file) }
}

impl Deref for Content {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Content::Owned(bytes) => bytes,
            Content::Mapped(map) => map,
        }
    }
}

impl From<Vec<u8>> for Content {
    fn from(bytes: Vec<u8>) -> Self {
        Content::Owned(bytes)
    }
}
