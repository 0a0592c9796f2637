//! The body of a function. A faulty token is reported and left out; the rest still counts.

use super::{Reader, Stop, syntax};
use crate::bst::style::{Body, Meaning, Name, Symbol, Token, Word};
use crate::bst::value::Text;
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;

/// BibTeX's words for a faulty token, and ours.
type Fault = (Vec<u8>, Diagnostic);

impl Reader<'_> {
    /// From after the opening brace to after the closing one.
    pub(super) fn read_body(&mut self, function: Symbol) -> Result<(), Stop> {
        let mut tokens = Vec::new();
        // The function and its open blocks, each with the index of its first token.
        let mut open = vec![(function, 0)];
        while let Some(&(symbol, start)) = open.last() {
            let first = self.token().inspect_err(|stop| self.repeat_for_blocks(stop, open.len() - 1))?;
            let at = self.scanner.at;
            match first {
                b'}' => {
                    self.scanner.at += 1;
                    self.define(symbol, &tokens[start..]);
                    tokens.truncate(start);
                    open.pop();
                }
                b'{' if open.len() > self.limits.get(Limit::BraceDepth) => {
                    let refusal = self.limits.refusal(Limit::BraceDepth, "braces nest too deeply");
                    return Err(Stop::Refused(refusal.at(self.style.source.place(at..at + 1))));
                }
                b'{' => {
                    let block = self.style.declare(Name::Block(self.blocks), Meaning::Function(0));
                    (self.scanner.at, self.blocks) = (at + 1, self.blocks + 1);
                    tokens.push(Token { word: Word::Quote(block), at: at as u32 });
                    open.push((block, tokens.len()));
                }
                _ => match self.read_word(first, function) {
                    Ok(word) => tokens.push(Token { word, at: at as u32 }),
                    Err(fault) => self.leave_out(at, fault),
                },
            }
        }
        Ok(())
    }

    /// BibTeX reports the end of the file once more for each block that is open.
    fn repeat_for_blocks(&mut self, stop: &Stop, blocks: usize) {
        if let Stop::Fault(words, fault) = stop {
            (0..blocks).for_each(|_| self.give_up_command(words, fault.clone()));
        }
    }

    fn define(&mut self, symbol: Symbol, tokens: &[Token]) {
        let style = &mut self.style;
        let weight_of = |token: &Token| match token.word {
            Word::Call(symbol) | Word::Quote(symbol) => {
                style.body(symbol).map_or(1, |body| body.weight.max(1))
            }
            _ => 1,
        };
        let (weight, start) =
            (tokens.iter().map(weight_of).fold(0, usize::saturating_add), style.tokens.len());
        style.tokens.extend_from_slice(tokens);
        style.symbols[symbol as usize].1 = Meaning::Function(style.bodies.len() as u32);
        style.bodies.push(Body { tokens: start..style.tokens.len(), weight });
    }

    fn read_word(&mut self, first: u8, function: Symbol) -> Result<Word, Fault> {
        let literal = match first {
            b'#' => Word::Integer(self.scanner.integer().ok_or_else(|| {
                (b"Illegal integer in integer literal".into(), syntax("expected a number after `#`"))
            })?),
            b'"' => Word::Text(Text::new(self.scanner.string().ok_or_else(|| {
                (
                    b"No `\"' to end string literal".into(),
                    syntax("this string has no closing `\"` on its line"),
                )
            })?)),
            b'\'' => {
                self.scanner.at += 1;
                return self.read_symbol(function).map(Word::Quote);
            }
            _ => return self.read_symbol(function).map(Word::Call),
        };
        self.scanner.intruder().map_or(Ok(literal), |byte| {
            let words = [b"\"", &[byte][..], b"\" can't follow a literal"].concat();
            Err((words, syntax("a space must follow a number or a string")))
        })
    }

    fn read_symbol(&mut self, function: Symbol) -> Result<Symbol, Fault> {
        let range = self.scanner.word();
        self.lines.fold(&range);
        let name = self.scanner.lower_case(range);
        match self.resolve(&name) {
            None => Err(([&name, &b" is an unknown function"[..]].concat(), self.unknown_function(&name))),
            Some(symbol) if symbol == function => {
                let words: [&[u8]; 3] = [
                    b"Curse you, wizard, before you recurse me:\nfunction ",
                    &name,
                    b" is illegal in its own definition\n",
                ];
                let fault = Diagnostic::error("bst-recursion", "a function cannot use itself");
                Err((words.concat(), fault.with_hint("write the repetition with while$")))
            }
            Some(symbol) => Ok(symbol),
        }
    }

    fn leave_out(&mut self, start: usize, (words, fault): Fault) {
        let log = [&words, &b"-"[..], &self.lines.reference(start)].concat();
        self.scanner.word();
        self.note(fault.or_at(|| self.style.source.place(start..self.scanner.at)), log);
    }
}
