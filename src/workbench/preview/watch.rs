//! Waits for files to change. It polls them, which works on every file system and with every way
//! in which editors save.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(100);
const LOOKS_PER_QUESTION: usize = 5;

/// A file's time and size, or `None` while it does not exist.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub(super) struct Watch(BTreeMap<PathBuf, Stamp>);

impl Watch {
    /// Adds files to watch. One that is watched already keeps its old stamp, so a save during the last run is
    /// noticed.
    pub(super) fn add(&mut self, paths: impl Iterator<Item = PathBuf>) {
        for path in paths {
            self.0.entry(path).or_insert_with_key(|path| stamp(path));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns once a file has changed or `is_due` is true, and the files have stopped changing.
    pub(super) fn wait_for_change(&mut self, is_due: impl Fn() -> bool) {
        while !((0..LOOKS_PER_QUESTION).any(|_| self.look()) || is_due()) {}
        while self.look() {}
    }

    /// Whether anything has changed since the last look.
    fn look(&mut self) -> bool {
        sleep(INTERVAL);
        let mut has_changed = false;
        for (path, earlier) in &mut self.0 {
            let now = stamp(path);
            has_changed |= std::mem::replace(earlier, now) != now;
        }
        has_changed
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
