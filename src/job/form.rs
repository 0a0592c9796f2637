//! A result tree as bytes.

use std::io::{self, Write};

use super::write::written;
use crate::diagnostic::Diagnostic;
use crate::engine::serialize::Serializer;
use crate::engine::tree::{OutputOptions, Sink};
use crate::render::{Format, Settings, Writer};

pub(crate) enum Form {
    /// By a writer that knows the elements which bibliography styles build.
    Composed(Format, Settings),
    /// By one of XSLT's output methods.
    Serialized(OutputOptions),
}

impl Form {
    /// Writes to `out` the tree that `fill` sends.
    pub(crate) fn write(
        self,
        mut out: impl Write,
        fill: impl FnOnce(&mut dyn Sink) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let outcome: io::Result<()> = match self {
            Form::Composed(format, settings) => {
                let mut writer = Writer::new(format, settings);
                fill(&mut writer)?;
                out.write_all(writer.finish().as_bytes()).and_then(|()| out.flush())
            }
            Form::Serialized(options) => {
                let mut serializer = Serializer::new(options, out);
                fill(&mut serializer)?;
                serializer.finish().map(drop)
            }
        };
        written("the result", outcome)
    }
}
