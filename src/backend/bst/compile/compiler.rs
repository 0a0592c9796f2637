//! Turns the tokens that one command can reach into instructions.

use super::builder::{CodeBuilder, Draft, Operand};
use crate::backend::bst::builtin::Builtin;
use crate::backend::bst::code::{Code, Offset, Op};
use crate::backend::bst::style::{
    BstStyle, Meaning, Pass, Slot, Symbol, Token, TokenKind, Traversal, VariableClass,
};
use crate::backend::bst::value::Value;

/// Blocks that are nested more deeply are called and not inlined, which bounds the compiler's own stack.
const DEEPEST_INLINING: usize = 40;
/// Inlining may multiply the style's tokens by this much. Without a bound, code could double with each level.
const MOST_GROWTH: usize = 30;
/// Inlining makes code quicker to run and slower to compile. So the weight up to which a function is inlined
/// grows by one token for this many entries, between the two bounds below.
const ENTRIES_PER_INLINED_TOKEN: usize = 8;
const ALWAYS_INLINED_WEIGHT: usize = 8;
const MOST_INLINED_WEIGHT: usize = 120;

struct Compiler<'a> {
    style: &'a BstStyle<'a>,
    builder: CodeBuilder,
    /// False under `EXECUTE`, where any use of an entry is an error.
    has_entry: bool,
    /// The functions that `call.type$` can call.
    types: &'a [Symbol],
    /// How many functions and blocks are being inlined, one inside another.
    depth: usize,
    /// The weight up to which a function is inlined.
    inlined_weight: usize,
    /// How many more tokens may be inlined.
    inlining_budget: usize,
}

/// The code of one command. `types` are the functions of the entry types that the run has.
pub(crate) fn compile(style: &BstStyle, pass: &Pass, types: &[Symbol], entry_count: usize) -> Code {
    let has_entry = pass.traversal != Traversal::Once;
    let worthwhile_weight = if has_entry { entry_count / ENTRIES_PER_INLINED_TOKEN } else { 0 };
    let mut compiler = Compiler {
        style,
        builder: CodeBuilder::new(style),
        has_entry,
        types,
        depth: 0,
        inlined_weight: worthwhile_weight.clamp(ALWAYS_INLINED_WEIGHT, MOST_INLINED_WEIGHT),
        inlining_budget: MOST_GROWTH * style.tokens.len(),
    };
    compiler.token(pass.function);
    compiler.builder.end_routine();
    while let Some(symbol) = compiler.builder.wanted.pop() {
        compiler.builder.code.routines[symbol as usize] = compiler.builder.code.ops.len() as u32;
        compiler.builder.at = pass.function.at;
        compiler.expand(symbol);
        compiler.builder.end_routine();
    }
    compiler.builder.finish()
}

/// Tokens and calls.
impl Compiler<'_> {
    fn token(&mut self, token: Token) {
        self.builder.at = token.at;
        let operand = match token.kind {
            TokenKind::Integer(number) => Operand::Integer(self.builder.constant(number.into())),
            TokenKind::Text(text) => Operand::Any(self.builder.constant(Value::original(text))),
            TokenKind::Quote(symbol) => Operand::Quoted(symbol),
            TokenKind::Call(symbol) => return self.call(symbol),
        };
        self.builder.push(operand);
    }

    /// Compiles a use of `symbol`: inlined if that is worth it, and otherwise as a call.
    fn call(&mut self, symbol: Symbol) {
        let Some(body) = self.style.body(symbol) else { return self.expand(symbol) };
        let is_worthwhile = body.weight <= self.inlined_weight || self.style.is_block(symbol);
        match self.inlining_budget.checked_sub(body.tokens.len() + 1) {
            Some(left) if is_worthwhile && self.depth < DEEPEST_INLINING => {
                let at = self.builder.at;
                (self.inlining_budget, self.depth) = (left, self.depth + 1);
                self.expand(symbol);
                (self.builder.at, self.depth) = (at, self.depth - 1);
            }
            _ => {
                self.builder.require_routine(symbol);
                self.builder.flush();
                self.builder.emit(Op::Call(symbol));
            }
        }
    }

    /// Emits the instructions of `symbol` itself, with no call.
    fn expand(&mut self, symbol: Symbol) {
        let style = self.style;
        match style.meaning(symbol) {
            Meaning::Builtin(builtin) => self.builtin(builtin),
            Meaning::Variable(class, _) if class.needs_entry() && !self.has_entry => {
                self.builder.emit(Op::NoEntry)
            }
            Meaning::Variable(class, slot) => {
                self.builder.code.uses[slot as usize] = true;
                self.builder.push(if class.is_integer() {
                    Operand::Integer(slot)
                } else {
                    Operand::Any(slot)
                });
            }
            Meaning::Function(_) => {
                let tokens = style.body(symbol).map_or(0..0, |body| body.tokens.clone());
                for &token in &style.tokens[tokens] {
                    self.token(token);
                }
            }
        }
    }
}

/// The built-in functions, each with what it takes from the stack and leaves there.
impl Compiler<'_> {
    fn builtin(&mut self, builtin: Builtin) {
        use Operand::{Any, Integer};
        match builtin {
            Builtin::Cite | Builtin::Type | Builtin::CallType if !self.has_entry => {
                self.builder.emit(Op::NoEntry)
            }
            Builtin::Missing if !self.has_entry => {
                self.builder.pop();
                self.builder.emit(Op::NoEntry);
            }
            Builtin::Skip => {}
            Builtin::Pop => drop(self.builder.pop()),
            Builtin::Duplicate => {
                let top = self.builder.pop();
                self.builder.push(top);
                self.builder.push(top);
            }
            Builtin::Swap => {
                let [below, top] = self.builder.pop_operands();
                self.builder.push(top);
                self.builder.push(below);
            }
            Builtin::Assign => self.assign(),
            Builtin::If => self.compile_if(),
            Builtin::While => self.compile_while(),
            Builtin::CallType => {
                for &symbol in self.types {
                    self.builder.require_routine(symbol);
                }
                self.builder.flush();
                self.builder.emit(Op::CallType);
            }

            Builtin::Empty => self.compute(Integer, |to, [of]| Op::Empty { to, of }),
            Builtin::Equal => self.compute(Integer, |to, of| Op::Equal { to, of }),
            Builtin::Less => self.compute(Integer, |to, of| Op::Less { to, of }),
            Builtin::Greater => self.compute(Integer, |to, of| Op::Greater { to, of }),
            Builtin::Add => self.compute(Integer, |to, of| Op::Add { to, of }),
            Builtin::Subtract => self.compute(Integer, |to, of| Op::Subtract { to, of }),
            Builtin::Join => self.compute(Any, |to, of| Op::Join { to, of }),
            Builtin::Substring if self.style.is_japanese => self.apply::<3>(builtin, Some(Any)),
            Builtin::Substring => self.compute(Any, |to, of| Op::Substring { to, of }),
            Builtin::ChrToInt => self.compute(Integer, |to, [of]| Op::ChrToInt { to, of }),
            Builtin::Missing => self.compute(Integer, |to, [of]| Op::Missing { to, of }),

            Builtin::IsKanjiStr | Builtin::NumNames | Builtin::Width => {
                self.apply::<1>(builtin, Some(Integer));
            }
            Builtin::Cite | Builtin::Preamble | Builtin::Quote | Builtin::Type => {
                self.apply::<0>(builtin, Some(Any))
            }
            Builtin::TextLength if self.style.lengths_in_bytes.contains(&self.builder.at) => {
                self.builtin(Builtin::TextLengthInBytes)
            }
            // `text.length$` is among these because after a wrong argument BibTeX has it leave a string.
            Builtin::AddPeriod
            | Builtin::IntToChr
            | Builtin::IntToStr
            | Builtin::Purify
            | Builtin::TextLength
            | Builtin::TextLengthInBytes => {
                self.apply::<1>(builtin, Some(Any));
            }
            Builtin::ChangeCase | Builtin::TextPrefix => self.apply::<2>(builtin, Some(Any)),
            Builtin::FormatName => self.apply::<3>(builtin, Some(Any)),
            Builtin::Write => {
                let [text] = self.builder.pop_slots();
                self.builder.emit(Op::Write(text));
            }
            Builtin::Top | Builtin::Warning => self.apply::<1>(builtin, None),
            Builtin::Newline => self.apply::<0>(builtin, None),
            Builtin::Stack => {
                self.builder.flush();
                self.apply::<0>(builtin, None);
            }
        }
    }

    /// Emits a function of `N` arguments that has an instruction of its own.
    fn compute<const N: usize>(
        &mut self,
        result: fn(Slot) -> Operand,
        op: impl FnOnce(Slot, [Slot; N]) -> Op,
    ) {
        let (of, to) = (self.builder.pop_slots(), self.builder.temporary());
        self.builder.emit(op(to, of));
        self.builder.push(result(to));
    }

    /// Emits any other function of `N` arguments. `result` is `None` if it leaves nothing on the stack.
    fn apply<const N: usize>(&mut self, builtin: Builtin, result: Option<fn(Slot) -> Operand>) {
        let mut of = [0; 3];
        of[..N].copy_from_slice(&self.builder.pop_slots::<N>());
        let to = self.builder.temporary();
        self.builder.emit(Op::Apply { builtin, to, of });
        if let Some(operand) = result {
            self.builder.push(operand(to));
        }
    }

    fn assign(&mut self) {
        let [value, target] = self.builder.pop_operands();
        let from = self.builder.slot(value);
        let Some((class, to)) = self.variable(target) else {
            let target = self.builder.slot(target);
            self.builder.flush();
            return self.builder.emit(Op::Assign { from, target });
        };
        self.builder.code.uses[to as usize] = true;
        self.builder.save_old_value(to);
        match (class, value) {
            (VariableClass::GlobalText, _) => self.builder.emit(Op::StoreGlobalText { to, from }),
            (VariableClass::EntryText, _) => self.builder.emit(Op::StoreEntryText { to, from }),
            (_, Operand::Integer(_)) => self.builder.move_into(from, to),
            _ => self.builder.emit(Op::StoreInteger { to, from }),
        }
    }

    /// The variable that `target` is known to name, if it can be assigned to.
    fn variable(&self, target: Operand) -> Option<(VariableClass, Slot)> {
        let Operand::Quoted(symbol) = target else { return None };
        let Meaning::Variable(class, slot) = self.style.meaning(symbol) else { return None };
        (class != VariableClass::Field && (self.has_entry || !class.needs_entry())).then_some((class, slot))
    }
}

/// `if$` and `while$`, which become jumps where their functions are known.
impl Compiler<'_> {
    fn compile_if(&mut self) {
        match self.builder.pop_operands() {
            [Operand::Integer(test), Operand::Quoted(yes), Operand::Quoted(no)] => {
                self.branch(test, [yes, no])
            }
            [Operand::Any(test), Operand::Quoted(yes), Operand::Quoted(no)] => {
                // If the test is no integer, neither branch runs. So that the three ways meet with the same
                // operands, they all leave everything on the machine's stack.
                self.builder.flush();
                let guard = self.builder.emit_jump(Op::ExpectInteger { of: test, by: 0 });
                self.branch(test, [yes, no]);
                self.builder.flush();
                self.builder.land_jump(guard);
            }
            operands => {
                let of = operands.map(|operand| self.builder.slot(operand));
                self.builder.flush();
                self.builder.emit(Op::Choose { of });
            }
        }
    }

    fn compile_while(&mut self) {
        match self.builder.pop_operands() {
            [Operand::Quoted(test), Operand::Quoted(body)] => {
                self.emit_loop(|compiler| compiler.call(test), |compiler| compiler.call(body));
            }
            operands => {
                let of = operands.map(|operand| self.builder.slot(operand));
                self.builder.flush();
                let guard = self.builder.emit_jump(Op::BeginLoop { of, by: 0 });
                let part = |part| move |compiler: &mut Self| compiler.builder.emit(Op::CallLoopPart(part));
                self.emit_loop(part(0), part(1));
                self.builder.emit(Op::EndLoop);
                self.builder.land_jump(guard);
            }
        }
    }

    fn emit_loop(&mut self, test: impl FnOnce(&mut Self), body: impl FnOnce(&mut Self)) {
        self.builder.flush();
        let head = self.builder.draft.ops.len();
        self.builder.draft.last_jump_target = head;
        test(self);
        let condition = self.builder.pop();
        let of = self.builder.slot(condition);
        let mut guard = None;
        if condition != Operand::Integer(of) {
            self.builder.flush();
            guard = Some(self.builder.emit_jump(Op::ExpectInteger { of, by: 0 }));
        }
        let leave = self.builder.conditional_jump(of, false);
        self.builder.flush();
        let leave = self.builder.emit_jump(leave);
        body(self);
        self.builder.flush();
        self.builder.emit(Op::Repeat(head as Offset - self.builder.draft.ops.len() as Offset - 1));
        if let Some(guard) = guard {
            self.builder.land_jump(guard);
        }
        self.builder.land_jump(leave);
    }

    fn branch(&mut self, test: Slot, functions: [Symbol; 2]) {
        let mut arms = functions.map(|function| {
            let arm = Draft { operands: self.builder.draft.operands.clone(), ..Draft::default() };
            let outer = std::mem::replace(&mut self.builder.draft, arm);
            self.call(function);
            std::mem::replace(&mut self.builder.draft, outer)
        });
        if !self.builder.try_select(test, &arms) {
            let operands = self.builder.reconcile(&mut arms);
            self.builder.emit_branches(test, arms);
            self.builder.draft.operands = operands.into();
        }
    }
}
