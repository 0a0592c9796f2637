//! What a run is told from outside.

use std::rc::Rc;

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{NODES_KEPT, Name, Text};
use crate::lang::Language;
use crate::limits::Limits;

/// Whose language a reference is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LanguageMode {
    /// Every reference in the document's language
    #[default]
    Document,
    /// Each reference in its own language
    Reference,
}

impl LanguageMode {
    pub(crate) const ALL: [LanguageMode; 2] = [LanguageMode::Document, LanguageMode::Reference];

    /// The mode of this name, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|mode| mode.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            LanguageMode::Document => "document",
            LanguageMode::Reference => "reference",
        }
    }
}

/// What `call(name, …)` reaches.
pub(crate) type HostFunction = Rc<dyn Fn(&[&str]) -> Result<String, String>>;

#[derive(Clone)]
pub(crate) struct Settings {
    /// The language of the document.
    pub(crate) language: Language,
    pub(crate) mode: LanguageMode,
    pub(crate) limits: Limits,
    /// Values for top-level parameters.
    pub(crate) parameters: Vec<(String, String)>,
    pub(crate) functions: Vec<(String, HostFunction)>,
    /// Whether to build each stage's whole result before the next reads it.
    pub(crate) is_eager: bool,
    /// Tests switch the machine's fast path off, to compare it with the plain one.
    pub(crate) has_fast_path: bool,
    pub(crate) long_loop: LongLoop,
}

/// When a loop begins to free what each of its turns has built. The price is that a part of the input is built again
/// if it is read again.
#[derive(Clone, Copy)]
pub(crate) struct LongLoop {
    /// The loop must have made more turns than this.
    pub(crate) turns: u32,
    /// The forest must have more nodes than this.
    pub(crate) nodes: usize,
}

impl LongLoop {
    const USUAL: LongLoop = LongLoop { turns: 64, nodes: NODES_KEPT };
}

impl Settings {
    pub(crate) fn new(language: Language, mode: LanguageMode, limits: Limits) -> Self {
        let (parameters, functions, is_eager) = Default::default();
        Settings {
            language,
            mode,
            limits,
            parameters,
            functions,
            is_eager,
            has_fast_path: true,
            long_loop: LongLoop::USUAL,
        }
    }

    pub(super) fn parameter(&self, name: Name) -> Option<&str> {
        self.parameters.iter().rfind(|given| given.0 == name.qualified()).map(|given| given.1.as_str())
    }

    pub(super) fn call(&self, name: &str, arguments: &[Text]) -> Result<String, Diagnostic> {
        let Some((_, function)) = self.functions.iter().rfind(|function| function.0 == name) else {
            let fault = Diagnostic::error(
                Code::NbstUnknownFunction,
                format!("the host program has no function `{name}`"),
            );
            return Err(fault.with_nearest(name, self.functions.iter().map(|function| function.0.as_str())));
        };
        let arguments: Vec<&str> = arguments.iter().map(|argument| &**argument).collect();
        function(&arguments)
            .map_err(|reason| Diagnostic::error(Code::NbstHostFunction, format!("`{name}` failed: {reason}")))
    }
}
