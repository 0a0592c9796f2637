//! The functions that XSLT and nbst add to XPath.

use std::ops::RangeInclusive;
use std::path::Path;
use std::rc::Rc;

use smallvec::SmallVec;

use super::context::Shared;
use super::grammar::{Role, may_be};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::host::{Extensions, FunctionBody, NodeFunction, local_path};
use crate::engine::syntax::{Element, NBST_NAMESPACE};
use crate::engine::tree::{Forest, Name, NodeId, Text};
use crate::engine::vm::{Env, keyed};
use crate::engine::xpath::{
    CORE_FUNCTIONS, Expr, Fault, Fun, NodeSet, Nodes, Prefixes, Value, check_arity, fun, resolve_name,
};
use crate::lang::Language;

const EXSLT_COMMON: &str = "http://exslt.org/common";

const FUNCTIONS: [(&str, &str, RangeInclusive<usize>); 15] = [
    ("", "current", 0..=0),
    ("", "document", 1..=2),
    ("", "element-available", 1..=1),
    ("", "format-number", 2..=3),
    ("", "function-available", 1..=1),
    ("", "generate-id", 0..=1),
    ("", "key", 2..=2),
    ("", "system-property", 1..=1),
    ("", "unparsed-entity-uri", 1..=1),
    ("", "call", 1..=usize::MAX),
    ("", "current-language", 0..=0),
    ("", "has-language", 1..=1),
    ("", "language-is", 2..=2),
    (EXSLT_COMMON, "node-set", 1..=1),
    (EXSLT_COMMON, "object-type", 1..=1),
];

fn arity(name: Name, extensions: &Extensions) -> Option<RangeInclusive<usize>> {
    let uri = if name.uri() == NBST_NAMESPACE { "" } else { name.uri() };
    let own = FUNCTIONS
        .into_iter()
        .find(|function| (function.0, function.1) == (uri, name.local()))
        .map(|function| function.2);
    own.or_else(|| {
        extensions.function(name.local()).filter(|_| uri.is_empty()).map(|function| function.arity.clone())
    })
}

fn unknown(name: Name, extensions: &Extensions) -> Fault {
    let known = CORE_FUNCTIONS
        .into_iter()
        .map(|function| function.0)
        .chain(FUNCTIONS.into_iter().map(|function| function.1));
    Diagnostic::error(Code::NbstUnknownFunction, format!("there is no function `{name}()`"))
        .with_nearest(name.local(), known.chain(extensions.functions.iter().map(|function| function.name)))
}

/// A function of its arguments' strings.
fn of_strings<T>(
    arguments: Vec<Expr<Env>>,
    function: impl Fn(&mut Forest, &Env, &[Text]) -> T + 'static,
) -> Fun<Env, T> {
    let mut arguments: Vec<_> = arguments.into_iter().map(Expr::string).collect();
    // Most functions take one or two strings, which need no list.
    match arguments.len() {
        1 => {
            let only = arguments.remove(0);
            fun(move |forest, env, focus| {
                let strings = [only(forest, env, focus)];
                function(forest, env, &strings)
            })
        }
        2 => {
            let (second, first) = (arguments.remove(1), arguments.remove(0));
            fun(move |forest, env, focus| {
                let strings = [first(forest, env, focus), second(forest, env, focus)];
                function(forest, env, &strings)
            })
        }
        _ => fun(move |forest, env, focus| {
            let strings: SmallVec<[Text; 4]> =
                arguments.iter().map(|argument| argument(forest, env, focus)).collect();
            function(forest, env, &strings)
        }),
    }
}

/// Unwraps `outcome`. An error fails the run, and gives the default value.
fn or_fail<T: Default>(forest: &mut Forest, outcome: Result<T, Fault>) -> T {
    outcome.map_err(|fault| forest.fail(fault)).unwrap_or_default()
}

/// An expression that is a fault only if it is evaluated.
pub(super) fn failing(fault: Fault) -> Expr<Env> {
    Expr::Any(fun(move |forest, _, _| {
        forest.fail(fault.clone());
        Value::Nodes(NodeSet::EMPTY)
    }))
}

/// The place of a function call in a style.
pub(super) struct CallSite<'a> {
    pub(super) shared: &'a Shared,
    pub(super) element: &'a Rc<Element>,
}

impl CallSite<'_> {
    pub(super) fn call(&self, name: Name, mut arguments: Vec<Expr<Env>>) -> Result<Expr<Env>, Fault> {
        let extensions = self.shared.extensions;
        let Some(arity) = arity(name, extensions) else {
            // A style may name another processor's extension, so long as it never calls it.
            return if matches!(name.uri(), "" | NBST_NAMESPACE) {
                Err(unknown(name, extensions))
            } else {
                Ok(failing(unknown(name, extensions)))
            };
        };
        check_arity(name.qualified(), &arity, arguments.len())?;
        let mut last = || arguments.pop().unwrap_or(Expr::Nodes(Nodes::Context));
        Ok(match name.local() {
            "current" => Expr::Nodes(Nodes::Set(fun(|_, env: &Env, _| NodeSet::one(env.focus.node)))),
            "key" => self.key(last().value(), last())?,
            "generate-id" => generate_id(last().nodes()?),
            "node-set" => node_set(last().value()),
            "object-type" => object_type(last().value()),
            "unparsed-entity-uri" => unparsed_entity_uri(last().string()),
            "format-number" => self.format_number(arguments),
            "document" => self.document(arguments)?,
            "element-available" | "function-available" | "system-property" => {
                self.inquiry(name.local(), last().string())
            }
            other => match extensions.function(other) {
                Some(function) => extension_function(function.body, arguments),
                None => language_function(other, arguments),
            },
        })
    }

    /// Compiles an argument whose string is a name, with the prefixes that are declared at this call.
    fn name_argument(&self, argument: Expr<Env>) -> Fun<Env, Result<Name, Fault>> {
        let setting = Rc::clone(&self.element.setting);
        if let Expr::Literal(text) = &argument {
            let name = resolve_name(text.trim(), &*setting);
            return fun(move |_, _, _| name.clone());
        }
        of_strings(vec![argument], move |_, _, strings| resolve_name(strings[0].trim(), &*setting))
    }

    fn key(&self, values: Fun<Env, Value>, name: Expr<Env>) -> Result<Expr<Env>, Fault> {
        let keys = &self.shared.keys;
        if let Expr::Literal(typed) = &name
            && !keys.contains(&resolve_name(typed.trim(), &*self.element.setting)?)
        {
            let fault = Diagnostic::error(Code::NbstUnknownKey, format!("no key is called `{}`", &**typed));
            return Err(self.shared.with_nearest(fault, typed, keys.iter().map(|name| name.qualified())));
        }
        let name = self.name_argument(name);
        Ok(Expr::Nodes(Nodes::Set(fun(move |forest, env, focus| {
            let (name, values) = (name(forest, env, focus), values(forest, env, focus).strings(forest));
            let found = name.map(|name| keyed(forest, env, name, focus.node, &values));
            or_fail(forest, found)
        }))))
    }

    fn format_number(&self, mut arguments: Vec<Expr<Env>>) -> Expr<Env> {
        let name = arguments.split_off(2).pop().map(|name| self.name_argument(name));
        let (picture, number) = (arguments.remove(1).string(), arguments.remove(0).number());
        let formats = Rc::clone(&self.shared.decimal_formats);
        Expr::String(fun(move |forest, env, focus| {
            let outcome = name.as_ref().map(|name| name(forest, env, focus)).transpose().and_then(|name| {
                let unknown = || {
                    Diagnostic::error(
                        Code::NbstValue,
                        format!("no decimal format is called `{}`", name.map_or("", Name::qualified)),
                    )
                };
                formats
                    .get(&name)
                    .ok_or_else(unknown)?
                    .format(number(forest, env, focus), &picture(forest, env, focus))
            });
            or_fail(forest, outcome).into()
        }))
    }

    fn document(&self, mut arguments: Vec<Expr<Env>>) -> Result<Expr<Env>, Fault> {
        let base = arguments.split_off(1).pop().map(Expr::nodes).transpose()?;
        let (references, element) = (arguments.remove(0).value(), Rc::clone(self.element));
        Ok(Expr::Nodes(Nodes::Set(fun(move |forest, env, focus| {
            let base = match base.as_ref().map(|base| base.first(forest, env, focus)) {
                Some(None) => return NodeSet::EMPTY,
                given => given.flatten(),
            };
            let references: Vec<(Text, Option<NodeId>)> = match references(forest, env, focus) {
                Value::Nodes(nodes) => {
                    nodes.iter().map(|&node| (forest.string_value(node), base.or(Some(node)))).collect()
                }
                other => vec![(other.string(forest), base)],
            };
            let roots = references
                .iter()
                .filter_map(|(href, base)| open_document(forest, env, &element, href, *base))
                .collect();
            NodeSet::sorted(forest, roots)
        }))))
    }

    fn inquiry(&self, question: &'static str, name: Fun<Env, Text>) -> Expr<Env> {
        let (setting, extensions) = (Rc::clone(&self.element.setting), self.shared.extensions);
        Expr::Any(fun(move |forest, env, focus| {
            let typed = name(forest, env, focus);
            let Some(name) = resolve_name(typed.trim(), &*setting).map_err(|fault| forest.fail(fault)).ok()
            else {
                return Value::Boolean(false);
            };
            let is_own = |uri: &str| setting.holds_instructions(uri);
            match (question, name.local()) {
                ("element-available", local) => Value::Boolean(
                    setting.uri(name.prefix()).is_some_and(is_own) && may_be(local, Role::Instruction),
                ),
                ("function-available", _) => Value::Boolean(
                    arity(name, extensions).is_some()
                        || CORE_FUNCTIONS.iter().any(|function| function.0 == name.qualified()),
                ),
                (_, "version") if is_own(name.uri()) => Value::Number(1.0),
                (_, "vendor") if is_own(name.uri()) => Value::String("polybib".into()),
                _ => Value::String(Text::default()),
            }
        }))
    }
}

/// Opens a file for `document()`. A missing file gives a warning and no node, as XSLT allows. A network address is a
/// fault.
fn open_document(
    forest: &mut Forest,
    env: &Env,
    site: &Element,
    href: &str,
    base: Option<NodeId>,
) -> Option<NodeId> {
    let of_node: Option<&Path> = base.and_then(|node| forest.details(node)?.path.as_deref());
    let href = href.split('#').next().unwrap_or_default().trim();
    let path = local_path(href, of_node.or(site.origin().path())).map_err(|fault| forest.fail(fault)).ok()?;
    let warning =
        |fault: Diagnostic| Diagnostic::warning(Code::NbstUnreadable, fault.message()).at(site.place());
    env.stage.documents.open(forest, path).map_err(|fault| env.stage.say_once(warning(fault))).ok()
}

fn generate_id(nodes: Nodes<Env>) -> Expr<Env> {
    Expr::String(fun(move |forest, env, focus| {
        nodes
            .first(forest, env, focus)
            .map(|node| env.stage.documents.identifier(forest, node))
            .unwrap_or_default()
    }))
}

fn node_set(value: Fun<Env, Value>) -> Expr<Env> {
    Expr::Nodes(Nodes::Set(fun(move |forest, env, focus| match value(forest, env, focus) {
        tree @ (Value::Nodes(_) | Value::Fragment(_)) => tree.nodes(forest),
        other => {
            let text = other.string(forest);
            let root = forest.text_document(&text);
            NodeSet::AtMostOne(forest.first_child(root))
        }
    })))
}

fn object_type(value: Fun<Env, Value>) -> Expr<Env> {
    Expr::String(fun(move |forest, env, focus| value(forest, env, focus).type_name().into()))
}

fn unparsed_entity_uri(name: Fun<Env, Text>) -> Expr<Env> {
    Expr::String(fun(move |forest, env, focus| {
        let (name, root) = (name(forest, env, focus), forest.root(focus.node));
        // Read up to the first element, so that the DTD has been read.
        let mut child = forest.first_child(root);
        while let Some(node) = child.filter(|&node| !forest.is_container(node)) {
            child = forest.next_sibling(node);
        }
        let entities = forest.details(root).map_or(&[][..], |details| &details.unparsed_entities);
        entities.iter().find(|entity| entity.0 == *name).map_or("", |entity| &entity.1).into()
    }))
}

fn extension_function(body: FunctionBody, arguments: Vec<Expr<Env>>) -> Expr<Env> {
    match body {
        FunctionBody::OfStrings(run) => {
            Expr::String(of_strings(arguments, move |_, env, strings| run(strings, env.language)))
        }
        FunctionBody::OfValues(run) => {
            let arguments: Vec<_> = arguments.into_iter().map(Expr::value).collect();
            Expr::Any(fun(move |forest, env: &Env, focus| {
                let values: SmallVec<[Value; 4]> =
                    arguments.iter().map(|argument| argument(forest, env, focus)).collect();
                run(forest, &values, env.language).unwrap_or_else(|fault| {
                    forest.fail(fault);
                    Value::Nodes(NodeSet::EMPTY)
                })
            }))
        }
        FunctionBody::AboutNode(prepare) => node_function(prepare, arguments),
    }
}

fn node_function(prepare: fn(&str) -> NodeFunction, mut arguments: Vec<Expr<Env>>) -> Expr<Env> {
    let mut last = || arguments.pop().unwrap_or(Expr::Nodes(Nodes::Context));
    Expr::Any(match (last(), last()) {
        (Expr::Literal(word), Expr::Nodes(Nodes::Context)) => {
            let run = prepare(&word);
            fun(move |forest, _, focus| run(forest, Some(focus.node)))
        }
        (word, nodes) => {
            let (word, nodes) = (word.string(), nodes.value());
            fun(move |forest, env, focus| {
                let node = nodes(forest, env, focus).nodes(forest).first().copied();
                prepare(&word(forest, env, focus))(forest, node)
            })
        }
    })
}

fn language_is(mut arguments: Vec<Expr<Env>>) -> Fun<Env, bool> {
    let is = |language: Option<Language>, wanted: Option<Language>| {
        language
            .zip(wanted)
            .is_some_and(|(it, wanted)| [it.index(), it.root().index()].contains(&wanted.index()))
    };
    if let Expr::Literal(wanted) = &arguments[1] {
        let wanted = Language::find_for_entry(wanted.trim());
        arguments.pop();
        return of_strings(arguments, move |_, env, names| is(env.stage.language_named(&names[0]), wanted));
    }
    of_strings(arguments, move |_, env, names| {
        is(env.stage.language_named(&names[0]), env.stage.language_named(&names[1]))
    })
}

/// nbst's own functions.
fn language_function(name: &str, arguments: Vec<Expr<Env>>) -> Expr<Env> {
    match name {
        "has-language" => Expr::Boolean(of_strings(arguments, |_, env, names| {
            env.stage
                .language_named(&names[0])
                .is_some_and(|language| env.stage.program.has_language(language))
        })),
        "language-is" => Expr::Boolean(language_is(arguments)),
        "call" => Expr::String(of_strings(arguments, |forest, env, strings| {
            let outcome = env.stage.settings.call(&strings[0], &strings[1..]);
            or_fail(forest, outcome).into()
        })),
        _ => Expr::String(fun(|_, env: &Env, _| {
            if env.language == env.stage.settings.language {
                env.stage.document_language.clone()
            } else {
                env.language.name().into()
            }
        })),
    }
}
