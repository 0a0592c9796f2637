//! Styles chained over one input. Nothing runs until the result is read, and then only what that takes.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use super::host::{Host, HostDocument};
use super::input::{Transduced, Upstream};
use super::vm::{Observer, Transformation};
use super::{Detail, Input, Origin, Settings, Stylesheet};
use crate::diagnostic::{Code, Diagnostic, Level, Report};
use crate::engine::sxt::{Run, Transducer};
use crate::engine::tree::{Discard, Forest, NodeId, Replay, Sink, Stream, Stripper};
use crate::engine::xml::XmlReader;
use crate::limits::Limits;
use crate::source::Source;

#[derive(Clone)]
pub(crate) enum Step {
    Templates(Box<Stylesheet>),
    Streaming(Rc<Transducer>),
}

impl Step {
    /// Loads a style, or a transducer if the file's name ends in `.sxt`. Errors go to `report`, and give `None`.
    pub(crate) fn load(origin: Origin, host: &dyn Host, limits: Limits, report: &mut Report) -> Option<Step> {
        if !origin.name().to_ascii_lowercase().ends_with(".sxt") {
            return Stylesheet::load(origin, host, limits, Detail::Needed, report).map(Step::from);
        }
        let file = origin
            .content()
            .map(|content| Source::with_content(origin.name(), content))
            .map_err(|fault| vec![fault]);
        let transducer = file.and_then(|file| Transducer::load(&file, limits));
        transducer
            .map(|transducer| Step::Streaming(Rc::new(transducer)))
            .map_err(|faults| report.extend(faults))
            .ok()
    }

    pub(crate) fn stylesheet(&self) -> Option<&Stylesheet> {
        match self {
            Step::Templates(style) => Some(style),
            Step::Streaming(_) => None,
        }
    }
}

impl From<Stylesheet> for Step {
    fn from(style: Stylesheet) -> Self {
        Step::Templates(Box::new(style))
    }
}

enum Running {
    /// A running style, with the number of nodes that it streamed without building them.
    Templates(Transformation, usize),
    Streaming(Rc<RefCell<Transduced>>),
}

/// The end of the chain so far.
enum Flow {
    Tree(NodeId),
    Events(Upstream),
    /// The last stage, which may yet be streamed or built.
    Templates,
}

pub(crate) struct Pipeline {
    pub(crate) forest: Forest,
    pub(crate) settings: Rc<Settings>,
    /// The last style, whose `output` applies. It is `None` if the last step is a transducer.
    pub(crate) last_style: Option<Stylesheet>,
    stages: Vec<Running>,
    flow: Flow,
    reader: Option<Rc<RefCell<XmlReader>>>,
    path: Option<PathBuf>,
    /// The input's tree, if one is made.
    source: Option<NodeId>,
    host_document: Option<Rc<dyn HostDocument>>,
    observer: Option<Rc<dyn Observer>>,
}

impl Pipeline {
    pub(crate) fn new(steps: &[Step], input: Input, settings: Settings) -> Self {
        Pipeline::observed(steps, input, settings, None)
    }

    /// A pipeline whose templates `observer` watches at work.
    pub(crate) fn observed(
        steps: &[Step],
        input: Input,
        settings: Settings,
        observer: Option<Rc<dyn Observer>>,
    ) -> Self {
        let mut forest = Forest::new(settings.limits);
        let mut host_document = None;
        let (flow, reader, path, source) = match input {
            Input::Host(document) => {
                host_document = Some(Rc::clone(&document));
                let root = forest.read_parts(document);
                (Flow::Tree(root), None, None, Some(root))
            }
            Input::Xml(mut reader, path) => {
                reader.keep_names_in(&forest.names);
                let reader = Rc::new(RefCell::new(*reader));
                (Flow::Events(Upstream::XmlReader(Rc::clone(&reader))), Some(reader), path, None)
            }
        };
        let mut pipeline = Pipeline {
            forest,
            settings: Rc::new(settings),
            last_style: steps.last().and_then(Step::stylesheet).cloned(),
            stages: Vec::new(),
            flow,
            reader,
            path,
            source,
            host_document,
            observer,
        };
        steps.iter().for_each(|step| pipeline.add(step));
        pipeline
    }

    fn add(&mut self, step: &Step) {
        match step {
            Step::Templates(style) => {
                let source = self.tree(style.program.stripper.clone());
                let stage = Transformation::new(
                    Rc::clone(&style.program),
                    Rc::clone(&self.settings),
                    source,
                    self.host_document.clone(),
                    self.observer.clone(),
                );
                self.stages.push(Running::Templates(stage, 0));
                self.flow = Flow::Templates;
            }
            Step::Streaming(transducer) => {
                let mut run = Run::new(Rc::clone(transducer));
                self.settings.parameters.iter().for_each(|(name, value)| run.set_parameter(name, value));
                let stage = Rc::new(RefCell::new(Transduced { upstream: self.take_events(), run }));
                self.stages.push(Running::Streaming(Rc::clone(&stage)));
                self.flow = Flow::Events(Upstream::Events(stage));
            }
        }
    }

    fn take_events(&mut self) -> Upstream {
        match std::mem::replace(&mut self.flow, Flow::Templates) {
            Flow::Events(upstream) => upstream,
            other => {
                self.flow = other;
                Upstream::Events(Rc::new(RefCell::new(Replay::new(self.root()))))
            }
        }
    }

    /// The root of the result.
    pub(crate) fn root(&mut self) -> NodeId {
        if let Flow::Tree(root) = self.flow { root } else { self.tree(None) }
    }

    fn tree(&mut self, stripper: Option<Stripper>) -> NodeId {
        let root = match (std::mem::replace(&mut self.flow, Flow::Templates), self.stages.last()) {
            (Flow::Tree(root), _) => root,
            (Flow::Events(upstream), _) => {
                let is_xml = matches!(upstream, Upstream::XmlReader(_));
                let root = self.forest.read_events(upstream.events());
                self.forest.details_mut(root).is_well_formed = is_xml;
                root
            }
            (Flow::Templates, Some(Running::Templates(stage, _))) => stage.result(&mut self.forest),
            (Flow::Templates, _) => unreachable!("the flow is of templates only after such a stage"),
        };
        self.flow = Flow::Tree(root);
        if self.stages.is_empty() {
            self.source = Some(root);
        }
        // Every stage's `document()` resolves references in its source from the input's folder.
        let details = self.forest.details_mut(root);
        (details.path, details.stripper) = (self.path.clone(), stripper.or(details.stripper.take()));
        if self.settings.is_eager {
            self.forest.copy(root, &mut Stream::unlimited(&mut Discard));
        }
        root
    }

    /// Sends the whole result to `sink`; the last stage builds no tree, unless the run is eager.
    pub(crate) fn write(&mut self, sink: &mut dyn Sink) -> Result<(), Diagnostic> {
        let outcome = match (&self.flow, self.stages.last_mut()) {
            (Flow::Templates, Some(Running::Templates(stage, streamed))) if !self.settings.is_eager => {
                *streamed = stage.stream(&mut self.forest, sink);
                Ok(())
            }
            (Flow::Events(_), _) => {
                let events = self.take_events().events();
                self.forest.pump(&mut *events.borrow_mut(), sink)
            }
            _ => {
                let root = self.root();
                self.forest.copy(root, &mut Stream::unlimited(sink));
                Ok(())
            }
        };
        let outcome =
            outcome.and_then(|()| if sink.is_closed() { Ok(()) } else { self.check_rest_of_input() });
        if let Err(fault) = outcome {
            self.forest.fail(fault);
        }
        self.checked(())
    }

    /// Reads the rest of the input, so that a broken file is reported even if the style needed only its start.
    fn check_rest_of_input(&mut self) -> Result<(), Diagnostic> {
        match (&self.reader, &self.stages[..]) {
            (Some(reader), [Running::Templates(..)]) if !self.forest.has_failed() => {
                reader.borrow_mut().read_to_end(&mut Discard)
            }
            _ => Ok(()),
        }
    }

    /// `value`, unless reading the result has failed.
    pub(crate) fn checked<T>(&self, value: T) -> Result<T, Diagnostic> {
        self.forest.checked(value).map_err(|fault| {
            // A limit met in reading an endless result is better explained by the cycle that makes it.
            let cycle =
                self.transformations().find_map(Transformation::cycle).filter(|_| fault.is(Code::Limit));
            let mut fault = cycle.cloned().unwrap_or(fault);
            fault.0.level = Level::Fatal;
            fault
        })
    }

    fn transformations(&self) -> impl Iterator<Item = &Transformation> {
        self.stages.iter().filter_map(|stage| match stage {
            Running::Templates(stage, _) => Some(stage),
            Running::Streaming(_) => None,
        })
    }

    /// Moves the messages to `report`: the input's, then each stage's. So their order does not depend on lazy
    /// evaluation.
    pub(crate) fn take_messages(&self, report: &mut Report) {
        if let Some(document) = &self.host_document {
            document.report_messages(report);
        }
        self.transformations().for_each(|stage| report.append(stage.take_messages()));
    }

    /// The input, unless it is XML.
    pub(crate) fn host_document(&self) -> Option<&dyn HostDocument> {
        self.host_document.as_deref()
    }

    /// The files that `document()` has read.
    pub(crate) fn documents_read(&self) -> Vec<PathBuf> {
        self.transformations().flat_map(|stage| stage.documents_read()).collect()
    }

    /// How many nodes have been made of the input, and by each stage.
    pub(crate) fn nodes_built(&self) -> (usize, Vec<usize>) {
        let by_stage = self.stages.iter().map(|stage| match stage {
            Running::Templates(stage, streamed) => stage.nodes_built() + streamed,
            Running::Streaming(stage) => stage.borrow().run.nodes(),
        });
        (self.source.map_or(0, |root| self.forest.nodes_built(root)), by_stage.collect())
    }
}
