//! The state of a run. A [`Stage`] is one style at work on one tree, and a [`Frame`] is one call of a template or
//! one turn of a `for-each`. Each refers to the other, so the types that they hold are all defined here.
//!
//! Each slot of a frame is written once, so all the unfinished nodes that were made in a frame can share it.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use ahash::AHashMap;

use super::documents::Documents;
use super::slot::Slot;
use super::stacks::{Bound, Control, Stacks, Task, Tasks};
use crate::diagnostic::{Diagnostic, Report, Seen};
use crate::engine::host::HostDocument;
use crate::engine::program::{Body, Program, Rule, Template};
use crate::engine::settings::Settings;
use crate::engine::syntax::Element;
use crate::engine::tree::{Forest, Name, NodeId, Size, Text};
use crate::engine::xpath::{Focus, NodeSet, inherited_attribute};
use crate::lang::{Collator, Language};
use crate::limits::with_stack;

/// The environment of every expression in a style.
pub(crate) type Env = Rc<Frame>;

/// The current template rule, for `apply-imports` and the built-in rules.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct CurrentRule {
    pub(super) mode: Option<Name>,
    /// The range of precedences that its module imports. It is `None` in a `for-each` and in a built-in rule.
    pub(super) imports: Option<(u32, u32)>,
}

impl CurrentRule {
    /// `rule` was chosen in `mode`. `None` is a built-in rule.
    #[inline]
    pub(super) fn of(mode: Option<Name>, rule: Option<&Rc<Rule<Env>>>) -> Self {
        let declaration = rule.map(|rule| &rule.template.declaration);
        CurrentRule { mode, imports: declaration.map(|own| (own.lowest_import, own.precedence)) }
    }
}

pub(crate) struct Frame {
    pub(crate) stage: Rc<Stage>,
    pub(crate) focus: Focus,
    pub(crate) language: Language,
    pub(super) rule: CurrentRule,
    pub(super) template: Option<Rc<Template<Env>>>,
    /// For a turn of a loop, the frame around the loop.
    pub(super) outer: Option<Env>,
    pub(super) slots: Vec<Slot>,
    pub(super) lineage: Lineage,
}

#[cold]
fn new_frame(parent: &Frame) -> Env {
    Rc::new(Frame::outermost(&parent.stage, parent.focus))
}

/// A frame that is being set up.
#[inline]
pub(super) fn own(env: &mut Env) -> &mut Frame {
    Rc::get_mut(env).expect("a frame is shared only after it is set up")
}

impl Frame {
    pub(super) fn outermost(stage: &Rc<Stage>, focus: Focus) -> Self {
        Frame {
            stage: Rc::clone(stage),
            focus,
            language: stage.settings.language,
            rule: CurrentRule::default(),
            template: None,
            outer: None,
            slots: Vec::new(),
            lineage: Lineage::default(),
        }
    }

    /// Makes this the frame of a call of `template`, and gives its code.
    #[inline(always)]
    pub(super) fn take_on(&mut self, template: &Rc<Template<Env>>) -> Rc<Body<Env>> {
        let procedure = &*template.procedure;
        if procedure.slots > 0 {
            self.slots.resize_with(procedure.slots, Slot::default);
        }
        self.template = Some(Rc::clone(template));
        Rc::clone(&procedure.body)
    }

    /// Whether all the variables that code in this frame can see have their values.
    pub(super) fn is_settled(&self) -> bool {
        std::iter::successors(Some(self), |frame| frame.outer.as_deref())
            .all(|frame| frame.slots.iter().all(|slot| slot.value.get().is_some()))
    }

    /// The template whose code is running.
    pub(crate) fn owner(&self) -> Option<&Rc<Template<Env>>> {
        std::iter::successors(Some(self), |frame| frame.outer.as_deref())
            .find_map(|frame| frame.template.as_ref())
    }
}

/// A frame's place on the path of calls from the start of the style, unfinished nodes included.
#[derive(Default)]
pub(super) struct Lineage {
    pub(super) calls: u32,
    /// Of those calls, the ones whose callers wait for them, and the ones that took their callers' places.
    pub(super) waiting: u32,
    pub(super) replaced: u32,
    /// The run of the machine in which the call was made.
    pub(super) run: u64,
    pub(super) anchor: Option<Env>,
    /// Once a call is known to repeat an earlier one: the templates called since the anchor (see `cycles`).
    pub(super) lap: Option<Rc<[Rc<Template<Env>>]>>,
    /// Whether deeper calls are compared with this one.
    pub(super) is_anchor: bool,
}

impl Lineage {
    #[inline]
    pub(super) fn inherit(&mut self, parent: &Lineage) {
        (self.calls, self.waiting, self.replaced) = (parent.calls, parent.waiting, parent.replaced);
        self.is_anchor = false;
    }

    /// Drops the references to other frames.
    #[inline]
    pub(super) fn release(&mut self) -> Option<Env> {
        self.lap = None;
        self.anchor.take()
    }
}

/// One run of a machine, from being resumed to being suspended.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) serial: u64,
    /// Whether it goes on to the end without suspending.
    pub(super) is_whole: bool,
}

/// The code of the built-in rules, which `builtin` writes.
pub(super) struct Builtins {
    /// Applies templates to the context node: how a style starts.
    pub(super) start: Rc<Body<Env>>,
    /// Copies the context node, leaving its content until that is read.
    pub(super) copy: Rc<Body<Env>>,
    /// Copies the nodes in the frame's first slot.
    pub(super) copy_argument: Rc<Body<Env>>,
    pub(super) children: Rc<Body<Env>>,
    /// The rule for a root that stops after the document element. It exists if no rule could match what follows that.
    pub(super) leading_children: Option<Rc<Body<Env>>>,
    /// nbst's rules for `nonemptyinformation` and for `group`.
    pub(super) alternatives: Option<[(Name, Rc<Body<Env>>); 2]>,
    pub(super) language_attributes: [Name; 2],
}

#[derive(Default)]
pub(super) struct Messages {
    report: Report,
    /// The text and key of each warning so far. A style may format one node several times, but should warn once.
    pub(super) warned: Seen,
    /// The weight in bytes of the messages that have not yet been counted towards the limit on calls.
    pub(super) uncharged: usize,
}

/// The bytes that each message weighs in addition to its text.
const MESSAGE_WEIGHT: usize = 2048;

/// How many evaluations may nest before the size of the native stack has to be checked.
const SHALLOW: usize = 8;

/// What a stage keeps beside its nodes counts against the limit on a result's size, at about these bytes each.
pub(crate) mod weight {
    /// An unfinished node, with its frame.
    pub(super) const TASK: usize = 160;
    /// The stacks of a machine that runs or is suspended.
    pub(super) const STACKS: usize = 512;
    /// A computed name that is new, and is kept until the run ends.
    pub(crate) const NAME: usize = 512;
    /// A key's index of one tree, without its entries.
    pub(crate) const INDEX: usize = 1024;
}

/// The template that a call went to.
#[derive(Clone, Copy)]
pub(crate) enum Choice<'a> {
    Named(&'a Rc<Template<Env>>),
    /// The rule that was chosen for a node. `None` is a built-in rule.
    Rule {
        mode: Option<Name>,
        rule: Option<&'a Rc<Rule<Env>>>,
    },
}

/// Watches a run, for the tools of style developers.
pub(crate) trait Observer {
    /// A template is about to run in `frame`.
    fn chose(&self, _forest: &mut Forest, _frame: &Env, _choice: Choice<'_>) {}

    /// A template or a branch was entered, in a style that was compiled with probes.
    fn reached(&self, _element: &Rc<Element>) {}

    /// What goes to the result's sink next comes from the code that runs in `frame`.
    fn writes(&self, _forest: &mut Forest, _frame: &Env) {}
}

/// The nodes that have each value of a key.
pub(super) type KeyIndex = AHashMap<Text, NodeSet>;

pub(crate) struct Stage {
    pub(crate) program: Rc<Program<Env>>,
    pub(crate) settings: Rc<Settings>,
    /// The values of `$document-language` and `$language-mode`.
    pub(crate) document_language: Text,
    pub(crate) language_mode: Text,
    pub(crate) documents: Documents,
    /// The pipeline's input, unless it is XML. Warnings find their places in it.
    pub(super) host_document: Option<Rc<dyn HostDocument>>,
    pub(super) observer: Option<Rc<dyn Observer>>,
    /// Whether code may run on the path in `direct`.
    pub(super) has_fast_path: bool,
    pub(super) builtins: Builtins,
    pub(super) messages: RefCell<Messages>,

    pub(super) globals: Box<[Slot]>,
    /// The globals being computed, outermost first.
    pub(super) globals_in_progress: RefCell<Vec<usize>>,
    /// The indexes of keys, by the key's name and the tree's root. The value is `None` while an index is being built.
    pub(super) key_indexes: RefCell<AHashMap<(Name, NodeId), Option<KeyIndex>>>,
    /// The names of languages that have been looked up.
    languages: RefCell<AHashMap<Box<str>, Option<Language>>>,
    collators: RefCell<AHashMap<Language, Rc<Collator>>>,

    pub(super) tasks: RefCell<Tasks<Env>>,
    pub(super) spare_frames: RefCell<Vec<Env>>,
    #[expect(clippy::vec_box, reason = "the boxes move in and out of tasks")]
    spare_stacks: RefCell<Vec<Box<Stacks<Env>>>>,
    /// The runs of machines that wait for one another, outermost first.
    pub(super) runs: RefCell<Vec<Run>>,
    pub(super) last_serial: Cell<u64>,
    /// How many evaluations are nested on the native stack.
    nesting: Cell<usize>,
    /// The size of all the trees that the stage has built.
    pub(super) size: Cell<Size>,
    /// An endless recursion whose result has so far been read only in part, which is no error.
    pub(super) open_cycle: OnceCell<Diagnostic>,
}

impl Stage {
    pub(super) fn new(
        program: Rc<Program<Env>>,
        settings: Rc<Settings>,
        builtins: Builtins,
        source: NodeId,
        host_document: Option<Rc<dyn HostDocument>>,
        observer: Option<Rc<dyn Observer>>,
    ) -> Self {
        Stage {
            document_language: settings.language.name().into(),
            language_mode: settings.mode.name().into(),
            documents: Documents::new(source, program.stripper.clone()),
            globals: program.globals.iter().map(|_| Slot::default()).collect(),
            has_fast_path: observer.is_none() && settings.has_fast_path,
            program,
            settings,
            host_document,
            observer,
            builtins,
            messages: RefCell::default(),
            globals_in_progress: RefCell::default(),
            key_indexes: RefCell::default(),
            languages: RefCell::default(),
            collators: RefCell::default(),
            tasks: RefCell::default(),
            spare_frames: RefCell::default(),
            spare_stacks: RefCell::default(),
            runs: RefCell::default(),
            last_serial: Cell::new(0),
            nesting: Cell::new(0),
            size: Cell::default(),
            open_cycle: OnceCell::new(),
        }
    }

    /// A frame below `parent` that inherits its language and its place among the calls. `set_up` does the rest.
    #[inline(always)]
    pub(super) fn frame(&self, parent: &Frame, focus: Focus, set_up: impl FnOnce(&mut Frame)) -> Env {
        let spare = self.spare_frames.borrow_mut().pop();
        let mut env = spare.unwrap_or_else(|| new_frame(parent));
        let frame = own(&mut env);
        (frame.focus, frame.language, frame.rule) = (focus, parent.language, parent.rule);
        frame.lineage.inherit(&parent.lineage);
        set_up(frame);
        env
    }

    /// A frame for an expression or a loop body that sees the variables of `outer`.
    #[inline]
    pub(super) fn inner_frame(&self, outer: &Env, focus: Focus, language: Language, slots: usize) -> Env {
        self.frame(outer, focus, |frame| {
            frame.outer = Some(Rc::clone(outer));
            frame.language = language;
            frame.rule.imports = None;
            frame.slots.resize_with(slots, Slot::default);
        })
    }

    /// Keeps a frame for the next call, unless an unfinished node still needs it.
    #[inline]
    pub(super) fn recycle(&self, mut env: Env) {
        let Some(frame) = Rc::get_mut(&mut env) else { return };
        if !frame.slots.is_empty() {
            frame.slots.clear();
        }
        frame.template = None;
        let (outer, anchor) = (frame.outer.take(), frame.lineage.release());
        self.spare_frames.borrow_mut().push(env);
        if outer.is_some() || anchor.is_some() {
            self.recycle_both(outer, anchor);
        }
    }

    #[inline(never)]
    fn recycle_both(&self, outer: Option<Env>, anchor: Option<Env>) {
        outer.into_iter().chain(anchor).for_each(|env| self.recycle(env));
    }

    /// Counts `bytes` towards the limit on the size of a result.
    pub(crate) fn charge(&self, forest: &mut Forest, bytes: usize) {
        self.size.set(forest.within_limit(self.size.get().plus(0, bytes)));
    }

    /// Stores `task`, and returns the token by which it is found again.
    #[inline(always)]
    pub(super) fn keep(&self, forest: &mut Forest, task: Task<Env>) -> u32 {
        let tasks = &mut *self.tasks.borrow_mut();
        let token = tasks.vacant;
        if token == tasks.table.len() {
            self.add_place(forest, tasks);
        }
        if let Task::Vacant(next) = tasks.table[token] {
            tasks.vacant = next;
        }
        tasks.fill(token, task);
        token as u32
    }

    #[cold]
    fn add_place(&self, forest: &mut Forest, tasks: &mut Tasks<Env>) {
        self.charge(forest, weight::TASK);
        tasks.table.push(Task::Vacant(tasks.table.len() + 1));
    }

    /// Stacks for a machine that begins at `start`.
    #[inline(always)]
    pub(super) fn stacks(&self, forest: &mut Forest, start: Bound<Env>) -> Box<Stacks<Env>> {
        let mut stacks = self.spare_stacks.borrow_mut().pop().unwrap_or_else(|| {
            self.charge(forest, weight::STACKS);
            Box::default()
        });
        stacks.controls.push(Control::Resume(start));
        stacks
    }

    #[inline(always)]
    pub(super) fn spare(&self, forest: &Forest, stacks: Box<Stacks<Env>>) {
        // A fault leaves things on the stacks, so they are reused only after a clean run.
        if stacks.controls.is_empty() && !forest.has_failed() {
            self.spare_stacks.borrow_mut().push(stacks);
        }
    }

    /// Runs `work`, which may come back here any number of times before it returns.
    #[inline]
    pub(super) fn deeper<T>(&self, work: impl FnOnce() -> T) -> T {
        let nesting = self.nesting.get();
        self.nesting.set(nesting + 1);
        let result = if nesting < SHALLOW { work() } else { with_stack(work) };
        self.nesting.set(nesting);
        result
    }

    pub(super) fn say(&self, message: Diagnostic) {
        let messages = &mut *self.messages.borrow_mut();
        messages.uncharged += MESSAGE_WEIGHT + message.message().len();
        messages.report.push(message);
    }

    /// Sends a message, unless the same one has been sent before.
    pub(crate) fn say_once(&self, message: Diagnostic) {
        if self.messages.borrow_mut().warned.is_new(message.message()) {
            self.say(message);
        }
    }

    pub(crate) fn take_messages(&self) -> Report {
        std::mem::take(&mut self.messages.borrow_mut().report)
    }

    /// A node's `language` or `xml:lang`, or that of its nearest ancestor.
    pub(super) fn language_of(&self, forest: &mut Forest, node: NodeId) -> Option<Language> {
        let name = self
            .builtins
            .language_attributes
            .iter()
            .find_map(|&name| inherited_attribute(forest, node, name))?;
        self.language_named(&name)
    }

    pub(crate) fn language_named(&self, name: &str) -> Option<Language> {
        // If this is the document's language, keep the document's variant of it, which may sort differently.
        if name == &*self.document_language {
            return Some(self.settings.language);
        }
        if let Some(&known) = self.languages.borrow().get(name) {
            return known;
        }
        let language = Language::find_for_entry(name.trim());
        self.languages.borrow_mut().insert(name.into(), language);
        language
    }

    pub(super) fn collator(&self, language: Language) -> Rc<Collator> {
        Rc::clone(
            self.collators.borrow_mut().entry(language).or_insert_with(|| Rc::new(Collator::new(language))),
        )
    }
}
