//! A second thread that parses entries while the style runs.
//!
//! A bibliography style reads nearly every entry, at first in the order of the database, so the thread parses them in
//! that order. The style never waits: it parses an entry itself if the thread has not. The result is the same as
//! without the thread, because a field that causes a message is left until the style asks for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};

use crate::engine::tree::{Outline, Recording, RecordingPosition, Text};

/// How many entries the thread hands over at a time.
const BATCH_ENTRIES: usize = 64;
/// How far the thread may run ahead of the style.
const WAITING_BATCHES: usize = 12;
/// With fewer entries than this, starting the thread costs more time than it saves.
pub(super) const FEWEST_ENTRIES: usize = 300;

/// The recorded fields of consecutive entries.
struct Batch<T> {
    number: usize,
    recording: Recording<T>,
    /// Where each entry starts, and then where the last one ends.
    marks: Vec<RecordingPosition>,
}

/// The style's end of the prefetching thread.
pub(super) struct Prefetcher {
    finished: Receiver<Batch<String>>,
    /// The batch that was received last.
    latest: Option<Batch<Text>>,
    /// The first batch that neither thread has begun.
    unclaimed: Arc<AtomicUsize>,
}

impl Prefetcher {
    /// Starts the thread, or returns `None` if that fails. `begin` runs on it, and returns the function that records
    /// one entry.
    pub(super) fn start<R: FnMut(u32, &mut Recording)>(
        entries: usize,
        begin: impl FnOnce() -> R + Send + 'static,
    ) -> Option<Self> {
        let ((sender, finished), unclaimed) = (sync_channel(WAITING_BATCHES), Arc::new(AtomicUsize::new(0)));
        let prefetcher = Prefetcher { finished, latest: None, unclaimed: Arc::clone(&unclaimed) };
        let work = move || {
            let (mut record, mut spare) = (begin(), Recording::default());
            let claims = std::iter::repeat_with(|| unclaimed.fetch_add(1, Ordering::Relaxed));
            claims.take_while(|number| number * BATCH_ENTRIES < entries).try_for_each(|number| {
                let (mut recording, mut marks) =
                    (std::mem::take(&mut spare), vec![RecordingPosition::default()]);
                for entry in (number * BATCH_ENTRIES..entries).take(BATCH_ENTRIES) {
                    record(entry as u32, &mut recording);
                    marks.push(recording.mark());
                }
                spare = recording.successor();
                sender.send(Batch { number, recording, marks }).ok()
            })
        };
        std::thread::Builder::new().spawn(work).ok().map(|_| prefetcher)
    }

    /// Writes the fields of an entry if the thread has parsed them, and says whether it had.
    pub(super) fn write_if_ready(&mut self, entry: u32, out: &mut dyn Outline) -> bool {
        let (wanted, index) = (entry as usize / BATCH_ENTRIES, entry as usize % BATCH_ENTRIES);
        while self.latest.as_ref().is_none_or(|batch| batch.number < wanted) {
            // The style has reached this batch, so it is too late for the thread to begin it.
            self.unclaimed.fetch_max(wanted + 1, Ordering::Relaxed);
            let Ok(Batch { number, recording, marks }) = self.finished.try_recv() else { return false };
            self.latest = Some(Batch { number, recording: recording.shared(), marks });
        }
        let Some(batch) = self.latest.as_ref().filter(|batch| batch.number == wanted) else { return false };
        batch.recording.play_part(batch.marks[index]..batch.marks[index + 1], out);
        true
    }
}
