//! XPath 1.0, compiled to closures.
//!
//! [`parse()`] turns text into a [`Syntax`](syntax::Syntax) tree. The [`Compiler`] turns that into an [`Expr`], or into
//! [`Pattern`]s for a `match`, and asks the host's [`Scope`] for variables and for functions that are not XPath's own.
//! An `Expr` gives a closure ([`Fun`]) of the type that the host wants: a boolean, a number, a string or any [`Value`].
//! Every closure takes the forest, an environment `E` that only the host looks into, and the [`Focus`]. An expression
//! that yields nodes is a [`Nodes`]. It walks its [`Path`] one node at a time, so a lazy tree is built only as far as
//! the answer needs.

mod axis;
mod closure;
mod compare;
mod compile;
mod expr;
mod fast_path;
mod functions;
mod names;
mod nodes;
mod parse;
mod pattern;
mod strings;
pub(crate) mod syntax;
mod value;
mod walk;

pub(crate) use axis::{Level, Test};
pub(crate) use closure::{Focus, Fun, fun};
pub(crate) use compile::{Compiler, Scope};
pub(crate) use expr::{Condition, Expr};
pub(crate) use fast_path::FastPath;
pub(crate) use functions::{CORE_FUNCTIONS, check_arity, inherited_attribute};
pub(crate) use names::{Prefixes, namespace_of, resolve_name};
pub(crate) use nodes::{Nodes, Path};
pub(crate) use parse::parse;
pub(crate) use pattern::Pattern;
pub(crate) use strings::round;
pub(crate) use syntax::Fault;
pub(crate) use value::{Fragment, NodeSet, Value, number_to_text, parse_number};
