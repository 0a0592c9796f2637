//! Compiles what one command can reach, and nothing else.
//!
//! The compiler follows the top of the style's stack itself, as a list of operands. That turns `{...} {...} if$`
//! into jumps and `'x :=` into a store, also across the light functions, which it copies to their callers.

mod builtins;
mod control;
mod draft;

use ahash::AHashMap;
use draft::{Draft, Operand};

use super::code::{Code, Op};
use super::style::{Meaning, Pass, Scope, Slot, Style, Symbol, Token, Word};
use super::value::Value;

/// Blocks nested more deeply are called, which bounds the compiler's own stack.
const DEEPEST_COPY: usize = 40;
/// How many times over the style's tokens may be copied. Without a bound, code could double with each level.
const MOST_COPIES: usize = 30;

struct Compiler<'a> {
    style: &'a Style<'a>,
    has_entry: bool,
    /// The functions that `call.type$` can come to.
    types: &'a [Symbol],
    code: Code,
    draft: Draft,
    constants: AHashMap<Value, Slot>,
    /// The symbols that need a routine, and by symbol whether it is among them.
    wanted: Vec<Symbol>,
    is_wanted: Vec<bool>,
    /// Where the current token is in the file.
    at: u32,
    depth: usize,
    /// The weight up to which a function is copied.
    light: usize,
    copies_left: usize,
}

/// `entries` is how many the run has.
pub(super) fn compile(style: &Style, pass: &Pass, types: &[Symbol], entries: usize) -> Code {
    let symbols = style.symbols.len();
    let mut compiler = Compiler {
        style,
        has_entry: pass.scope != Scope::Once,
        types,
        code: Code {
            routines: vec![0; symbols],
            uses: vec![false; style.variables.len()],
            ..Code::default()
        },
        draft: Draft::default(),
        constants: AHashMap::new(),
        wanted: Vec::new(),
        is_wanted: vec![false; symbols],
        at: pass.function.at,
        depth: 0,
        // Copying makes the code quicker to run and slower to compile, so it pays only with many entries.
        light: if pass.scope == Scope::Once { 0 } else { entries / 8 }.clamp(8, 120),
        copies_left: MOST_COPIES * style.tokens.len(),
    };
    compiler.token(pass.function);
    compiler.end_routine();
    while let Some(symbol) = compiler.wanted.pop() {
        compiler.code.routines[symbol as usize] = compiler.code.ops.len() as u32;
        compiler.at = pass.function.at;
        compiler.expand(symbol);
        compiler.end_routine();
    }
    shorten_jumps(&mut compiler.code.ops);
    compiler.code
}

impl Compiler<'_> {
    fn end_routine(&mut self) {
        self.flush();
        self.emit(Op::Return);
        self.code.ops.extend(self.draft.ops.iter().map(|&(op, _)| op));
        self.code.places.extend(self.draft.ops.drain(..).map(|(_, at)| at));
        self.draft.joined = 0;
    }

    fn token(&mut self, token: Token) {
        self.at = token.at;
        let operand = match token.word {
            Word::Integer(number) => Operand::Integer(self.constant(number.into())),
            Word::Text(text) => Operand::Any(self.constant(Value::given(text))),
            Word::Quote(symbol) => Operand::Quoted(symbol),
            Word::Call(symbol) => return self.call(symbol),
        };
        self.push(operand);
    }

    /// Runs `symbol`, in place if that is worth it.
    fn call(&mut self, symbol: Symbol) {
        let Some(body) = self.style.body(symbol) else { return self.expand(symbol) };
        let is_worthwhile = body.weight <= self.light || self.style.is_block(symbol);
        match self.copies_left.checked_sub(body.tokens.len() + 1) {
            Some(left) if is_worthwhile && self.depth < DEEPEST_COPY => {
                let at = self.at;
                (self.copies_left, self.depth) = (left, self.depth + 1);
                self.expand(symbol);
                (self.at, self.depth) = (at, self.depth - 1);
            }
            _ => {
                self.want(symbol);
                self.flush();
                self.emit(Op::Call(symbol));
            }
        }
    }

    fn expand(&mut self, symbol: Symbol) {
        let style = self.style;
        match style.meaning(symbol) {
            Meaning::Builtin(builtin) => self.builtin(builtin),
            Meaning::Variable(class, _) if class.needs_entry() && !self.has_entry => self.emit(Op::NoEntry),
            Meaning::Variable(class, slot) => {
                self.code.uses[slot as usize] = true;
                self.push(if class.is_integer() { Operand::Integer(slot) } else { Operand::Any(slot) });
            }
            Meaning::Function(_) => {
                let tokens = style.body(symbol).map_or(0..0, |body| body.tokens.clone());
                style.tokens[tokens].iter().for_each(|&token| self.token(token));
            }
        }
    }

    fn want(&mut self, symbol: Symbol) {
        if !std::mem::replace(&mut self.is_wanted[symbol as usize], true) {
            self.wanted.push(symbol);
        }
    }

    fn constant(&mut self, value: Value) -> Slot {
        *self.constants.entry(value).or_insert_with(|| {
            self.code.slots.push(value);
            (self.style.variables.len() + self.code.slots.len() - 1) as Slot
        })
    }

    /// A slot for one result. None is in use across a call, so a routine may be entered again while it runs.
    fn temporary(&mut self) -> Slot {
        self.code.slots.push(Value::NOTHING);
        (self.style.variables.len() + self.code.slots.len() - 1) as Slot
    }

    fn constant_in(&self, slot: Slot) -> Option<i32> {
        self.code.slots[(slot as usize).checked_sub(self.style.variables.len())?].integer()
    }
}

/// Lets a jump that lands on another go where that one goes. All of these lead forward.
fn shorten_jumps(ops: &mut [Op]) {
    for address in (0..ops.len()).rev() {
        let Some(&mut by) = ops[address].offset_mut() else { continue };
        match (ops[address], ops[address + 1 + by as usize]) {
            (Op::Jump(_), Op::Return) => ops[address] = Op::Return,
            (Op::Jump(_), Op::Repeat(back)) => ops[address] = Op::Repeat(by + 1 + back),
            (_, Op::Jump(further)) => ops[address].offset_mut().into_iter().for_each(|by| *by += 1 + further),
            _ => {}
        }
    }
}
