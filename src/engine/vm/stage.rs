//! One style applied to one tree: the state that all its machines share, and the nodes that they have left unfinished.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use super::builtin::Builtins;
use super::cycles::Run;
use super::frame::Frame;
use super::lookups::Lookups;
use super::machine::{Bound, Control, Machine, Output, Stacks};
use super::messages::Messages;
use super::{Body, Env, Program, Rule, Template};
use crate::diagnostic::Diagnostic;
use crate::engine::Settings;
use crate::engine::host::HostDocument;
use crate::engine::syntax::Element;
use crate::engine::tree::{
    Builder, Demand, Forest, Growth, Name, NodeId, Producer, Sink, Size, Stream, Target, Text,
};
use crate::engine::xpath::Focus;
use crate::limits::with_stack;

/// Nested evaluations that surely fit on the stack at hand.
const SHALLOW: usize = 8;

/// What a stage keeps beside its nodes counts against the limit on a result's size, at about these bytes each.
pub(crate) mod weight {
    /// An unfinished node, with its frame.
    pub(super) const TASK: usize = 160;
    /// The stacks of a machine that runs or is suspended.
    pub(super) const STACKS: usize = 512;
    /// A computed name that is new, and is kept until the run ends.
    pub(crate) const NAME: usize = 512;
    /// A key's index of one tree, but for its entries.
    pub(crate) const INDEX: usize = 1024;
}

/// The template that a call went to.
#[derive(Clone, Copy)]
pub(crate) enum Choice<'a> {
    Named(&'a Rc<Template>),
    /// No rule means a built-in one.
    Rule {
        mode: Option<Name>,
        rule: Option<&'a Rc<Rule>>,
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

/// What is left to do for an unfinished node.
enum Task {
    Unstarted(Bound),
    Suspended(Box<Stacks>),
    /// A reader that finds this is inside the making of the very node that it reads.
    Running,
    /// A free place in the table, with the next free one.
    Vacant(usize),
}

#[derive(Default)]
struct Tasks {
    table: Vec<Task>,
    /// The first free place, which may be the one past the end.
    vacant: usize,
}

impl Tasks {
    /// The place is vacant or running, and so holds nothing to drop.
    #[inline(always)]
    fn fill(&mut self, token: usize, task: Task) {
        std::mem::forget(std::mem::replace(&mut self.table[token], task));
    }
}

pub(crate) struct Stage {
    pub(crate) program: Rc<Program>,
    pub(crate) settings: Rc<Settings>,
    /// `$document-language` and `$language-mode`.
    pub(crate) predefined: [Text; 2],
    pub(super) source: NodeId,
    /// The pipeline's input, unless it is XML. Warnings find their places in it.
    pub(super) host_document: Option<Rc<dyn HostDocument>>,
    pub(super) observer: Option<Rc<dyn Observer>>,
    pub(super) builtins: Builtins,
    pub(super) lookups: Lookups,
    pub(super) messages: RefCell<Messages>,
    pub(super) spare_frames: RefCell<Vec<Env>>,
    #[expect(clippy::vec_box, reason = "the boxes move in and out of tasks")]
    spare_stacks: RefCell<Vec<Box<Stacks>>>,
    tasks: RefCell<Tasks>,
    /// The runs that wait for one another, outermost first.
    pub(super) runs: RefCell<Vec<Run>>,
    last_serial: Cell<u64>,
    nesting: Cell<usize>,
    /// Of all the trees that it has built.
    size: Cell<Size>,
    /// A cycle that has so far been read only in part.
    pub(super) open_cycle: OnceCell<Diagnostic>,
}

/// Owns a stage. Its frames point back to it, so they must be let go of by hand.
pub(crate) struct Transformation(Rc<Stage>);

impl Deref for Transformation {
    type Target = Stage;

    fn deref(&self) -> &Stage {
        &self.0
    }
}

impl Drop for Transformation {
    fn drop(&mut self) {
        drop((self.tasks.take(), self.spare_frames.take()));
    }
}

impl Transformation {
    pub(crate) fn new(
        program: Rc<Program>,
        settings: Rc<Settings>,
        source: NodeId,
        host_document: Option<Rc<dyn HostDocument>>,
        observer: Option<Rc<dyn Observer>>,
    ) -> Self {
        Transformation(Rc::new(Stage {
            builtins: Builtins::new(&program),
            lookups: Lookups::new(&program),
            predefined: [settings.language.name(), settings.mode.name()].map(Text::from),
            program,
            settings,
            source,
            host_document,
            observer,
            messages: RefCell::default(),
            spare_frames: RefCell::default(),
            spare_stacks: RefCell::default(),
            tasks: RefCell::default(),
            runs: RefCell::default(),
            last_serial: Cell::new(0),
            nesting: Cell::new(0),
            size: Cell::default(),
            open_cycle: OnceCell::new(),
        }))
    }

    fn start(&self) -> Bound {
        let frame = Rc::new(Frame::outermost(&self.0, Focus::on(self.source)));
        Bound { body: Rc::clone(&self.builtins.start), pc: 0, frame }
    }

    /// The root of the result, of which nothing is built yet.
    pub(crate) fn result(&self, forest: &mut Forest) -> NodeId {
        let Bound { body, frame, .. } = self.start();
        Stage::tree(forest, &frame, &body)
    }

    /// Sends the whole result to `sink` without building it, and counts its nodes.
    pub(crate) fn stream(&self, forest: &mut Forest, sink: &mut dyn Sink) -> usize {
        let mut stream = Stream::new(sink);
        self.run_whole(forest, &mut stream, self.start());
        stream.size.nodes
    }

    /// The nodes of all the trees that it has built, temporary ones too.
    pub(crate) fn nodes_built(&self) -> usize {
        self.size.get().nodes
    }

    /// The cycle behind a result that was too much for a limit.
    pub(crate) fn cycle(&self) -> Option<&Diagnostic> {
        self.open_cycle.get()
    }
}

impl Stage {
    /// The root of a tree that `body` will fill as it is read.
    pub(crate) fn tree(forest: &mut Forest, env: &Env, body: &Rc<Body>) -> NodeId {
        let root = forest.new_document(Some(Rc::clone(&env.stage) as Rc<dyn Producer>));
        let content = Bound { body: Rc::clone(body), pc: 0, frame: Rc::clone(env) };
        let token = env.stage.keep(forest, Task::Unstarted(content));
        forest.set_token(root, token);
        root
    }

    pub(crate) fn charge(&self, forest: &mut Forest, bytes: usize) {
        self.size.set(forest.within_limit(self.size.get().plus(0, bytes)));
    }

    /// Gives the token under which `task` is kept.
    #[inline(always)]
    fn keep(&self, forest: &mut Forest, task: Task) -> u32 {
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
    fn add_place(&self, forest: &mut Forest, tasks: &mut Tasks) {
        self.charge(forest, weight::TASK);
        tasks.table.push(Task::Vacant(tasks.table.len() + 1));
    }

    /// Stacks for a machine that begins at `start`.
    #[inline(always)]
    fn stacks(&self, forest: &mut Forest, start: Bound) -> Box<Stacks> {
        let mut stacks = self.spare_stacks.borrow_mut().pop().unwrap_or_else(|| {
            self.charge(forest, weight::STACKS);
            Box::default()
        });
        stacks.controls.push(Control::Resume(start));
        stacks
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

    pub(super) fn run_whole(&self, forest: &mut Forest, output: &mut impl Output, start: Bound) {
        let mut stacks = self.stacks(forest, start);
        self.run(forest, output, &mut stacks, Demand::Everything);
        self.spare(forest, stacks);
    }

    /// False if the machine was suspended.
    #[inline(always)]
    fn run(
        &self,
        forest: &mut Forest,
        output: &mut impl Output,
        stacks: &mut Stacks,
        demand: Demand,
    ) -> bool {
        self.last_serial.set(self.last_serial.get() + 1);
        self.runs
            .borrow_mut()
            .push(Run { serial: self.last_serial.get(), is_whole: demand == Demand::Everything });
        let Stacks { controls, levels, arguments } = stacks;
        let mut machine = Machine { stage: self, forest, output, levels, arguments, demand, open: 0 };
        let has_ended = self.deeper(|| machine.run(controls));
        self.runs.borrow_mut().pop();
        has_ended
    }

    #[inline(always)]
    fn spare(&self, forest: &Forest, stacks: Box<Stacks>) {
        // After a fault they are not empty, and so not fit to be used again.
        if stacks.controls.is_empty() && !forest.has_failed() {
            self.spare_stacks.borrow_mut().push(stacks);
        }
    }
}

impl Output for Builder<'_> {
    #[inline(always)]
    fn leave_unstarted(&mut self, stage: &Stage, forest: &mut Forest, content: Bound) {
        let token = stage.keep(forest, Task::Unstarted(content));
        self.postpone(forest, Growth::Unstarted, token);
    }
}

impl Producer for Stage {
    fn produce(&self, forest: &mut Forest, node: NodeId, demand: Demand) {
        let token = forest.token(node) as usize;
        let task =
            self.tasks.borrow_mut().table.get_mut(token).map(|task| std::mem::replace(task, Task::Running));
        let mut stacks = match task {
            Some(Task::Unstarted(start)) => self.stacks(forest, start),
            Some(Task::Suspended(stacks)) => stacks,
            _ => return forest.fail(self.lookups.circular_tree(forest, &self.program, node)),
        };
        let mut builder = Builder::new(node, Some(&self.size));
        let has_ended = self.run(forest, &mut builder, &mut stacks, demand);
        let tasks = &mut *self.tasks.borrow_mut();
        if has_ended {
            builder.end_element(forest);
            self.spare(forest, stacks);
            tasks.fill(token, Task::Vacant(tasks.vacant));
            tasks.vacant = token;
        } else {
            forest.set_growth(node, Growth::Open);
            tasks.fill(token, Task::Suspended(stacks));
        }
    }
}
