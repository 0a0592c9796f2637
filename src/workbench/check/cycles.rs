//! Templates that call one another under no condition, and so can never return.

use std::cmp::Ordering;
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

use super::patterns::{Shape, shapes};
use super::survey::{Survey, Target, is_context, name_in};
use crate::diagnostic::{Code, Diagnostic, Level};
use crate::engine::find_cycle;
use crate::engine::program::{Rank, Template};
use crate::engine::syntax::Element;
use crate::engine::tree::{Method, Name};
use crate::engine::vm::Env;
use crate::lang::Language;
use crate::limits::with_stack;
use crate::workbench::outline::{label, subtree, templates};

/// A running template. If its node is known to match one of the rules, this also has that rule's index.
#[derive(Clone, Copy)]
struct State<'a>(&'a Rc<Template<Env>>, Option<usize>);

struct Calls<'a> {
    shapes: Vec<Shape<'a>>,
    named: AHashMap<Name, Vec<&'a Rc<Template<Env>>>>,
    /// The calls that each template always makes. A mode counts only if it is applied to the same node.
    certain: AHashMap<*const Template<Env>, Vec<Target>>,
}

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let program = &survey.style.program;
    let mut calls = Calls { shapes: shapes(survey), named: AHashMap::new(), certain: AHashMap::new() };
    for template in templates(program) {
        calls.certain.insert(Rc::as_ptr(template), certain_calls(survey, &template.declaration.element));
        if let Some(name) = template.name {
            calls.named.entry(name).or_default().push(template);
        }
    }
    let named = templates(program).filter(|it| it.name.is_some()).map(|template| State(template, None));
    let rules = calls.shapes.iter().enumerate().map(|(index, shape)| State(shape.of.template(), Some(index)));
    let starts: Vec<State> = named.chain(rules).collect();
    // Check each language that has templates of its own, and one more that stands for all the others.
    let other =
        Language::names().filter_map(Language::by_name).find(|&language| !program.has_language(language));
    let mut languages: Vec<Language> = templates(program).filter_map(|it| it.language).chain(other).collect();
    languages.sort_by_key(|language| language.index());
    languages.dedup();
    let cycles = languages.into_iter().flat_map(|language| calls.cycles(&starts, language));
    // A template may lie on many cycles. It is reported once, since one correction ends them all.
    let mut seen = AHashSet::new();
    let faults = cycles.map(|cycle| describe(survey, cycle));
    faults.filter(|it| seen.insert((it.file().map(str::to_owned), it.line(), it.column()))).collect()
}

fn certain_calls(survey: &Survey, parent: &Element) -> Vec<Target> {
    let stops = |element: &Rc<Element>| {
        element.is("message") && element.get("terminate").is_some_and(|it| &**it == "yes")
    };
    let mut calls = Vec::new();
    for element in parent.elements().take_while(|element| !subtree(element).any(stops)) {
        let inside = |element: &Element| with_stack(|| certain_calls(survey, element));
        let selects_itself =
            || element.get("select").and_then(|it| survey.parse(it)).is_some_and(|it| is_context(&it));
        match element.instruction() {
            _ if element.get("use-language").is_some() => {}
            Some("call-template") => calls.extend(Target::of(element)),
            Some("apply-templates") if selects_itself() => calls.extend(Target::of(element)),
            Some("choose") if element.elements().any(|branch| branch.is("otherwise")) => {
                let in_both = |one: Vec<Target>, other: Vec<Target>| {
                    one.into_iter().filter(|it| other.contains(it)).collect()
                };
                calls.extend(
                    element.elements().map(|branch| inside(branch)).reduce(in_both).unwrap_or_default(),
                );
            }
            None | Some("element" | "attribute" | "comment" | "message" | "warning") => {
                calls.extend(inside(element))
            }
            _ => {}
        }
    }
    calls
}

impl<'a> Calls<'a> {
    fn cycles(&self, starts: &[State<'a>], language: Language) -> Vec<Vec<&'a Rc<Template<Env>>>> {
        let identity = |state: &State| (Rc::as_ptr(state.0), state.1);
        let mut states: Vec<State> =
            starts.iter().copied().filter(|it| Rank::of(it.0, 0.0, language).is_some()).collect();
        let mut numbers: AHashMap<_, usize> = states.iter().map(identity).zip(0..).collect();
        let mut edges: Vec<Vec<usize>> = Vec::new();
        while let Some(&state) = states.get(edges.len()) {
            let callees =
                self.certain[&Rc::as_ptr(state.0)].iter().filter_map(|&it| self.callee(state, it, language));
            let number = |callee: State<'a>| {
                *numbers.entry(identity(&callee)).or_insert_with(|| {
                    states.push(callee);
                    states.len() - 1
                })
            };
            edges.push(callees.map(number).collect());
        }
        let next = || {
            let cycle = find_cycle(&edges)?;
            cycle.iter().for_each(|&number| edges[number].clear());
            Some(cycle[1..].iter().map(|&number| states[number].0).collect())
        };
        std::iter::from_fn(next).collect()
    }

    /// The template that `call` reaches, or `None` if that depends on the node.
    fn callee(&self, caller: State<'a>, call: Target, language: Language) -> Option<State<'a>> {
        let mode = match call {
            Target::Named(name) => {
                let ranked =
                    self.named.get(&name)?.iter().filter_map(|&it| Some((Rank::of(it, 0.0, language)?, it)));
                return strongest(ranked).map(|template| State(template, caller.1));
            }
            Target::Mode(mode) => mode,
        };
        let chosen = &self.shapes[caller.1?];
        // In its own mode, the rule has already beaten those that match only some of its nodes.
        let competes = |shape: &Shape| match chosen.of.rule.mode == mode {
            true => shape.covers(chosen),
            false => !shape.excludes(chosen),
        };
        let rivals = self.shapes.iter().enumerate().filter(|(_, it)| it.of.rule.mode == mode && competes(it));
        let (index, shape) = strongest(rivals.filter_map(|it| Some((it.1.of.rank(language)?, it))))?;
        shape.covers(chosen).then(|| State(shape.of.template(), Some(index)))
    }
}

fn strongest<T>(ranked: impl Iterator<Item = (Rank, T)>) -> Option<T> {
    ranked.max_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal)).map(|(_, item)| item)
}

fn describe(survey: &Survey, mut cycle: Vec<&Rc<Template<Env>>>) -> Diagnostic {
    // Start the cycle at the author's first template, so that it reads the same wherever it was entered.
    let order = |template: &Template<Env>| {
        let declaration = &template.declaration;
        (!survey.is_own(&declaration.element), declaration.precedence, declaration.position)
    };
    let start = (0..cycle.len()).min_by_key(|&index| order(cycle[index])).unwrap_or(0);
    cycle.rotate_left(start);
    let labels: Vec<String> = cycle.iter().chain(&cycle[..1]).map(|template| label(template)).collect();
    let message = format!("this cycle of calls has no way out: {}", labels.join(" -> "));
    let hint = match cycle[0].name {
        Some(_) => "put one of the calls under a condition",
        None => {
            "`apply-templates` without `select` goes on to the children, and `apply-imports` to the overridden rule"
        }
    };
    let mut fault =
        Diagnostic::error(Code::NbstCycle, message).at(cycle[0].declaration.element.place()).with_hint(hint);
    if may_be_read_in_part(survey, &cycle) {
        fault.0.level = Level::Warning;
        fault = fault.with_hint("its result is endless, so only a part of it can be read");
    }
    cycle[1..]
        .iter()
        .fold(fault, |fault, it| fault.with_related(it.declaration.element.place(), "also in the cycle"))
}

/// Whether the cycle's result may be read only in part, as a variable or a later stage's input can. It is then no
/// fault.
fn may_be_read_in_part(survey: &Survey, cycle: &[&Rc<Template<Env>>]) -> bool {
    let builds = |it: &Rc<Element>| matches!(it.instruction(), None | Some("element" | "copy" | "copy-of"));
    let enters = |it: &Rc<Element>| {
        it.is("call-template")
            && cycle.iter().any(|template| template.name.is_some() && template.name == name_in(it, "name"))
    };
    let mut values =
        survey.elements().filter(|it| matches!(it.instruction(), Some("variable" | "param" | "with-param")));
    let is_final = matches!(survey.style.output.method, Some(Method::Latex | Method::Text));
    cycle.iter().any(|template| subtree(&template.declaration.element).any(builds))
        && (!is_final || values.any(|value| subtree(value).any(enters)))
}
