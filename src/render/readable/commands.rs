//! The TeX commands that mean something outside TeX.

use crate::render::vocabulary::Font;

#[derive(Clone, Copy)]
pub(super) enum Command {
    /// Stands for this text.
    Text(&'static str),
    /// Sets its argument in a font.
    Font(Font),
    /// Sets the rest of its group in a font.
    Declaration(Font),
    /// Prints nothing of its argument.
    Silent,
    /// Is followed by a number or a length.
    Dimension,
    /// Defines a macro, under this name.
    Definition(&'static str),
    Environment,
    Symbol,
    Quotation,
    Mathematics,
    Fraction,
    Url,
    Verbatim,
    Link,
    Foreign,
    Trace,
    Cite {
        textual: bool,
    },
}

pub(super) fn find(name: &str) -> Option<Command> {
    if let Some(&(font, _)) = Font::COMMANDS.iter().find(|(_, command)| *command == name) {
        return Some(Command::Font(font));
    }
    Some(match name {
        "textit" | "textsl" => Command::Font(Font::Emphasis),
        "em" | "it" | "sl" | "itshape" | "slshape" => Command::Declaration(Font::Emphasis),
        "bf" | "bfseries" => Command::Declaration(Font::Bold),
        "sc" | "scshape" => Command::Declaration(Font::SmallCaps),
        "tt" | "ttfamily" => Command::Declaration(Font::Typewriter),
        "noopsort" | "hspace" | "vspace" | "phantom" | "vphantom" | "label" | "index" | "nocite"
        | "hyphenation" | "selectlanguage" => Command::Silent,
        "penalty" | "kern" | "hskip" | "raise" | "lower" | "spacefactor" => Command::Dimension,
        "def" => Command::Definition("def"),
        "newcommand" | "renewcommand" | "providecommand" => Command::Definition("newcommand"),
        "begin" | "end" => Command::Environment,
        "symbol" => Command::Symbol,
        "enquote" | "mkbibquote" => Command::Quotation,
        "ensuremath" => Command::Mathematics,
        "frac" | "tfrac" | "dfrac" => Command::Fraction,
        "url" => Command::Url,
        "verb" | "path" | "nolinkurl" => Command::Verbatim,
        "href" => Command::Link,
        "foreignlanguage" => Command::Foreign,
        "polybibtrace" => Command::Trace,
        "cite" | "citep" => Command::Cite { textual: false },
        "citet" => Command::Cite { textual: true },
        "newblock" | "enspace" | "\n" => Command::Text(" "),
        _ => return None,
    })
}

/// Whether a command without an argument prints nothing, where an unknown one would print its name.
#[rustfmt::skip]
pub(super) fn is_silent(name: &str) -> bool {
    matches!(
        name,
        "-" | "/" | "@" | "!" | "relax" | "protect" | "unskip" | "ignorespaces" | "allowbreak" | "nobreak" | "break"
            | "linebreak" | "xspace" | "leavevmode" | "left" | "right" | "displaystyle" | "rm" | "sf" | "cal"
            | "rmfamily" | "sffamily" | "upshape" | "normalfont" | "tiny" | "scriptsize" | "footnotesize"
            | "small" | "smaller" | "large" | "Large" | "hfil" | "hfill" | "noindent" | "sloppy"
    )
}

/// Whether a macro's body places letters by hand.
pub(super) fn draws(body: &str) -> bool {
    ["\\kern", "\\raise", "\\lower", "\\font", "\\if", "\\char"].iter().any(|command| body.contains(command))
}

/// What follows the number or length that `tex` starts with.
pub(super) fn after_dimension(tex: &str) -> &str {
    let rest = tex.trim_start_matches(|it: char| it.is_ascii_digit() || "+-.".contains(it));
    let rest =
        ["pt", "em", "ex", "mu", "mm", "cm"].iter().find_map(|unit| rest.strip_prefix(unit)).unwrap_or(rest);
    rest.strip_prefix(' ').unwrap_or(rest)
}
