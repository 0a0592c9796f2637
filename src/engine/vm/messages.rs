//! `message` and `warning`.

use super::{Env, Stage};
use crate::diagnostic::{Code, Diagnostic, Report, Seen};
use crate::engine::syntax::Element;
use crate::engine::tree::{Forest, NodeId, Text};
use crate::engine::xpath::{Fun, Nodes};
use crate::lang::Language;

/// A message weighs as much as this many bytes of its text, besides those that it has.
const MESSAGE_WEIGHT: usize = 2048;

pub(crate) enum Remark {
    Note,
    Terminate,
    /// With its code, and the node that it is about.
    Warning(Code, Nodes<Env>),
}

pub(crate) struct Message {
    pub(crate) text: Fun<Env, Text>,
    pub(crate) remark: Remark,
}

#[derive(Default)]
pub(super) struct Messages {
    report: Report,
    /// Each warning's text and key, since a style may format one node several times.
    warned: Seen,
    /// The weight of those that no call has been charged for yet.
    pub(super) uncharged: usize,
}

impl Message {
    pub(super) fn send(&self, forest: &mut Forest, env: &Env, source: &Element) {
        let text = (self.text)(forest, env, env.focus);
        if forest.has_failed() {
            return;
        }
        match &self.remark {
            Remark::Note => env.stage.say(Diagnostic::note(Code::StyleMessage, &*text).at(source.place())),
            Remark::Terminate => {
                forest.fail(Diagnostic::error(Code::StyleStopped, format!("the style stopped: {}", &*text)))
            }
            Remark::Warning(code, about) => {
                let node = about.first(forest, env, env.focus).unwrap_or(env.focus.node);
                env.stage.warn(forest, code, text, node, source);
            }
        }
    }
}

impl Stage {
    fn say(&self, message: Diagnostic) {
        let messages = &mut *self.messages.borrow_mut();
        messages.uncharged += MESSAGE_WEIGHT + message.message().len();
        messages.report.push(message);
    }

    /// As `say`, unless the same has been said before.
    pub(crate) fn say_once(&self, message: Diagnostic) {
        if self.messages.borrow_mut().warned.is_new(message.message()) {
            self.say(message);
        }
    }

    pub(crate) fn take_messages(&self) -> Report {
        std::mem::take(&mut self.messages.borrow_mut().report)
    }

    fn warn(&self, forest: &mut Forest, code: &Code, text: Text, node: NodeId, source: &Element) {
        let warning = Diagnostic::warning(code.clone(), &*text);
        let warning = (self.program.extensions.complete_warning)(forest, node, warning);
        if !self.messages.borrow_mut().warned.is_new((&*text, warning.key())) {
            return;
        }
        let place = self.host_document.as_ref().and_then(|document| document.place_of(forest, node));
        self.say(warning.at(place.unwrap_or_else(|| source.place())));
    }

    /// Says so, and gives the language to go on in.
    #[cold]
    pub(super) fn unknown_language(&self, name: &str, env: &Env) -> Language {
        let warning =
            Diagnostic::warning(Code::NbstUnknownLanguage, format!("`{name}` is not a known language"));
        let warning = warning.with_nearest(name, Language::names());
        self.say_once(match env.owner() {
            Some(template) => warning.at(template.declaration.element.place()),
            None => warning,
        });
        env.language
    }
}
