//! One choice of a template: who took part, and why each loser lost.

use std::cmp::Ordering;
use std::fmt::Write;
use std::rc::Rc;

use crate::engine::program::{Program, Rank, Rule, Template};
use crate::engine::tree::{Forest, Name};
use crate::engine::vm::{Choice, Env};
use crate::engine::xpath::Test;
use crate::lang::Language;
use crate::workbench::outline::{Alternative, alternatives, is_supplied, label, mode_in_words, templates};

#[derive(Clone, Copy, PartialEq)]
enum Request {
    Call(Option<Name>),
    Apply(Option<Name>),
}

/// Why a template was not chosen, from the narrowest miss to the widest.
#[derive(Clone, PartialEq, PartialOrd)]
enum Loss {
    /// It matched, but another template outranked it. The text says by what.
    Rank(String),
    Constraint,
    Language,
    Mode,
}

struct Rival {
    template: Rc<Template<Env>>,
    label: String,
    loss: Loss,
    mode: Option<Name>,
}

/// One choice of a template for one node in one language. Repeats of the same choice are merged.
pub(super) struct Contest {
    request: Request,
    language: Language,
    /// The template that `call-template` reached, if this was a call by name.
    callee: Option<Rc<Template<Env>>>,
    /// The rule that `apply-templates` chose, then those that `apply-imports` went on to. `None` is the built-in
    /// rule.
    rules: Vec<Option<Rc<Rule<Env>>>>,
    rivals: Vec<Rival>,
}

impl Request {
    fn of(choice: Choice<'_>) -> Self {
        match choice {
            Choice::Named(template) => Request::Call(template.name),
            Choice::Rule { mode, .. } => Request::Apply(mode),
        }
    }
}

impl Contest {
    /// Merges `choice` into this contest if it repeats it or continues it by `apply-imports`.
    pub(super) fn absorb(&mut self, language: Language, choice: Choice<'_>) -> bool {
        let is_same = (self.request, self.language) == (Request::of(choice), language);
        if let (true, Choice::Rule { rule, .. }) = (is_same, choice)
            && !self.rules.iter().any(|known| known.as_ref().map(Rc::as_ptr) == rule.map(Rc::as_ptr))
        {
            self.rules.push(rule.cloned());
        }
        is_same
    }

    /// Whether a template of the author's own has run, or has lost though it is in the right mode.
    pub(super) fn concerns_author(&self) -> bool {
        let rivals = self.rivals.iter().filter(|rival| rival.loss != Loss::Mode).map(|rival| &rival.template);
        self.winners().chain(rivals).any(|template| !is_supplied(&template.declaration.element))
    }

    fn winners(&self) -> impl Iterator<Item = &Rc<Template<Env>>> {
        self.rules.iter().flatten().map(|rule| &rule.template).chain(&self.callee)
    }

    fn has_run(&self, template: &Rc<Template<Env>>) -> bool {
        self.winners().any(|winner| Rc::ptr_eq(winner, template))
    }
}

pub(super) struct Referee {
    rules: Vec<Alternative>,
    templates: Vec<Rc<Template<Env>>>,
}

impl Referee {
    pub(super) fn new(program: &Program<Env>) -> Self {
        Referee { rules: alternatives(program), templates: templates(program).cloned().collect() }
    }

    pub(super) fn judge(&self, forest: &mut Forest, frame: &Env, choice: Choice<'_>) -> Contest {
        let (request, language) = (Request::of(choice), frame.language);
        let (callee, rules, mut rivals) = match choice {
            Choice::Named(winner) => (Some(Rc::clone(winner)), Vec::new(), self.namesakes(winner, language)),
            Choice::Rule { mode, rule } => {
                (None, vec![rule.cloned()], self.other_rules(forest, frame, mode, rule))
            }
        };
        rivals.sort_by(|a, b| a.loss.partial_cmp(&b.loss).unwrap_or(Ordering::Equal));
        Contest { request, language, callee, rules, rivals }
    }

    fn namesakes(&self, winner: &Template<Env>, language: Language) -> Vec<Rival> {
        let rival = |template: &Rc<Template<Env>>| {
            let ranks = Rank::of(template, 0.0, language).zip(Rank::of(winner, 0.0, language));
            let loss = ranks.map_or(Loss::Language, |(own, best)| outranked(own, best, winner));
            Rival { template: Rc::clone(template), label: label(template), loss, mode: None }
        };
        self.templates.iter().filter(|template| template.name == winner.name).map(rival).collect()
    }

    fn other_rules(
        &self,
        forest: &mut Forest,
        frame: &Env,
        mode: Option<Name>,
        winner: Option<&Rc<Rule<Env>>>,
    ) -> Vec<Rival> {
        let (node, language) = (frame.focus.node, frame.language);
        let best = winner.and_then(|it| Some((Rank::of(&it.template, it.priority, language)?, &it.template)));
        let mut rivals: Vec<Rival> = Vec::new();
        for other in &self.rules {
            let pattern = &other.rule.pattern;
            let loss = match (other.rank(language), best) {
                _ if !pattern.test.admits(forest, node) => continue,
                _ if other.rule.mode != mode => Loss::Mode,
                (None, _) => Loss::Language,
                (Some(own), Some((best, winner))) if pattern.matches(forest, frame, node) => {
                    outranked(own, best, winner)
                }
                _ => Loss::Constraint,
            };
            // Leave out bundled wildcards that are meant for other nodes: they would be listed under every node.
            let is_beside_the_point =
                !matches!(pattern.test, Test::Named(..)) && !matches!(loss, Loss::Rank(_));
            if is_beside_the_point && is_supplied(other.element()) {
                continue;
            }
            let rival = Rival {
                template: Rc::clone(other.template()),
                label: other.label(),
                loss,
                mode: other.rule.mode,
            };
            // List each template once, with the alternative of its pattern that came closest.
            match rivals.last_mut().filter(|last| Rc::ptr_eq(&last.template, &rival.template)) {
                Some(last) if rival.loss < last.loss => *last = rival,
                Some(_) => {}
                None => rivals.push(rival),
            }
        }
        rivals
    }

    /// The templates that have run in `contest`: the file of each, and the name or pattern that `nbst show` takes.
    pub(super) fn winners_of(&self, contest: &Contest) -> Vec<(String, String)> {
        let file = |template: &Template<Env>| template.declaration.element.origin().name();
        let has_won =
            |it: &&Alternative| contest.rules.iter().flatten().any(|rule| Rc::ptr_eq(rule, &it.rule));
        let rules = self.rules.iter().filter(has_won).map(|it| (file(it.template()), it.pattern.clone()));
        rules.chain(contest.callee.iter().filter_map(|it| Some((file(it), it.name?.to_string())))).collect()
    }

    /// Describes `contest`. `all` holds every contest at the same node.
    pub(super) fn write(&self, contest: &Contest, all: &[Contest], text: &mut String) {
        let language = contest.language.name();
        if let Some(callee) = &contest.callee {
            let _ = writeln!(text, "  call  {}  {}", location(callee), label(callee));
        }
        for (index, winner) in contest.rules.iter().enumerate() {
            let found =
                self.rules.iter().find(|it| winner.as_ref().is_some_and(|rule| Rc::ptr_eq(rule, &it.rule)));
            let rule = found
                .map_or("built-in".to_owned(), |it| format!("{}  {}", location(it.template()), it.label()));
            let _ = match (index, contest.request) {
                (0, Request::Apply(Some(mode))) if winner.is_none() => {
                    writeln!(text, "  rule  {rule}  (in {language}, mode {mode})")
                }
                (0, _) => writeln!(text, "  rule  {rule}  (in {language})"),
                _ => writeln!(text, "  then  {rule}  (by apply-imports)"),
            };
        }
        // If the rival's mode was also applied to this node, the rival is listed there instead.
        let had_turn = |rival: &Rival| {
            rival.loss == Loss::Mode && all.iter().any(|it| it.request == Request::Apply(rival.mode))
        };
        for rival in
            contest.rivals.iter().filter(|rival| !contest.has_run(&rival.template) && !had_turn(rival))
        {
            let reason = match (&rival.loss, contest.request) {
                (Loss::Rank(words), _) => words.clone(),
                (Loss::Constraint, _) => "constraint: its pattern does not hold here".to_owned(),
                // Each term has a template in every language, and listing them all would bury the rest.
                (Loss::Language, _) if is_supplied(&rival.template.declaration.element) => continue,
                (Loss::Language, _) => format!("language: the current one is {language}"),
                (Loss::Mode, Request::Apply(mode) | Request::Call(mode)) => {
                    format!("mode: templates were applied in {}", mode_in_words(mode))
                }
            };
            let _ = writeln!(text, "    lost  {}  {}  {reason}", location(&rival.template), rival.label);
        }
    }
}

fn location(template: &Template<Env>) -> String {
    template.declaration.element.location()
}

fn outranked(own: Rank, best: Rank, winner: &Template<Env>) -> Loss {
    Loss::Rank(match winner.language {
        Some(language) if own.language != best.language => {
            format!("language: a template for {} comes first, whatever its priority", language.name())
        }
        _ if own.precedence != best.precedence => {
            "import precedence: the winner's file overrides it".to_owned()
        }
        _ if own.names_its_language != best.names_its_language => {
            "language: a template for one language comes before one for `*`".to_owned()
        }
        _ if own.priority != best.priority => format!("priority: {} against {}", own.priority, best.priority),
        _ => format!("order: both have priority {}, and the later wins", own.priority),
    })
}
