//! Templates that lose to others in ways that their author cannot have meant.

use std::rc::Rc;

use super::patterns::{Shape, shapes};
use super::survey::Survey;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{Rank, Template};
use crate::engine::vm::Env;
use crate::lang::Language;
use crate::workbench::outline::templates;

/// How many languages a message names.
const MOST_NAMED: usize = 4;

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let (shapes, mut found) = (shapes(survey), Vec::new());
    for shape in shapes.iter().filter(|shape| survey.is_own(shape.of.element())) {
        let rivals: Vec<&Shape> = shapes.iter().filter(|rival| are_rivals(shape, rival)).collect();
        let peers =
            || rivals.iter().filter(|rival| rival.of.template().language == shape.of.template().language);
        found.extend(
            (peers().find_map(|rival| never_wins(shape, rival)))
                .or_else(|| peers().find_map(|rival| tie(survey, shape, rival))),
        );
        // Leave out a language whose own rule is at least as strong: the author has provided for it.
        let (weaker, others): (Vec<&Shape>, _) = rivals.iter().partition(|it| strength(it) < strength(shape));
        found.extend(hidden(
            shape.of.template(),
            weaker.iter().map(|rival| rival.of.template()),
            |language| others.iter().any(|other| other.of.template().language == Some(language)),
        ));
    }
    let all = || templates(&survey.style.program);
    // A template whose language is misspelt has been reported, and one for `*` is hidden by none.
    let names_no_language = |it: &Template<Env>| it.declaration.element.get("language").is_none();
    for template in all()
        .filter(|it| it.name.is_some() && survey.is_own(&it.declaration.element) && names_no_language(it))
    {
        let (weaker, others): (Vec<_>, Vec<_>) = (all().filter(|rival| rival.name == template.name))
            .partition(|rival| rival.declaration.precedence < template.declaration.precedence);
        let is_mended = |language| others.iter().any(|other| other.language == Some(language));
        found.extend(hidden(template, weaker.into_iter(), is_mended));
    }
    found
}

/// Whether two rules compete. Two copies of one rule, from a module that is included twice, do not.
fn are_rivals(one: &Shape, other: &Shape) -> bool {
    one.of.rule.mode == other.of.rule.mode
        && one.overlaps(other)
        && one.of.element().place() != other.of.element().place()
}

/// The import precedence and priority, which decide between two rules of one language before their order does.
fn strength(shape: &Shape) -> (u32, f64) {
    (shape.of.template().declaration.precedence, shape.of.rule.priority)
}

fn rank(shape: &Shape) -> Option<Rank> {
    shape.of.rank(shape.of.template().language.unwrap_or(Language::ENGLISH))
}

fn never_wins(shape: &Shape, rival: &Shape) -> Option<Diagnostic> {
    if !(rank(rival) > rank(shape) && rival.covers(shape)) {
        return None;
    }
    let ((precedence, priority), (their_precedence, their_priority)) = (strength(shape), strength(rival));
    let (reason, hint) = if precedence != their_precedence {
        // Overriding an import is normal. But it is a surprise when a bundled rule overrides the author's own.
        (rival.of.element().origin().is_embedded() && !shape.of.element().origin().is_embedded())
            .then_some(())?;
        ("is imported later".to_owned(), "import the bundled style first".to_owned())
    } else if priority == their_priority {
        ("wins the tie by coming later".to_owned(), "remove one, or give this one a `priority`".to_owned())
    } else {
        (
            format!("has priority {their_priority}, against {priority}"),
            format!("give it a priority above {their_priority}"),
        )
    };
    let warning = Diagnostic::warning(
        Code::LintNeverWins,
        format!("the rule for `{}` can never win", shape.of.pattern),
    );
    let related = format!("`{}` matches all that it does, and {reason}", rival.of.pattern);
    Some(
        warning
            .at(shape.of.element().place())
            .with_related(rival.of.element().place(), related)
            .with_hint(hint),
    )
}

/// Reports two rules of equal strength, once. If the author wrote both, the message is at the later one.
fn tie(survey: &Survey, shape: &Shape, rival: &Shape) -> Option<Diagnostic> {
    let is_later = rank(shape) > rank(rival);
    let is_said_there = survey.is_own(rival.of.element()) && (!is_later || shape.covers(rival));
    if strength(shape) != strength(rival) || is_said_there {
        return None;
    }
    let (ours, theirs, priority) = (&shape.of.pattern, &rival.of.pattern, shape.of.rule.priority);
    let message = format!(
        "the rules for `{ours}` and `{theirs}` tie at priority {priority}, so only their order decides"
    );
    Some(
        Diagnostic::warning(Code::LintTie, message)
            .at(shape.of.element().place())
            .with_related(
                rival.of.element().place(),
                if is_later { "this one loses" } else { "this one wins" },
            )
            .with_hint("give the one that is to win a higher `priority`"),
    )
}

/// Reports a template without a language that loses to the `weaker` ones only because they have a language.
fn hidden<'t>(
    template: &Template<Env>,
    weaker: impl Iterator<Item = &'t Rc<Template<Env>>>,
    is_mended: impl Fn(Language) -> bool,
) -> Option<Diagnostic> {
    let mut hiding: Vec<(Language, &Rc<Template<Env>>)> = weaker
        .filter_map(|rival| {
            Some((rival.language.filter(|&it| template.language.is_none() && !is_mended(it))?, rival))
        })
        .collect();
    hiding.sort_by_key(|(language, _)| language.name());
    hiding.dedup_by_key(|(language, _)| *language);
    let (first, rival) = hiding.first()?;
    let mut names: Vec<&str> = hiding.iter().map(|(language, _)| language.name()).collect();
    let more = match names.len() {
        count if count > MOST_NAMED + 1 => format!(" and {} more", names.split_off(MOST_NAMED).len()),
        _ => String::new(),
    };
    let message =
        format!("this template is hidden in {}{more}: one with a language outranks it", names.join(", "));
    Some(
        Diagnostic::warning(Code::LintHidden, message)
            .at(template.declaration.element.place())
            .with_related(rival.declaration.element.place(), format!("{} uses this one", first.name()))
            .with_hint("give it the `language` that it is meant for, or language=\"*\" for all"),
    )
}
