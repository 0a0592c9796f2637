//! Composes a long bibliography on a second thread, while the style goes on.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

use crate::output::{Format, Settings, Writer};
use crate::tree::{Name, Sink};

/// The events handed over at a time: some dozens of entries. A result of one batch starts no thread.
const BATCH: usize = 4096;
const BATCH_BYTES: usize = 256 << 10;
/// How many batches the style may be ahead of the writer.
const LEAD: usize = 8;

/// Each number is the length of the event's text.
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
    texts: String,
    is_last: bool,
}

enum Worker {
    Unstarted,
    Thread(SyncSender<Batch>, JoinHandle<String>),
    /// Where no thread can be had.
    Here(Box<Writer>),
}

/// Stands for a [`Writer`].
pub(super) struct Relay {
    format: Format,
    settings: Settings,
    batch: Batch,
    worker: Worker,
}

impl Batch {
    fn replay(&self, writer: &mut Writer) {
        let mut texts = self.texts.as_str();
        let mut take = |length: usize| {
            let text;
            (text, texts) = texts.split_at(length);
            text
        };
        for event in &self.events {
            match *event {
                Event::Start(name) => writer.start_element(name),
                Event::Attribute(name, length) => writer.attribute(name, take(length)),
                Event::Text(length) => writer.text(take(length)),
                Event::RawText(length) => writer.raw_text(take(length)),
                Event::End => writer.end_element(),
            }
        }
    }
}

/// Nothing if the last batch never comes, as after a fault in the style.
fn compose(mut writer: Writer, batches: impl IntoIterator<Item = Batch>) -> String {
    let is_whole = batches.into_iter().inspect(|batch| batch.replay(&mut writer)).any(|batch| batch.is_last);
    if is_whole { writer.finish() } else { String::new() }
}

impl Relay {
    pub(super) fn new(format: Format, settings: Settings) -> Self {
        Relay { format, settings, batch: Batch::default(), worker: Worker::Unstarted }
    }

    pub(super) fn finish(mut self) -> String {
        self.batch.is_last = true;
        match self.worker {
            Worker::Unstarted => compose(Writer::new(self.format, self.settings), [self.batch]),
            Worker::Here(writer) => compose(*writer, [self.batch]),
            Worker::Thread(sender, thread) => {
                let _ = sender.send(self.batch);
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
        }
    }

    #[inline]
    fn push(&mut self, event: Event, text: &str) {
        self.batch.events.push(event);
        self.batch.texts.push_str(text);
        if self.batch.events.len() == BATCH || self.batch.texts.len() > BATCH_BYTES {
            self.hand_over();
        }
    }

    #[cold]
    fn hand_over(&mut self) {
        let (events, texts) = (Vec::with_capacity(BATCH), String::with_capacity(BATCH_BYTES / 4));
        let batch = std::mem::replace(&mut self.batch, Batch { events, texts, is_last: false });
        if let Worker::Unstarted = self.worker {
            self.worker = self.start();
        }
        match &mut self.worker {
            // It refuses only after a panic, which `finish` passes on.
            Worker::Thread(sender, _) => drop(sender.send(batch)),
            Worker::Here(writer) => batch.replay(writer),
            Worker::Unstarted => {}
        }
    }

    fn start(&self) -> Worker {
        let (format, settings) = (self.format, self.settings);
        let (sender, batches) = sync_channel(LEAD);
        let work = move || compose(Writer::new(format, settings), batches);
        match thread::Builder::new().stack_size(8 << 20).spawn(work) {
            Ok(thread) => Worker::Thread(sender, thread),
            Err(_) => Worker::Here(Box::new(Writer::new(format, settings))),
        }
    }
}

impl Sink for Relay {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoding::Encoding;
    use crate::lang::Language;
    use crate::tree::Method;

    fn bibliography(items: usize, sink: &mut dyn Sink) {
        sink.start_element(Name::new("bibliography"));
        for number in 0..items {
            sink.start_element(Name::new("item"));
            sink.attribute(Name::new("key"), &format!("é{number}"));
            sink.text("100% ");
            sink.raw_text("&");
            sink.end_element();
        }
        sink.end_element();
    }

    #[test]
    fn any_number_of_batches_gives_what_the_writer_alone_gives() {
        let settings =
            Settings { language: Language::ENGLISH, method: Method::Latex, encoding: Encoding::UTF_8 };
        // With 1,638 items the last batch is empty.
        for items in [0, 1, 1638, 10_000] {
            let (mut relay, mut writer) =
                (Relay::new(Format::Latex, settings), Writer::new(Format::Latex, settings));
            bibliography(items, &mut relay);
            bibliography(items, &mut writer);
            assert_eq!(relay.finish(), writer.finish());
        }
    }
}
