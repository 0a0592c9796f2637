//! The text of one file of a style, and the places in it.

use std::ops::Range;

use super::origin::Origin;
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::engine::xml;
use crate::source::Source;
use crate::source::encoding::{self, Hints};

pub(crate) struct StyleText {
    /// nbst or XSLT, in UTF-8.
    pub(crate) source: Source,
    /// Present if the host has translated the text from another language.
    pub(crate) source_map: Option<SourceMap>,
    /// The host vouches that the text has no errors, so each template is compiled only when a run reaches it.
    pub(crate) is_trusted: bool,
}

impl StyleText {
    /// The file as it is. XML's rules for encodings come first; what they refuse is decoded as any other file is.
    pub(crate) fn read(origin: &Origin, report: &mut Report) -> Result<Self, Diagnostic> {
        // The host's own files are UTF-8 already, and every run reads a dozen of them.
        if let Origin::Embedded(file) = origin
            && memchr::memchr(b'\r', file.bytes).is_none()
        {
            let source = Source::new(origin.name(), file.bytes.to_vec());
            return Ok(StyleText { source, source_map: None, is_trusted: true });
        }
        let (name, content) = (origin.name(), origin.content()?);
        let source = xml::decode(&name, &content).or_else(|fault| {
            let hints = Hints { kind: encoding::FileKind::Xml, ..Hints::default() };
            let guessed = encoding::decode(&name, content, hints, report);
            xml::decode(&name, guessed.bytes()).map_err(|_| fault)
        })?;
        Ok(StyleText { source, source_map: None, is_trusted: origin.is_embedded() })
    }

    /// Where the author typed the bytes `span`: for a translation, that is in the original file.
    pub(crate) fn place(&self, span: Range<usize>) -> Place {
        match &self.source_map {
            Some(map) => map.place(span.start),
            None => self.source.place(span),
        }
    }
}

/// Which part of an original file each stretch of its translation was made from.
pub(crate) struct SourceMap {
    original: Source,
    /// Where each stretch starts in the translation, in rising order, with its bytes in the original.
    stretches: Vec<(usize, Range<usize>)>,
}

impl SourceMap {
    pub(crate) fn new(original: Source) -> Self {
        SourceMap { original, stretches: Vec::new() }
    }

    /// The translation from its byte `start` up to the next mark is made from the bytes `original`.
    /// Marks must come in the order of the translation.
    pub(crate) fn mark(&mut self, start: usize, original: Range<usize>) {
        debug_assert!(self.stretches.last().is_none_or(|last| last.0 <= start));
        self.stretches.push((start, original));
    }

    fn place(&self, offset: usize) -> Place {
        let started = &self.stretches[..self.stretches.partition_point(|stretch| stretch.0 <= offset)];
        self.original.place(started.last().map_or(0..0, |stretch| stretch.1.clone()))
    }
}
