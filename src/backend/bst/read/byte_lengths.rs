//! Finds the uses of `text.length$` whose result a function uses as a position in `substring$`.
//!
//! Positions count bytes. A style that walks along a string up to its length in letters would stop short, or in
//! the middle of a letter, though it works under BibTeX. So these lengths count bytes, as they do in BibTeX.

use ahash::{AHashMap, AHashSet};

use crate::backend::bst::builtin::Builtin;
use crate::backend::bst::style::{BstStyle, Meaning, Slot, Token, TokenKind};

/// Something whose unit is either bytes or letters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Quantity {
    Variable(Slot),
    /// The result of the `text.length$` at this place in the file.
    Length(u32),
    /// Any start or length that is given to `substring$`. Its unit is bytes.
    Position,
}

/// Links the quantities that are added, compared or assigned to one another, and so must have the same unit.
#[derive(Default)]
struct UnitGraph(AHashMap<Quantity, Vec<Quantity>>);

impl UnitGraph {
    /// Links two quantities if both are known, and returns one that stands for them.
    fn relate(&mut self, first: Option<Quantity>, second: Option<Quantity>) -> Option<Quantity> {
        if let Some((first, second)) = first.zip(second) {
            self.0.entry(first).or_default().push(second);
            self.0.entry(second).or_default().push(first);
        }
        first.or(second)
    }

    /// All the quantities that have the unit of `quantity`.
    fn connected(mut self, quantity: Quantity) -> AHashSet<Quantity> {
        let (mut connected, mut waiting) = (AHashSet::new(), vec![quantity]);
        while let Some(member) = waiting.pop() {
            connected.insert(member);
            waiting.extend(self.0.remove(&member).unwrap_or_default());
        }
        connected
    }
}

/// The places of the `text.length$` tokens that must count bytes. `tokens` are one function and its blocks.
pub(super) fn lengths_in_bytes(style: &BstStyle, tokens: &[Token]) -> Vec<u32> {
    let is_text_length = |token: &Token| match token.kind {
        TokenKind::Call(symbol) => style.meaning(symbol) == Meaning::Builtin(Builtin::TextLength),
        _ => false,
    };
    if !tokens.iter().any(is_text_length) {
        return Vec::new();
    }
    let (mut units, mut stack) = (UnitGraph::default(), Vec::<Option<Quantity>>::new());
    for token in tokens {
        let (TokenKind::Call(symbol) | TokenKind::Quote(symbol)) = token.kind else {
            stack.push(None);
            continue;
        };
        let mut pop = || stack.pop().flatten();
        let result = match style.meaning(symbol) {
            Meaning::Variable(class, slot) => class.is_integer().then_some(Quantity::Variable(slot)),
            _ if matches!(token.kind, TokenKind::Quote(_)) => None,
            Meaning::Builtin(Builtin::TextLength) => {
                pop();
                Some(Quantity::Length(token.at))
            }
            Meaning::Builtin(Builtin::Add | Builtin::Subtract) => units.relate(pop(), pop()),
            Meaning::Builtin(Builtin::Less | Builtin::Greater | Builtin::Equal) => {
                units.relate(pop(), pop());
                None
            }
            Meaning::Builtin(Builtin::Assign) => {
                units.relate(pop(), pop());
                continue;
            }
            Meaning::Builtin(Builtin::Substring) => {
                let [length, start, _] = [pop(), pop(), pop()];
                let bounds = units.relate(length, start);
                units.relate(bounds, Some(Quantity::Position));
                None
            }
            Meaning::Builtin(Builtin::Duplicate) => stack.last().copied().flatten(),
            // The effect of other functions on the stack is unknown, so all that was on it is forgotten.
            _ => {
                stack.clear();
                None
            }
        };
        stack.push(result);
    }
    let lengths = units.connected(Quantity::Position).into_iter();
    lengths.filter_map(|quantity| if let Quantity::Length(at) = quantity { Some(at) } else { None }).collect()
}
