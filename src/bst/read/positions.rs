//! Finds the uses of `text.length$` whose result a function takes for a position in `substring$`.
//!
//! Positions count bytes. A style that walks along a string up to its length in letters would stop short, or in
//! the middle of one, where BibTeX is right. So these lengths stay BibTeX's.

use ahash::{AHashMap, AHashSet};

use crate::bst::builtin::Builtin;
use crate::bst::style::{Meaning, Slot, Style, Token, Word};

/// A source of integers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Quantity {
    Variable(Slot),
    /// The `text.length$` at this place.
    Length(u32),
    /// Stands for what `substring$` takes.
    Position,
}

/// Which quantities are added, compared or assigned to one another, and so must have one unit.
#[derive(Default)]
struct Kinship(AHashMap<Quantity, Vec<Quantity>>);

impl Kinship {
    fn relate(&mut self, first: Option<Quantity>, second: Option<Quantity>) -> Option<Quantity> {
        if let Some((first, second)) = first.zip(second) {
            self.0.entry(first).or_default().push(second);
            self.0.entry(second).or_default().push(first);
        }
        first.or(second)
    }

    fn family(mut self, quantity: Quantity) -> AHashSet<Quantity> {
        let (mut family, mut waiting) = (AHashSet::new(), vec![quantity]);
        while let Some(member) = waiting.pop() {
            family.insert(member);
            waiting.extend(self.0.remove(&member).unwrap_or_default());
        }
        family
    }
}

/// Their places among `tokens`, which are those of one function and its blocks.
pub(super) fn lengths_in_bytes(style: &Style, tokens: &[Token]) -> Vec<u32> {
    let calls = |token: &Token, builtin| matches!(token.word, Word::Call(symbol) if style.meaning(symbol) == Meaning::Builtin(builtin));
    if !tokens.iter().any(|token| calls(token, Builtin::TextLength)) {
        return Vec::new();
    }
    let (mut kinship, mut stack) = (Kinship::default(), Vec::<Option<Quantity>>::new());
    for token in tokens {
        let (Word::Call(symbol) | Word::Quote(symbol)) = token.word else {
            stack.push(None);
            continue;
        };
        let mut pop = || stack.pop().flatten();
        let result = match style.meaning(symbol) {
            Meaning::Variable(class, slot) => class.is_integer().then_some(Quantity::Variable(slot)),
            _ if matches!(token.word, Word::Quote(_)) => None,
            Meaning::Builtin(Builtin::TextLength) => {
                pop();
                Some(Quantity::Length(token.at))
            }
            Meaning::Builtin(Builtin::Add | Builtin::Subtract) => kinship.relate(pop(), pop()),
            Meaning::Builtin(Builtin::Less | Builtin::Greater | Builtin::Equal) => {
                kinship.relate(pop(), pop()).and(None)
            }
            Meaning::Builtin(Builtin::Assign) => {
                kinship.relate(pop(), pop());
                continue;
            }
            Meaning::Builtin(Builtin::Substring) => {
                let [length, start, _] = [pop(), pop(), pop()];
                let bounds = kinship.relate(length, start);
                kinship.relate(bounds, Some(Quantity::Position)).and(None)
            }
            Meaning::Builtin(Builtin::Duplicate) => stack.last().copied().flatten(),
            // What anything else leaves is not followed.
            _ => {
                stack.clear();
                None
            }
        };
        stack.push(result);
    }
    let lengths = kinship.family(Quantity::Position).into_iter();
    lengths.filter_map(|quantity| if let Quantity::Length(at) = quantity { Some(at) } else { None }).collect()
}
