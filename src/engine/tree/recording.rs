//! Events kept for later, so that one thread can make them and another use them.

use std::ops::Range;

use super::{Name, Outline, Sink, Text};

/// Each `u32` is the length of the event's string. The strings follow each other in the recording's text.
#[derive(Clone, Copy)]
enum RecordedEvent {
    Start(Name),
    Attribute(Name, u32),
    Text(u32),
    RawText(u32),
    End,
    EndLater(u64),
}

/// A sink that stores its events, except namespaces, comments and processing instructions. `T` is `String` while it
/// records, and [`Text`] once a tree may share its strings.
#[derive(Default)]
pub(crate) struct Recording<T = String> {
    events: Vec<RecordedEvent>,
    text: T,
}

/// A point in a recording.
#[derive(Clone, Copy, Default)]
pub(crate) struct RecordingPosition {
    event: usize,
    byte: usize,
}

impl Recording {
    /// An empty recording with room for a quarter more than this one holds.
    pub(crate) fn successor(&self) -> Self {
        let [events, bytes] = [self.len(), self.text.len()].map(|size| size + size / 4);
        Recording { events: Vec::with_capacity(events), text: String::with_capacity(bytes) }
    }

    pub(crate) fn len(&self) -> usize {
        self.events.len()
    }

    pub(crate) fn mark(&self) -> RecordingPosition {
        RecordingPosition { event: self.events.len(), byte: self.text.len() }
    }

    pub(crate) fn play(&self, sink: &mut impl Sink) {
        play(&self.events, &self.text, sink, |sink, text| sink.text(text), |sink, _| sink.end_element());
    }

    pub(crate) fn shared(self) -> Recording<Text> {
        Recording { events: self.events, text: self.text.into() }
    }

    /// Stores `text` and gives its length. As in a tree, a text is cut off at 4 GiB.
    #[inline]
    fn keep(&mut self, text: &str) -> u32 {
        let length = text.floor_char_boundary(u32::MAX as usize);
        self.text.push_str(&text[..length]);
        length as u32
    }
}

impl Recording<Text> {
    pub(crate) fn play_part(&self, part: Range<RecordingPosition>, out: &mut dyn Outline) {
        let (events, text) = (&self.events[part.start.event..part.end.event], &self.text[part.start.byte..]);
        play(
            events,
            text,
            out,
            |out, text| out.shared_text(&self.text.share(text)),
            Outline::end_element_later,
        );
    }
}

#[inline]
fn play<S: Sink + ?Sized>(
    events: &[RecordedEvent],
    mut rest: &str,
    sink: &mut S,
    text: impl Fn(&mut S, &str),
    end_later: impl Fn(&mut S, u64),
) {
    let mut take = |length: u32| {
        let part;
        (part, rest) = rest.split_at(length as usize);
        part
    };
    for &event in events {
        match event {
            RecordedEvent::Start(name) => sink.start_element(name),
            RecordedEvent::Attribute(name, length) => sink.attribute(name, take(length)),
            RecordedEvent::Text(length) => text(sink, take(length)),
            RecordedEvent::RawText(length) => sink.raw_text(take(length)),
            RecordedEvent::End => sink.end_element(),
            RecordedEvent::EndLater(token) => end_later(sink, token),
        }
    }
}

impl Sink for Recording {
    #[inline]
    fn start_element(&mut self, name: Name) {
        self.events.push(RecordedEvent::Start(name));
    }

    #[inline]
    fn attribute(&mut self, name: Name, value: &str) {
        let length = self.keep(value);
        self.events.push(RecordedEvent::Attribute(name, length));
    }

    #[inline]
    fn text(&mut self, text: &str) {
        let length = self.keep(text);
        self.events.push(RecordedEvent::Text(length));
    }

    #[inline]
    fn raw_text(&mut self, text: &str) {
        let length = self.keep(text);
        self.events.push(RecordedEvent::RawText(length));
    }

    #[inline]
    fn end_element(&mut self) {
        self.events.push(RecordedEvent::End);
    }
}

impl Outline for Recording {
    fn end_element_later(&mut self, token: u64) {
        self.events.push(RecordedEvent::EndLater(token));
    }

    fn end_element_with(&mut self, token: u64, content: &dyn Fn(&mut dyn Sink) -> bool) {
        let start = self.mark();
        if content(self) {
            return self.end_element();
        }
        self.events.truncate(start.event);
        self.text.truncate(start.byte);
        self.end_element_later(token);
    }
}
