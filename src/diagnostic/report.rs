//! Everything that a run has to say, in the order in which it came up.

use std::hash::Hash;
use std::sync::OnceLock;

use ahash::{AHashSet, RandomState};

use super::archive::Archive;
use super::{Code, Diagnostic, Level, Record};

/// When the records in memory take about this many bytes, they move to the archive.
const MOST_IN_MEMORY: usize = 512 << 10;
/// When the archive has this many bytes, further messages are only counted, so that they cannot fill a disk.
const MOST_ARCHIVED: u64 = 1 << 30;
/// Of the errors and of the other messages, only this many keep their excerpts. Far fewer are shown with them.
const MOST_EXCERPTS: usize = 1000;

/// The messages of a run. It takes the same memory for any number of messages, unless [`Report::messages`] is asked for them all.
#[derive(Debug, Default)]
pub(crate) struct Report {
    archive: Archive,
    /// The records after those of the archive, and roughly their bytes.
    recent: Vec<Record>,
    recent_size: usize,
    /// The archive's messages in memory, once [`Report::messages`] has been called.
    unpacked: OnceLock<Vec<Diagnostic>>,
    /// How many messages there are of each level.
    counts: [usize; 4],
    /// How many of those the archive had no room for.
    left_out: [usize; 4],
    advice: Seen,
}

impl Report {
    /// Adds `message`, unless it is advice that has been given already.
    pub(crate) fn push(&mut self, mut message: Diagnostic) {
        if message.0.is_advice && !self.advice.is_new((message.code(), message.message())) {
            return;
        }
        let level = message.level();
        self.counts[level as usize] += 1;
        if self.archive.size() > MOST_ARCHIVED && level != Level::Fatal {
            self.left_out[level as usize] += 1;
            return;
        }
        let [notes, warnings, errors, _] = self.counts;
        if (level < Level::Error && notes + warnings > MOST_EXCERPTS)
            || (level == Level::Error && errors > MOST_EXCERPTS)
        {
            message.places_mut().for_each(|place| (place.excerpt, place.marked) = Default::default());
        }
        self.keep(Record::Message(message));
    }

    pub(crate) fn progress(&mut self, lines: impl Into<Vec<u8>>) {
        self.keep(Record::Progress(lines.into()));
    }

    /// Adds all that `later` holds.
    pub(crate) fn append(&mut self, later: Report) {
        later.for_each_kept(&mut |record| match record.clone() {
            Record::Message(message) => self.push(message),
            progress => self.keep(progress),
        });
        for (level, count) in later.left_out.into_iter().enumerate() {
            self.counts[level] += count;
            self.left_out[level] += count;
        }
    }

    fn keep(&mut self, record: Record) {
        self.recent_size += record.message().map_or(0, Diagnostic::size);
        self.recent.push(record);
        if self.recent_size > MOST_IN_MEMORY {
            self.archive.add(&self.recent);
            self.recent.clear();
            self.recent_size = 0;
            self.unpacked.take();
        }
    }

    fn for_each_kept(&self, visit: &mut dyn FnMut(&Record)) {
        if !self.archive.is_empty() {
            self.archive.for_each(visit);
        }
        self.recent.iter().for_each(visit);
    }

    pub(crate) fn for_each_record(&self, mut visit: impl FnMut(&Record)) {
        self.for_each_kept(&mut visit);
        let left_out: usize = self.left_out.iter().sum();
        if left_out > 0 {
            let words = format!("{left_out} more messages are counted, but not shown");
            visit(&Record::Message(Diagnostic::note(Code::MessagesLeftOut, words)));
        }
    }

    pub(crate) fn for_each_message(&self, mut visit: impl FnMut(&Diagnostic)) {
        self.for_each_record(|record| record.message().into_iter().for_each(&mut visit));
    }

    /// Lets `change` alter each message, but not its level.
    pub(crate) fn edit(&mut self, mut change: impl FnMut(&mut Diagnostic)) {
        let before = std::mem::take(self);
        before.for_each_kept(&mut |record| {
            let mut record = record.clone();
            if let Record::Message(message) = &mut record {
                change(message);
            }
            self.keep(record);
        });
        (self.counts, self.left_out, self.advice) = (before.counts, before.left_out, before.advice);
    }

    /// Brings all the messages into memory. [`Report::for_each_message`] does not.
    pub(crate) fn messages(&self) -> impl Iterator<Item = &Diagnostic> {
        let older = self.unpacked.get_or_init(|| {
            let mut messages = Vec::new();
            self.archive.for_each(&mut |record| messages.extend(record.message().cloned()));
            messages
        });
        older.iter().chain(self.recent.iter().filter_map(Record::message))
    }

    pub(crate) fn count(&self, level: Level) -> usize {
        self.counts[level as usize]
    }

    pub(crate) fn worst(&self) -> Option<Level> {
        [Level::Fatal, Level::Error, Level::Warning, Level::Note]
            .into_iter()
            .find(|&level| self.count(level) > 0)
    }
}

impl Extend<Diagnostic> for Report {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, messages: I) {
        messages.into_iter().for_each(|message| self.push(message));
    }
}

/// Remembers what has been said, in eight bytes each however long it was.
#[derive(Debug, Default)]
pub(crate) struct Seen(Option<AHashSet<u64>>);

impl Seen {
    /// True only the first time that it is asked about `said`.
    pub(crate) fn is_new(&mut self, said: impl Hash) -> bool {
        // With fixed seeds, every run gives the same answers.
        self.0.get_or_insert_default().insert(RandomState::with_seeds(1, 2, 3, 4).hash_one(said))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Source;

    fn random_message(dice: &mut fastrand::Rng, source: &Source) -> Diagnostic {
        let make = [Diagnostic::note, Diagnostic::warning, Diagnostic::error][dice.usize(..3)];
        let mut message =
            make(Code::named(["limit", "mine"][dice.usize(..2)]), "é".repeat(dice.usize(..3000)));
        for _ in 0..dice.u8(..6) {
            let place = source.place(dice.usize(..500)..500);
            message = match dice.u8(..5) {
                0 => message.at(place),
                1 => message.with_related(place, "too"),
                2 => message.with_key("k".repeat(dice.usize(..3))),
                3 => message.with_hint("h".repeat(dice.usize(..3))),
                _ => message.with_log(vec![0xFF; dice.usize(..300)]),
            };
        }
        message
    }

    #[test]
    fn archived_messages_come_back_whole_and_in_order() {
        let (mut dice, source) =
            (fastrand::Rng::with_seed(1), Source::new("refs.bib", "a line\n".repeat(80)));
        let mut said: Vec<Diagnostic> = (0..900).map(|_| random_message(&mut dice, &source)).collect();
        let (mut report, mut later) = (Report::default(), Report::default());
        report.extend(said[..400].iter().cloned());
        later.extend(said[400..].iter().cloned());
        report.append(later);
        assert!(report.recent.len() < 400 && report.messages().eq(&said));
        assert_eq!(report.count(Level::Error), said.iter().filter(|it| it.level() == Level::Error).count());

        let rename = |message: &mut Diagnostic| message.places_mut().for_each(|place| place.file.push('x'));
        report.edit(rename);
        said.iter_mut().for_each(rename);
        assert!(report.messages().eq(&said));
    }
}
