//! The table of commands: what each command that polybib knows means.

use super::characters::{ACCENTS, CYRILLIC, GREEK, LATIN, MATH_SIGNS, RESERVED_SIGNS, Row, TEXT_SIGNS};
use crate::lang::NameIndex;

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

/// Makes the meaning of a command from its character.
type MeaningOf = fn(char) -> Meaning;

/// The tables of commands that stand for a character.
static CHARACTERS: [(&[Row], MeaningOf); 5] = [
    (ACCENTS, Meaning::Accent),
    (LATIN, Meaning::Letter),
    (TEXT_SIGNS, Meaning::TextSign),
    (RESERVED_SIGNS, Meaning::ReservedSign),
    (MATH_SIGNS, Meaning::MathSign),
];

/// The commands are listed in groups: the tables of `CHARACTERS`, then the rows of `COMMANDS`. A command's number is
/// that of its group times this, plus its position in the group.
const GROUP_SIZE: usize = 256;

/// The commands' numbers by their names.
static INDEX: NameIndex<2048> = {
    let (mut index, mut group) = (NameIndex::new(), 0);
    while group < CHARACTERS.len() + COMMANDS.len() {
        let mut number = group * GROUP_SIZE;
        while let Some(name) = listed_name(number) {
            index.insert(name.as_bytes(), number);
            number += 1;
        }
        group += 1;
    }
    index
};

/// The name of the command with this number. `None` past the end of a group.
const fn listed_name(number: usize) -> Option<&'static str> {
    let (group, at) = (number / GROUP_SIZE, number % GROUP_SIZE);
    match group.checked_sub(CHARACTERS.len()) {
        None if at < CHARACTERS[group].0.len() => Some(CHARACTERS[group].0[at].0),
        Some(row) if at < COMMANDS[row].1.len() => Some(COMMANDS[row].1[at]),
        _ => None,
    }
}

fn listed_meaning(number: usize) -> Meaning {
    let (group, at) = (number / GROUP_SIZE, number % GROUP_SIZE);
    match CHARACTERS.get(group) {
        Some((rows, meaning_of)) => meaning_of(rows[at].1),
        None => COMMANDS[group - CHARACTERS.len()].0,
    }
}

/// What the command called `name` means. `None` if polybib does not know it.
pub(crate) fn meaning(name: &str) -> Option<Meaning> {
    let number = INDEX.candidates(name).find(|&number| listed_name(number) == Some(name));
    number.map(listed_meaning).or_else(|| meaning_by_pattern(name))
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
    } else if name.as_bytes().windows(4).any(|part| part == b"cite") {
        // natbib and biblatex have dozens, such as `\citeauthor` and `\parencite`.
        Some(Meaning::Key)
    } else {
        greek_letter(name).map(Meaning::MathSign)
    }
}

/// The Greek letter called `alpha` or `Omega`.
fn greek_letter(name: &str) -> Option<char> {
    // Every unknown command is looked for here, so a scan would be too slow.
    static INDEX: NameIndex<128> = {
        let (mut index, mut row) = (NameIndex::new(), 0);
        while row < GREEK.len() {
            index.insert(GREEK[row].0.as_bytes(), row);
            row += 1;
        }
        index
    };
    find_letter(INDEX.candidates(name).map(|row| &GREEK[row]), name, name.starts_with(char::is_uppercase))
}

fn find_letter<'a>(rows: impl IntoIterator<Item = &'a Row>, name: &str, is_capital: bool) -> Option<char> {
    let &(_, letter) = rows.into_iter().find(|row| row.0.eq_ignore_ascii_case(name))?;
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

    fn listed_commands() -> impl Iterator<Item = (&'static str, Meaning)> {
        let characters =
            CHARACTERS.iter().flat_map(|(rows, of)| rows.iter().map(move |row| (row.0, of(row.1))));
        characters.chain(
            COMMANDS.iter().flat_map(|&(meaning, names)| names.iter().map(move |&name| (name, meaning))),
        )
    }

    #[test]
    fn each_command_is_listed_once_and_found() {
        let mut seen = ahash::AHashSet::new();
        for (name, listed) in listed_commands() {
            assert!(seen.insert(name), "{name}");
            assert_eq!(meaning(name), Some(listed), "{name}");
        }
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
