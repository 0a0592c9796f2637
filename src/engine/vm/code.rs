//! The bytecode. Expressions are closures inside their instructions; variables need none at all, since
//! each is computed into its frame's slot when it is first read.

use std::rc::Rc;

use super::{Env, Message, SortKey};
use crate::diagnostic::Diagnostic;
use crate::engine::syntax::Element;
use crate::engine::tree::{Name, Text};
use crate::engine::xpath::{Fun, Nodes, Value};
use crate::lang::Language;

/// The code of a template, or of a variable's content. It ends with `Return`.
#[derive(Default)]
pub(crate) struct Body {
    pub(crate) ops: Vec<Op>,
    /// The element that each instruction was compiled from; none for a built-in rule.
    pub(crate) sources: Vec<Rc<Element>>,
}

// A tag of its own is quicker to read than one that hides in a field.
#[repr(u8)]
pub(crate) enum Op {
    /// Writes constant text.
    Text {
        text: Text,
        raw: bool,
    },
    /// Writes an expression's string.
    ValueOf {
        value: Fun<Env, Text>,
        raw: bool,
    },
    /// Starts an element. Its content runs up to the `EndElement` at `end`, now or when it is first read.
    Element {
        name: NameOf,
        namespaces: Box<[(Name, Text)]>,
        end: usize,
    },
    EndElement,
    /// Copies the context node. Only a root or an element takes the content, which ends at the `EndCopy` at `end`.
    Copy {
        end: usize,
    },
    /// First in a copy's content: asking for an original's namespaces starts its own content.
    CopyNamespaces,
    EndCopy,
    /// Copies nodes with all below them, or writes any other value's string.
    CopyOf(Fun<Env, Value>),
    /// As `CopyOf`, for what is known to be nodes.
    CopyNodes(Box<Selection>),
    Attribute {
        name: NameOf,
        value: Fun<Env, Text>,
    },
    /// No more attributes can come: a reader who wants only those need wait no longer.
    EndAttributes,
    /// Calls the attribute set of this name.
    AttributeSet(Name),
    Comment(Fun<Env, Text>),
    ProcessingInstruction {
        target: NameOf,
        data: Fun<Env, Text>,
    },
    Jump(usize),
    JumpUnless {
        test: Fun<Env, bool>,
        to: usize,
    },
    /// Calls the current language's template of this name. Before a `Return` it replaces its caller.
    Call {
        name: Name,
        arguments: Box<[Argument]>,
        language: LanguageChoice,
    },
    /// Calls the best rule for each node.
    Apply {
        selection: Box<Selection>,
        mode: Mode,
        arguments: Box<[Argument]>,
    },
    /// Calls the best rule among those that the current rule's module imports.
    ApplyImports,
    /// Runs what follows, up to the `Return` before `end`, in a new frame for each node.
    ForEach {
        selection: Box<Selection>,
        slots: usize,
        needs_size: bool,
        end: usize,
    },
    Message(Box<Message>),
    /// Something unknown, which is a fault only once it is reached.
    Fail(Diagnostic),
    /// Tells the observer that a template or a branch was reached.
    Probe,
    Return,
}

pub(crate) enum NameOf {
    Constant(Name),
    /// Gives nothing where the string is no name.
    Computed(Fun<Env, Option<Name>>),
}

pub(crate) struct Argument {
    pub(crate) name: Name,
    pub(crate) value: Fun<Env, Value>,
}

#[derive(Clone, Copy)]
pub(crate) enum Mode {
    Given(Option<Name>),
    /// The mode that a built-in rule was chosen in.
    Current,
}

/// What `use-language` says.
pub(crate) enum LanguageChoice {
    Inherited,
    /// `*self*`.
    OfNode,
    Constant(Language),
    Computed(Fun<Env, Text>),
}

/// The nodes of a loop, their order, and the language in which each is taken.
pub(crate) struct Selection {
    pub(crate) nodes: Nodes<Env>,
    pub(crate) sort: Box<[SortKey]>,
    pub(crate) language: LanguageChoice,
}

impl From<Nodes<Env>> for Box<Selection> {
    fn from(nodes: Nodes<Env>) -> Self {
        Box::new(Selection { nodes, sort: Box::default(), language: LanguageChoice::Inherited })
    }
}
