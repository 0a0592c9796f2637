//! One style applied to one tree: the state that all its machines share, and the nodes that they have left unfinished.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use super::builtin::Builtins;
use super::cycles::Run;
use super::frame::Frame;
use super::lookups::Lookups;
use super::machine::{Bound, Machine, Output, Stacks};
use super::messages::Messages;
use super::{Body, Env, Program, Rule, Template};
use crate::diagnostic::Diagnostic;
use crate::limits::with_stack;
use crate::nbst::Settings;
use crate::nbst::syntax::Element;
use crate::tree::{
    Builder, Demand, Forest, Growth, Name, NodeId, Producer, Sink, Size, Stream, Target, Text,
};
use crate::xpath::Focus;

/// Nested evaluations that surely fit on the stack at hand.
const SHALLOW: usize = 8;

/// What a stage keeps beside its nodes counts against the limit on a result's size, at about these bytes each.
pub(crate) mod weight {
    /// An unfinished node, with its frame.
    pub(super) const TASK: usize = 160;
    /// The stacks of a machine that runs or is suspended.
    pub(super) const STACKS: usize = 256;
    /// A computed name that is new, and is kept for good.
    pub(crate) const NAME: usize = 512;
    pub(crate) const MESSAGE: usize = 2048;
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
    /// A free place in the table, with the next free one.
    Vacant(Option<u32>),
}

#[derive(Default)]
struct Tasks {
    table: Vec<Task>,
    vacant: Option<u32>,
}

impl Tasks {
    #[inline]
    fn take(&mut self, token: u32) -> Option<Task> {
        let place = self.table.get_mut(token as usize)?;
        Some(std::mem::replace(place, Task::Vacant(self.vacant.replace(token))))
    }
}

pub(crate) struct Stage {
    pub(crate) program: Rc<Program>,
    pub(crate) settings: Rc<Settings>,
    /// `$document-language` and `$language-mode`.
    pub(crate) predefined: [Text; 2],
    pub(super) source: NodeId,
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
    pub(crate) fn new(program: Rc<Program>, settings: Rc<Settings>, source: NodeId) -> Self {
        Transformation(Rc::new(Stage {
            builtins: Builtins::new(&program),
            lookups: Lookups::new(&program),
            predefined: [settings.language.name(), settings.mode.name()].map(Text::from),
            program,
            settings,
            source,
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
        self.size.set(self.size.get().grown(forest, 0, bytes));
    }

    /// Gives the token under which `task` is kept.
    #[inline]
    fn keep(&self, forest: &mut Forest, task: Task) -> u32 {
        let tasks = &mut *self.tasks.borrow_mut();
        let Some(token) = tasks.vacant else {
            self.charge(forest, weight::TASK);
            tasks.table.push(task);
            return tasks.table.len() as u32 - 1;
        };
        if let Task::Vacant(next) = std::mem::replace(&mut tasks.table[token as usize], task) {
            tasks.vacant = next;
        }
        token
    }

    #[inline]
    fn stacks(&self, forest: &mut Forest) -> Box<Stacks> {
        self.spare_stacks.borrow_mut().pop().unwrap_or_else(|| {
            self.charge(forest, weight::STACKS);
            Box::default()
        })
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
        let stacks = self.stacks(forest);
        self.run(forest, output, stacks, Some(start), Demand::Everything);
    }

    /// Gives the stacks back if the machine was suspended.
    #[inline]
    fn run(
        &self,
        forest: &mut Forest,
        output: &mut impl Output,
        mut stacks: Box<Stacks>,
        start: Option<Bound>,
        demand: Demand,
    ) -> Option<Box<Stacks>> {
        self.last_serial.set(self.last_serial.get() + 1);
        self.runs
            .borrow_mut()
            .push(Run { serial: self.last_serial.get(), is_whole: demand == Demand::Everything });
        let has_ended = self.deeper(|| {
            let Stacks { controls, levels, arguments } = &mut *stacks;
            Machine { stage: self, forest, output, levels, arguments, demand, open: 0 }.run(controls, start)
        });
        self.runs.borrow_mut().pop();
        if !has_ended {
            return Some(stacks);
        }
        // After a fault they are not empty, and so not fit to be used again.
        if stacks.controls.is_empty() && !forest.has_failed() {
            self.spare_stacks.borrow_mut().push(stacks);
        }
        None
    }
}

impl Output for Builder<'_> {
    #[inline]
    fn leave_unstarted(&mut self, forest: &mut Forest, content: Bound) {
        let stage = Rc::clone(&content.frame.stage);
        let token = stage.keep(forest, Task::Unstarted(content));
        self.postpone(forest, Growth::Unstarted, token);
    }
}

impl Producer for Stage {
    fn produce(&self, forest: &mut Forest, node: NodeId, demand: Demand) {
        let task = self.tasks.borrow_mut().take(forest.token(node));
        let (stacks, start) = match task {
            Some(Task::Unstarted(start)) => (self.stacks(forest), Some(start)),
            Some(Task::Suspended(stacks)) => (stacks, None),
            _ => return forest.fail(self.lookups.circular_tree(forest, &self.program, node)),
        };
        // A reader that comes back to the node meanwhile finds no task.
        forest.set_token(node, u32::MAX);
        let mut builder = Builder::new(node, Some(&self.size));
        match self.run(forest, &mut builder, stacks, start, demand) {
            Some(stacks) => {
                forest.set_growth(node, Growth::Open);
                let token = self.keep(forest, Task::Suspended(stacks));
                forest.set_token(node, token);
            }
            None => builder.end_element(forest),
        }
    }
}
