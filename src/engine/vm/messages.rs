//! The instructions `message` and `warning`.

use super::state::{Env, Stage};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{Message, Remark};
use crate::engine::syntax::Element;
use crate::engine::tree::{Forest, NodeId, Text};
use crate::engine::xpath::Focus;

pub(super) fn send(message: &Message<Env>, forest: &mut Forest, env: &Env, focus: Focus, source: &Element) {
    let text = (message.text)(forest, env, focus);
    if forest.has_failed() {
        return;
    }
    match &message.remark {
        Remark::Note => env.stage.say(Diagnostic::note(Code::StyleMessage, &*text).at(source.place())),
        Remark::Terminate => {
            forest.fail(Diagnostic::error(Code::StyleStopped, format!("the style stopped: {}", &*text)))
        }
        Remark::Warning(code, about) => {
            let node = about.first(forest, env, focus).unwrap_or(focus.node);
            warn(&env.stage, forest, code, text, node, source);
        }
    }
}

fn warn(stage: &Stage, forest: &mut Forest, code: &Code, text: Text, node: NodeId, source: &Element) {
    let warning = Diagnostic::warning(code.clone(), &*text);
    let warning = (stage.program.extensions.complete_warning)(forest, node, warning);
    if !stage.messages.borrow_mut().warned.is_new((&*text, warning.key())) {
        return;
    }
    let place = stage.host_document.as_ref().and_then(|document| document.place_of(forest, node));
    stage.say(warning.at(place.unwrap_or_else(|| source.place())));
}
