//! Entries that a second thread has worked out while the style runs.
//!
//! A bibliography reads nearly every entry. The result is the same as without this thread, since a field that has
//! anything to report is left for the style to ask for.

use std::sync::mpsc::{Receiver, sync_channel};

use crate::tree::{Mark, Outline, Recording, Text};

const BATCH_ENTRIES: usize = 32;
/// How far the thread may run ahead of the style.
const WAITING_BATCHES: usize = 16;
/// A shorter bibliography is written sooner than the thread pays for itself.
const FEWEST_ENTRIES: usize = 200;

struct Batch<T> {
    recording: Recording<T>,
    /// Where each entry starts, and then where the last one ends.
    marks: Vec<Mark>,
}

pub(super) struct Ahead {
    coming: Receiver<Batch<String>>,
    /// Each with the number of its entries that have not been taken. A spent one is dropped.
    arrived: Vec<Option<(Batch<Text>, usize)>>,
}

impl Ahead {
    /// `begin` runs on the thread, and gives what records one entry. None if there is to be no thread.
    pub(super) fn start<R: FnMut(u32, &mut Recording)>(
        entries: usize,
        begin: impl FnOnce() -> R + Send + 'static,
    ) -> Option<Self> {
        let (sender, coming) = sync_channel(WAITING_BATCHES);
        let work = move || {
            let (mut record, mut recording) = (begin(), Recording::default());
            for first in (0..entries).step_by(BATCH_ENTRIES) {
                let mut marks = vec![Mark::default()];
                for entry in first..entries.min(first + BATCH_ENTRIES) {
                    record(entry as u32, &mut recording);
                    marks.push(recording.mark());
                }
                let next = recording.successor();
                if sender.send(Batch { recording: std::mem::replace(&mut recording, next), marks }).is_err() {
                    return;
                }
            }
        };
        (entries >= FEWEST_ENTRIES).then(|| std::thread::Builder::new().spawn(work))?.ok()?;
        Some(Ahead { coming, arrived: Vec::new() })
    }

    /// Writes an entry's content, waiting for it if need be. None if it is not to be had.
    pub(super) fn take(&mut self, entry: u32, out: &mut dyn Outline) -> Option<()> {
        let (number, index) = (entry as usize / BATCH_ENTRIES, entry as usize % BATCH_ENTRIES);
        while self.arrived.len() <= number {
            let Batch { recording, marks } = self.coming.recv().ok()?;
            let count = marks.len() - 1;
            self.arrived.push(Some((Batch { recording: recording.shared(), marks }, count)));
        }
        let (batch, left) = self.arrived[number].as_mut()?;
        batch.recording.play_part(batch.marks[index]..batch.marks[index + 1], out);
        *left -= 1;
        self.arrived[number].take_if(|(_, left)| *left == 0);
        Some(())
    }
}
