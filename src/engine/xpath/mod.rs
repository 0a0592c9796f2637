//! XPath 1.0, compiled to closures.
//!
//! Every closure takes the forest, an environment `E` that only the host looks into (for its variables and
//! functions), and the focus.

mod axis;
mod compare;
mod compile;
mod expr;
mod functions;
mod nodes;
mod parse;
mod path;
mod pattern;
mod shape;
mod strings;
pub(crate) mod syntax;
mod value;

pub(crate) use axis::{Level, Test};
pub(crate) use compile::{Compiler, Fault, Prefixes, Scope, namespace_of, resolve_name};
pub(crate) use expr::{Expr, Focus, Fun, fun};
pub(crate) use functions::{CORE_FUNCTIONS, check_arity, inherited_attribute};
pub(crate) use nodes::{Nodes, Visit};
pub(crate) use parse::parse;
pub(crate) use path::Path;
pub(crate) use pattern::Pattern;
pub(crate) use strings::round;
pub(crate) use value::{Fragment, NodeSet, Value, number_to_text, parse_number};
