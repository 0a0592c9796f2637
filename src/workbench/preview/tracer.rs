//! Marks each piece of a result's text with the template that wrote it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::backend::nbst::{ENTRY_DEPTH, entry_key};
use crate::engine::tree::{Forest, Name, Sink};
use crate::engine::vm::{Env, Observer};
use crate::render::Writer;
use crate::workbench::outline::label;

/// The elements whose text a writer reads as a key, an address or a definition.
const OPAQUE: [&str; 3] = ["cite", "verbatim", "preamble"];

#[derive(Clone, Default)]
pub(super) struct Author {
    /// The node, the template and its place, on a line each.
    pub(super) rule: String,
    /// The key of the entry that contains the node.
    pub(super) key: Option<String>,
}

/// Keeps track of the template that is writing.
#[derive(Default)]
pub(super) struct Pen(RefCell<Author>);

impl Observer for Pen {
    fn writes(&self, forest: &mut Forest, frame: &Env) {
        let node = frame.focus.node;
        let template =
            frame.owner().map(|it| format!("{}\n{}", label(it), it.declaration.element.location()));
        let steps: Vec<_> =
            forest.ancestors_or_self(node).filter(|&step| forest.depth(step) >= ENTRY_DEPTH).collect();
        let names: Vec<&str> =
            steps.iter().rev().filter_map(|&step| Some(forest.name(step)?.qualified())).collect();
        let rule = format!("{}\n{}", names.join("/"), template.as_deref().unwrap_or("the built-in rule"));
        let key = entry_key(forest, node).map(|key| key.to_string());
        self.0.replace(Author { rule: rule.trim_start().to_owned(), key });
    }
}

/// Sends a result to two writers: as it is, and with its text in `trace` elements.
pub(super) struct Tracer {
    pen: Rc<Pen>,
    pub(super) plain: Writer,
    pub(super) traced: Writer,
    /// All the text, for a style that builds no items.
    pub(super) pieces: Vec<(Author, String)>,
    /// For each open element, whether it is opaque.
    open: Vec<bool>,
    /// TeX's braces that earlier pieces have left open.
    braces: isize,
}

impl Tracer {
    pub(super) fn new(pen: Rc<Pen>, writer: impl Fn() -> Writer) -> Self {
        Tracer { pen, plain: writer(), traced: writer(), pieces: Vec::new(), open: Vec::new(), braces: 0 }
    }

    fn write(&mut self, text: &str, send: fn(&mut Writer, &str)) {
        let author = self.pen.0.borrow().clone();
        let was_outside = self.braces == 0;
        self.braces += text.matches('{').count() as isize - text.matches('}').count() as isize;
        // TeX reads a trace as a group. So a traced piece must have balanced braces, and must not separate a command
        // from its argument.
        let stands_alone = was_outside && self.braces == 0 && !text.contains("\\bibitem");
        let is_traced = stands_alone && !self.open.contains(&true);
        send(&mut self.plain, text);
        if is_traced {
            self.traced.start_element(Name::new("trace"));
            self.traced.attribute(Name::new("rule"), &author.rule);
        }
        send(&mut self.traced, text);
        if is_traced {
            self.traced.end_element();
        }
        self.pieces.push((author, text.to_owned()));
    }

    fn both(&mut self, send: impl Fn(&mut Writer)) {
        send(&mut self.plain);
        send(&mut self.traced);
    }
}

impl Sink for Tracer {
    fn start_element(&mut self, name: Name) {
        self.open.push(OPAQUE.contains(&name.qualified()));
        self.both(|writer| writer.start_element(name));
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.both(|writer| writer.attribute(name, value));
    }

    fn text(&mut self, text: &str) {
        self.write(text, Writer::text);
    }

    fn raw_text(&mut self, text: &str) {
        self.write(text, Writer::raw_text);
    }

    fn end_element(&mut self) {
        self.open.pop();
        self.both(Writer::end_element);
    }
}
