//! Starting machines: for a whole result, or for one unfinished node when somebody reads it.

use std::path::PathBuf;
use std::rc::Rc;

use super::machine::{Machine, Output};
use super::stacks::{Bound, Stacks, Task};
use super::state::{Builtins, Env, Frame, Observer, Run, Stage};
use super::variables::circular_tree;
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::host::HostDocument;
use crate::engine::program::{Body, Program};
use crate::engine::settings::Settings;
use crate::engine::tree::{Builder, Demand, Forest, Growth, NodeId, Producer, Sink, Stream, Target};
use crate::engine::xpath::Focus;

/// Owns a stage. The stage's frames refer back to it, so dropping this has to break that cycle.
pub(crate) struct Transformation(Rc<Stage>);

impl Drop for Transformation {
    fn drop(&mut self) {
        drop((self.0.tasks.take(), self.0.spare_frames.take()));
    }
}

impl Transformation {
    pub(crate) fn new(
        program: Rc<Program<Env>>,
        settings: Rc<Settings>,
        source: NodeId,
        host_document: Option<Rc<dyn HostDocument>>,
        observer: Option<Rc<dyn Observer>>,
    ) -> Self {
        let builtins = Builtins::new(&program);
        Transformation(Rc::new(Stage::new(program, settings, builtins, source, host_document, observer)))
    }

    fn start(&self) -> Bound<Env> {
        let frame = Rc::new(Frame::outermost(&self.0, Focus::on(self.0.documents.source)));
        Bound { body: Rc::clone(&self.0.builtins.start), pc: 0, frame }
    }

    /// The root of the result, of which nothing is built yet.
    pub(crate) fn result(&self, forest: &mut Forest) -> NodeId {
        let Bound { body, frame, .. } = self.start();
        lazy_tree(forest, &frame, &body)
    }

    /// Sends the whole result to `sink` without building it, and counts its nodes.
    pub(crate) fn stream(&self, forest: &mut Forest, sink: &mut dyn Sink) -> usize {
        let mut stream = Stream::new(sink);
        run_whole(&self.0, forest, &mut stream, self.start());
        stream.size.nodes
    }

    /// The nodes of all the trees that it has built, temporary ones too.
    pub(crate) fn nodes_built(&self) -> usize {
        self.0.size.get().nodes
    }

    pub(crate) fn take_messages(&self) -> Report {
        self.0.take_messages()
    }

    /// The files that `document()` has named.
    pub(crate) fn documents_read(&self) -> Vec<PathBuf> {
        self.0.documents.files()
    }

    /// The endless recursion that was found, if any. It explains why a result has reached a limit.
    pub(crate) fn cycle(&self) -> Option<&Diagnostic> {
        self.0.open_cycle.get()
    }
}

/// The root of a tree that `body` will fill as it is read.
pub(super) fn lazy_tree(forest: &mut Forest, env: &Env, body: &Rc<Body<Env>>) -> NodeId {
    let root = forest.new_document(Some(Rc::clone(&env.stage) as Rc<dyn Producer>));
    let content = Bound { body: Rc::clone(body), pc: 0, frame: Rc::clone(env) };
    let token = env.stage.keep(forest, Task::Unstarted(content));
    forest.set_token(root, token);
    root
}

pub(super) fn run_whole(stage: &Stage, forest: &mut Forest, output: &mut impl Output, start: Bound<Env>) {
    let mut stacks = stage.stacks(forest, start);
    run(stage, forest, output, &mut stacks, Demand::Everything);
    stage.spare(forest, stacks);
}

/// Runs a machine. Returns false if it was suspended before its end.
#[inline(always)]
fn run(
    stage: &Stage,
    forest: &mut Forest,
    output: &mut impl Output,
    stacks: &mut Stacks<Env>,
    demand: Demand,
) -> bool {
    stage.last_serial.set(stage.last_serial.get() + 1);
    stage
        .runs
        .borrow_mut()
        .push(Run { serial: stage.last_serial.get(), is_whole: demand == Demand::Everything });
    let Stacks { controls, levels, arguments } = stacks;
    let mut machine = Machine { stage, forest, output, levels, arguments, demand, open: 0 };
    let has_ended = stage.deeper(|| machine.run(controls));
    stage.runs.borrow_mut().pop();
    has_ended
}

impl Output for Builder<'_> {
    fn open_node(&self) -> Option<NodeId> {
        Some(self.current())
    }

    #[inline(always)]
    fn leave_unstarted(&mut self, stage: &Stage, forest: &mut Forest, content: Bound<Env>) {
        let token = stage.keep(forest, Task::Unstarted(content));
        self.postpone(forest, Growth::Unstarted, token);
    }
}

impl Producer for Stage {
    fn produce(&self, forest: &mut Forest, node: NodeId, demand: Demand) {
        forest.keep_scratch_if_older(node);
        let token = forest.token(node) as usize;
        let task =
            self.tasks.borrow_mut().table.get_mut(token).map(|task| std::mem::replace(task, Task::Running));
        let mut stacks = match task {
            Some(Task::Unstarted(start)) => self.stacks(forest, start),
            Some(Task::Suspended(stacks)) => stacks,
            _ => return forest.fail(circular_tree(self, forest, node)),
        };
        let mut builder = Builder::new(node, Some(&self.size));
        let has_ended = run(self, forest, &mut builder, &mut stacks, demand);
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

    fn stream(&self, forest: &mut Forest, root: NodeId, sink: &mut dyn Sink) -> bool {
        let token = forest.token(root) as usize;
        let start = match self.tasks.borrow().table.get(token) {
            // An observer would take the stream for the final result. A user's code may read the tree again, and
            // would then send its messages twice.
            Some(Task::Unstarted(Bound { body, pc, frame }))
                if self.observer.is_none() && body.sources.iter().all(|it| it.origin().is_embedded()) =>
            {
                Bound { body: Rc::clone(body), pc: *pc, frame: Rc::clone(frame) }
            }
            _ => return false,
        };
        forest.keep_scratch_if_older(root);
        let unstarted = std::mem::replace(&mut self.tasks.borrow_mut().table[token], Task::Running);
        run_whole(self, forest, &mut Stream::new(sink), start);
        self.tasks.borrow_mut().fill(token, unstarted);
        true
    }
}
