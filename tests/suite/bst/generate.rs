//! Random styles and databases, made of the pieces that BibTeX treats specially.

use fastrand::Rng;

#[rustfmt::skip]
const TEXT: &[&str] = &[
    " ", " ", " ", "  ", "\t", "{", "}", "{", "}", "\\", "{\\", "-", "~", ",", ", ", ":", ": ", ".", "?", "!", "a", "B",
    "xy", "Zed", "de", "van", "La", " and ", " AND ", "and", "1", "{\\'E}", "{\\ss}", "{\\i x}", "{\\AA}", "{\\aa}",
    "\\oe", "\\OE", "\\AE", "\\ae", "\\O", "\\l", "\\L ", "\\j", "{\\em It}", "{Ab}", "{\\v{c}}", "$", "'", "é", "Ł",
];
#[rustfmt::skip]
const NAME: &[&str] = &[
    " ", " ", " ", " ", " ", "-", "~", ", ", "A.", "Bo", "Carl", "de", "van", "{\\'E}mile", "{\\'e}", "{von}", "{Ab Cd}",
    "Q", "{\\ss}", "{\\O}", "1", " and ",
];
#[rustfmt::skip]
const FORMAT: &[&str] = &[
    "{ff~}", "{vv~}", "{ll}", "{, jj}", "{f.~}", "{f{}}", "{v{-}.}", "{ l}", "{j~~}", "{FF{ }~}", "{~}", "{{a}ll{b}{c}~}",
    "{ff}", "{f}", "~", " ", "x",
];
/// upBibTeX misreads `and` next to some of these, so here it always stands between ASCII spaces.
#[rustfmt::skip]
const JAPANESE: &[&str] = &[
    " ", " ", " ", "\u{3000}", "、", "，", "。", "？", "‼", "「", "・", "〜", "–", "山", "田中", "𠮷", "あ", "カー", "ｶ", "Ａ", "ｂ", "한",
    "{東 京、}", "{\\bf 太}", "{\\太}", "{\\'E}", "-", "~", ", ", ": ", ".", "x", "B", "de", "Zed", "1", " and ",
];
const FORMAT_PIECES: &[&str] = &["{", "{", "}", "}", "f", "v", "l", "J", "~", ".", "x", "\\", "é"];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "=", ">", "<", "+", "-", "*", ":=", "add.period$", "change.case$", "chr.to.int$", "cite$", "duplicate$", "duplicate$",
    "empty$", "format.name$", "if$", "int.to.chr$", "int.to.str$", "missing$", "newline$", "num.names$", "pop$",
    "preamble$", "purify$", "quote$", "skip$", "stack$", "substring$", "swap$", "swap$", "text.length$", "text.prefix$",
    "top$", "type$", "warning$", "width$", "write$", "title", "note", "crossref", "i", "j", "s", "t", "count", "label",
    "sort.key$", "entry.max$", "global.max$", "'i", "'s", "'count", "'label", "'title", "'skip$", "'pop$", "'swap$",
    "#0", "#1", "#-1", "#2", "#9", "#13", "#65", "#127", "#2147483647", "\"\"", "\" \"", "\"l\"", "\"A b\"", "\"{ll}\"",
];
const HEAD: &str = "ENTRY {title note} {count} {label}\nINTEGERS {i j turns}\nSTRINGS {s t}\n";

pub const DATABASE: &str = r#"@preamble{"\relax " # "x"}
@string{tug = "TeX  Users"}
@misc{b, title = {Second: {A} title}, crossref = "c"}
@Book(a, TITLE = "First " # tug, note = 12, unknown = {x})
% A remark
@misc{c, note = { }, title = jan # {~1}}
@other{d,
  note = "Ab {"} Cd and de Ef, G.",
}
"#;

fn pick<'a>(dice: &mut Rng, pieces: &[&'a str]) -> &'a str {
    pieces[dice.usize(..pieces.len())]
}

fn text(dice: &mut Rng, pieces: &[&str], most: usize) -> String {
    (0..dice.usize(..=most)).map(|_| pick(dice, pieces)).collect()
}

/// Calls each function on text many times, and writes the results.
pub fn text_style(dice: &mut Rng) -> String {
    let mut style = format!("{HEAD}READ\n");
    for number in 0..200 {
        let (any, name) = (text(dice, TEXT, 10), text(dice, NAME, 12));
        let call = match dice.u8(..12) {
            0 | 1 => format!("\"{any}\" \"{}\" change.case$", pick(dice, &["t", "t", "T", "l", "u", "x"])),
            2 => format!("\"{any}\" {}", pick(dice, &["purify$", "add.period$"])),
            3 | 4 => {
                format!("\"{any}\" {} int.to.str$", pick(dice, &["width$", "text.length$", "num.names$"]))
            }
            5 => format!("\"{any}\" #{} text.prefix$", dice.i8(-1..8)),
            6 => format!("\"{any}\" #{} #{} substring$", dice.i8(-9..9), dice.i8(-1..20)),
            7 => format!("\"{any}\" #{} \"{}\" format.name$", dice.i8(0..3), text(dice, FORMAT, 4)),
            8 => format!("\"{name}\" #1 \"{}\" format.name$", text(dice, FORMAT_PIECES, 10)),
            9 | 10 => format!("\"{name}\" #1 \"{}\" format.name$", text(dice, FORMAT, 5)),
            _ => {
                let pieces = [" ", "  ", "\t", "ab", "Lorem ipsum", &"x".repeat(38), "\" write$ \""];
                format!("\"{}\"", text(dice, &pieces, 30))
            }
        };
        style +=
            &format!("FUNCTION {{f{number}}} {{{call} \"|\" * write$ newline$}} EXECUTE {{f{number}}}\n");
    }
    style
}

/// Like [`text_style`], for upBibTeX.
pub fn japanese_text_style(dice: &mut Rng) -> String {
    let mut style = format!("{HEAD}READ\nFUNCTION {{unused}} {{is.kanji.str$}}\n");
    for number in 0..200 {
        let any = text(dice, JAPANESE, 8);
        let call = match dice.u8(..10) {
            0 => format!("\"{any}\" \"{}\" change.case$", pick(dice, &["t", "l", "u"])),
            1 => format!("\"{any}\" {}", pick(dice, &["purify$", "add.period$"])),
            2 | 3 => {
                let function = pick(dice, &["width$", "text.length$", "num.names$", "is.kanji.str$"]);
                format!("\"{any}\" {function} int.to.str$")
            }
            4 => format!("\"{any}\" #{} text.prefix$", dice.i8(-1..12)),
            5 | 6 => format!("\"{any}\" #{} #{} substring$", dice.i8(-9..9), dice.i8(-1..12)),
            7 | 8 => format!("\"{any}\" #{} \"{}\" format.name$", dice.i8(1..3), text(dice, FORMAT, 4)),
            _ => format!("\"{}\"", text(dice, &[" ", "  ", "ab", "日本語の組版", "é", "\" write$ \""], 40)),
        };
        style +=
            &format!("FUNCTION {{f{number}}} {{{call} \"|\" * write$ newline$}} EXECUTE {{f{number}}}\n");
    }
    style
}

/// Functions that use the stack rightly and wrongly, under every command. All their loops end.
pub fn stack_style(dice: &mut Rng) -> String {
    let mut style = format!("{HEAD}FUNCTION {{more}} {{turns #1 + 'turns := turns #40 <}}\n");
    style += "FUNCTION {not} {{#0} {#1} if$}\nFUNCTION {and} {'skip$ {pop$ #0} if$}\n";
    let names = ["f0", "f1", "f2", "f3", "misc", "book", "default.type"];
    let slips = dice.u8(..30);
    for (index, name) in names.into_iter().enumerate() {
        let mut writer = Writer { dice, callable: &names[..index.min(3)], slips };
        style += &format!("FUNCTION {{{name}}} {{{}}}\n", writer.statements(3));
    }
    style += "FUNCTION {show} {i top$ j top$ s top$ t top$ newline$ #0 'turns :=}\n";
    style += "FUNCTION {list} {cite$ top$ count top$ label top$ label 'sort.key$ :=}\nREAD\n";
    for _ in 0..6 {
        let (command, function) = (pick(dice, &["EXECUTE", "ITERATE", "REVERSE"]), pick(dice, &names));
        style += &format!(
            "{command} {{{function}}}\nEXECUTE {{show}}\nITERATE {{call.type$}}\nITERATE {{list}}\nSORT\n"
        );
    }
    style
}

struct Writer<'a> {
    dice: &'a mut Rng,
    callable: &'a [&'a str],
    /// How many phrases in a hundred give way to any word at all.
    slips: u8,
}

impl Writer<'_> {
    /// One of `phrases`, with an integer for each `I`, a string for `S` and statements for `D`.
    fn phrase(&mut self, simple: &[&str], compound: &[&str], depth: u8) -> String {
        if self.dice.u8(..100) < self.slips {
            return pick(self.dice, WORDS).to_owned();
        }
        let is_simple = depth == 0 || self.dice.u8(..4) == 0;
        let (phrase, depth) =
            (pick(self.dice, if is_simple { simple } else { compound }), depth.saturating_sub(1));
        let expand = |sign: char| match sign {
            'I' => self.integer(depth),
            'S' => self.string(depth),
            'D' => self.statements(depth),
            _ => sign.to_string(),
        };
        phrase.chars().map(expand).collect()
    }

    fn integer(&mut self, depth: u8) -> String {
        #[rustfmt::skip]
        let compound = [
            "I I +", "I I -", "I I <", "I I >", "I I =", "S S =", "S empty$", "I not", "I I and", "S text.length$",
            "I {I} {I} if$", "I D", "I I swap$ -", "I duplicate$ not +", "I duplicate$ 'i :=", "note empty$",
        ];
        self.phrase(&["i", "j", "count", "#0", "#1", "#2", "#-1"], &compound, depth)
    }

    fn string(&mut self, depth: u8) -> String {
        #[rustfmt::skip]
        let compound = [
            "S S * #1 #700 substring$", "S I I substring$", "I int.to.str$", "S add.period$", "I {S} {S} if$", "S D",
            "S S I 'swap$ 'skip$ if$ *", "S duplicate$ empty$ {pop$ S} 'skip$ if$", "S I {duplicate$} {S swap$} if$ *",
        ];
        self.phrase(&["s", "t", "label", "title", "\"\"", "\"a\"", "\" b c\""], &compound, depth)
    }

    fn statements(&mut self, depth: u8) -> String {
        let call = if self.callable.is_empty() { "skip$" } else { pick(self.dice, self.callable) };
        #[rustfmt::skip]
        let compound = [
            "I 'i :=", "I 'j :=", "I 'count :=", "S 's :=", "S 't :=", "S 'label :=", "S write$", "I top$", "I {D} {D} if$",
            "I {D} 'skip$ if$", "{more} {D} while$", "{more I and} {D} while$", "I I {'i} {'j} if$ :=",
            "I I {{D} {D}} {'skip$ {D}} if$ if$", "I {'more} {{more}} if$ {D} while$", call,
        ];
        (0..self.dice.u8(1..4))
            .map(|_| self.phrase(&["skip$", "newline$"], &compound, depth) + "\n")
            .collect()
    }
}

/// `text` with a few typing slips.
pub fn mistyped(dice: &mut Rng, text: &str) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..dice.u8(1..4) {
        let at = dice.usize(..bytes.len());
        let slip = [
            "", "", "{", "}", "\"", "'", "#", "%", "@", ",", "=", "(", ")", " ", "\n", "\n\n", "\r\n", "X",
            "1", "é",
        ];
        let end = if dice.u8(..30) == 0 { bytes.len() } else { at + dice.usize(..2) };
        bytes.splice(at..end, pick(dice, &slip).bytes().chain((at == 0).then_some(b' ')));
    }
    bytes
}
