//! A .bst file once it is read: its names resolved, its functions as tokens, its commands as steps.

use std::borrow::Cow;
use std::ops::Range;

use ahash::{AHashMap, AHashSet};

use super::builtin::{BUILTINS, Builtin};
use super::value::{Text, Value};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// Anything that a style can call or quote, as an index into [`BstStyle::symbols`].
pub(super) type Symbol = u32;
/// Where the machine keeps a value. The style's variables and fields come first, in order of declaration.
pub(super) type Slot = u32;

// The slots of the predefined variables, which follow from their order in `PREDEFINED`.
pub(super) const SORT_KEY: Slot = 1;
pub(super) const ENTRY_MAX: Slot = 2;
pub(super) const GLOBAL_MAX: Slot = 3;
const PREDEFINED: [(&str, VariableClass); 4] = [
    ("crossref", VariableClass::Field),
    ("sort.key$", VariableClass::EntryText),
    ("entry.max$", VariableClass::GlobalInteger),
    ("global.max$", VariableClass::GlobalInteger),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum VariableClass {
    Field,
    EntryInteger,
    EntryText,
    GlobalInteger,
    GlobalText,
}

impl VariableClass {
    pub(super) fn needs_entry(self) -> bool {
        !matches!(self, VariableClass::GlobalInteger | VariableClass::GlobalText)
    }

    pub(super) fn is_integer(self) -> bool {
        matches!(self, VariableClass::EntryInteger | VariableClass::GlobalInteger)
    }
}

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Builtin(Builtin),
    /// An index into [`BstStyle::bodies`].
    Function(u32),
    Variable(VariableClass, Slot),
}

impl Meaning {
    /// What BibTeX's messages call a symbol of this meaning.
    pub(super) fn class_name(self) -> &'static str {
        match self {
            Meaning::Builtin(_) => "built-in",
            Meaning::Function(_) => "wizard-defined",
            Meaning::Variable(VariableClass::Field, _) => "field",
            Meaning::Variable(VariableClass::EntryInteger, _) => "integer-entry-variable",
            Meaning::Variable(VariableClass::EntryText, _) => "string-entry-variable",
            Meaning::Variable(VariableClass::GlobalInteger, _) => "integer-global-variable",
            Meaning::Variable(VariableClass::GlobalText, _) => "string-global-variable",
        }
    }
}

pub(super) enum SymbolName<'a> {
    /// A name from the style, or a predefined one, in lower case.
    Declared(Cow<'a, [u8]>),
    /// A block in braces has no name. BibTeX's messages number blocks in the order in which they open.
    Block(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum TokenKind {
    Integer(i32),
    /// A string literal, as a range of the style's file.
    Text(Text),
    Call(Symbol),
    /// `'name`, or a block.
    Quote(Symbol),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: TokenKind,
    /// Where the token starts in the file.
    pub(super) at: u32,
}

pub(super) struct FunctionBody {
    /// A range of [`BstStyle::tokens`].
    pub(super) tokens: Range<usize>,
    /// How many tokens the body would have if all the blocks and functions that it uses were inlined.
    pub(super) weight: usize,
}

/// How a command goes through the entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Traversal {
    /// `EXECUTE`
    Once,
    /// `ITERATE`
    Forward,
    /// `REVERSE`
    Backward,
}

/// A command that runs a function: `EXECUTE`, `ITERATE` or `REVERSE`.
pub(crate) struct Pass {
    pub(super) traversal: Traversal,
    pub(super) function: Token,
    /// `default.type`, if the style defines it before this command.
    pub(super) default_type: Option<Symbol>,
    /// The words with which the log refers to the command's line.
    pub(super) line: Vec<u8>,
}

/// One thing to do in a run. BibTeX obeys each command as soon as it has read it, so it reports a fault in the style
/// between the commands around it. That is why a fault is a step too.
pub(super) enum Step {
    Fault(Diagnostic),
    /// `READ`, with the number of symbols defined before it. Only those can be entry types.
    Read(Symbol),
    Run(Pass),
    Sort,
}

/// A .bst file that has been read, ready to be compiled and run.
pub(crate) struct BstStyle<'a> {
    pub(super) source: &'a Source,
    pub(super) symbols: Vec<(SymbolName<'a>, Meaning)>,
    pub(super) by_name: AHashMap<Cow<'a, [u8]>, Symbol>,
    /// The variables and fields. The index of each is its slot.
    pub(super) variables: Vec<(Symbol, VariableClass)>,
    pub(super) tokens: Vec<Token>,
    pub(super) bodies: Vec<FunctionBody>,
    /// The name and the text of each `MACRO`.
    pub(super) macros: Vec<(Vec<u8>, Vec<u8>)>,
    /// Where in the file the `text.length$` tokens are that must count bytes and not letters.
    pub(super) lengths_in_bytes: AHashSet<u32>,
    pub(super) steps: Vec<Step>,
    /// Whether it is written for upBibTeX, which it shows by using `is.kanji.str$` without defining it.
    pub(super) is_japanese: bool,
}

impl<'a> BstStyle<'a> {
    /// A style that has only the functions and variables that BibTeX predefines.
    pub(super) fn new(source: &'a Source) -> Self {
        let mut style = BstStyle {
            source,
            symbols: Vec::new(),
            by_name: AHashMap::with_capacity(256),
            variables: Vec::new(),
            tokens: Vec::new(),
            bodies: Vec::new(),
            macros: Vec::new(),
            lengths_in_bytes: AHashSet::new(),
            steps: Vec::new(),
            is_japanese: false,
        };
        for (name, builtin) in BUILTINS {
            style.declare(SymbolName::Declared(name.as_bytes().into()), Meaning::Builtin(builtin));
        }
        for (name, class) in PREDEFINED {
            style.declare_variable(name.as_bytes().into(), class);
        }
        style
    }

    pub(super) fn declare(&mut self, name: SymbolName<'a>, meaning: Meaning) -> Symbol {
        let symbol = self.symbols.len() as Symbol;
        if let SymbolName::Declared(name) = &name {
            self.by_name.insert(name.clone(), symbol);
        }
        self.symbols.push((name, meaning));
        symbol
    }

    pub(super) fn declare_variable(&mut self, name: Cow<'a, [u8]>, class: VariableClass) {
        let slot = self.variables.len() as Slot;
        let symbol = self.declare(SymbolName::Declared(name), Meaning::Variable(class, slot));
        self.variables.push((symbol, class));
    }

    /// Looks up a name, which must be in lower case.
    pub(super) fn find(&self, name: &[u8]) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    pub(super) fn meaning(&self, symbol: Symbol) -> Meaning {
        self.symbols[symbol as usize].1
    }

    pub(super) fn name(&self, symbol: Symbol) -> Cow<'_, [u8]> {
        match &self.symbols[symbol as usize].0 {
            SymbolName::Declared(name) => Cow::Borrowed(name),
            SymbolName::Block(number) => format!("'{number}").into_bytes().into(),
        }
    }

    pub(super) fn body(&self, symbol: Symbol) -> Option<&FunctionBody> {
        match self.meaning(symbol) {
            Meaning::Function(body) => self.bodies.get(body as usize),
            _ => None,
        }
    }

    pub(super) fn is_block(&self, symbol: Symbol) -> bool {
        matches!(self.symbols[symbol as usize].0, SymbolName::Block(_))
    }

    /// The slots of one class, in the order of declaration.
    pub(super) fn slots_of(&self, wanted: VariableClass) -> impl Iterator<Item = Slot> {
        (0..).zip(&self.variables).filter(move |(_, (_, class))| *class == wanted).map(|(slot, _)| slot)
    }

    pub(super) fn field(&self, name: &str) -> Option<Slot> {
        match self.meaning(self.find(name.as_bytes())?) {
            Meaning::Variable(VariableClass::Field, slot) => Some(slot),
            _ => None,
        }
    }

    pub(super) fn initial_value(&self, slot: Slot) -> Value {
        if self.variables[slot as usize].1.is_integer() { Value::ZERO } else { Value::EMPTY }
    }

    pub(super) fn variable_name(&self, slot: Slot) -> Cow<'_, [u8]> {
        self.name(self.variables[slot as usize].0)
    }

    /// The name of the function whose text holds the byte `at`.
    pub(super) fn function_at(&self, at: u32) -> Option<Cow<'_, [u8]>> {
        let starts_before = |symbol: &Symbol| {
            let first = self.body(*symbol).and_then(|body| self.tokens[body.tokens.clone()].first());
            first.is_some_and(|token| token.at <= at)
        };
        self.by_name.values().copied().filter(starts_before).max().map(|symbol| self.name(symbol))
    }
}
