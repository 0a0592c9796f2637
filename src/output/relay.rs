//! Hands a long result to a second thread in batches, so that it is written while the style goes on.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};
use std::{mem, panic};

use super::compose::Composer;
use super::{Format, Settings};
use crate::tree::{Name, Sink};

/// About eighty entries. A shorter bibliography is written sooner than a thread starts.
const BATCH_EVENTS: usize = 8192;

/// How far the style may run ahead of the writer.
const WAITING_BATCHES: usize = 4;

/// A number is the length of the event's part of [`Batch::text`].
#[derive(Clone, Copy)]
enum Event {
    Start(Name),
    Attribute(Name, usize),
    Text(usize),
    RawText(usize),
    End,
}

#[derive(Default)]
struct Batch {
    events: Vec<Event>,
    text: String,
}

impl Batch {
    fn play(&self, composer: &mut Composer) {
        let mut rest = &*self.text;
        let mut take = |length| {
            let part;
            (part, rest) = rest.split_at(length);
            part
        };
        for &event in &self.events {
            match event {
                Event::Start(name) => composer.start_element(name),
                Event::Attribute(name, length) => composer.attribute(name, take(length)),
                Event::Text(length) => composer.text(take(length)),
                Event::RawText(length) => composer.raw_text(take(length)),
                Event::End => composer.end_element(),
            }
        }
    }
}

/// Writes a result tree in one format.
pub(crate) struct Writer {
    format: Format,
    settings: Settings,
    batch: Batch,
    /// Started by the first full batch. Where no thread can be had, that batch grows to the end.
    helper: Option<(SyncSender<Batch>, JoinHandle<String>)>,
}

impl Writer {
    pub(crate) fn new(format: Format, settings: Settings) -> Self {
        Writer { format, settings, batch: Batch::default(), helper: None }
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

    #[inline]
    fn push(&mut self, event: Event, text: &str) {
        self.batch.text.push_str(text);
        self.batch.events.push(event);
        if self.batch.events.len() == BATCH_EVENTS {
            self.hand_over();
        }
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
            let (events, text) =
                (Vec::with_capacity(BATCH_EVENTS), String::with_capacity(self.batch.text.len()));
            let _ = batches.send(mem::replace(&mut self.batch, Batch { events, text }));
        }
    }
}

fn compose(format: Format, settings: Settings, batches: impl IntoIterator<Item = Batch>) -> String {
    let mut composer = Composer::new(format, settings);
    batches.into_iter().for_each(|batch| batch.play(&mut composer));
    composer.finish()
}

impl Sink for Writer {
    fn start_element(&mut self, name: Name) {
        self.push(Event::Start(name), "");
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.push(Event::Attribute(name, value.len()), value);
    }

    fn text(&mut self, text: &str) {
        self.push(Event::Text(text.len()), text);
    }

    fn raw_text(&mut self, text: &str) {
        self.push(Event::RawText(text.len()), text);
    }

    fn end_element(&mut self) {
        self.push(Event::End, "");
    }
}
