//! A whole style: first the names that its code may use, then the code.

use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

use super::context::{Detail, Shared};
use super::format_number::DecimalFormat;
use super::grammar::{Role, may_be, misplaced, repeated};
use super::output::{merge_output, stripper};
use super::sizes::template_asks_size;
use super::templates::{attribute_set, compile_templates, is_template};
use super::unit::Unit;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::host::Extensions;
use crate::engine::program::{CompiledOnUse, Global, Key, Program, Sizes, Templates};
use crate::engine::syntax::{Declaration, Element, Modules};
use crate::engine::tree::{Name, OutputOptions};
use crate::engine::vm::{Env, variable_cycle};
use crate::engine::xpath::syntax::Syntax;
use crate::engine::xpath::{Prefixes, parse, resolve_name};
use crate::limits::Limits;

/// Compiles a style. The program may be run only if this added no error to `report`.
pub(crate) fn compile(
    modules: Modules,
    extensions: &'static Extensions,
    limits: Limits,
    detail: Detail,
    report: &mut Report,
) -> (Program<Env>, OutputOptions) {
    let mut shared = Shared::new(extensions, limits, detail);
    let declarations = &modules.declarations[..];
    check_declarations(&shared, &modules);
    let globals = strongest_globals(&shared, declarations);
    shared.globals = globals
        .iter()
        .enumerate()
        .map(|(index, global)| (global.0, (index, selects_path(&global.1.element, &limits))))
        .collect();
    let (keys, sets) =
        (by_name(&shared, declarations, "key"), by_name(&shared, declarations, "attribute-set"));
    shared.keys = keys.iter().map(|key| key.0).collect();
    shared.attribute_sets = sets.iter().map(|set| set.0).collect();
    shared.decimal_formats = Rc::new(decimal_formats(&shared, declarations));
    shared.aliases = aliases(&shared, declarations);
    let mut program = Program::new(
        extensions,
        declarations.iter().any(|it| it.element.setting.is_nbst) || modules.root.setting.is_nbst,
    );
    (shared.sizes, shared.callees_need_size) = sizes(&modules, &limits);
    program.sizes = shared.sizes.clone();

    let shared = Rc::new(shared);
    let mut output = OutputOptions::default();
    all(declarations, "output")
        .for_each(|declaration| merge_output(&shared, &declaration.element, &mut output));
    program.stripper = stripper(&shared, declarations);
    program.templates = compile_templates(&shared, declarations);
    program.keys =
        keys.into_iter().map(|(name, definitions)| (name, compile_key(&shared, &definitions))).collect();
    program.attribute_sets = sets
        .into_iter()
        .map(|(name, definitions)| (name, attribute_set(&shared, name, definitions)))
        .collect();
    compile_globals(&shared, globals, &mut program);
    for deferred in modules.deferred {
        let (shared, language) = (Rc::clone(&shared), deferred.language);
        let load = move || {
            deferred
                .load(&shared.limits)
                .map_or_else(|_| Templates::default(), |found| compile_templates(&shared, &found))
        };
        program.languages.push((language, CompiledOnUse::new(Box::new(load))));
    }
    check_code(&shared, &program);

    let mut faults = shared.faults.take();
    faults.sort_by_cached_key(|fault| (fault.file().map(str::to_owned), fault.line(), fault.column()));
    faults.dedup();
    report.extend(faults);
    (program, output)
}

fn all<'d>(declarations: &'d [Declaration], kind: &str) -> impl Iterator<Item = &'d Declaration> {
    declarations.iter().filter(move |declaration| declaration.element.is(kind))
}

fn check_declarations(shared: &Shared, modules: &Modules) {
    let elements = modules.declarations.iter().map(|declaration| &declaration.element).chain([&modules.root]);
    for element in elements.filter(|element| shared.must_check(element)) {
        match element.instruction() {
            Some(name) if may_be(name, Role::Declaration) || Rc::ptr_eq(element, &modules.root) => {
                shared.check_attributes(element)
            }
            Some(_) if !element.setting.is_forwards => shared.fault(misplaced(element)),
            _ => {}
        }
    }
}

/// The declarations of one kind that share each name, in the order of the style.
fn by_name<'d>(
    shared: &Shared,
    declarations: &'d [Declaration],
    kind: &str,
) -> Vec<(Name, Vec<&'d Declaration>)> {
    group(shared, all(declarations, kind))
}

fn group<'d>(
    shared: &Shared,
    declarations: impl Iterator<Item = &'d Declaration>,
) -> Vec<(Name, Vec<&'d Declaration>)> {
    let (mut groups, mut places) = (Vec::<(Name, Vec<_>)>::new(), AHashMap::new());
    for declaration in declarations {
        let Some(name) = shared.name(&declaration.element, "name") else { continue };
        let place = *places.entry(name).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), || (name, Vec::new()));
        groups[place].1.push(declaration);
    }
    groups
}

fn strongest_globals<'d>(shared: &Shared, declarations: &'d [Declaration]) -> Vec<(Name, &'d Declaration)> {
    let globals = declarations.iter().filter(|it| it.element.is("variable") || it.element.is("param"));
    let strongest = |(name, rivals): (Name, Vec<&'d Declaration>)| {
        if let [.., first, second] = rivals[..]
            && first.precedence == second.precedence
            && first.element.place() != second.element.place()
        {
            shared.fault(repeated(&format!("`${name}`"), &second.element, &first.element));
        }
        Some((name, *rivals.last()?))
    };
    group(shared, globals).into_iter().filter_map(strongest).collect()
}

fn selects_path(global: &Element, limits: &Limits) -> bool {
    let select = global.get("select").filter(|_| global.is("variable"));
    select.is_some_and(
        |select| matches!(parse(select, limits), Ok(Syntax::Path(_, steps)) if !steps.is_empty()),
    )
}

fn compile_globals(shared: &Shared, globals: Vec<(Name, &Declaration)>, program: &mut Program<Env>) {
    let mut reads = Vec::new();
    for (name, declaration) in globals {
        let mut unit = Unit::new(shared);
        let definition = unit.definition(&declaration.element);
        program.globals.push(Global {
            name,
            declaration: declaration.clone(),
            definition,
            slots: unit.frames[0],
        });
        reads.push(unit.globals_read);
    }
    if let Some(cycle) = find_cycle(&reads) {
        shared.fault(variable_cycle(program, &cycle));
    }
}

/// A path along `edges` that ends where it starts.
pub(crate) fn find_cycle(edges: &[Vec<usize>]) -> Option<Vec<usize>> {
    let (mut followed, mut is_on_path) = (vec![0; edges.len()], vec![false; edges.len()]);
    for start in 0..edges.len() {
        let mut path = vec![start];
        while let Some(&at) = path.last() {
            let next = edges[at].get(followed[at]).copied();
            followed[at] += 1;
            is_on_path[at] = next.is_some();
            match next {
                Some(next) if is_on_path[next] => {
                    return Some(path.into_iter().skip_while(|&step| step != next).chain([next]).collect());
                }
                Some(next) => path.push(next),
                None => drop(path.pop()),
            }
        }
    }
    None
}

fn compile_key(shared: &Shared, definitions: &[&Declaration]) -> Vec<Key<Env>> {
    let mut unit = Unit::new(shared);
    let compile = |Declaration { element, .. }: &Declaration| Key {
        patterns: unit.patterns(element, "match").unwrap_or_default(),
        value: unit.expression(element, "use").value(),
    };
    definitions.iter().copied().map(compile).collect()
}

fn decimal_formats(shared: &Shared, declarations: &[Declaration]) -> AHashMap<Option<Name>, DecimalFormat> {
    let (mut formats, mut sources) = (AHashMap::from([(None, DecimalFormat::new(None))]), AHashMap::new());
    for Declaration { element, precedence, .. } in all(declarations, "decimal-format") {
        let (name, format) = (shared.name(element, "name"), DecimalFormat::new(Some(element)));
        if let Some(earlier) =
            sources.insert((name, precedence), element).filter(|_| formats.get(&name) != Some(&format))
        {
            shared.fault(repeated("this decimal format", element, earlier));
        }
        formats.insert(name, format);
    }
    formats
}

fn aliases(
    shared: &Shared,
    declarations: &[Declaration],
) -> AHashMap<&'static str, (&'static str, &'static str)> {
    let binding = |element: &Element, attribute: &str| match element.get(attribute)?.trim() {
        "#default" => Some(("", element.setting.uri("").unwrap_or(""))),
        prefix => {
            let name = shared.accept(
                element,
                attribute,
                resolve_name(&format!("{prefix}:any"), &*element.setting),
            )?;
            Some((name.prefix(), name.uri()))
        }
    };
    let alias = |it: &Declaration| {
        Some((binding(&it.element, "stylesheet-prefix")?.1, binding(&it.element, "result-prefix")?))
    };
    all(declarations, "namespace-alias").filter_map(alias).collect()
}

/// The modes that ask `last()`, and whether any template that can be called does.
/// The language modules that are read later never use it, which a test checks.
fn sizes(modules: &Modules, limits: &Limits) -> (Sizes, bool) {
    let elements = || modules.declarations.iter().map(|declaration| &declaration.element);
    let mut callable = elements().filter(|element| {
        (element.is("template") || element.is("attribute-set")) && element.get("name").is_some()
    });
    let callees_ask = callable.any(|element| template_asks_size(element, false, limits));
    let asking =
        elements().filter(|element| is_template(element) && template_asks_size(element, callees_ask, limits));
    let in_modes =
        asking.map(|element| resolve_name(element.get("mode")?.trim(), &*element.setting).ok()).collect();
    // The templates of a language that is read later may call one that asks.
    (Sizes { in_every_mode: callees_ask && !modules.deferred.is_empty(), in_modes }, callees_ask)
}

/// Compiles the code that is to be checked, and looks for calls of missing templates.
fn check_code(shared: &Shared, program: &Program<Env>) {
    for template in program.templates.all.iter().chain(program.attribute_sets.values()) {
        if shared.must_check(&template.declaration.element) {
            CompiledOnUse::force(&template.procedure);
        }
    }
    let names_in =
        |module: &Templates<Env>| module.all.iter().filter_map(|template| template.name).collect::<Vec<_>>();
    let mut names: AHashSet<Name> = names_in(&program.templates).into_iter().collect();
    let calls = shared.calls.take();
    if calls.iter().any(|call| !names.contains(&call.0)) {
        names.extend(program.modules().flat_map(names_in));
    }
    for (name, element) in calls.iter().filter(|call| !names.contains(&call.0)) {
        let fault = Diagnostic::error(Code::NbstUnknownTemplate, format!("no template is called `{name}`"));
        let fault = shared.with_nearest(fault, name.qualified(), names.iter().map(|name| name.qualified()));
        shared.fault(fault.at(element.place_of("name")));
    }
}
