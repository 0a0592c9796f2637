//! `nbst explain`: which template handled each node of an entry, and why its rivals did not.
//!
//! An observer records each choice of a template while the style runs, and `verdict` finds why the others lost.
//! `listing` prints the compiled style for `--code`.

mod listing;
mod verdict;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Console;
use super::workspace::{Workspace, citations};
use crate::backend::LoadedStyle;
use crate::backend::Section;
use crate::backend::csl;
use crate::diagnostic::{Code, Diagnostic, Report, printable};
use crate::engine::Detail;
use crate::engine::LanguageMode;
use crate::engine::program::Program;
use crate::engine::tree::{Forest, NodeId, NodeKind};
use crate::engine::vm::{Choice, Env, Observer};
use crate::lang::Language;
use crate::limits::Limits;
use crate::render::Format;
use crate::source::InputCache;
use verdict::{Contest, Referee};

/// How many nodes are explained at most, in case a style builds trees without end.
const MOST_NODES: usize = 10_000;

/// Prints the rule table and the bytecode: all of it, or what is in force in `language`.
pub(crate) fn explain_code(
    style: &Path,
    language: Option<Language>,
    limits: Limits,
    console: &mut Console,
) -> Result<(), Diagnostic> {
    let mut shared = InputCache::new(false);
    let (_, program) = load(&mut Workspace::new(&mut shared, Path::new(""), limits), style, console)?;
    console.print(&printable(&listing::listing(&program, language)));
    Ok(())
}

/// What `explain` is asked about an entry.
pub(crate) struct Question<'a> {
    pub(crate) style: &'a Path,
    pub(crate) databases: &'a [PathBuf],
    pub(crate) key: &'a str,
    pub(crate) language: Option<Language>,
    pub(crate) mode: LanguageMode,
    /// Whether the bundled templates are explained too, and not only listed.
    pub(crate) shows_all: bool,
}

pub(crate) fn explain_entry(
    question: &Question,
    limits: Limits,
    console: &mut Console,
) -> Result<(), Diagnostic> {
    let Question { style, databases, key, language, mode, shows_all } = *question;
    let (mut shared, mut report) = (InputCache::new(false), Report::default());
    let mut workspace = Workspace::new(&mut shared, Path::new(""), limits);
    let (style, program) = load(&mut workspace, style, console)?;
    let asked = if let LoadedStyle::Nbst(sheet) = &style { csl::default_language(sheet) } else { None };
    let language = language.or(asked).unwrap_or(Language::ENGLISH);
    let recorder = Rc::new(Recorder { referee: Referee::new(&program), nodes: RefCell::default() });
    let keys = [key.to_owned()];
    let (databases, keys) = (workspace.databases(databases, &mut report)?, citations(&keys));
    let backend = style.backend(language).observed(recorder.clone(), mode, Format::Text);
    let result = backend.run(&Section::new(&databases, &keys, limits), &mut report);
    if let Some(missing) = report.messages().find(|it| it.is(Code::BibMissingEntry) && it.key() == Some(key))
    {
        let fault = Diagnostic::fatal(Code::BibMissingEntry, missing.message()).with_key(key);
        return Err(missing.hint().into_iter().fold(fault, Diagnostic::with_hint));
    }
    // Print even after a fault, since the steps that led to it are what the author needs.
    let is_bundled = matches!(&style, LoadedStyle::Nbst(sheet) if sheet.root.origin().is_embedded());
    console.print(&printable(&recorder.account(shows_all || is_bundled)));
    console.say_all(&report);
    let text = String::from_utf8_lossy(&result?.text).trim_end().to_owned();
    console.print(&printable(&format!("\nResult:\n{text}\n")));
    Ok(())
}

fn load(
    workspace: &mut Workspace,
    name: &Path,
    console: &mut Console,
) -> Result<(LoadedStyle, Rc<Program<Env>>), Diagnostic> {
    let mut report = Report::default();
    let style = workspace.style(name, Detail::Whole, &mut report);
    console.say_all(&report);
    let style = style?;
    let LoadedStyle::Nbst(sheet) = &style else {
        return Err(Diagnostic::fatal(
            Code::Usage,
            "`explain` takes an nbst style: a .bst style has no rules",
        ));
    };
    let program = Rc::clone(&sheet.program);
    Ok((style, program))
}

/// What happened at one node.
struct Visit {
    path: String,
    contests: Vec<Contest>,
}

struct Recorder {
    referee: Referee,
    /// The visited nodes by their [`address`], which puts them in document order with the database first.
    nodes: RefCell<BTreeMap<Vec<usize>, Visit>>,
}

impl Observer for Recorder {
    fn chose(&self, forest: &mut Forest, frame: &Env, choice: Choice<'_>) {
        let node = frame.focus.node;
        if self.nodes.borrow().len() >= MOST_NODES {
            return;
        }
        let address = address(forest, node);
        let is_known =
            |visit: &mut Visit| visit.contests.iter_mut().any(|it| it.absorb(frame.language, choice));
        if self.nodes.borrow_mut().get_mut(&address).is_some_and(is_known) {
            return;
        }
        // Testing a rival's constraint may run more of the style and re-enter this observer, so nothing is borrowed
        // yet.
        let contest = self.referee.judge(forest, frame, choice);
        let mut nodes = self.nodes.borrow_mut();
        let is_source = nodes.first_key_value().is_none_or(|(first, _)| first[0] == address[0]);
        let path = forest.path_to(node) + if is_source { "" } else { " (in another tree)" };
        nodes.entry(address).or_insert(Visit { path, contests: Vec::new() }).contests.push(contest);
    }
}

/// The number of a node's tree, and then its place among its siblings at each depth. Attributes come first.
fn address(forest: &Forest, node: NodeId) -> Vec<usize> {
    let place = |step: NodeId| match forest.kind(step) {
        NodeKind::Root => [step.index(), 0],
        _ => [usize::from(!forest.is_attached(step)), step.index()],
    };
    let steps: Vec<[usize; 2]> = forest.ancestors_or_self(node).map(place).collect();
    steps.into_iter().rev().flatten().collect()
}

impl Recorder {
    fn account(&self, shows_all: bool) -> String {
        let (mut text, nodes) = (String::new(), self.nodes.borrow());
        let mut folded: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for Visit { path, contests } in nodes.values() {
            let (shown, others): (Vec<_>, Vec<_>) =
                contests.iter().partition(|it| shows_all || it.concerns_author());
            if !shown.is_empty() {
                let _ = writeln!(text, "{path}");
            }
            shown.into_iter().for_each(|contest| self.referee.write(contest, contests, &mut text));
            for (file, template) in others.into_iter().flat_map(|contest| self.referee.winners_of(contest)) {
                folded.entry(file).or_default().insert(template);
            }
        }
        if !folded.is_empty() {
            text +=
                "\nThese bundled templates did the rest. --all explains them, and `nbst show` prints one:\n";
        }
        for (file, templates) in folded {
            let _ = writeln!(text, "  {file}  {}", Vec::from_iter(templates).join(", "));
        }
        if nodes.len() >= MOST_NODES {
            let _ = writeln!(text, "Only the first {MOST_NODES} nodes are shown.");
        }
        text
    }
}
