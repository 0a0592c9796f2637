//! Instructions that make nodes.

use std::rc::Rc;

use super::grammar::{misplaced, structure};
use super::unit::Unit;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{NameOf, Op};
use crate::engine::syntax::{Child, Element, Setting};
use crate::engine::tree::{Name, NodeKind, Text, XML_NAMESPACE, is_ncname, is_qname};
use crate::engine::vm::{Capturing, Env, weight};
use crate::engine::xpath::{Condition, Expr, Fault, Fun, Prefixes, fun, namespace_of, resolve_name};

impl Unit<'_> {
    /// The string of a `text`, a `value-of` or a `number`.
    pub(super) fn text_value(&mut self, element: &Rc<Element>) -> Expr<Env> {
        if !element.is("text") {
            self.shared.check_parts(element, &[]);
            return if element.is("number") {
                self.number(element)
            } else {
                self.expression(element, "select")
            };
        }
        element.elements().for_each(|child| self.shared.fault(misplaced(child)));
        Expr::Literal(if let [Child::Text(text)] = &element.children[..] {
            text.clone()
        } else {
            Text::default()
        })
    }

    pub(super) fn text(&mut self, element: &Rc<Element>) {
        let raw = self.shared.flag(element, "disable-output-escaping").unwrap_or(false);
        let op = match self.text_value(element) {
            Expr::Literal(text) => Op::Text { text, raw },
            value => Op::ValueOf { value: value.string(), raw },
        };
        self.emit(element, op);
    }

    pub(super) fn literal_element(&mut self, element: &Rc<Element>) {
        let setting = &element.setting;
        let is_kept = |uri: &str| {
            !uri.is_empty() && !setting.holds_instructions(uri) && !setting.excluded.contains(&uri)
        };
        let namespaces = setting.bindings.iter().filter(|binding| is_kept(binding.1));
        let namespaces = namespaces
            .map(|binding| self.shared.aliases.get(binding.1).unwrap_or(binding))
            .filter(|binding| !binding.1.is_empty());
        let namespaces = namespaces.map(|&(prefix, uri)| (Name::new(prefix), uri.into())).collect();
        let start = self.emit(
            element,
            Op::Element { name: NameOf::Constant(self.aliased(element.name)), namespaces, end: 0 },
        );
        self.attribute_sets(element);
        for name in element
            .attributes
            .iter()
            .map(|attribute| attribute.name)
            .filter(|name| !setting.holds_instructions(name.uri()))
        {
            let Some(value) = self.value_template(element, name.qualified()) else { continue };
            let name = NameOf::Constant(if name.prefix().is_empty() { name } else { self.aliased(name) });
            self.emit(element, Op::Attribute { name, value: value.string() });
        }
        self.element_content(element, start);
    }

    fn aliased(&self, name: Name) -> Name {
        match self.shared.aliases.get(name.uri()) {
            Some(("", uri)) => Name::in_namespace(uri, name.local()),
            Some((prefix, uri)) => Name::in_namespace(uri, &format!("{prefix}:{}", name.local())),
            None => name,
        }
    }

    pub(super) fn computed_element(&mut self, element: &Rc<Element>) {
        let name = self.node_name(element, NodeKind::Element);
        let start = self.emit(element, Op::Element { name, namespaces: Box::default(), end: 0 });
        self.attribute_sets(element);
        self.element_content(element, start);
    }

    pub(super) fn copy(&mut self, element: &Rc<Element>) {
        let start = self.emit(element, Op::Copy { end: 0 });
        self.emit(element, Op::CopyNamespaces);
        if element.control("use-attribute-sets").is_some() {
            let test = Condition::Other(fun(|forest, _, focus| forest.kind(focus.node) == NodeKind::Element));
            let skip = self.emit(element, Op::JumpUnless { test, to: 0 });
            self.attribute_sets(element);
            self.jump_here_from(skip);
        }
        self.sequence(element, &element.children);
        self.jump_here_from(start);
        self.emit(element, Op::EndCopy);
    }

    fn element_content(&mut self, element: &Rc<Element>, start: usize) {
        let scope = self.bindings.len();
        let attributes = element.children.iter().rposition(may_make_attributes).map_or(0, |last| last + 1);
        for (index, child) in element.children.iter().enumerate() {
            // A child element suspends the machine anyway.
            if index == attributes && !matches!(child, Child::Element(child) if child.instruction().is_none())
            {
                self.emit(element, Op::EndAttributes);
            }
            self.child(element, child);
        }
        self.bindings.truncate(scope);
        self.jump_here_from(start);
        self.emit(element, Op::EndElement);
    }

    pub(super) fn attribute_sets(&mut self, element: &Rc<Element>) {
        let Some(list) = element.control("use-attribute-sets") else { return };
        for typed in list.value.split_ascii_whitespace() {
            let name = resolve_name(typed, &*element.setting).and_then(|name| {
                let known = self.shared.attribute_sets.iter().map(|name| name.qualified());
                let unknown = || {
                    Diagnostic::error(
                        Code::NbstUnknownTemplate,
                        format!("no attribute set is called `{name}`"),
                    )
                };
                self.shared
                    .attribute_sets
                    .get(&name)
                    .copied()
                    .ok_or_else(|| unknown().with_nearest(typed, known))
            });
            if let Some(name) = self.shared.accept(element, list.name.qualified(), name) {
                self.emit(element, Op::AttributeSet(name));
            }
        }
    }

    pub(super) fn attribute(&mut self, element: &Rc<Element>) {
        let (name, value) =
            (self.node_name(element, NodeKind::Attribute), self.content_text(element, Capturing::OwnText));
        self.emit(element, Op::Attribute { name, value });
    }

    pub(super) fn comment(&mut self, element: &Rc<Element>) {
        let text = mended(self.content_text(element, Capturing::OwnText), |text| {
            let spaced = text.replace("--", "- -").replace("--", "- -");
            if spaced.ends_with('-') { spaced + " " } else { spaced }
        });
        self.emit(element, Op::Comment(text));
    }

    pub(super) fn processing_instruction(&mut self, element: &Rc<Element>) {
        let target = self.node_name(element, NodeKind::ProcessingInstruction);
        let data = mended(self.content_text(element, Capturing::OwnText), |text| text.replace("?>", "? >"));
        self.emit(element, Op::ProcessingInstruction { target, data });
    }

    pub(super) fn copy_of(&mut self, element: &Rc<Element>) {
        self.shared.check_parts(element, &[]);
        let op = match self.expression(element, "select") {
            Expr::Nodes(nodes) => Op::CopyNodes(nodes.into()),
            Expr::Any(value) => Op::CopyOf(value),
            other => Op::ValueOf { value: other.string(), raw: false },
        };
        self.emit(element, op);
    }

    fn node_name(&mut self, element: &Rc<Element>, kind: NodeKind) -> NameOf<Env> {
        let name = self.value_template(element, "name").unwrap_or(Expr::Literal("missing".into()));
        let uri = self.value_template(element, "namespace");
        let constant = match (&name, &uri) {
            (Expr::Literal(name), None) => {
                Some(node_name(kind, name, None, &element.setting, Name::in_namespace))
            }
            (Expr::Literal(name), Some(Expr::Literal(uri))) => {
                Some(node_name(kind, name, Some(uri), &element.setting, Name::in_namespace))
            }
            _ => None,
        };
        if let Some(name) = constant {
            return NameOf::Constant(self.shared.accept(element, "name", name).unwrap_or(element.name));
        }
        let (name, uri, setting) = (name.string(), uri.map(Expr::string), Rc::clone(&element.setting));
        NameOf::Computed(fun(move |forest, env: &Env, focus| {
            let (name, uri) = (name(forest, env, focus), uri.as_ref().map(|uri| uri(forest, env, focus)));
            let names_before = forest.names.count();
            let intern = |uri: &str, qualified: &str| forest.names.intern(uri, qualified);
            let name = node_name(kind, &name, uri.as_deref(), &setting, intern)
                .map_err(|fault| forest.fail(fault))
                .ok()?;
            if forest.names.count() > names_before {
                let spelling = name.spelling();
                env.stage.charge(forest, weight::NAME + spelling.qualified.len() + spelling.uri.len());
            }
            Some(name)
        }))
    }
}

fn may_make_attributes(child: &Child) -> bool {
    let Child::Element(element) = child else { return false };
    match element.instruction() {
        None => element.setting.extensions.contains(&element.name.uri()),
        Some("if" | "choose" | "when" | "otherwise" | "for-each") => {
            element.children.iter().any(may_make_attributes)
        }
        Some(name) => !matches!(
            name,
            "text" | "value-of" | "number" | "element" | "comment" | "variable" | "message" | "sort"
        ),
    }
}

/// Applies `mend` to text that would otherwise end its comment or processing instruction, as XSLT allows.
fn mended(text: Fun<Env, Text>, mend: fn(&str) -> String) -> Fun<Env, Text> {
    fun(move |forest, env, focus| mend(&text(forest, env, focus)).into())
}

fn node_name(
    kind: NodeKind,
    name: &str,
    uri: Option<&str>,
    setting: &Setting,
    intern: impl Fn(&str, &str) -> Name,
) -> Result<Name, Fault> {
    let is_allowed = match kind {
        NodeKind::ProcessingInstruction => is_ncname(name) && !name.eq_ignore_ascii_case("xml"),
        _ => is_qname(name) && (kind == NodeKind::Element || name != "xmlns"),
    };
    if !is_allowed {
        return Err(structure(format!("`{name}` cannot be this node's name")));
    }
    let (prefix, local) = name.split_once(':').unwrap_or(("", name));
    Ok(match uri {
        Some(XML_NAMESPACE) => intern(XML_NAMESPACE, &format!("xml:{local}")),
        Some(uri) if uri.is_empty() || matches!(prefix, "xml" | "xmlns") => intern(uri, local),
        Some(uri) => intern(uri, name),
        None if kind == NodeKind::Element && prefix.is_empty() => intern(setting.uri("").unwrap_or(""), name),
        None => intern(namespace_of(name, setting)?, name),
    })
}
