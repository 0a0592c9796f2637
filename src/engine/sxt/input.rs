//! All that a run remembers of its input: the current node and its ancestors.

use std::fmt;
use std::ops::Range;

use crate::engine::tree::{Name, Sink, Spelling, SpellingRef};

/// How many steps of a node's path a message shows.
const PATH_STEPS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum InputKind {
    Element(Name),
    Text,
    Comment,
    Instruction(Name),
}

impl InputKind {
    fn name(self) -> Option<Name> {
        match self {
            InputKind::Element(name) | InputKind::Instruction(name) => Some(name),
            InputKind::Text | InputKind::Comment => None,
        }
    }

    /// Sends a node of this kind; of an element, only its start.
    pub(super) fn send(self, content: &str, sink: &mut dyn Sink) {
        match self {
            InputKind::Element(name) => sink.start_element(name),
            InputKind::Text => sink.text(content),
            InputKind::Comment => sink.comment(content),
            InputKind::Instruction(target) => sink.processing_instruction(target, content),
        }
    }
}

impl fmt::Display for InputKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            InputKind::Element(name) => write!(out, "{name}"),
            InputKind::Text => out.write_str("text()"),
            InputKind::Comment => out.write_str("comment()"),
            InputKind::Instruction(target) => write!(out, "processing-instruction('{target}')"),
        }
    }
}

/// The current node or one of its ancestors. `parts` and `strings` say where its own start in [`InputPath`]'s lists.
struct PathNode {
    kind: InputKind,
    name: Option<SpellingRef>,
    parts: usize,
    strings: usize,
}

/// A namespace declaration or an attribute. The ranges are in `InputPath::strings`.
enum TagPart {
    Namespace { prefix: Range<usize>, uri: Range<usize> },
    Attribute { name: Name, value: Range<usize>, is_id: bool },
}

#[derive(Default)]
pub(super) struct InputPath {
    path: Vec<PathNode>,
    parts: Vec<TagPart>,
    strings: String,
}

impl InputPath {
    pub(super) fn enter(&mut self, kind: InputKind) {
        self.path.push(PathNode {
            kind,
            name: kind.name().map(Name::spelling),
            parts: self.parts.len(),
            strings: self.strings.len(),
        });
    }

    pub(super) fn leave(&mut self) {
        if let Some(node) = self.path.pop() {
            self.parts.truncate(node.parts);
            self.strings.truncate(node.strings);
        }
    }

    /// Adds to the text of the current node, and gives where the addition is stored.
    pub(super) fn append(&mut self, text: &str) -> Range<usize> {
        self.strings.push_str(text);
        self.strings.len() - text.len()..self.strings.len()
    }

    pub(super) fn add_namespace(&mut self, prefix: &str, uri: &str) {
        let (prefix, uri) = (self.append(prefix), self.append(uri));
        self.parts.push(TagPart::Namespace { prefix, uri });
    }

    pub(super) fn add_attribute(&mut self, name: Name, value: &str, is_id: bool) {
        let value = self.append(value);
        self.parts.push(TagPart::Attribute { name, value, is_id });
    }

    #[inline]
    fn node(&self) -> &PathNode {
        self.path.last().unwrap_or(&PathNode { kind: InputKind::Text, name: None, parts: 0, strings: 0 })
    }

    pub(super) fn name(&self) -> Option<&Spelling> {
        self.node().name.as_deref()
    }

    #[inline]
    pub(super) fn kind(&self) -> InputKind {
        self.node().kind
    }

    /// The current node (0), its parent (1) and so on.
    pub(super) fn ancestor(&self, steps: usize) -> Option<InputKind> {
        Some(self.path.iter().nth_back(steps)?.kind)
    }

    pub(super) fn attribute(&self, wanted: Name) -> Option<&str> {
        self.parts[self.node().parts..].iter().rev().find_map(|part| match part {
            TagPart::Attribute { name, value, .. } if *name == wanted => Some(&self.strings[value.clone()]),
            _ => None,
        })
    }

    /// Sends the current node; of an element, its start with all attributes or `only` some.
    pub(super) fn copy(&self, only: Option<&[Name]>, sink: &mut dyn Sink) {
        let node = self.node();
        node.kind.send(&self.strings[node.strings..], sink);
        let string = |range: &Range<usize>| &self.strings[range.clone()];
        for part in &self.parts[node.parts..] {
            match part {
                TagPart::Namespace { prefix, uri } => sink.namespace(string(prefix), string(uri)),
                TagPart::Attribute { name, .. } if only.is_some_and(|names| !names.contains(name)) => {}
                TagPart::Attribute { name, value, is_id: true } => sink.id_attribute(*name, string(value)),
                TagPart::Attribute { name, value, .. } => sink.attribute(*name, string(value)),
            }
        }
    }

    /// The path of the current node, such as `/dblp/article/text()`.
    pub(super) fn path(&self) -> String {
        let omitted = self.path.len().saturating_sub(PATH_STEPS);
        let steps: String = self.path[omitted..].iter().map(|node| format!("/{}", node.kind)).collect();
        if omitted > 0 { format!("…{steps}") } else { steps }
    }
}
