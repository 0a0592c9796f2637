//! Runs a style on nodes that stand for those of any database, to learn whether it can come to a field without
//! naming it. It takes every branch and every rule that may match, so in doubt the answer is yes.

use std::rc::Rc;

use ahash::{AHashMap, AHashSet};
use smallvec::smallvec;

use super::nodes::{AnyField, Fit, Level, Node, Nodes, unite};
use crate::engine::program::Template;
use crate::engine::syntax::Element;
use crate::engine::tree::Name;
use crate::engine::vm::Env;
use crate::engine::xpath::syntax::{Axis, NodeTest, Start, Syntax};
use crate::engine::xpath::{parse, resolve_name};
use crate::engine::{Stylesheet, expressions_in};
use crate::limits::{Limits, with_stack};

/// A style that takes more steps than this to follow is taken to read every field.
const MOST_STEPS: usize = 1_000_000;

/// The functions that look at their arguments' nodes, but not into them.
const SHALLOW: [&str; 8] =
    ["boolean", "count", "generate-id", "local-name", "name", "namespace-uri", "not", "object-type"];
/// The functions that take the text of the context node if they have no argument.
const OF_CONTEXT: [&str; 4] = ["normalize-space", "number", "string", "string-length"];

type Followed<T = ()> = Result<T, AnyField>;

pub(super) fn reads_unnamed_fields(style: &Stylesheet, limits: &Limits) -> bool {
    let mut program = Program { style, limits, by_mode: AHashMap::new(), by_name: AHashMap::new() };
    for template in style.program.modules().flat_map(|module| &module.all) {
        let element = &template.declaration.element;
        if element.instruction().is_none() {
            // A literal result element as a whole style is rare, and has no pattern to follow.
            return true;
        }
        if element.get("match").is_some() {
            program.by_mode.entry(name_in(element, "mode")).or_default().push(template);
        }
        template.name.into_iter().for_each(|name| program.by_name.entry(name).or_default().push(template));
    }
    Flow::new(&program).run().is_err()
}

fn name_in(element: &Element, attribute: &str) -> Option<Name> {
    resolve_name(element.get(attribute)?.trim(), &*element.setting).ok()
}

/// Names that differ only in their prefix are taken for one.
fn local(name: &str) -> &str {
    name.trim().rsplit(':').next().unwrap_or_default()
}

struct Program<'a> {
    style: &'a Stylesheet,
    limits: &'a Limits,
    by_mode: AHashMap<Option<Name>, Vec<&'a Template<Env>>>,
    by_name: AHashMap<Name, Vec<&'a Template<Env>>>,
}

impl<'a> Program<'a> {
    fn declarations(&self, kind: &'static str) -> impl Iterator<Item = &'a Element> {
        self.style.declarations.iter().map(|element| &**element).filter(move |element| element.is(kind))
    }
}

/// What has been followed in one round, and need not be again.
#[derive(PartialEq, Eq, Hash)]
enum Visit<'a> {
    Rules(Option<Name>, Node<'a>),
    Code(*const Element, Node<'a>),
}

/// What is known at a place in the style while its flow is followed.
#[derive(Clone, Default)]
struct Frame<'a> {
    /// The rule that it belongs to, unless it may have been called by name.
    rule: Option<&'a Template<Env>>,
    current: Nodes<'a>,
    variables: Vec<(&'a str, Nodes<'a>)>,
}

struct Flow<'a> {
    program: &'a Program<'a>,
    parsed: AHashMap<&'a str, Option<Rc<Syntax<'a>>>>,
    /// What the global variables and the parameters of each name may hold, and whether this round has used that.
    shared: AHashMap<&'a str, (Nodes<'a>, bool)>,
    /// Whether one of those has grown since it was used, so that another round is needed.
    is_stale: bool,
    visited: AHashSet<Visit<'a>>,
    waiting: Vec<(&'a Element, Option<&'a Template<Env>>, Node<'a>)>,
    keyed: AHashMap<*const Element, Nodes<'a>>,
    steps: usize,
}

impl<'a> Flow<'a> {
    fn new(program: &'a Program<'a>) -> Self {
        let (parsed, shared, visited, waiting, keyed) = Default::default();
        Flow { program, parsed, shared, is_stale: true, visited, waiting, keyed, steps: 0 }
    }

    fn run(&mut self) -> Followed {
        let root = Node::any(Level::Root);
        while std::mem::take(&mut self.is_stale) {
            self.visited.clear();
            self.keyed.clear();
            self.shared.values_mut().for_each(|(_, is_used)| *is_used = false);
            for global in &self.program.style.program.globals {
                let nodes = self.definition(&global.declaration.element, &mut Frame::on(root, None))?;
                self.share(global.name.local(), nodes);
            }
            self.apply(None, root)?;
            while let Some((code, rule, node)) = self.waiting.pop() {
                self.content(code, &mut Frame::on(node, rule))?;
            }
        }
        Ok(())
    }

    fn count_step(&mut self) -> Followed {
        self.steps += 1;
        if self.steps > MOST_STEPS { Err(AnyField) } else { Ok(()) }
    }

    fn syntax(&mut self, text: &'a str) -> Option<Rc<Syntax<'a>>> {
        self.parsed.entry(text).or_insert_with(|| parse(text, self.program.limits).ok().map(Rc::new)).clone()
    }

    fn share(&mut self, name: &'a str, more: Nodes<'a>) {
        let (nodes, is_used) = self.shared.entry(name).or_default();
        self.is_stale |= unite(nodes, more) && *is_used;
    }

    fn shared(&mut self, name: &'a str) -> Nodes<'a> {
        let (nodes, is_used) = self.shared.entry(name).or_default();
        *is_used = true;
        nodes.clone()
    }

    fn enter(&mut self, code: &'a Element, rule: Option<&'a Template<Env>>, node: Node<'a>) -> Followed {
        if code.elements().next().is_some() && self.visited.insert(Visit::Code(code, node)) {
            self.waiting.push((code, rule, node));
        }
        self.count_step()
    }

    fn apply(&mut self, mode: Option<Name>, node: Node<'a>) -> Followed {
        if self.visited.insert(Visit::Rules(mode, node)) {
            self.apply_among(mode, node, |_| true)
        } else {
            Ok(())
        }
    }

    fn apply_among(
        &mut self,
        mode: Option<Name>,
        node: Node<'a>,
        counts: impl Fn(&Template<Env>) -> bool,
    ) -> Followed {
        let mut has_rule = false;
        for &template in self.program.by_mode.get(&mode).into_iter().flatten().filter(|it| counts(it)) {
            let element = &*template.declaration.element;
            let fit = self.fit(element, node)?;
            if fit > Fit::Never {
                self.enter(element, template.name.is_none().then_some(template), node)?;
            }
            has_rule |= fit == Fit::Always && template.language.is_none();
        }
        if has_rule {
            return Ok(());
        }
        node.step(Axis::Child, NodeTest::Node)?.into_iter().try_for_each(|child| self.apply(mode, child))
    }

    /// Whether `node` matches the pattern of a rule or a key.
    fn fit(&mut self, declaration: &'a Element, node: Node<'a>) -> Followed<Fit> {
        let pattern = self.pattern(declaration)?;
        alternatives(&pattern)
            .iter()
            .try_fold(Fit::Never, |fit, path| Ok(fit.max(self.path_fit(path, node)?)))
    }

    fn pattern(&mut self, declaration: &'a Element) -> Followed<Rc<Syntax<'a>>> {
        declaration.get("match").and_then(|text| self.syntax(text)).ok_or(AnyField)
    }

    fn path_fit(&mut self, path: &Syntax<'a>, node: Node<'a>) -> Followed<Fit> {
        let Syntax::Path(start @ (Start::Context | Start::Root), steps) = path else { return Err(AnyField) };
        let (mut nodes, mut fit, frame): (Nodes, _, _) =
            (smallvec![node], Fit::Always, Frame::on(node, None));
        for step in steps.iter().rev() {
            self.count_step()?;
            let mut above = Nodes::new();
            for node in nodes {
                if step.is_all_of(Axis::DescendantOrSelf) {
                    unite(&mut above, node.ancestors_or_self());
                    fit = Fit::Maybe;
                    continue;
                }
                let own = node.fit_in_pattern(step.axis, step.test);
                fit = fit.min(if step.predicates.is_empty() { own.max(Fit::Maybe) } else { Fit::Maybe });
                if own == Fit::Never {
                    continue;
                }
                // In `*[2]`, the position depends on every field before this one.
                if !step.predicates.is_empty() && node.level == Level::Field {
                    node.step(Axis::PrecedingSibling, step.test)?;
                }
                self.look_at(&step.predicates, &[node], &frame)?;
                unite(&mut above, node.parents());
            }
            nodes = above;
        }
        if *start == Start::Root {
            fit = fit.min(if nodes[..] == [Node::any(Level::Root)] { Fit::Always } else { Fit::Maybe });
            nodes.retain(|node| *node == node.root());
        }
        Ok(if nodes.is_empty() { Fit::Never } else { fit })
    }

    /// The children of `parent`, whose variables go out of scope after them.
    fn content(&mut self, parent: &'a Element, frame: &mut Frame<'a>) -> Followed {
        let scope = frame.variables.len();
        parent.elements().try_for_each(|child| with_stack(|| self.instruction(child, frame)))?;
        frame.variables.truncate(scope);
        Ok(())
    }

    fn instruction(&mut self, element: &'a Element, frame: &mut Frame<'a>) -> Followed {
        // Looking for a variable takes as long as there are variables.
        self.steps += frame.variables.len();
        self.count_step()?;
        let (kind, name) =
            (element.instruction().unwrap_or_default(), element.get("name").map_or("", |it| local(it)));
        match kind {
            "variable" | "param" | "with-param" => {
                let mut nodes = self.definition(element, frame)?;
                if kind == "with-param" {
                    self.share(name, nodes);
                    return Ok(());
                }
                if kind == "param" {
                    unite(&mut nodes, self.shared(name));
                }
                frame.variables.push((name, nodes));
                return Ok(());
            }
            "for-each" | "apply-templates" => return self.selection(element, frame),
            "call-template" => {
                let callees = name_in(element, "name").and_then(|name| self.program.by_name.get(&name));
                self.call(callees.into_iter().flatten().map(|it| &*it.declaration.element), frame)?;
            }
            "apply-imports" => {
                let rule = &frame.rule.ok_or(AnyField)?.declaration;
                let is_imported = |it: &Template<Env>| {
                    (rule.lowest_import..rule.precedence).contains(&it.declaration.precedence)
                };
                let mode = name_in(&rule.element, "mode");
                frame.current.iter().try_for_each(|&node| self.apply_among(mode, node, is_imported))?;
            }
            // It may then count the nodes of any field.
            "number" if ["count", "from", "level"].into_iter().any(|name| element.get(name).is_some()) => {
                return Err(AnyField);
            }
            "sort" if element.get("select").is_none() => read(&frame.current)?,
            _ => {}
        }
        if element.control("use-attribute-sets").is_some() {
            self.call(self.program.declarations("attribute-set"), frame)?;
        }
        self.attributes(element, frame)?;
        self.content(element, frame)
    }

    fn call(&mut self, mut callees: impl Iterator<Item = &'a Element>, frame: &Frame<'a>) -> Followed {
        callees
            .try_for_each(|callee| frame.current.iter().try_for_each(|&node| self.enter(callee, None, node)))
    }

    /// Follows the expressions in the attributes of `element`, and gives the nodes of its `select`.
    fn attributes(&mut self, element: &'a Element, frame: &Frame<'a>) -> Followed<Option<Nodes<'a>>> {
        let takes_text = matches!(element.instruction(), Some("value-of" | "copy-of" | "sort"));
        let mut selected = None;
        for (attribute, text) in expressions_in(element) {
            let Some(syntax) = self.syntax(text) else { continue };
            let nodes = self.value(&syntax, &frame.current, frame)?;
            match (element.instruction(), attribute) {
                (Some(_), "select") if !takes_text => selected = Some(nodes),
                (Some(_), "test") => {}
                _ => read(&nodes)?,
            }
        }
        Ok(selected)
    }

    fn definition(&mut self, element: &'a Element, frame: &mut Frame<'a>) -> Followed<Nodes<'a>> {
        self.content(element, frame)?;
        Ok(self.attributes(element, frame)?.unwrap_or_else(|| smallvec![Node::any(Level::Elsewhere)]))
    }

    /// A `for-each` or an `apply-templates`.
    fn selection(&mut self, element: &'a Element, frame: &mut Frame<'a>) -> Followed {
        let selected = match self.attributes(element, frame)? {
            Some(nodes) => nodes,
            None => along(&frame.current, Axis::Child, NodeTest::Node)?,
        };
        let mut inner = Frame { current: selected, ..frame.clone() };
        if element.is("for-each") {
            return self.content(element, &mut inner);
        }
        for part in element.elements() {
            self.instruction(part, if part.is("sort") { &mut inner } else { frame })?;
        }
        inner.current.into_iter().try_for_each(|node| self.apply(name_in(element, "mode"), node))
    }

    /// The nodes of an expression; none if its value is of another type.
    fn value(&mut self, syntax: &Syntax<'a>, context: &[Node<'a>], frame: &Frame<'a>) -> Followed<Nodes<'a>> {
        self.count_step()?;
        let mut nodes = Nodes::new();
        for operand in syntax.operands() {
            unite(&mut nodes, with_stack(|| self.value(operand, context, frame))?);
        }
        match syntax {
            Syntax::Variable(name) => {
                let own = frame.variables.iter().filter(|variable| variable.0 == local(name));
                unite(&mut nodes, own.flat_map(|variable| variable.1.clone()));
                unite(&mut nodes, self.shared(local(name)));
            }
            Syntax::Call(name, arguments) => {
                return self.function(local(name), arguments, nodes, context, frame);
            }
            Syntax::Union(_) => {}
            Syntax::Filter(_, predicates) => self.look_at(predicates, &nodes, frame)?,
            Syntax::Path(start, steps) => {
                match start {
                    Start::Context => nodes = context.into(),
                    Start::Root => nodes = context.iter().map(|node| node.root()).collect(),
                    Start::Nodes(_) => {}
                }
                for step in steps {
                    nodes = along(&nodes, step.axis, step.test)?;
                    self.look_at(&step.predicates, &nodes, frame)?;
                }
            }
            Syntax::And(_) | Syntax::Or(_) => nodes.clear(),
            _ => read(&std::mem::take(&mut nodes))?,
        }
        Ok(nodes)
    }

    fn look_at(&mut self, predicates: &[Syntax<'a>], context: &[Node<'a>], frame: &Frame<'a>) -> Followed {
        predicates.iter().try_for_each(|predicate| self.value(predicate, context, frame).map(drop))
    }

    /// `given` are the nodes of all the `arguments`.
    fn function(
        &mut self,
        name: &str,
        arguments: &[Syntax<'a>],
        mut given: Nodes<'a>,
        context: &[Node<'a>],
        frame: &Frame<'a>,
    ) -> Followed<Nodes<'a>> {
        let mut found: Nodes = smallvec![Node::any(Level::Elsewhere)];
        match name {
            _ if SHALLOW.contains(&name) => return Ok(Nodes::new()),
            _ if OF_CONTEXT.contains(&name) && arguments.is_empty() => {
                return read(context).map(|()| Nodes::new());
            }
            "current" => return Ok(frame.current.clone()),
            "node-set" => drop(unite(&mut found, given.drain(..))),
            // A database has no attributes of the type ID.
            "document" | "id" => {}
            "key" if context.iter().all(|node| node.level == Level::Elsewhere) => {}
            "key" => {
                found.retain(|node| context.contains(node));
                let wanted =
                    if let [Syntax::Literal(name), ..] = arguments { Some(local(name)) } else { None };
                for key in self.program.declarations("key") {
                    if wanted.is_none() || wanted == key.get("name").map(|name| local(name)) {
                        unite(&mut found, self.keyed(key)?);
                    }
                }
            }
            _ => found.clear(),
        }
        read(&given).map(|()| found)
    }

    /// The nodes of the database that have a value in `key`.
    fn keyed(&mut self, key: &'a Element) -> Followed<Nodes<'a>> {
        if let Some(nodes) = self.keyed.get(&(key as *const _)) {
            return Ok(nodes.clone());
        }
        // A key that depends on itself is a fault when it is run.
        self.keyed.insert(key, Nodes::new());
        let mut nodes = Nodes::new();
        for path in alternatives(&*self.pattern(key)?) {
            let Syntax::Path(_, steps) = path else { return Err(AnyField) };
            let last = steps.last().ok_or(AnyField)?;
            for node in Node::candidates(last.axis, last.test) {
                match self.path_fit(path, node)? {
                    Fit::Never => {}
                    _ if node.is_any_field() => return Err(AnyField),
                    _ => drop(unite(&mut nodes, [node])),
                }
            }
        }
        let (value, frame) =
            (key.get("use").and_then(|text| self.syntax(text)), Frame { current: nodes, ..Frame::default() });
        read(&self.value(&*value.ok_or(AnyField)?, &frame.current, &frame)?)?;
        self.keyed.insert(key, frame.current.clone());
        Ok(frame.current)
    }
}

impl<'a> Frame<'a> {
    fn on(node: Node<'a>, rule: Option<&'a Template<Env>>) -> Self {
        Frame { rule, current: smallvec![node], variables: Vec::new() }
    }
}

fn alternatives<'s, 'a>(pattern: &'s Syntax<'a>) -> &'s [Syntax<'a>] {
    if let Syntax::Union(parts) = pattern { parts } else { std::slice::from_ref(pattern) }
}

fn along<'a>(context: &[Node<'a>], axis: Axis, test: NodeTest<'a>) -> Followed<Nodes<'a>> {
    let mut nodes = Nodes::new();
    for node in context {
        unite(&mut nodes, node.step(axis, test)?);
    }
    Ok(nodes)
}

/// The style takes the text of these nodes, or copies them.
fn read(nodes: &[Node<'_>]) -> Followed {
    if nodes.iter().any(|node| node.holds_fields()) { Err(AnyField) } else { Ok(()) }
}
