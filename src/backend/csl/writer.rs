//! Writes nbst as indented text that a person can read, and notes where each element came from.

use std::ops::Range;

use crate::engine::syntax::NBST_NAMESPACE;

/// Beyond this many levels, indenting would only make the text large.
const DEEPEST_INDENT: usize = 40;

pub(super) type Attributes<'a> = [(&'a str, &'a str)];

pub(super) struct NbstWriter {
    text: String,
    open: Vec<&'static str>,
    /// Whether the last start tag still lacks its `>`.
    in_tag: bool,
    /// Whether the innermost element holds text, so that its end tag follows on the same line.
    has_text: bool,
    /// Where each stretch of the text starts, with the bytes of the CSL file that it was made from.
    marks: Vec<(usize, Range<usize>)>,
}

impl NbstWriter {
    /// Opens a module, under a comment.
    pub(super) fn new(comment: &str) -> Self {
        let text = format!("<!-- {} -->", comment.replace("--", "–"));
        let mut writer =
            NbstWriter { text, open: Vec::new(), in_tag: false, has_text: false, marks: Vec::new() };
        writer.open("nbst:bst", &[("version", "1.3"), ("xmlns:nbst", NBST_NAMESPACE)]);
        writer
    }

    pub(super) fn finish(mut self) -> (String, Vec<(usize, Range<usize>)>) {
        self.close();
        self.text.push('\n');
        (self.text, self.marks)
    }

    /// What is written next comes from these bytes of the CSL file.
    pub(super) fn mark(&mut self, original: &Range<usize>) {
        self.marks.push((self.text.len(), original.clone()));
    }

    fn end_tag(&mut self) {
        if std::mem::take(&mut self.in_tag) {
            self.text.push('>');
        }
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.open.len().min(DEEPEST_INDENT)));
    }

    pub(super) fn open(&mut self, name: &'static str, attributes: &Attributes<'_>) {
        self.end_tag();
        if name == "nbst:template" {
            self.text.push('\n');
        }
        self.new_line();
        self.text.extend(["<", name]);
        self.open.push(name);
        self.in_tag = true;
        for (name, value) in attributes {
            self.attribute(name, value);
        }
    }

    /// On an element of the result, braces in `value` enclose expressions.
    pub(super) fn attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        self.escape(value);
        self.text.push('"');
    }

    /// An attribute of an element of the result, whose braces are text.
    pub(super) fn fixed_attribute(&mut self, name: &str, value: &str) {
        if value.contains(['{', '}']) {
            self.attribute(name, &value.replace('{', "{{").replace('}', "}}"));
        } else {
            self.attribute(name, value);
        }
    }

    pub(super) fn close(&mut self) {
        let name = self.open.pop().unwrap_or_default();
        if std::mem::take(&mut self.in_tag) {
            return self.text.push_str("/>");
        }
        if !std::mem::take(&mut self.has_text) {
            self.new_line();
        }
        self.text.extend(["</", name, ">"]);
    }

    pub(super) fn empty(&mut self, name: &'static str, attributes: &Attributes<'_>) {
        self.open(name, attributes);
        self.close();
    }

    /// Text that is all of the open element's content.
    pub(super) fn only_text(&mut self, text: &str) {
        if text.trim_ascii().is_empty() {
            return self.text(text);
        }
        self.inline(text);
    }

    /// Text among elements.
    pub(super) fn text(&mut self, text: &str) {
        if !text.is_empty() {
            self.open("nbst:text", &[]);
            self.inline(text);
            self.close();
        }
    }

    fn inline(&mut self, text: &str) {
        self.end_tag();
        self.escape(text);
        self.has_text = true;
    }

    pub(super) fn call(&mut self, template: &str) {
        self.empty("nbst:call-template", &[("name", template)]);
    }

    /// A call with one parameter, whose value is an expression.
    pub(super) fn call_with(&mut self, template: &str, parameter: &str, value: &str) {
        self.open("nbst:call-template", &[("name", template)]);
        self.empty("nbst:with-param", &[("name", parameter), ("select", value)]);
        self.close();
    }

    pub(super) fn value_of(&mut self, expression: &str) {
        self.empty("nbst:value-of", &[("select", expression)]);
    }

    fn escape(&mut self, mut text: &str) {
        while let Some(at) = text.bytes().position(|byte| matches!(byte, b'<' | b'>' | b'&' | b'"' | ..b' '))
        {
            let entity = match text.as_bytes()[at] {
                b'<' => "&lt;",
                b'>' => "&gt;",
                b'&' => "&amp;",
                b'"' => "&quot;",
                _ => " ",
            };
            self.text.extend([&text[..at], entity]);
            text = &text[at + 1..];
        }
        self.text.push_str(text);
    }
}

/// `text` as a string in XPath, which has no escapes.
pub(super) fn literal(text: &str) -> String {
    if text.contains('\'') {
        format!("concat('{}')", text.replace('\'', "', \"'\", '"))
    } else {
        format!("'{text}'")
    }
}

/// `text` as part of a template's name. A space becomes `-`, and any other character that a name cannot hold `_`.
pub(super) fn name_part(text: &str) -> String {
    let legal = |character: char| match character {
        ' ' => '-',
        '-' | '.' | '_' => character,
        _ if character.is_ascii_alphanumeric() || character >= 'À' && character.is_alphabetic() => character,
        _ => '_',
    };
    text.chars().map(legal).collect()
}
