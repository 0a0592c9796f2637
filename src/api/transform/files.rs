//! The styles and the input that a pipeline is given by name.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::backend::csl::as_database;
use crate::backend::nbst::{EntryTree, NbstHost};
use crate::bib::{Database, Request};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::xml::XmlReader;
use crate::engine::{Input, Origin, Step};
use crate::field::CONVENTIONS;
use crate::limits::Limits;
use crate::source::Source;
use crate::source::encoding::{self, Hints};
use crate::source::paths::{has_extension, is_database};
use crate::source::search::Wanted;
use crate::source::{InputCache, cannot_read};

/// How much of an input is looked at to tell its kind.
const SNIFFED_BYTES: u64 = 1 << 10;

pub(crate) struct Files {
    shared: InputCache,
    limits: Limits,
}

impl Files {
    pub(crate) fn new(limits: Limits) -> Self {
        Files { shared: InputCache::new(false), limits }
    }

    /// Loads the file `name`, or NAME.nbst from here or the search path, or a bundled style. Faults go to `report`.
    pub(crate) fn named_step(&mut self, name: &Path, report: &mut Report) -> Option<Step> {
        let inputs = self.shared.inputs(Path::new(""));
        let origin = if has_extension(name, "bst") {
            let message = format!("{} is a BibTeX style, which cannot be a stage", name.display());
            Err(Diagnostic::error(Code::StyleNotFound, message).with_hint("`polybib --style` takes it"))
        } else {
            NbstHost::new(&inputs).find_named(name)
        };
        self.step(origin.map_err(|fault| report.push(fault)).ok()?, report)
    }

    pub(super) fn step(&mut self, origin: Origin, report: &mut Report) -> Option<Step> {
        let inputs = self.shared.inputs(Path::new(""));
        Step::load(origin, &NbstHost::new(&inputs).within(self.limits), self.limits, report)
    }

    /// Opens a .bib file, which may be on the search path, or an XML file. For any other extension the content
    /// decides.
    pub(crate) fn input(&mut self, path: &Path, report: &mut Report) -> Result<Input, Diagnostic> {
        if is_database(path) {
            let mut inputs = self.shared.inputs(Path::new(""));
            let found = if path.exists() { None } else { inputs.find(Wanted::Database, path) };
            let path = found.as_deref().unwrap_or(path);
            let source = inputs.read_database(&path.to_string_lossy(), path, report)?;
            return self.entries(as_database(source, report), report);
        }
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| cannot_read(&name, &error))?;
        self.stream(&name, Box::new(file), Some(path.to_owned()), report)
    }

    pub(crate) fn standard_input(&self, report: &mut Report) -> Result<Input, Diagnostic> {
        self.stream("standard input", Box::new(io::stdin()), None, report)
    }

    fn stream(
        &self,
        name: &str,
        mut rest: Box<dyn Read>,
        path: Option<PathBuf>,
        report: &mut Report,
    ) -> Result<Input, Diagnostic> {
        let (mut bytes, unreadable) = (Vec::new(), |error| cannot_read(name, &error));
        rest.by_ref().take(SNIFFED_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
        if starts_as_database(&bytes) && !path.as_ref().is_some_and(|path| has_extension(path, "xml")) {
            rest.read_to_end(&mut bytes).map_err(unreadable)?;
            let source = encoding::decode(name, bytes, Hints::default(), report);
            return self.entries(Arc::new(source), report);
        }
        let folder = path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let reader = XmlReader::new(name, Box::new(Cursor::new(bytes).chain(rest)), folder, self.limits);
        Ok(Input::Xml(Box::new(reader), path))
    }

    fn entries(&self, source: Arc<Source>, report: &mut Report) -> Result<Input, Diagnostic> {
        let database = Database::read(&[source], &Request::all(self.limits, &CONVENTIONS), report)?;
        Ok(Input::Host(Rc::new(EntryTree::new(Arc::new(database), self.limits))))
    }
}

/// Whether a file looks like a database. XML starts with `<`. A database may start with a remark, but soon has an `@`
/// or a `%`.
fn starts_as_database(start: &[u8]) -> bool {
    start.iter().find(|byte| b"<@%".contains(byte)).is_some_and(|&sign| sign != b'<')
}
