//! The older records of a long report, packed into a temporary file so that they take no memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use ahash::AHashMap;

use super::{Code, Diagnostic, Level, Place, Record};

const LEVELS: [Level; 4] = [Level::Note, Level::Warning, Level::Error, Level::Fatal];

/// Some records, packed.
#[derive(Debug)]
enum Batch {
    InFile {
        start: u64,
        length: usize,
    },
    /// The fallback when no temporary file can be written.
    InMemory(Vec<u8>),
}

#[derive(Debug, Default)]
pub(super) struct Archive {
    batches: Vec<Batch>,
    /// The file has no name, so the system removes it however the run ends.
    file: Mutex<Option<File>>,
    size: u64,
    /// A packed message has the index of its code.
    codes: Vec<Code>,
    code_indices: AHashMap<Code, usize>,
}

impl Archive {
    pub(super) fn is_empty(&self) -> bool {
        self.batches.is_empty()
    }

    /// The size of the packed records, in bytes.
    pub(super) fn size(&self) -> u64 {
        self.size
    }

    pub(super) fn add(&mut self, records: &[Record]) {
        let mut packer = Packer(Vec::new());
        for record in records {
            match record {
                Record::Progress(lines) => packer.optional(Some(lines)),
                Record::Message(message) => {
                    packer.optional(None);
                    packer.number(self.index_of(&message.0.code));
                    packer.message(message);
                }
            }
        }
        let (bytes, start) = (packer.0, self.size);
        self.size += bytes.len() as u64;
        let batch = match self.write(start, &bytes) {
            Ok(()) => Batch::InFile { start, length: bytes.len() },
            Err(_) => Batch::InMemory(bytes),
        };
        self.batches.push(batch);
    }

    /// Lends each record in turn. A batch that cannot be read back is replaced by a note that says so.
    pub(super) fn for_each(&self, visit: &mut dyn FnMut(&Record)) {
        // One message is filled again and again, which saves its allocations.
        let (mut buffer, mut record) = (Vec::new(), Record::Message(Diagnostic::note(Code::Limit, "")));
        for batch in &self.batches {
            let mut unpacker = Unpacker(match *batch {
                Batch::InMemory(ref bytes) => bytes,
                Batch::InFile { start, length } => {
                    buffer.resize(length, 0);
                    if let Err(error) = self.read(start, &mut buffer) {
                        let words = format!("some messages were lost with their temporary file: {error}");
                        visit(&Record::Message(Diagnostic::note(Code::MessagesLeftOut, words)));
                        continue;
                    }
                    &buffer
                }
            });
            while !unpacker.0.is_empty() {
                if let Some(lines) = unpacker.optional() {
                    visit(&Record::Progress(lines.to_vec()));
                } else if let Record::Message(message) = &mut record {
                    message.0.code = self.codes[unpacker.number()].clone();
                    unpacker.message(message);
                    visit(&record);
                }
            }
        }
    }

    fn index_of(&mut self, code: &Code) -> usize {
        *self.code_indices.entry(code.clone()).or_insert_with(|| {
            self.codes.push(code.clone());
            self.codes.len() - 1
        })
    }

    fn write(&mut self, start: u64, bytes: &[u8]) -> io::Result<()> {
        let file = match self.file.get_mut().unwrap_or_else(PoisonError::into_inner) {
            Some(file) => file,
            unopened => unopened.insert(tempfile::tempfile()?),
        };
        file.seek(SeekFrom::Start(start))?;
        file.write_all(bytes)
    }

    fn read(&self, start: u64, bytes: &mut [u8]) -> io::Result<()> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let file = file.as_mut().ok_or(io::ErrorKind::NotFound)?;
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(bytes)
    }
}

struct Packer(Vec<u8>);

impl Packer {
    /// Seven bits a byte, the lowest first. The top bit says that more follow.
    fn number(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn optional(&mut self, bytes: Option<&[u8]>) {
        self.number(bytes.map_or(0, |bytes| bytes.len() + 1));
        self.0.extend_from_slice(bytes.unwrap_or_default());
    }

    fn text(&mut self, text: &str) {
        self.optional(Some(text.as_bytes()));
    }

    fn place(&mut self, place: &Place) {
        self.text(&place.file);
        self.text(&place.excerpt);
        for number in [place.line, place.column, place.marked.start, place.marked.end] {
            self.number(number);
        }
    }

    /// Packs all of a message but its code.
    fn message(&mut self, Diagnostic(message): &Diagnostic) {
        self.number(message.level as usize);
        self.number(message.is_advice.into());
        self.text(&message.message);
        self.optional(message.key.as_deref().map(str::as_bytes));
        self.optional(message.hint.as_deref().map(str::as_bytes));
        self.optional(message.log.as_deref());
        self.number(message.place.is_some().into());
        message.place.iter().for_each(|place| self.place(place));
        self.number(message.related.len());
        for (place, label) in &message.related {
            self.place(place);
            self.text(label);
        }
    }
}

/// Reads what a [`Packer`] has written, with methods of the same names.
struct Unpacker<'a>(&'a [u8]);

impl<'a> Unpacker<'a> {
    fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    fn number(&mut self) -> usize {
        let length = 1 + self.0.iter().take_while(|&&byte| byte >= 0x80).count();
        self.take(length).iter().rfold(0, |number, byte| number << 7 | usize::from(byte & 0x7F))
    }

    fn optional(&mut self) -> Option<&'a [u8]> {
        let length = self.number().checked_sub(1)?;
        Some(self.take(length))
    }

    fn optional_text(&mut self) -> Option<&'a str> {
        simdutf8::basic::from_utf8(self.optional()?).ok()
    }

    fn text(&mut self, text: &mut String) {
        self.optional_text().unwrap_or_default().clone_into(text);
    }

    fn place(&mut self, place: &mut Place) {
        self.text(&mut place.file);
        self.text(&mut place.excerpt);
        (place.line, place.column) = (self.number(), self.number());
        place.marked = self.number()..self.number();
    }

    fn message(&mut self, Diagnostic(message): &mut Diagnostic) {
        message.level = LEVELS[self.number()];
        message.is_advice = self.number() == 1;
        self.text(&mut message.message);
        refill(&mut message.key, self.optional_text());
        refill(&mut message.hint, self.optional_text());
        refill(&mut message.log, self.optional());
        match self.number() {
            0 => message.place = None,
            _ => self.place(message.place.get_or_insert_default()),
        }
        message.related.resize_with(self.number(), Default::default);
        for (place, label) in &mut message.related {
            self.place(place);
            self.text(label);
        }
    }
}

/// Makes `slot` a copy of `value`, in the memory that it has.
fn refill<T: ToOwned<Owned: Default> + ?Sized>(slot: &mut Option<T::Owned>, value: Option<&T>) {
    match value {
        Some(value) => value.clone_into(slot.get_or_insert_default()),
        None => *slot = None,
    }
}
