//! Rich text as nodes: `asitis`, `emph`, `tex` and the elements of language groups.

use std::ops::Range;

use crate::backend::nbst::tree_names::NAMES;
use crate::engine::tree::{Name, Sink};
use crate::field::{RichTextReader, RichTextSink, TextSpan};
use crate::tex::Font;

/// Writes ranges of a field's text as nodes.
pub(super) type NodeWriter<'a, 'sink> = RichTextReader<'a, dyn Sink + 'sink>;

impl RichTextSink for dyn Sink + '_ {
    fn push_text(&mut self, text: &str) {
        self.text(text);
    }

    fn push_tex(&mut self, source: &str) {
        self.start_element(NAMES.tex);
        self.text(source);
        self.end_element();
    }

    fn open_span(&mut self, span: TextSpan) {
        match span {
            TextSpan::Protected => self.start_element(NAMES.asitis),
            TextSpan::Font { font, keeps_case } => start_emph(font, keeps_case, self),
            TextSpan::RequiredChoice => self.start_element(NAMES.nonemptyinformation),
            TextSpan::Foreign(language) => {
                self.start_element(NAMES.foreigngroup);
                self.attribute(NAMES.language, language.name());
            }
            TextSpan::Alternative(language) => {
                self.start_element(NAMES.group);
                self.attribute(NAMES.language, language.name());
            }
        }
    }

    fn close_span(&mut self) {
        self.end_element();
    }
}

fn start_emph(font: Font, keeps_case: bool, sink: &mut dyn Sink) {
    let yes_or_no = |is_so| if is_so { "yes" } else { "no" };
    sink.start_element(NAMES.emph);
    sink.attribute(NAMES.emf, yes_or_no(matches!(font, Font::Emphasis | Font::Italic | Font::Slanted)));
    sink.attribute(NAMES.bff, yes_or_no(font == Font::Bold));
    sink.attribute(NAMES.scf, yes_or_no(font == Font::SmallCaps));
    match font {
        Font::Italic => sink.attribute(NAMES.shape, "italic"),
        Font::Slanted => sink.attribute(NAMES.shape, "slanted"),
        _ => {}
    }
    if !keeps_case {
        sink.attribute(NAMES.asitis, "no");
    }
}

pub(super) fn write_element(out: &mut NodeWriter<'_, '_>, name: Name, content: Range<usize>) {
    out.sink().start_element(name);
    out.write(content);
    out.sink().end_element();
}

pub(super) fn write_empty_element(out: &mut NodeWriter<'_, '_>, name: Name) {
    let sink = out.sink();
    sink.start_element(name);
    sink.end_element();
}
