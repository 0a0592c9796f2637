//! The bytes of a file.
//!
//! Files are copied, not mapped: a reference manager may rewrite a database at any moment, and a process that
//! touches a mapped page of a file that has shrunk is killed.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;
use std::time::Duration;

use memmap2::MmapMut;

use super::in_use::when_free;

/// The size of a huge page. Filling one costs far less than the 512 page faults of as much ordinary memory.
const HUGE_PAGE: usize = 2 << 20;
/// How often a file that changes while it is being read is tried, and the pause that lets its writer finish.
const MOST_ATTEMPTS: usize = 5;
const PAUSE: Duration = Duration::from_millis(100);

#[derive(Debug)]
pub(crate) enum Content {
    Owned(Vec<u8>),
    /// A large file's copy in huge pages, and its length.
    Pages(MmapMut, usize),
}

impl Content {
    pub(crate) fn read(path: &Path) -> io::Result<Self> {
        for _ in 0..MOST_ATTEMPTS {
            let mut file = when_free(|| File::open(path))?;
            let before = file.metadata()?;
            if !before.is_file() {
                let mut bytes = Vec::new();
                return file.read_to_end(&mut bytes).map(|_| Content::Owned(bytes));
            }
            let content = read_whole(&mut file, usize::try_from(before.len()).unwrap_or(0))?;
            if is_unchanged(&file, &before)? {
                return Ok(content);
            }
            std::thread::sleep(PAUSE);
        }
        Err(io::Error::other("another program keeps changing it"))
    }
}

/// Whether `file` is still as it was when it had the metadata `before`.
pub(super) fn is_unchanged(file: &File, before: &Metadata) -> io::Result<bool> {
    let version = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
    Ok(version(before) == version(&file.metadata()?))
}

fn read_whole(file: &mut File, size: usize) -> io::Result<Content> {
    if size < HUGE_PAGE / 2 {
        // A read that leaves the spare byte empty has reached the end.
        let mut bytes = vec![0; size + 1];
        let count = file.read(&mut bytes)?;
        bytes.truncate(count);
        if count != size {
            file.read_to_end(&mut bytes)?;
        }
        return Ok(Content::Owned(bytes));
    }
    let mut pages = MmapMut::map_anon(size.next_multiple_of(HUGE_PAGE))?;
    // A refusal does no harm: without huge pages, reading is only slower.
    #[cfg(target_os = "linux")]
    let _ = pages.advise(memmap2::Advice::HugePage);
    let mut filled = 0;
    loop {
        match file.read(&mut pages[filled..size]) {
            Ok(0) => return Ok(Content::Pages(pages, filled)),
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

impl Deref for Content {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Content::Owned(bytes) => bytes,
            Content::Pages(pages, filled) => &pages[..*filled],
        }
    }
}

impl From<Vec<u8>> for Content {
    fn from(bytes: Vec<u8>) -> Self {
        Content::Owned(bytes)
    }
}
