//! Entries that a second thread has worked out while the style runs.
//!
//! A bibliography reads nearly every entry, and first in their order. The result is the same as without this thread,
//! since a field that has anything to report is left for the style to ask for. So the style never waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};

use crate::engine::tree::{Outline, Recording, RecordingPosition, Text};

const BATCH_ENTRIES: usize = 64;
/// How far the thread may run ahead of the style.
const WAITING_BATCHES: usize = 12;
/// A shorter bibliography is written sooner than the thread pays for itself.
pub(super) const FEWEST_ENTRIES: usize = 300;

struct Batch<T> {
    number: usize,
    recording: Recording<T>,
    /// Where each entry starts, and then where the last one ends.
    marks: Vec<RecordingPosition>,
}

pub(super) struct Ahead {
    coming: Receiver<Batch<String>>,
    latest: Option<Batch<Text>>,
    /// The first batch that neither thread has begun.
    unclaimed: Arc<AtomicUsize>,
}

impl Ahead {
    /// `begin` runs on the thread, and gives what records one entry. None if no thread can be started.
    pub(super) fn start<R: FnMut(u32, &mut Recording)>(
        entries: usize,
        begin: impl FnOnce() -> R + Send + 'static,
    ) -> Option<Self> {
        let ((sender, coming), unclaimed) = (sync_channel(WAITING_BATCHES), Arc::new(AtomicUsize::new(0)));
        let ahead = Ahead { coming, latest: None, unclaimed: Arc::clone(&unclaimed) };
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
        std::thread::Builder::new().spawn(work).ok().map(|_| ahead)
    }

    /// Writes an entry's content. None if that is not at hand.
    pub(super) fn take(&mut self, entry: u32, out: &mut dyn Outline) -> Option<()> {
        let (wanted, index) = (entry as usize / BATCH_ENTRIES, entry as usize % BATCH_ENTRIES);
        while self.latest.as_ref().is_none_or(|batch| batch.number < wanted) {
            self.unclaimed.fetch_max(wanted + 1, Ordering::Relaxed);
            let Batch { number, recording, marks } = self.coming.try_recv().ok()?;
            self.latest = Some(Batch { number, recording: recording.shared(), marks });
        }
        let batch = self.latest.as_ref().filter(|batch| batch.number == wanted)?;
        batch.recording.play_part(batch.marks[index]..batch.marks[index + 1], out);
        Some(())
    }
}
