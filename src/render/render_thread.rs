//! Hands a long result to a second thread in batches, so that it is written while the style goes on.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};
use std::{mem, panic};

use super::compose::{Composed, Composer};
use super::format::{Format, RenderSettings};
use super::layout::Layouts;
use crate::engine::tree::{Name, Recording, Sink};
use crate::limits::may_use_threads;

/// About eighty entries. A shorter bibliography is written sooner than a thread starts.
const BATCH_EVENTS: usize = 8192;

/// How far the style may run ahead of the writer, whose core may be busy for a while.
const WAITING_BATCHES: usize = 64;

/// Writes a result tree in one format.
pub(crate) struct Writer {
    format: Format,
    settings: RenderSettings,
    batch: Recording,
    /// Takes the full batches if no thread can be had.
    composer: Option<Layouts<Composer>>,
    /// The second thread and the channel to it. The first full batch starts it.
    helper: Option<(SyncSender<Recording>, JoinHandle<Composed>)>,
}

impl Writer {
    pub(crate) fn new(format: Format, settings: RenderSettings) -> Self {
        Writer { format, settings, batch: Recording::default(), composer: None, helper: None }
    }

    /// All that was written.
    pub(crate) fn finish(self) -> Composed {
        let Some((batches, helper)) = self.helper else {
            let mut composer = self.composer.unwrap_or_else(|| stages(self.format, self.settings));
            self.batch.play(&mut composer);
            return composer.out.finish();
        };
        // Sending fails only after a panic, which joining passes on.
        let _ = batches.send(self.batch);
        drop(batches);
        helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    }

    #[cold]
    fn hand_over(&mut self) {
        if self.helper.is_none() && self.composer.is_none() && may_use_threads() {
            let (format, settings) = (self.format, self.settings.clone());
            let (sender, batches) = sync_channel(WAITING_BATCHES);
            let started = thread::Builder::new().spawn(move || compose(format, settings, batches));
            self.helper = started.ok().map(|helper| (sender, helper));
        }
        let next = self.batch.successor();
        let full = mem::replace(&mut self.batch, next);
        match &self.helper {
            Some((batches, _)) => drop(batches.send(full)),
            None => {
                full.play(self.composer.get_or_insert_with(|| stages(self.format, self.settings.clone())))
            }
        }
    }
}

fn stages(format: Format, settings: RenderSettings) -> Layouts<Composer> {
    Layouts::new(Composer::new(format, settings), format == Format::Latex)
}

fn compose(
    format: Format,
    settings: RenderSettings,
    batches: impl IntoIterator<Item = Recording>,
) -> Composed {
    let mut composer = stages(format, settings);
    batches.into_iter().for_each(|batch| batch.play(&mut composer));
    composer.out.finish()
}

impl Sink for Writer {
    fn start_element(&mut self, name: Name) {
        self.batch.start_element(name);
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.batch.attribute(name, value);
    }

    fn text(&mut self, text: &str) {
        self.batch.text(text);
    }

    fn raw_text(&mut self, text: &str) {
        self.batch.raw_text(text);
    }

    fn end_element(&mut self) {
        self.batch.end_element();
        if self.batch.len() >= BATCH_EVENTS {
            self.hand_over();
        }
    }
}
