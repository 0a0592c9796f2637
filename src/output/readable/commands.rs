//! The TeX commands that mean something outside TeX.

use crate::output::vocabulary::Font;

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
    /// Starts a formula that this ends.
    Formula(&'static str),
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
        "(" => Command::Formula("\\)"),
        "[" => Command::Formula("\\]"),
        "ensuremath" => Command::Mathematics,
        "frac" | "tfrac" | "dfrac" => Command::Fraction,
        "url" => Command::Url,
        "verb" | "path" | "nolinkurl" => Command::Verbatim,
        "href" => Command::Link,
        "foreignlanguage" => Command::Foreign,
        "polybibtrace" => Command::Trace,
        "cite" | "citep" => Command::Cite { textual: false },
        "citet" => Command::Cite { textual: true },
        _ => Command::Text(text(name)?),
    })
}

fn text(name: &str) -> Option<&'static str> {
    Some(match name {
        "-" | "/" | "@" | "!" | "relax" | "protect" | "unskip" | "ignorespaces" | "allowbreak"
        | "nobreak" | "xspace" | "leavevmode" | "left" | "right" | "displaystyle" | "rm" | "sf" | "cal"
        | "rmfamily" | "sffamily" | "upshape" | "normalfont" | "tiny" | "scriptsize" | "footnotesize"
        | "small" | "large" => "",
        " " | "\n" | "\\" | ";" | ":" | "newblock" | "newline" | "par" | "quad" | "qquad" | "space"
        | "enspace" => " ",
        "," | "thinspace" => "\u{202F}",
        "LaTeXe" => "LaTeX2ε",
        "MF" => "METAFONT",
        "MP" => "MetaPost",
        "dash" | "Dash" | "emdash" | "textemdash" => "—",
        "endash" | "textendash" => "–",
        "slash" => "/",
        "hyphen" => "-",
        "textbackslash" => "\\",
        "textasciitilde" => "~",
        "textasciicircum" => "^",
        "textbraceleft" => "{",
        "textbraceright" => "}",
        "textdollar" => "$",
        "textunderscore" => "_",
        "textless" => "<",
        "textgreater" => ">",
        "textbar" => "|",
        "textquotesingle" => "'",
        "textquotedbl" => "\"",
        _ => return None,
    })
}

/// Whether mathematics prints the command as its name.
pub(super) fn is_function(name: &str) -> bool {
    matches!(
        name,
        "log" | "ln" | "lg" | "exp" | "sin" | "cos" | "tan" | "min" | "max" | "lim" | "det" | "gcd"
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
