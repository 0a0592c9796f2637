//! The commands that become `emph`.

use super::vocabulary::NAMES;
use crate::engine::tree::Sink;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Font {
    Emphasis,
    Italic,
    Slanted,
    Bold,
    SmallCapitals,
}

impl Font {
    /// For a command that takes its text as an argument.
    pub(super) fn of_command(name: &str) -> Option<Self> {
        Some(match name {
            "emph" | "mkbibemph" => Font::Emphasis,
            "textit" | "mkbibitalic" => Font::Italic,
            "textsl" => Font::Slanted,
            "textbf" | "mkbibbold" => Font::Bold,
            "textsc" => Font::SmallCapitals,
            _ => return None,
        })
    }

    /// For a command that holds to the end of its braces.
    pub(super) fn of_declaration(name: &str) -> Option<Self> {
        Some(match name {
            "em" => Font::Emphasis,
            "it" | "itshape" => Font::Italic,
            "sl" | "slshape" => Font::Slanted,
            "bf" | "bfseries" => Font::Bold,
            "sc" | "scshape" => Font::SmallCapitals,
            _ => return None,
        })
    }

    pub(super) fn start_element(self, keeps_case: bool, sink: &mut dyn Sink) {
        let answer = |is_so| if is_so { "yes" } else { "no" };
        sink.start_element(NAMES.emph);
        sink.attribute(NAMES.emf, answer(matches!(self, Font::Emphasis | Font::Italic | Font::Slanted)));
        sink.attribute(NAMES.bff, answer(self == Font::Bold));
        sink.attribute(NAMES.scf, answer(self == Font::SmallCapitals));
        match self {
            Font::Italic => sink.attribute(NAMES.shape, "italic"),
            Font::Slanted => sink.attribute(NAMES.shape, "slanted"),
            _ => {}
        }
        if !keeps_case {
            sink.attribute(NAMES.asitis, "no");
        }
    }
}
