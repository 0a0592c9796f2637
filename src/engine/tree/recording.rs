//! Events kept for later, so that one thread can make them and another use them.

use std::ops::Range;

use super::{Name, Outline, Sink, Text};

/// A number of 32 bits is the length of the event's part of the text.
#[derive(Clone, Copy)]
enum Event {
    Start(Name),
    Attribute(Name, u32),
    Text(u32),
    RawText(u32),
    End,
    EndLater(u64),
}

/// It has no namespaces, comments or processing instructions. `T` is [`Text`] once it is to be shared with a tree.
#[derive(Default)]
pub(crate) struct Recording<T = String> {
    events: Vec<Event>,
    text: T,
}

/// A point in a recording.
#[derive(Clone, Copy, Default)]
pub(crate) struct RecordingPosition {
    event: usize,
    byte: usize,
}

impl Recording {
    /// An empty one with room for somewhat more than this one has.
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

    pub(crate) fn rewind(&mut self, mark: RecordingPosition) {
        self.events.truncate(mark.event);
        self.text.truncate(mark.byte);
    }

    pub(crate) fn play(&self, sink: &mut impl Sink) {
        play(&self.events, &self.text, sink, |sink, text| sink.text(text), |sink, _| sink.end_element());
    }

    pub(crate) fn shared(self) -> Recording<Text> {
        Recording { events: self.events, text: self.text.into() }
    }

    /// As in a tree, a text has less than 4 GiB.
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
    events: &[Event],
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
            Event::Start(name) => sink.start_element(name),
            Event::Attribute(name, length) => sink.attribute(name, take(length)),
            Event::Text(length) => text(sink, take(length)),
            Event::RawText(length) => sink.raw_text(take(length)),
            Event::End => sink.end_element(),
            Event::EndLater(token) => end_later(sink, token),
        }
    }
}

impl Sink for Recording {
    #[inline]
    fn start_element(&mut self, name: Name) {
        self.events.push(Event::Start(name));
    }

    #[inline]
    fn attribute(&mut self, name: Name, value: &str) {
        let length = self.keep(value);
        self.events.push(Event::Attribute(name, length));
    }

    #[inline]
    fn text(&mut self, text: &str) {
        let length = self.keep(text);
        self.events.push(Event::Text(length));
    }

    #[inline]
    fn raw_text(&mut self, text: &str) {
        let length = self.keep(text);
        self.events.push(Event::RawText(length));
    }

    #[inline]
    fn end_element(&mut self) {
        self.events.push(Event::End);
    }
}

impl Outline for Recording {
    fn end_element_later(&mut self, token: u64) {
        self.events.push(Event::EndLater(token));
    }
}
