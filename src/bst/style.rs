//! A .bst file once it is read: its names resolved, its functions as tokens, its commands as steps.

use std::borrow::Cow;
use std::ops::Range;

use ahash::{AHashMap, AHashSet};

use super::builtin::{BUILTINS, Builtin};
use super::value::{Text, Value};
use crate::diagnostic::{Diagnostic, Source};

/// Whatever a style can call or quote: an index into [`Style::symbols`].
pub(super) type Symbol = u32;
/// Where the machine keeps a value. The style's variables and fields come first, in order of declaration.
pub(super) type Slot = u32;

pub(super) const SORT_KEY: Slot = 1;
pub(super) const ENTRY_MAX: Slot = 2;
pub(super) const GLOBAL_MAX: Slot = 3;
const PREDEFINED: [(&str, Class); 4] = [
    ("crossref", Class::Field),
    ("sort.key$", Class::EntryText),
    ("entry.max$", Class::GlobalInteger),
    ("global.max$", Class::GlobalInteger),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Field,
    EntryInteger,
    EntryText,
    GlobalInteger,
    GlobalText,
}

impl Class {
    pub(super) fn needs_entry(self) -> bool {
        !matches!(self, Class::GlobalInteger | Class::GlobalText)
    }

    pub(super) fn is_integer(self) -> bool {
        matches!(self, Class::EntryInteger | Class::GlobalInteger)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Builtin(Builtin),
    /// An index into [`Style::bodies`].
    Function(u32),
    Variable(Class, Slot),
}

impl Meaning {
    pub(super) fn in_bibtex_words(self) -> &'static str {
        match self {
            Meaning::Builtin(_) => "built-in",
            Meaning::Function(_) => "wizard-defined",
            Meaning::Variable(Class::Field, _) => "field",
            Meaning::Variable(Class::EntryInteger, _) => "integer-entry-variable",
            Meaning::Variable(Class::EntryText, _) => "string-entry-variable",
            Meaning::Variable(Class::GlobalInteger, _) => "integer-global-variable",
            Meaning::Variable(Class::GlobalText, _) => "string-global-variable",
        }
    }
}

pub(super) enum Name<'a> {
    /// In lower case.
    Declared(Cow<'a, [u8]>),
    /// Blocks are numbered in the order in which they open.
    Block(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Word {
    Integer(i32),
    /// Some bytes of the file.
    Text(Text),
    Call(Symbol),
    /// `'name`, or a block.
    Quote(Symbol),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) word: Word,
    /// Its first byte in the file.
    pub(super) at: u32,
}

pub(super) struct Body {
    /// In [`Style::tokens`].
    pub(super) tokens: Range<usize>,
    /// How many tokens it comes to with all the blocks and functions that it uses.
    pub(super) weight: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// `EXECUTE`
    Once,
    /// `ITERATE`
    Forward,
    /// `REVERSE`
    Backward,
}

/// A command that runs a function.
pub(super) struct Pass {
    pub(super) scope: Scope,
    pub(super) function: Token,
    /// `default.type`, if the style has defined it by then.
    pub(super) default_type: Option<Symbol>,
    /// Its line, as the log gives it.
    pub(super) line: Vec<u8>,
}

/// BibTeX obeys each command as it reads it, so a style's faults take their turn among its commands.
pub(super) enum Step {
    Fault(Diagnostic),
    /// Only the symbols before this one can be entry types.
    Read(Symbol),
    Run(Pass),
    Sort,
}

pub(super) struct Style<'a> {
    pub(super) source: &'a Source,
    pub(super) symbols: Vec<(Name<'a>, Meaning)>,
    pub(super) by_name: AHashMap<Cow<'a, [u8]>, Symbol>,
    /// By slot.
    pub(super) variables: Vec<(Symbol, Class)>,
    pub(super) tokens: Vec<Token>,
    pub(super) bodies: Vec<Body>,
    pub(super) macros: Vec<(Vec<u8>, Vec<u8>)>,
    /// The places of the `text.length$` tokens that count as BibTeX does.
    pub(super) lengths_in_bytes: AHashSet<u32>,
    pub(super) steps: Vec<Step>,
    /// Whether it is written for upBibTeX, which it shows by using `is.kanji.str$` without defining it.
    pub(super) is_japanese: bool,
}

impl<'a> Style<'a> {
    /// One that has only what BibTeX predefines.
    pub(super) fn new(source: &'a Source) -> Self {
        let mut style = Style {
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
            style.declare(Name::Declared(name.as_bytes().into()), Meaning::Builtin(builtin));
        }
        for (name, class) in PREDEFINED {
            style.declare_variable(name.as_bytes().into(), class);
        }
        style
    }

    pub(super) fn declare(&mut self, name: Name<'a>, meaning: Meaning) -> Symbol {
        let symbol = self.symbols.len() as Symbol;
        if let Name::Declared(name) = &name {
            self.by_name.insert(name.clone(), symbol);
        }
        self.symbols.push((name, meaning));
        symbol
    }

    pub(super) fn declare_variable(&mut self, name: Cow<'a, [u8]>, class: Class) {
        let slot = self.variables.len() as Slot;
        let symbol = self.declare(Name::Declared(name), Meaning::Variable(class, slot));
        self.variables.push((symbol, class));
    }

    /// `name` is in lower case.
    pub(super) fn find(&self, name: &[u8]) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    pub(super) fn meaning(&self, symbol: Symbol) -> Meaning {
        self.symbols[symbol as usize].1
    }

    pub(super) fn name(&self, symbol: Symbol) -> Cow<'_, [u8]> {
        match &self.symbols[symbol as usize].0 {
            Name::Declared(name) => Cow::Borrowed(name),
            Name::Block(number) => format!("'{number}").into_bytes().into(),
        }
    }

    pub(super) fn body(&self, symbol: Symbol) -> Option<&Body> {
        match self.meaning(symbol) {
            Meaning::Function(body) => self.bodies.get(body as usize),
            _ => None,
        }
    }

    pub(super) fn is_block(&self, symbol: Symbol) -> bool {
        matches!(self.symbols[symbol as usize].0, Name::Block(_))
    }

    /// The slots of one class, in the order of declaration.
    pub(super) fn slots_of(&self, wanted: Class) -> impl Iterator<Item = Slot> {
        (0..).zip(&self.variables).filter(move |(_, (_, class))| *class == wanted).map(|(slot, _)| slot)
    }

    pub(super) fn field(&self, name: &str) -> Option<Slot> {
        match self.meaning(self.find(name.as_bytes())?) {
            Meaning::Variable(Class::Field, slot) => Some(slot),
            _ => None,
        }
    }

    pub(super) fn first_value(&self, slot: Slot) -> Value {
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
