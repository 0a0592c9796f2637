//! Templates and attribute sets. Their patterns are compiled at once, their bodies when first called.

use std::rc::Rc;

use ahash::AHashMap;

use super::context::Shared;
use super::grammar::{repeated, structure};
use super::unit::{Unit, split_leading};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{CompiledOnUse, Procedure, Rule, Template, Templates};
use crate::engine::syntax::{Declaration, Element, language_named};
use crate::engine::tree::Name;
use crate::engine::vm::{Env, with_own_frame};
use crate::engine::xpath::{Pattern, parse_number};

/// A literal result element as a whole style counts as a template too.
pub(super) fn is_template(element: &Element) -> bool {
    element.instruction().is_none_or(|name| name == "template")
}

pub(super) fn compile_templates(shared: &Rc<Shared>, declarations: &[Declaration]) -> Templates<Env> {
    let (mut templates, mut named) = (Templates::default(), AHashMap::new());
    for declaration in declarations.iter().filter(|declaration| is_template(&declaration.element)) {
        let template = Rc::new(template(shared, declaration));
        let element = &declaration.element;
        if let Some(name) = template.name
            && let Some(earlier) = named.insert((name, template.language, declaration.precedence), element)
            // The same template may come twice, from a module that is included twice.
            && earlier.place() != element.place()
        {
            shared.fault(repeated(&format!("the template `{name}`"), element, earlier));
        }
        templates.rules.extend(rules(shared, &template).into_iter().map(Rc::new));
        templates.all.push(template);
    }
    templates
}

fn later(
    shared: &Rc<Shared>,
    compile: impl FnOnce(&mut Unit<'_>) -> Procedure<Env> + 'static,
) -> CompiledOnUse<Procedure<Env>> {
    let shared = Rc::clone(shared);
    CompiledOnUse::new(Box::new(move || compile(&mut Unit::new(&shared))))
}

fn template(shared: &Rc<Shared>, declaration: &Declaration) -> Template<Env> {
    let (declaration, element) = (declaration.clone(), Rc::clone(&declaration.element));
    if element.instruction().is_none() {
        let procedure = later(shared, move |unit| {
            let body = unit.separately(&element, |unit| unit.element(&element));
            unit.procedure(body, Box::default())
        });
        return Template { declaration, name: None, language: None, is_for_each_language: false, procedure };
    }
    let name = shared.name(&element, "name");
    let is_for_each_language = element.get("language").is_some_and(|name| name.trim() == "*");
    let own = element
        .get("language")
        .filter(|_| !is_for_each_language)
        .and_then(|name| shared.accept(&element, "language", language_named(name)));
    let procedure = later(shared, move |unit| {
        let (parameters, rest) = split_leading(&element, "param");
        let parameters = unit.declare_parameters(&parameters);
        let body = unit.separately(&element, |unit| {
            unit.probe(&element);
            unit.sequence(&element, rest);
        });
        unit.procedure(body, parameters)
    });
    Template { language: own.or(declaration.language), is_for_each_language, declaration, name, procedure }
}

fn rules(shared: &Shared, template: &Rc<Template<Env>>) -> Vec<Rule<Env>> {
    let element = &template.declaration.element;
    if element.instruction().is_none() {
        return vec![Rule {
            template: Rc::clone(template),
            pattern: Pattern::root(),
            mode: None,
            priority: 0.5,
        }];
    }
    let mut unit = Unit::new(shared);
    let Some(patterns) = unit.patterns(element, "match") else {
        if element.get("name").is_none() {
            shared.fault(structure("a template needs a `match` or a `name`").at(element.place()));
        }
        return Vec::new();
    };
    let priority = element.get("priority").map(|text| parse_number(text));
    if priority.is_some_and(f64::is_nan) && !element.setting.is_forwards {
        shared.fault(
            Diagnostic::error(Code::NbstValue, "a priority is a number").at(element.place_of("priority")),
        );
    }
    let (mode, priority) = (shared.name(element, "mode"), priority.filter(|number| !number.is_nan()));
    let rule = |pattern: Pattern<_>| Rule {
        template: Rc::clone(template),
        priority: priority.unwrap_or(pattern.default_priority),
        pattern: if unit.needs_frame { with_own_frame(pattern) } else { pattern },
        mode,
    };
    patterns.into_iter().map(rule).collect()
}

/// Compiles all the definitions of one attribute set into a template. The stronger ones come later, so their
/// attributes win.
pub(super) fn attribute_set(
    shared: &Rc<Shared>,
    name: Name,
    definitions: Vec<&Declaration>,
) -> Rc<Template<Env>> {
    let elements: Vec<Rc<Element>> =
        definitions.iter().map(|definition| Rc::clone(&definition.element)).collect();
    let procedure = later(shared, move |unit| {
        let body = unit.separately(&elements[0], |unit| {
            for element in &elements {
                unit.shared.check_parts(element, &["attribute"]);
                unit.attribute_sets(element);
                element
                    .elements()
                    .filter(|child| child.is("attribute"))
                    .for_each(|child| unit.attribute(child));
            }
        });
        unit.procedure(body, Box::default())
    });
    Rc::new(Template {
        declaration: definitions[0].clone(),
        name: Some(name),
        language: None,
        is_for_each_language: false,
        procedure,
    })
}
