//! On Windows a program can keep others away from a file that it has open. Virus scanners, synchronisation
//! services and reference managers all do so for a moment.

use std::io;
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(100);
const MOST_PAUSES: usize = 20;

/// Whether `error` says that another program has the file open.
pub(super) fn is_in_use(error: &io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION))
}

/// Repeats `attempt` while its file is in use, for up to two seconds.
pub(super) fn when_free<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for _ in 0..MOST_PAUSES {
        match attempt() {
            Err(error) if is_in_use(&error) => std::thread::sleep(PAUSE),
            outcome => return outcome,
        }
    }
    attempt()
}
