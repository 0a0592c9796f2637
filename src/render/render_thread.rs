//! Hands a long result to a second thread in batches, so that it is written while the style goes on.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};
use std::{mem, panic};

use super::compose::Composer;
use super::{Format, Settings};
use crate::engine::tree::{Name, Recording, Sink};

/// About eighty entries. A shorter bibliography is written sooner than a thread starts.
const BATCH_EVENTS: usize = 8192;

/// How far the style may run ahead of the writer, whose core may be busy for a while.
const WAITING_BATCHES: usize = 64;

/// Writes a result tree in one format.
pub(crate) struct Writer {
    format: Format,
    settings: Settings,
    batch: Recording,
    /// Started by the first full batch. Until a thread can be had, that batch grows.
    helper: Option<(SyncSender<Recording>, JoinHandle<String>)>,
}

impl Writer {
    pub(crate) fn new(format: Format, settings: Settings) -> Self {
        Writer { format, settings, batch: Recording::default(), helper: None }
    }

    /// All that was written.
    pub(crate) fn finish(self) -> String {
        let Some((batches, helper)) = self.helper else {
            return compose(self.format, self.settings, [self.batch]);
        };
        // Sending fails only after a panic, which joining passes on.
        let _ = batches.send(self.batch);
        drop(batches);
        helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    }

    #[cold]
    fn hand_over(&mut self) {
        if self.helper.is_none() {
            let (format, settings) = (self.format, self.settings);
            let (sender, batches) = sync_channel(WAITING_BATCHES);
            let started = thread::Builder::new().spawn(move || compose(format, settings, batches));
            self.helper = started.ok().map(|helper| (sender, helper));
        }
        if let Some((batches, _)) = &self.helper {
            let next = self.batch.successor();
            let _ = batches.send(mem::replace(&mut self.batch, next));
        }
    }
}

fn compose(format: Format, settings: Settings, batches: impl IntoIterator<Item = Recording>) -> String {
    let mut composer = Composer::new(format, settings);
    batches.into_iter().for_each(|batch| batch.play(&mut composer));
    composer.finish()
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
