//! Names of elements and attributes that no tree holds, and fields whose text cannot be printed as it is.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::schema::{ATTRIBUTES, ROOT, Schema};
use super::survey::{Survey, is_context};
use crate::diagnostic::{Code, Diagnostic, nearest};
use crate::engine::syntax::Element;
use crate::engine::xpath::syntax::{Axis, NodeTest, Start, Step, Syntax};
use crate::field::FieldKind;
use crate::field::biblatex::standard_type;
use crate::limits::with_stack;

/// What the context node can be.
#[derive(Clone)]
enum Context<'e> {
    OneOf(Vec<&'e str>),
    Unknown,
    /// Perhaps part of a file that `document()` has read.
    Foreign,
}

struct Names<'a, 'e> {
    survey: &'a Survey<'e>,
    schema: &'a Schema,
    /// The names that the style builds, and so may find in a temporary tree. Attributes start with `@`.
    built: BTreeSet<String>,
    /// The names that the style's paths ask for.
    sought: BTreeSet<&'e str>,
    /// Whether the style reads or builds trees whose names cannot be known.
    is_open: bool,
    found: Vec<Diagnostic>,
}

pub(super) fn check(survey: &Survey, schema: &Schema) -> Vec<Diagnostic> {
    let (built, sought, found) = Default::default();
    let mut names = Names { survey, schema, built, sought, is_open: false, found };
    survey.elements().for_each(|element| names.take_stock(element));
    // Only nbst files are checked, since plain XSLT may be meant for any XML.
    for declaration in survey.own_declarations().filter(|element| element.setting.is_nbst) {
        names.element(declaration, &Context::Unknown);
    }
    names.found
}

impl<'e> Names<'_, 'e> {
    fn take_stock(&mut self, element: &'e Element) {
        match (element.instruction(), element.get("name")) {
            (None, _) => {
                self.built.insert(element.name.to_string());
                self.built.extend(element.attributes.iter().map(|attribute| format!("@{}", attribute.name)));
            }
            (Some("element" | "attribute"), Some(name)) if name.contains('{') => self.is_open = true,
            (Some("element"), Some(name)) => self.built.extend([name.trim().to_owned()]),
            (Some("attribute"), Some(name)) => self.built.extend([format!("@{}", name.trim())]),
            _ => {}
        }
        self.survey.visit(element, |_, part| match part {
            Syntax::Call("document", _) => self.is_open = true,
            Syntax::Path(_, steps) => self.sought.extend(steps.iter().filter_map(name_of)),
            _ => {}
        });
    }

    fn element(&mut self, element: &'e Rc<Element>, context: &Context<'e>) {
        let mut selected = Context::Unknown;
        for (attribute, expression) in self.survey.expressions(element) {
            let is_apart = element.is("key") || matches!(attribute, "count" | "from");
            let mut faults = Vec::new();
            let nodes =
                self.follow(&expression, if is_apart { &Context::Unknown } else { context }, &mut faults);
            if element.is("value-of") {
                faults.extend(run_together(&expression, context));
            }
            self.found.extend(faults.into_iter().map(|fault| fault.at(element.place_of(attribute))));
            if matches!(attribute, "select" | "match") {
                selected = nodes;
            }
        }
        self.survey.visit(element, |attribute, part| {
            let minds_renaming = element.get(attribute).is_some_and(|text| text.contains("@biblatex"));
            if let Syntax::Path(_, steps) = part
                && !minds_renaming
            {
                let names = steps.iter().filter(|step| step.axis != Axis::Attribute).filter_map(name_of);
                let faults = names.filter(|name| !self.built.contains(*name)).filter_map(renamed_type);
                self.found.extend(faults.map(|fault| fault.at(element.place_of(attribute))));
            }
        });
        // The context is known only for a template without a name or a mode. Others may be used on any tree.
        let is_root = matches!(&selected, Context::OneOf(names) if names.contains(&ROOT));
        let is_sure_rule = element.get("name").is_none() && !(is_root && element.get("mode").is_some());
        let moves = element.is("for-each") || (element.is("template") && is_sure_rule);
        for child in element.elements() {
            with_stack(|| self.element(child, if moves || child.is("sort") { &selected } else { context }));
        }
    }

    /// Returns what `expression` can select, and warns of each step that can select nothing.
    fn follow(
        &self,
        expression: &Syntax<'e>,
        context: &Context<'e>,
        faults: &mut Vec<Diagnostic>,
    ) -> Context<'e> {
        let mut follow =
            |part: &Syntax<'e>, context: &Context<'e>| with_stack(|| self.follow(part, context, faults));
        match expression {
            Syntax::Path(start, steps) => {
                let start = match (start, context) {
                    (Start::Nodes(nodes), _) => follow(nodes, context),
                    (Start::Root, Context::OneOf(_)) => Context::OneOf(vec![ROOT]),
                    (Start::Root, Context::Unknown) if steps.is_empty() => Context::OneOf(vec![ROOT]),
                    _ => context.clone(),
                };
                steps.iter().fold(start, |context, step| self.step(step, &context, faults))
            }
            Syntax::Filter(nodes, predicates) => {
                let nodes = follow(nodes, context);
                predicates.iter().for_each(|predicate| drop(follow(predicate, &nodes)));
                nodes
            }
            Syntax::Union(parts) => {
                parts.iter().map(|part| follow(part, context)).fold(Context::OneOf(Vec::new()), either)
            }
            other => {
                other.operands().into_iter().for_each(|operand| drop(follow(operand, context)));
                if self.is_open { Context::Foreign } else { Context::Unknown }
            }
        }
    }

    fn step(&self, step: &Step<'e>, context: &Context<'e>, faults: &mut Vec<Diagnostic>) -> Context<'e> {
        let reached = match (context, name_of(step), step.axis) {
            (Context::Foreign, ..) => Context::Foreign,
            (_, None, Axis::Itself) => context.clone(),
            (_, None, _) | (_, _, Axis::Namespace) => Context::Unknown,
            (_, Some(name), Axis::Attribute) => {
                faults.extend(self.unknown_attribute(name));
                Context::Unknown
            }
            (_, Some(name), _) if self.built.contains(name) && !self.schema.knows(name) => Context::Unknown,
            (_, Some(name), _) if !self.schema.knows(name) => {
                faults.extend(self.unknown_element(name));
                Context::Unknown
            }
            (_, Some(name), axis) => {
                if let (Context::OneOf(parents), Axis::Child) = (context, axis) {
                    faults.extend(self.misplaced(name, parents));
                }
                if self.built.contains(name) { Context::Unknown } else { Context::OneOf(vec![name]) }
            }
        };
        step.predicates.iter().for_each(|predicate| drop(self.follow(predicate, &reached, faults)));
        reached
    }

    fn unknown_attribute(&self, name: &str) -> Option<Diagnostic> {
        let built = self.built.iter().filter_map(|name| name.strip_prefix('@'));
        if self.is_open || ATTRIBUTES.split(' ').chain(built).any(|known| known == name) {
            return None;
        }
        let warning =
            Diagnostic::warning(Code::LintUnknownName, format!("no tree holds an attribute `{name}`"));
        Some(match self.schema.knows(name) {
            true => warning.with_hint(format!("`{name}` is an element: leave out the `@`")),
            false => warning.with_nearest(name, ATTRIBUTES.split(' ')),
        })
    }

    /// Warns of an unknown name only if it is close to a known one, since a database may have any types and fields.
    fn unknown_element(&self, name: &str) -> Option<Diagnostic> {
        let message = format!("no tree holds an element `{name}`");
        let built = self.built.iter().map(String::as_str).filter(|name| self.sought.contains(name));
        let meant = nearest(name, self.schema.elements().map(|name| name as &str).chain(built));
        let warning = Diagnostic::warning(Code::LintUnknownName, message);
        match meant {
            Some(meant) => Some(warning.with_hint(format!("did you mean `{meant}`?"))),
            None if self.is_open => None,
            None if name.chars().any(|it| it.is_ascii_uppercase()) => {
                Some(warning.with_hint("types and fields are in lower case in the tree"))
            }
            None if self.schema.is_complete => {
                Some(warning.with_hint("none of the databases has such a type or field"))
            }
            None => Some(
                Diagnostic::note(
                    Code::LintUnknownName,
                    format!("`{name}` is not a well-known type or field"),
                )
                .with_hint("if a database has it, give that too: nbst check STYLE FILE.bib"),
            ),
        }
    }

    fn misplaced(&self, name: &str, parents: &[&str]) -> Option<Diagnostic> {
        let objections: Vec<String> =
            parents.iter().map(|parent| self.schema.objection(parent, name)).collect::<Option<_>>()?;
        let (parent, content) =
            parents.first().zip(objections.first()).filter(|_| !self.built.contains(name))?;
        let warning =
            Diagnostic::warning(Code::LintUnknownName, format!("no tree holds `{name}` right in `{parent}`"));
        Some(warning.with_hint(format!("`{parent}` holds {content}")))
    }
}

/// Warns of one of biblatex's types that the tree holds under BibTeX's name.
fn renamed_type(name: &str) -> Option<Diagnostic> {
    let standard = standard_type(name, "")?;
    let standard = if standard_type(name, "mathesis") == Some(standard) { standard } else { "*" };
    let message = format!("no tree holds an element `{name}`: such an entry has BibTeX's type there");
    Some(
        Diagnostic::warning(Code::LintUnknownName, message)
            .with_hint(format!("write {standard}[@biblatex = '{name}']")),
    )
}

/// Warns if `value-of` prints a node whose parts have no text between them.
fn run_together(expression: &Syntax<'_>, context: &Context<'_>) -> Option<Diagnostic> {
    let name = match (expression, context) {
        (Syntax::Call("concat" | "string" | "normalize-space", arguments), _) => {
            return arguments.iter().find_map(|argument| with_stack(|| run_together(argument, context)));
        }
        (_, Context::Foreign) => return None,
        (_, Context::OneOf(names)) if is_context(expression) => {
            *names.first().filter(|_| names.len() == 1)?
        }
        (Syntax::Path(_, steps), _) => name_of(steps.last().filter(|step| step.axis != Axis::Attribute)?)?,
        _ => return None,
    };
    let loss = match FieldKind::of(name) {
        FieldKind::Pages => "12–19 would print as 1219",
        FieldKind::Month => "a month's name would be left out",
        FieldKind::Names => "Ada Berg would print as AdaBerg",
        _ if name == "personname" => "Ada Berg would print as AdaBerg",
        _ => return None,
    };
    let message = format!("`{name}` has parts, and `value-of` gives only their text: {loss}");
    Some(Diagnostic::warning(Code::LintRunTogether, message).with_hint("use `apply-templates` in its place"))
}

/// The name that a step tests for, unless it has a prefix, which no element of a database has.
fn name_of<'e>(step: &Step<'e>) -> Option<&'e str> {
    match step.test {
        NodeTest::Name(name) if !name.contains(':') => Some(name),
        _ => None,
    }
}

fn either<'e>(one: Context<'e>, other: Context<'e>) -> Context<'e> {
    match (one, other) {
        (Context::OneOf(mut names), Context::OneOf(more)) => {
            names.extend(more);
            Context::OneOf(names)
        }
        (Context::Foreign, _) | (_, Context::Foreign) => Context::Foreign,
        _ => Context::Unknown,
    }
}
