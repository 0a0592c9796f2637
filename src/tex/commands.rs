//! The table of commands: what each command that polybib knows means.

use std::sync::LazyLock;

use ahash::AHashMap;

use super::characters::{ACCENTS, CYRILLIC, GREEK, LATIN, MATH_SIGNS, RESERVED_SIGNS, Row, TEXT_SIGNS};

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// Puts this combining mark on its argument: `\"`, `\v`.
    Accent(char),
    /// `\ss`, `\cyrzh`, `\textalpha`.
    Letter(char),
    /// A sign that LaTeX also takes as a character: `\textendash`, `\pounds`.
    TextSign(char),
    /// A sign that must stay a command for LaTeX: `\$`, `\textbackslash`.
    ReservedSign(char),
    /// A sign or Greek letter of a formula: `\leq`, `\alpha`.
    MathSign(char),
    /// Prints its own name: `\log`, and logos such as `\BibTeX`.
    OwnName,
    /// A logo that prints this text: `\MF`.
    Logo(&'static str),
    /// Prints white space: `\quad`, `\\`.
    Space,
    /// Takes no argument and prints nothing: `\relax`, `\small`.
    Silent,
    /// Prints nothing of this many arguments, nor of optional ones before and after them: `\hspace`, `\textcolor`.
    HidesArguments(u8),
    /// Sets its argument in a font: `\textbf`.
    Font(Font),
    /// Sets the rest of its group in a font: `\bf`.
    FontSwitch(Font),
    /// Takes its argument letter for letter, in braces or between two like signs: `\verb|a_b|`.
    Verbatim(VerbatimKind),
    /// Takes a key or a file name, which is shown for want of what it refers to: `\ref`.
    Key,
    /// Takes a key, and prints nothing of it: `\label`, `\hyperlink`.
    HiddenKey,
    /// Takes keys of entries. A `textual` citation is part of the sentence: "Knuth (1973)".
    Cite { textual: bool },
    /// Takes an address and a text: `\href`.
    Link,
    /// Is followed by a number, and prints nothing: `\penalty0`.
    TakesNumber,
    /// Is followed by a dimension, and prints nothing: `\kern-.1em`.
    TakesDimension,
    /// Prints the character whose code follows: `\char92`.
    CharacterCode,
    /// Prints the character whose code is its argument: `\symbol{92}`.
    Symbol,
    /// Defines a macro: `\def`, `\newcommand`.
    Definition,
    /// `\begin` and `\end`.
    Environment,
    /// Puts quotation marks around its argument: `\enquote`.
    Quotation,
    /// Sets its argument as a formula: `\ensuremath`.
    Formula,
    /// Takes a numerator and a denominator: `\frac`.
    Fraction,
    /// Takes a text for the page and one for a bookmark: `\texorpdfstring`.
    TexOrPdf,
    /// Takes a language and a text: `\foreignlanguage`.
    Foreign,
    /// polybib's own command, which takes the place of a style's rule and the text that the rule made.
    Trace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Font {
    Emphasis,
    Italic,
    Slanted,
    Bold,
    SmallCaps,
    Typewriter,
    Superscript,
    Subscript,
}

/// What the argument of a verbatim command is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VerbatimKind {
    /// An address to link to.
    Address,
    /// Text for typewriter type.
    Code,
    /// An identifier, in the font around it.
    Identifier,
}

/// Each meaning with the names of its commands. Those that stand for a character are in `characters`.
#[rustfmt::skip]
static COMMANDS: &[(Meaning, &[&str])] = &[
    (Meaning::OwnName, &[
        "log", "ln", "lg", "exp", "sin", "cos", "tan", "min", "max", "lim", "sup", "inf", "det", "dim", "gcd", "Pr",
    ]),
    (Meaning::Logo("LaTeX2ε"), &["LaTeXe"]),
    (Meaning::Logo("METAFONT"), &["MF"]),
    (Meaning::Logo("MetaPost"), &["MP"]),
    (Meaning::Logo("PostScript"), &["PS"]),
    (Meaning::Logo("TUGboat"), &["TUB"]),
    (Meaning::Logo("AMS"), &["AmS"]),
    (Meaning::Space, &[
        " ", "\n", "\t", "\\", ";", ":", "quad", "qquad", "space", "enspace", "newline", "par", "newblock",
    ]),
    (Meaning::Silent, &[
        "-", "/", "@", "!", "relax", "protect", "unskip", "ignorespaces", "allowbreak", "nobreak", "break",
        "linebreak", "xspace", "leavevmode", "hfil", "hfill", "noindent", "sloppy", "left", "right", "big", "Big",
        "bigg", "Bigg", "displaystyle", "rm", "sf", "cal", "rmfamily", "sffamily", "upshape", "mdseries",
        "selectfont", "normalcolor", "normalfont", "tiny", "scriptsize", "footnotesize", "small", "smaller", "normalsize", "large", "Large",
        "LARGE", "huge", "Huge",
    ]),
    (Meaning::HidesArguments(1), &[
        "noopsort", "noop", "SortNoop", "sortnoop", "hspace", "vspace", "phantom", "vphantom", "index",
        "hyphenation", "selectlanguage", "textcolor", "color", "colorbox", "pagecolor", "hphantom", "raisebox",
        "scalebox", "rotatebox", "parbox", "fontfamily", "fontencoding", "fontseries", "fontshape", "fontspec",
        "addfontfeature", "addfontfeatures", "sethlcolor",
    ]),
    (Meaning::HidesArguments(0), &["makebox", "framebox"]),
    (Meaning::HidesArguments(2), &["fcolorbox", "resizebox", "rule", "fontsize", "setlength", "addtolength"]),
    (Meaning::HidesArguments(3), &["definecolor"]),
    (Meaning::HidesArguments(4), &["usefont"]),
    (Meaning::TexOrPdf, &["texorpdfstring"]),
    (Meaning::Font(Font::Emphasis), &["emph", "mkbibemph"]),
    (Meaning::Font(Font::Italic), &["textit", "mkbibitalic"]),
    (Meaning::Font(Font::Slanted), &["textsl"]),
    (Meaning::Font(Font::Bold), &["textbf", "mkbibbold"]),
    (Meaning::Font(Font::SmallCaps), &["textsc"]),
    (Meaning::Font(Font::Typewriter), &["texttt"]),
    (Meaning::Font(Font::Superscript), &["textsuperscript"]),
    (Meaning::Font(Font::Subscript), &["textsubscript"]),
    (Meaning::FontSwitch(Font::Emphasis), &["em"]),
    (Meaning::FontSwitch(Font::Italic), &["it", "itshape"]),
    (Meaning::FontSwitch(Font::Slanted), &["sl", "slshape"]),
    (Meaning::FontSwitch(Font::Bold), &["bf", "bfseries"]),
    (Meaning::FontSwitch(Font::SmallCaps), &["sc", "scshape"]),
    (Meaning::FontSwitch(Font::Typewriter), &["tt", "ttfamily"]),
    (Meaning::Verbatim(VerbatimKind::Address), &["url"]),
    (Meaning::Verbatim(VerbatimKind::Code), &["verb", "path", "nolinkurl"]),
    (Meaning::Verbatim(VerbatimKind::Identifier), &["doi"]),
    (Meaning::Key, &["bibitem", "ref", "pageref", "eqref", "input", "includegraphics"]),
    (Meaning::HiddenKey, &["label", "nocite", "hyperlink", "hypertarget"]),
    (Meaning::Cite { textual: false }, &["cite", "citep"]),
    (Meaning::Cite { textual: true }, &["citet"]),
    (Meaning::Link, &["href", "polybiblink"]),
    (Meaning::TakesNumber, &["penalty", "spacefactor"]),
    (Meaning::TakesDimension, &["kern", "hskip", "raise", "lower"]),
    (Meaning::CharacterCode, &["char"]),
    (Meaning::Symbol, &["symbol"]),
    (Meaning::Definition, &[
        "def", "gdef", "edef", "xdef", "newcommand", "renewcommand", "providecommand", "DeclareRobustCommand",
    ]),
    (Meaning::Environment, &["begin", "end"]),
    (Meaning::Quotation, &["enquote", "mkbibquote"]),
    (Meaning::Formula, &["ensuremath"]),
    (Meaning::Fraction, &["frac", "tfrac", "dfrac"]),
    (Meaning::Foreign, &["foreignlanguage"]),
    (Meaning::Trace, &["polybibtrace"]),
];

static BY_NAME: LazyLock<AHashMap<&str, Meaning>> = LazyLock::new(|| {
    let mut by_name = AHashMap::with_capacity(listed_commands().count());
    by_name.extend(listed_commands());
    by_name
});

fn listed_commands() -> impl Iterator<Item = (&'static str, Meaning)> {
    let rows = |table: &'static [Row], meaning: fn(char) -> Meaning| {
        table.iter().map(move |&(name, character)| (name, meaning(character)))
    };
    rows(ACCENTS, Meaning::Accent)
        .chain(rows(LATIN, Meaning::Letter))
        .chain(rows(TEXT_SIGNS, Meaning::TextSign))
        .chain(rows(RESERVED_SIGNS, Meaning::ReservedSign))
        .chain(rows(MATH_SIGNS, Meaning::MathSign))
        .chain(COMMANDS.iter().flat_map(|&(meaning, names)| names.iter().map(move |&name| (name, meaning))))
}

/// What the command called `name` means. `None` if polybib does not know it.
pub(crate) fn meaning(name: &str) -> Option<Meaning> {
    BY_NAME.get(name).copied().or_else(|| meaning_by_pattern(name))
}

/// The meaning of a command in one of the families whose names follow a pattern.
fn meaning_by_pattern(name: &str) -> Option<Meaning> {
    if let Some(letter) = name.strip_prefix("cyr") {
        find_letter(CYRILLIC, letter, false).map(Meaning::Letter)
    } else if let Some(letter) = name.strip_prefix("CYR") {
        find_letter(CYRILLIC, letter, true).map(Meaning::Letter)
    } else if let Some(letter) = name.strip_prefix("text").and_then(greek_letter) {
        Some(Meaning::Letter(letter))
    } else if name.ends_with("TeX") {
        Some(Meaning::OwnName)
    } else if name.contains("cite") {
        // natbib and biblatex have dozens, such as `\citeauthor` and `\parencite`.
        Some(Meaning::Key)
    } else {
        greek_letter(name).map(Meaning::MathSign)
    }
}

/// The Greek letter called `alpha` or `Omega`.
fn greek_letter(name: &str) -> Option<char> {
    find_letter(GREEK, name, name.starts_with(char::is_uppercase))
}

fn find_letter(alphabet: &[Row], name: &str, is_capital: bool) -> Option<char> {
    let &(_, letter) = alphabet.iter().find(|row| row.0.eq_ignore_ascii_case(name))?;
    if is_capital { letter.to_uppercase().next() } else { Some(letter) }
}

impl Meaning {
    /// Whether the first argument in braces is no ordinary text, so that escaping it or changing its case
    /// would break it.
    pub(crate) fn protects_argument(self) -> bool {
        matches!(
            self,
            Meaning::Key | Meaning::HiddenKey | Meaning::Cite { .. } | Meaning::Link | Meaning::Formula
        )
    }

    /// Whether the command makes markup, such as a font or a link. A database's own definition of such a
    /// command is only a fallback for documents that lack it.
    pub(super) fn is_markup(self) -> bool {
        matches!(
            self,
            Meaning::Font(_)
                | Meaning::FontSwitch(_)
                | Meaning::Verbatim(VerbatimKind::Address | VerbatimKind::Code)
                | Meaning::Cite { .. }
                | Meaning::Link
                | Meaning::Quotation
                | Meaning::Formula
                | Meaning::Foreign
        )
    }
}

impl Font {
    /// The name of LaTeX's command that sets its argument in this font.
    pub(crate) fn command(self) -> &'static str {
        match self {
            Font::Emphasis => "emph",
            Font::Italic => "textit",
            Font::Slanted => "textsl",
            Font::Bold => "textbf",
            Font::SmallCaps => "textsc",
            Font::Typewriter => "texttt",
            Font::Superscript => "textsuperscript",
            Font::Subscript => "textsubscript",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_command_is_listed_twice() {
        assert_eq!(BY_NAME.len(), listed_commands().count());
    }

    #[test]
    fn each_font_is_set_by_its_own_command() {
        for (name, listed) in listed_commands() {
            if let Meaning::Font(font) = listed {
                assert_eq!(meaning(font.command()), Some(listed), "{name}");
            }
        }
    }
}
