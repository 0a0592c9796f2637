//! Cuts a style down to what it can print for the entries of one list.
//!
//! Most of a large style is for types and variables that a given list does not have. The pruned style gives that list
//! the same result, and is much quicker to compile and to run. A macro's callers may come to rely on what it holds,
//! so this is only for a style that no other style imports.
//!
//! The result may hold three elements that CSL does not have: [`MISSING`], [`CALL`] and [`UNLESS_NAMED`].

use ahash::AHashMap;

use super::conditions::{Condition, decide};
use crate::backend::csl::data::{Inventory, Variable};
use crate::backend::csl::style::{AFFIXES, LOOKS, Style};
use crate::engine::xml::XmlElement;
use crate::limits::with_stack;

/// A variable that is empty in every entry. It prints nothing, but may keep its group from printing.
pub(super) const MISSING: &str = "missing";
/// Calls a `macro` without making a group of it.
pub(super) const CALL: &str = "call";
/// The later candidates of a substitute, which are needed only if the `variable` before them has no names.
pub(super) const UNLESS_NAMED: &str = "unless-named";

/// What the elements around a place make of it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Place {
    /// Whether a group around it has words of its own, which an empty variable suppresses.
    is_among_words: bool,
    /// Whether it is in a branch that only the layout can choose. There an empty element counts even if the branch
    /// is not taken, so one with words must not become empty.
    is_chosen_later: bool,
}

struct PrunedMacro {
    element: XmlElement,
    may_have_substituted: bool,
    is_called: bool,
}

struct Pruner<'a, 'f> {
    style: &'a Style<'f>,
    inventory: &'a Inventory<'a>,
    /// False if the style may cut a list of names down to none.
    shows_first_name: bool,
    /// Whether a variable may have stood in for names earlier in the layout, and so is not printed again.
    may_have_substituted: bool,
    macros: Vec<PrunedMacro>,
    /// A macro is pruned once for each kind of place that it is called from.
    macro_indexes: AHashMap<(&'f str, Place, bool), usize>,
}

/// The root of the pruned style.
pub(super) fn prune(style: &Style<'_>, inventory: &Inventory<'_>) -> XmlElement {
    let shows_none =
        |(name, value): &(&str, String)| name.ends_with("use-first") && value.trim().parse() == Ok(0);
    let mut pruner = Pruner {
        style,
        inventory,
        shows_first_name: !style.has(|element| element.attributes.iter().any(shows_none)),
        may_have_substituted: false,
        macros: Vec::new(),
        macro_indexes: AHashMap::new(),
    };
    let mut parts = vec![pruner.part(style.bibliography)];
    parts.extend(style.citation.map(|citation| pruner.part(citation)));
    parts.extend(pruner.macros.into_iter().filter(|it| it.is_called).map(|it| it.element));
    with_children(style.root, parts)
}

impl<'f> Pruner<'_, 'f> {
    /// The `bibliography` or the `citation`. LaTeX sorts the citations.
    fn part(&mut self, part: &'f XmlElement) -> XmlElement {
        let mut children = Vec::new();
        if let Some(sort) = part.first("sort").filter(|_| part.name == "bibliography") {
            children.push(with_children(sort, sort.all("key").filter_map(|key| self.key(key)).collect()));
        }
        for layout in part.all("layout") {
            self.may_have_substituted = false;
            children.push(with_children(layout, self.sequence(&layout.children, Place::default())));
        }
        with_children(part, children)
    }

    /// None for a key that is empty in every entry.
    fn key(&mut self, key: &XmlElement) -> Option<XmlElement> {
        if let Some(variable) = key.attribute("variable").and_then(Variable::named) {
            return (!self.inventory.lacks(variable.name)).then(|| copy(key));
        }
        self.may_have_substituted = false;
        let index = self.pruned_macro(key.attribute("macro")?, Place::default())?;
        (!self.macros[index].element.children.is_empty()).then(|| self.calling(key, index))
    }

    fn sequence(&mut self, elements: &'f [XmlElement], place: Place) -> Vec<XmlElement> {
        let mut pruned = Vec::new();
        for element in elements {
            with_stack(|| self.element(element, place, &mut pruned));
        }
        // One missing variable does all that several would.
        let mut is_needed = place.is_among_words;
        pruned.retain(|element| element.name != MISSING || std::mem::take(&mut is_needed));
        pruned
    }

    fn element(&mut self, element: &'f XmlElement, place: Place, out: &mut Vec<XmlElement>) {
        let variable = element.attribute("variable").map(str::trim);
        match (element.name, variable) {
            ("choose", _) => out.extend(self.choose(element, place, Self::sequence)),
            ("group", _) => self.group(element, place, out),
            // Outside a substitute, `names` without children takes no options from other names.
            ("names", _) => out.push(self.names(element, place, true)),
            ("label", _) if self.inventory.lacks(variable.unwrap_or_default()) => {}
            ("text" | "number" | "date", Some(name)) if self.lacks_in_form(name, element) => {
                out.push(missing(element))
            }
            ("text", None) if let Some(name) = element.attribute("macro") => {
                out.extend(self.macro_call(element, name, place))
            }
            _ => out.push(copy(element)),
        }
    }

    fn lacks_in_form(&self, variable: &str, element: &XmlElement) -> bool {
        self.inventory.lacks(variable)
            && (element.attribute("form") != Some("short")
                || self.inventory.lacks(&format!("{variable}-short")))
    }

    fn group(&mut self, group: &'f XmlElement, place: Place, out: &mut Vec<XmlElement>) {
        let children = self.sequence(&group.children, place.inside(group));
        if is_suppressed(&children, place) {
            out.push(missing(group));
        } else if children.is_empty() || needs_no_group(group, &children) {
            out.extend(children);
        } else {
            let is_single = matches!(&children[..], [child] if child.name != "choose");
            out.push(without_delimiter_if(is_single, with_children(group, children)));
        }
    }

    fn macro_call(&mut self, call: &XmlElement, name: &str, place: Place) -> Option<XmlElement> {
        let index = self.pruned_macro(name, place.inside(self.style.macros.get(name)?))?;
        let body = &self.macros[index].element.children;
        if body.is_empty() {
            return None;
        } else if is_suppressed(body, place) {
            return Some(missing(call));
        }
        let name = if needs_no_group(call, body) { CALL } else { call.name };
        Some(XmlElement { name, ..self.calling(call, index) })
    }

    /// The index of the macro as it is for this place.
    fn pruned_macro(&mut self, name: &str, place: Place) -> Option<usize> {
        let (&name, &original) = self.style.macros.get_key_value(name)?;
        let key = (name, place, self.may_have_substituted);
        if let Some(&index) = self.macro_indexes.get(&key) {
            self.may_have_substituted = self.macros[index].may_have_substituted;
            return Some(index);
        }
        let (children, index) = (self.sequence(&original.children, place), self.macros.len());
        let attributes = vec![("name", format!("{name}.{index}"))];
        self.macros.push(PrunedMacro {
            element: XmlElement { attributes, children, ..named("macro", original) },
            may_have_substituted: self.may_have_substituted,
            is_called: false,
        });
        self.macro_indexes.insert(key, index);
        Some(index)
    }

    /// `call`, made to call the pruned macro at `index`.
    fn calling(&mut self, call: &XmlElement, index: usize) -> XmlElement {
        let (called, mut call) = (&mut self.macros[index], copy(call));
        called.is_called = true;
        call.attributes.retain(|attribute| attribute.0 != "macro");
        call.attributes.extend(called.element.attribute("name").map(|name| ("macro", name.to_owned())));
        call
    }

    /// The `choose` with the branches that can be taken, or the content of the one that always is. `content` prunes
    /// what is in a branch.
    fn choose(
        &mut self,
        choose: &'f XmlElement,
        mut place: Place,
        content: fn(&mut Self, &'f [XmlElement], Place) -> Vec<XmlElement>,
    ) -> Vec<XmlElement> {
        let (mut branches, before) = (Vec::new(), self.may_have_substituted);
        for branch in &choose.children {
            let is_later = branch.name != "else" && Condition::is_for_layout(branch);
            place.is_chosen_later |= is_later;
            let decision = match branch.name {
                "else" => Some(true),
                _ if is_later => None,
                _ => decide(branch, self.inventory),
            };
            if decision == Some(false) {
                continue;
            }
            let in_earlier_branch = std::mem::replace(&mut self.may_have_substituted, before);
            let children = content(self, &branch.children, place);
            self.may_have_substituted |= in_earlier_branch;
            if decision.is_none() {
                branches.push(self.without_false_tests(with_children(branch, children)));
            } else if branches.is_empty() {
                return children;
            } else {
                branches.push(XmlElement { children, ..named("else", branch) });
                break;
            }
        }
        while branches.pop_if(|branch| branch.children.is_empty()).is_some() {}
        if branches.is_empty() { branches } else { vec![with_children(choose, branches)] }
    }

    /// Drops the tests for variables that no entry has. This is safe under any `match`: under `all`, a branch with
    /// such a test has already been dropped whole.
    fn without_false_tests(&self, mut branch: XmlElement) -> XmlElement {
        let is_left_whole = Condition::is_for_layout(&branch);
        for (_, variables) in branch.attributes.iter_mut().filter(|it| it.0 == "variable" && !is_left_whole) {
            let possible = variables.split_ascii_whitespace().filter(|name| !self.inventory.lacks(name));
            *variables = possible.collect::<Vec<_>>().join(" ");
        }
        branch
    }

    fn names(&mut self, names: &'f XmlElement, place: Place, has_own_options: bool) -> XmlElement {
        let all = || names.attribute("variable").unwrap_or_default().split_ascii_whitespace();
        // Editors and translators are compared with each other.
        let is_compared = |variable| {
            matches!(variable, "editor" | "translator")
                && !(self.inventory.lacks("editor") && self.inventory.lacks("translator"))
        };
        let variables: Vec<&str> = all().filter(|&it| is_compared(it) || !self.inventory.lacks(it)).collect();
        let substitute = names.first("substitute").and_then(|substitute| self.substitute(substitute, place));
        if variables.is_empty() && substitute.is_none() {
            return missing(names);
        }
        let options = names.children.iter().filter(|child| child.name != "substitute");
        let mut pruned = with_children(names, options.map(copy).chain(substitute).collect());
        pruned.attributes.retain(|attribute| attribute.0 != "variable");
        pruned.attributes.push(("variable", variables.join(" ")));
        if pruned.children.is_empty() && (has_own_options || !names.children.is_empty()) {
            pruned.children.push(named("name", names));
        }
        without_delimiter_if(variables.len() < 2, pruned)
    }

    fn substitute(&mut self, substitute: &'f XmlElement, place: Place) -> Option<XmlElement> {
        let names_are_printed = self.shows_first_name && !self.may_have_substituted;
        self.may_have_substituted = true;
        // Names that print nothing count as an empty variable, whatever is in them.
        let place = Place { is_among_words: false, ..place };
        let mut candidates = Vec::new();
        for child in &substitute.children {
            let mut children = self.candidates(std::slice::from_ref(child), place);
            if children.len() > 1 {
                // The branch of a `choose` is one candidate, however many elements it has.
                let branch = XmlElement { children, ..named("else", child) };
                children = vec![XmlElement { children: vec![branch], ..named("choose", child) }];
            }
            candidates.extend(children);
        }
        if names_are_printed {
            guard_later_candidates(&mut candidates);
        }
        (!candidates.is_empty()).then(|| with_children(substitute, candidates))
    }

    /// As [`Pruner::sequence`], where `names` without children takes the options of the names that it stands in for.
    fn candidates(&mut self, elements: &'f [XmlElement], place: Place) -> Vec<XmlElement> {
        let mut pruned = Vec::new();
        for element in elements {
            with_stack(|| match element.name {
                "names" => pruned.push(self.names(element, place, false)),
                "choose" => pruned.extend(self.choose(element, place, Self::candidates)),
                _ => self.element(element, place, &mut pruned),
            });
        }
        pruned.retain(|element| element.name != MISSING);
        pruned
    }
}

impl Place {
    /// The place of the children of a group or a macro.
    fn inside(self, group: &XmlElement) -> Place {
        Place { is_among_words: self.is_among_words || any_printed(&group.children, is_words), ..self }
    }
}

/// Puts the candidates after the first `names` inside an [`UNLESS_NAMED`].
fn guard_later_candidates(candidates: &mut Vec<XmlElement>) {
    let first_variable = |names: &XmlElement| {
        let variable = names.attribute("variable")?.split_ascii_whitespace().next()?;
        (names.name == "names").then(|| variable.to_owned())
    };
    let found = candidates.iter().enumerate().find_map(|(index, it)| Some((index, first_variable(it)?)));
    if let Some((index, variable)) = found.filter(|found| found.0 + 1 < candidates.len()) {
        let (children, attributes) = (candidates.split_off(index + 1), vec![("variable", variable)]);
        candidates.push(XmlElement { attributes, children, ..named(UNLESS_NAMED, &candidates[index]) });
    }
}

/// Whether the element prints the style's own words, which do not keep a group from being suppressed.
fn is_words(element: &XmlElement) -> bool {
    let has = |attribute| element.attribute(attribute).is_some();
    element.name == "label" || element.name == "text" && !has("variable") && !has("macro")
}

/// Whether one of `elements`, or of those in their branches, passes `test`.
fn any_printed(elements: &[XmlElement], test: fn(&XmlElement) -> bool) -> bool {
    elements.iter().any(|element| match element.name {
        "choose" => with_stack(|| element.children.iter().any(|branch| any_printed(&branch.children, test))),
        _ => test(element),
    })
}

/// Whether a group of these elements has a missing variable, and can have no other.
fn is_suppressed(content: &[XmlElement], place: Place) -> bool {
    content.iter().any(|element| element.name == MISSING)
        && !any_printed(content, |element| element.name != MISSING && !is_words(element))
        && (content.len() == 1 || !place.is_chosen_later)
}

/// Whether `group` adds nothing to its content, which is then at most one element that counts as a variable.
fn needs_no_group(group: &XmlElement, content: &[XmlElement]) -> bool {
    let is_decoration = |name| name != "delimiter" && (AFFIXES.contains(&name) || LOOKS.contains(&name));
    !group.attributes.iter().any(|attribute| is_decoration(attribute.0)) && is_one_variable(content)
}

fn is_one_variable(content: &[XmlElement]) -> bool {
    match content {
        [] => true,
        [choose] if choose.name == "choose" => choose.children.iter().all(|branch| {
            !Condition::is_for_layout(branch) && with_stack(|| is_one_variable(&branch.children))
        }),
        // A layout treats its own children's `display` differently.
        [element] => !is_words(element) && element.attribute("display").is_none(),
        _ => false,
    }
}

fn without_delimiter_if(has_one_part: bool, mut element: XmlElement) -> XmlElement {
    element.attributes.retain(|attribute| !has_one_part || attribute.0 != "delimiter");
    element
}

/// An empty element that comes from the same place as `origin`.
fn named(name: &'static str, origin: &XmlElement) -> XmlElement {
    XmlElement { name, span: origin.span.clone(), ..XmlElement::default() }
}

fn missing(origin: &XmlElement) -> XmlElement {
    named(MISSING, origin)
}

fn with_children(element: &XmlElement, children: Vec<XmlElement>) -> XmlElement {
    XmlElement { attributes: element.attributes.clone(), children, ..named(element.name, element) }
}

fn copy(element: &XmlElement) -> XmlElement {
    with_children(element, element.children.iter().map(copy).collect())
}
