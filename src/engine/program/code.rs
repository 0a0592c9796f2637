//! The bytecode. Expressions are closures inside their instructions; variables need none at all, since
//! each is computed into its frame's slot when it is first read.

use std::rc::Rc;

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::syntax::Element;
use crate::engine::tree::{Name, Text};
use crate::engine::xpath::{Condition, FastPath, Fun, Nodes, Path, Value};
use crate::lang::Language;

/// The code of a template, or of a variable's content. It ends with `Return`.
pub(crate) struct Body<E> {
    pub(crate) ops: Vec<Op<E>>,
    /// The element that each instruction was compiled from; none for a built-in rule.
    pub(crate) sources: Vec<Rc<Element>>,
}

impl<E> Default for Body<E> {
    fn default() -> Self {
        Self { ops: Vec::new(), sources: Vec::new() }
    }
}

// An explicit tag is quicker to dispatch on than one that the compiler packs into a field.
#[repr(u8)]
pub(crate) enum Op<E> {
    /// Writes constant text.
    Text {
        text: Text,
        raw: bool,
    },
    /// Writes an expression's string.
    ValueOf {
        value: Fun<E, Text>,
        raw: bool,
    },
    /// Starts an element. Its content runs up to the `EndElement` at `end`, now or when it is first read.
    Element {
        name: NameOf<E>,
        namespaces: Box<[(Name, Text)]>,
        end: usize,
    },
    EndElement,
    /// Copies the context node. Only a root or an element takes the content, which ends at the `EndCopy` at `end`.
    Copy {
        end: usize,
    },
    /// Copies the original's namespaces. It comes first in a copy's content, since reading them makes the original
    /// compute its own content.
    CopyNamespaces,
    EndCopy,
    /// Copies nodes with all below them, or writes any other value's string.
    CopyOf(Fun<E, Value>),
    /// As `CopyOf`, for what is known to be nodes.
    CopyNodes(Box<Selection<E>>),
    Attribute {
        name: NameOf<E>,
        value: Fun<E, Text>,
    },
    /// No more attributes can come: a reader who wants only those need wait no longer.
    EndAttributes,
    /// Calls the attribute set of this name.
    AttributeSet(Name),
    Comment(Fun<E, Text>),
    ProcessingInstruction {
        target: NameOf<E>,
        data: Fun<E, Text>,
    },
    Jump(usize),
    JumpUnless {
        test: Condition<E>,
        to: usize,
    },
    /// Calls the current language's template of this name. Before a `Return` it replaces its caller.
    Call {
        name: Name,
        arguments: Box<[Argument<E>]>,
        language: LanguageChoice<E>,
    },
    /// Calls the best rule for each node.
    Apply {
        selection: Box<Selection<E>>,
        mode: Mode,
        arguments: Box<[Argument<E>]>,
        /// The selection's fast path, if it has one and the rules need neither parameters nor `last()`.
        fast_path: Option<Box<FastPath>>,
    },
    /// Calls the best rule among those that the current rule's module imports.
    ApplyImports,
    /// Runs what follows, up to the `Return` before `end`, in a new frame for each node.
    ForEach {
        selection: Box<Selection<E>>,
        slots: usize,
        needs_size: bool,
        end: usize,
    },
    Message(Box<Message<E>>),
    /// Something unknown, which is a fault only once it is reached.
    Fail(Diagnostic),
    /// Tells the observer that a template or a branch was reached.
    Probe,
    Return,
}

pub(crate) enum NameOf<E> {
    Constant(Name),
    /// A computed name. It is `None` if the string is not a valid name.
    Computed(Fun<E, Option<Name>>),
}

pub(crate) struct Argument<E> {
    pub(crate) name: Name,
    pub(crate) value: Fun<E, Value>,
}

#[derive(Clone, Copy)]
pub(crate) enum Mode {
    Given(Option<Name>),
    /// The mode that a built-in rule was chosen in.
    Current,
}

impl Mode {
    /// The mode to apply, given the mode `current` of the running rule.
    #[inline]
    pub(crate) fn resolve(self, current: Option<Name>) -> Option<Name> {
        match self {
            Mode::Given(mode) => mode,
            Mode::Current => current,
        }
    }
}

/// What `use-language` says.
pub(crate) enum LanguageChoice<E> {
    Inherited,
    /// The node's own language, written `*self*`.
    OfNode,
    Constant(Language),
    Computed(Fun<E, Text>),
}

impl<E> LanguageChoice<E> {
    #[inline]
    pub(crate) fn is_inherited(&self) -> bool {
        matches!(self, LanguageChoice::Inherited)
    }
}

/// The nodes of a loop, their order, and the language in which each is taken.
pub(crate) struct Selection<E> {
    pub(crate) nodes: Nodes<E>,
    pub(crate) sort: Box<[SortKey<E>]>,
    pub(crate) language: LanguageChoice<E>,
}

impl<E> Selection<E> {
    /// The fast path to the nodes, if they have one and are taken in document order and in the current language.
    pub(crate) fn fast_path(&self) -> Option<FastPath> {
        self.nodes.fast_path().filter(|_| self.sort.is_empty() && self.language.is_inherited())
    }
}

impl<E> From<Nodes<E>> for Box<Selection<E>> {
    fn from(nodes: Nodes<E>) -> Self {
        Box::new(Selection { nodes, sort: Box::default(), language: LanguageChoice::Inherited })
    }
}

/// The attributes of a `sort`, which may be computed.
#[derive(Clone, Copy)]
pub(crate) struct SortOrder {
    pub(crate) is_numeric: bool,
    pub(crate) is_descending: bool,
    pub(crate) is_upper_first: bool,
    pub(crate) is_by_code_point: bool,
}

pub(crate) struct SortKey<E> {
    /// The sort key. It is evaluated in a frame of its own, whose current node is the one to be sorted.
    pub(crate) value: Fun<E, Value>,
    pub(crate) order: Fun<E, SortOrder>,
    /// The language whose order is used. `Inherited` here means the document's.
    pub(crate) language: LanguageChoice<E>,
}

pub(crate) enum Remark<E> {
    Note,
    Terminate,
    /// A warning, with its code and the node that it is about.
    Warning(Code, Nodes<E>),
}

pub(crate) struct Message<E> {
    pub(crate) text: Fun<E, Text>,
    pub(crate) remark: Remark<E>,
}

/// How a variable gets its value.
pub(crate) enum Definition<E> {
    Value(Fun<E, Value>),
    /// A path, which is followed only as far as the variable is read.
    Path(Box<Path<E>>),
}
