//! The nodes that a transducer has no rules for, and so does not visit.

use std::ops::Range;

use super::input::InputKind;
use super::pattern::NodeMatch;
use super::rules::Transducer;

/// Which kinds of node are not visited. They do not count for `leaf` and `last`.
pub(super) struct Ignored {
    pub(super) space: bool,
    pub(super) comments: bool,
    pub(super) instructions: bool,
    /// The nodes passed over since the last visited one. They are kept because white space may turn out to be the
    /// start of a text, and because a deep copy includes them.
    held: Vec<(InputKind, Range<usize>)>,
    strings: String,
}

impl Ignored {
    pub(super) fn new(transducer: &Transducer) -> Self {
        Ignored {
            space: !transducer.has_test(|test| *test == NodeMatch::Exactly(InputKind::Text)),
            comments: !transducer.has_test(|test| *test == NodeMatch::Exactly(InputKind::Comment)),
            instructions: !transducer.has_test(|test| {
                matches!(test, NodeMatch::Instruction | NodeMatch::Exactly(InputKind::Instruction(_)))
            }),
            held: Vec::new(),
            strings: String::new(),
        }
    }

    pub(super) fn held(&self) -> impl Iterator<Item = (InputKind, &str)> {
        self.held.iter().map(|(kind, range)| (*kind, &self.strings[range.clone()]))
    }

    pub(super) fn hold(&mut self, kind: InputKind, text: &str) {
        self.held.push((kind, self.strings.len()..self.strings.len() + text.len()));
        self.strings.push_str(text);
    }

    pub(super) fn clear(&mut self) {
        self.held.clear();
        self.strings.clear();
    }
}
