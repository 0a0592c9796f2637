//! An expression as it was written. Names still have their prefixes.

use crate::diagnostic::Diagnostic;

/// An error in an expression. The host knows where the expression stands, and adds the place.
pub(crate) type Fault = Diagnostic;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Syntax<'a> {
    Number(f64),
    Literal(&'a str),
    Variable(&'a str),
    Call(&'a str, Vec<Syntax<'a>>),
    // Operands are kept in a list, so that a long chain of operators makes no deep recursion.
    Or(Vec<Syntax<'a>>),
    And(Vec<Syntax<'a>>),
    Union(Vec<Syntax<'a>>),
    Comparison(Box<Syntax<'a>>, Vec<(Comparator, Syntax<'a>)>),
    Arithmetic(Box<Syntax<'a>>, Vec<(ArithmeticOperator, Syntax<'a>)>),
    /// An operand after one or more minus signs. The flag says whether their number is odd.
    Signed(bool, Box<Syntax<'a>>),
    Filter(Box<Syntax<'a>>, Vec<Syntax<'a>>),
    Path(Start<'a>, Vec<Step<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparator {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArithmeticOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Start<'a> {
    Context,
    Root,
    Nodes(Box<Syntax<'a>>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step<'a> {
    pub(crate) axis: Axis,
    pub(crate) test: NodeTest<'a>,
    pub(crate) predicates: Vec<Syntax<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    Itself,
    /// Attributes, then children: what a union such as `@*|node()` is compiled to.
    Content,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeTest<'a> {
    Name(&'a str),
    /// `*`, or `prefix:*`.
    Wildcard(Option<&'a str>),
    Node,
    Text,
    Comment,
    ProcessingInstruction(Option<&'a str>),
}

impl<'a> Step<'a> {
    pub(super) fn along(axis: Axis) -> Self {
        Step { axis, test: NodeTest::Node, predicates: Vec::new() }
    }

    /// Whether this is every node of `axis`, as in `.`, `..` and `//`.
    pub(crate) fn is_all_of(&self, axis: Axis) -> bool {
        *self == Step::along(axis)
    }
}

impl<'a> Syntax<'a> {
    /// The parts that are evaluated with the same focus as the whole; predicates have their own.
    pub(crate) fn operands(&self) -> Vec<&Syntax<'a>> {
        use Syntax::*;
        match self {
            Number(_) | Literal(_) | Variable(_) | Path(Start::Context | Start::Root, _) => Vec::new(),
            Call(_, parts) | Or(parts) | And(parts) | Union(parts) => parts.iter().collect(),
            Comparison(first, rest) => {
                std::iter::once(&**first).chain(rest.iter().map(|link| &link.1)).collect()
            }
            Arithmetic(first, rest) => {
                std::iter::once(&**first).chain(rest.iter().map(|link| &link.1)).collect()
            }
            Signed(_, inner) | Filter(inner, _) | Path(Start::Nodes(inner), _) => vec![inner],
        }
    }

    /// The parts that have a focus of their own.
    pub(crate) fn predicates(&self) -> Vec<&Syntax<'a>> {
        match self {
            Syntax::Filter(_, predicates) => predicates.iter().collect(),
            Syntax::Path(_, steps) => steps.iter().flat_map(|step| &step.predicates).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether the expression calls `function` on its own focus.
    pub(crate) fn calls(&self, function: &str) -> bool {
        matches!(self, Syntax::Call(name, _) if *name == function)
            || self.operands().into_iter().any(|operand| operand.calls(function))
    }

    /// Whether the expression is made of numbers and variables alone.
    pub(super) fn ignores_focus(&self) -> bool {
        use Syntax::*;
        matches!(self, Number(_) | Variable(_) | Arithmetic(..) | Signed(..))
            && self.operands().into_iter().all(Syntax::ignores_focus)
    }
}
