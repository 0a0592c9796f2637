//! The reader's tests, and a sink that others' tests can use too.

mod documents;
mod dtd;
mod properties;

use std::io::{self, Read};
use std::path::Path;

use proptest::test_runner::{Config, RngSeed};

use super::XmlReader;
use crate::diagnostic::Diagnostic;
use crate::engine::tree::{Name, Sink};
use crate::limits::Limits;

/// Events in a short form: `a(@x=1;text b())`, with `{uri}` before a name in a namespace and `#` for an ID.
#[derive(Default)]
pub(crate) struct Trace(pub(crate) String);

fn expanded(name: Name) -> String {
    if name.uri().is_empty() {
        name.local().to_owned()
    } else {
        format!("{{{}}}{}", name.uri(), name.local())
    }
}

impl Sink for Trace {
    fn start_element(&mut self, name: Name) {
        self.0 += &format!("{}(", expanded(name));
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.0 += &format!("@{}={value};", expanded(name));
    }

    fn id_attribute(&mut self, name: Name, value: &str) {
        self.0 += &format!("#{}={value};", name.local());
    }

    fn text(&mut self, text: &str) {
        self.0 += text;
    }

    fn comment(&mut self, text: &str) {
        self.0 += &format!("<!{text}>");
    }

    fn processing_instruction(&mut self, target: Name, data: &str) {
        self.0 += &format!("<?{target} {data}>");
    }

    fn end_element(&mut self) {
        self.0 += ")";
    }
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1998), failure_persistence: None, ..Config::default() }
}

/// Gives no more than so many bytes at a time.
struct Trickle(io::Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

fn trickling(bytes: impl AsRef<[u8]>, chunk: usize, base: &Path, limits: Limits) -> XmlReader {
    XmlReader::new("in.xml", Box::new(Trickle(io::Cursor::new(bytes.as_ref().to_vec()), chunk)), base, limits)
}

pub(crate) fn reader(bytes: impl AsRef<[u8]>) -> XmlReader {
    trickling(bytes, usize::MAX, Path::new("no such folder"), Limits::default())
}

pub(crate) fn trace(mut reader: XmlReader) -> Result<String, Diagnostic> {
    let mut trace = Trace::default();
    while reader.advance(&mut trace)? {}
    Ok(trace.0)
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> String {
    trace(reader(bytes)).unwrap()
}

/// `file:line:column: message`
pub(crate) fn brief(fault: &Diagnostic) -> String {
    let place = fault.0.place.as_ref().unwrap();
    format!("{}:{}:{}: {}", place.file, place.line, place.column, fault.message())
}

#[track_caller]
fn fault(bytes: impl AsRef<[u8]>) -> String {
    brief(&trace(reader(bytes)).unwrap_err())
}
