//! Makes TeX text safe to typeset, and leaves commands, braces, mathematics, keys and addresses as they are.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::stand_ins;
use super::typed::{Typed, TypedSpellings};
use crate::source::encoding::Encoding;
use crate::tex::{self, BEYOND_ASCII, ByteSet, Meaning};

static BEGIN: LazyLock<Finder> = LazyLock::new(|| Finder::new("\\begin{thebibliography}"));
static ITEM: LazyLock<Finder> = LazyLock::new(|| Finder::new("\n\\bibitem"));
/// What the two have in common, so that one search rules out both.
static BEGIN_OR_ITEM: LazyLock<Finder> = LazyLock::new(|| Finder::new("bib"));

/// The bytes that may need more than copying: TeX's own signs, and any character beyond ASCII.
const SPECIAL: ByteSet = ByteSet::new(b"", &[b'#'..=b'&', b'['..=b'_', BEYOND_ASCII]);

/// The combining mark that joins two letters, as in the transliteration `i͡a`.
const TIE: char = '\u{361}';

/// What decides how the characters beyond ASCII are written.
#[derive(Clone, Copy)]
pub(super) struct Spelling<'a> {
    pub(super) encoding: Encoding,
    /// Whether the font is sure to make a dash of `--`.
    pub(super) has_ligatures: bool,
    pub(super) typed: &'a TypedSpellings,
}

/// Appends `text` to `out`. What stands before `\begin{thebibliography}` is preamble, and passes unchanged.
pub(super) fn escape(text: &str, spelling: Spelling, out: &mut String) {
    // Nearly always, the text is one entry.
    if BEGIN_OR_ITEM.find(text.strip_prefix("\n\\bibitem").unwrap_or(text).as_bytes()).is_none() {
        return escape_entry(text, spelling, out);
    }
    let (preamble, body) = text.split_at(BEGIN.find(text.as_bytes()).unwrap_or(0));
    out.push_str(preamble);
    // Entry by entry, so that a lone dollar does not pair with one in the next.
    let mut start = 0;
    for end in ITEM.find_iter(body.as_bytes()) {
        escape_entry(&body[start..end], spelling, out);
        start = end;
    }
    escape_entry(&body[start..], spelling, out);
}

fn escape_entry(text: &str, spelling: Spelling, out: &mut String) {
    // Set from a command such as `\cite` until its key has passed.
    let mut awaits_key = false;
    let mut brackets = 0_usize;
    // What is left to read, and what is left to copy. Text that stays as it is gets copied in one piece.
    let (mut rest, mut uncopied) = (text, text);
    while let Some(at) = SPECIAL.find(rest) {
        let source = &rest[at..];
        rest = match source.as_bytes()[0] {
            b'\\' if let Some(after) = after_own_command(source) => after,
            b'$' | b'\\' if let Some((_, after)) = tex::split_formula(source) => after,
            b'\\' => after_command(source, &mut awaits_key),
            b'[' => {
                brackets += usize::from(awaits_key);
                &source[1..]
            }
            b']' => {
                let after = &source[1..];
                brackets = brackets.saturating_sub(1);
                let ends_options = awaits_key && brackets == 0 && !after.starts_with('[');
                awaits_key &= !ends_options;
                if ends_options { after_group(after) } else { after }
            }
            _ => {
                out.push_str(&uncopied[..uncopied.len() - source.len()]);
                let mut characters = source.chars();
                uncopied = spelling.write(characters.next().unwrap_or_default(), characters.as_str(), out);
                uncopied
            }
        };
    }
    out.push_str(uncopied);
}

/// The fast path of [`after_command`], for the commands that the renderer writes in nearly every entry.
#[inline]
fn after_own_command(source: &str) -> Option<&str> {
    if let Some(after) = source.strip_prefix("\\newblock").filter(|it| it.starts_with(' ')) {
        Some(after)
    } else if let Some(after) = source.strip_prefix("\\emph").filter(|it| it.starts_with('{')) {
        Some(after)
    } else {
        Some(tex::split_group(source.strip_prefix("\\url").or_else(|| source.strip_prefix("\\bibitem"))?)?.1)
    }
}

/// The text after the command that begins `source`, and after any argument that must stay as it is.
/// `awaits_key` is set if that argument is still to come, after optional ones.
fn after_command<'t>(source: &'t str, awaits_key: &mut bool) -> &'t str {
    let (name, rest) = tex::split_command(source);
    match tex::meaning(name) {
        Some(Meaning::Verbatim(_)) => tex::split_verbatim(rest).1,
        Some(Meaning::Definition) => tex::split_definition(rest).1,
        Some(meaning) if meaning.protects_argument() => {
            let rest = rest.strip_prefix('*').unwrap_or(rest);
            *awaits_key |= rest.starts_with('[');
            after_group(rest)
        }
        _ => rest,
    }
}

/// The text after the group that begins `source`. All of it, if none does.
fn after_group(source: &str) -> &str {
    tex::split_group(source).map_or(source, |(_, rest)| rest)
}

impl Spelling<'_> {
    /// Writes `first` with the combining marks that `after` begins with, and returns what is left of that.
    fn write<'t>(self, first: char, after: &'t str, out: &mut String) -> &'t str {
        if self.typed.is_empty() && !is_accent(first) && !after.starts_with(is_accent) {
            self.write_text_sign(first, after, out);
            return after;
        }
        self.write_cluster(first, after, out)
    }

    /// The general path of [`Spelling::write`], for a character that may have marks or a typed spelling.
    #[inline(never)]
    fn write_cluster<'t>(self, first: char, after: &'t str, out: &mut String) -> &'t str {
        let rest = after.trim_start_matches(is_accent);
        let mut character = String::new();
        // A letter of ASCII has been copied by the time that its mark is met.
        if is_accent(first) && out.ends_with(|last: char| last.is_ascii_alphabetic()) {
            character.extend(out.pop());
        }
        character.push(first);
        character.push_str(&after[..after.len() - rest.len()]);
        if let Some(tied) = character.strip_suffix(TIE).filter(|it| it.len() == 1)
            && rest.starts_with(|next: char| next.is_ascii_alphabetic())
        {
            out.extend(["\\t{", tied, &rest[..1], "}"]);
            return &rest[1..];
        }
        match self.typed.of(&character) {
            Some(Typed::Commands(source)) if first != '\u{A0}' => out.push_str(source),
            Some(Typed::Package { source, needs }) => {
                out.extend(["{\\ifdefined\\", needs, source, "\\else "]);
                self.write_untyped(&character, rest, out);
                out.push_str("\\fi}");
            }
            Some(Typed::Ligature(ligature)) if self.has_ligatures => {
                out.push_str(if out.ends_with(['`', '\'', '"', '!', '?']) { "{}" } else { "" });
                out.push_str(ligature);
            }
            Some(Typed::Ligature(_)) => out.extend(tex::spelling(&character)),
            _ => self.write_untyped(&character, rest, out),
        }
        rest
    }

    fn write_untyped(self, character: &str, after: &str, out: &mut String) {
        let (base, marks) = character.split_at(character.ceil_char_boundary(1));
        let letter = base.chars().next().filter(|letter| !marks.is_empty() && letter.is_alphabetic());
        match letter.and_then(|letter| stand_ins::with_accents(letter, marks)) {
            Some(commands) => commands.chars().for_each(|it| self.write_sign(it, "", out)),
            None => character.chars().for_each(|it| self.write_text_sign(it, after, out)),
        }
    }

    fn write_text_sign(self, character: char, after: &str, out: &mut String) {
        match character {
            '%' | '&' | '#' | '_' | '$' => out.extend(['\\', character]),
            '^' => out.push_str("\\textasciicircum{}"),
            _ => self.write_sign(character, after, out),
        }
    }

    fn write_sign(self, character: char, after: &str, out: &mut String) {
        // Hyphens next to each other would join into another dash.
        let can_join = || self.has_ligatures && !after.starts_with(['-', '–', '—']) && !out.ends_with('-');
        match character {
            '\0'..='\x7F' => out.push(character),
            '\u{A0}' => out.push('~'),
            '\u{2009}' | '\u{202F}' => out.push_str("\\,"),
            '\u{200B}' => out.push_str("\\hskip0pt{}"),
            '–' if can_join() => out.push_str("--"),
            '—' if can_join() => out.push_str("---"),
            '–' => out.push_str("\\textendash{}"),
            '—' => out.push_str("\\textemdash{}"),
            // In a legacy encoding, LaTeX has these only for mathematics.
            '¹' | '²' | '³' if !self.encoding.is_utf8() => {
                out.extend(tex::spelling(&character.to_string()))
            }
            _ if !self.encoding.has(character) => stand_ins::put_letter(character, out),
            _ => out.push(character),
        }
    }
}

fn is_accent(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36F}')
}

/// Appends `text` letter for letter in typewriter type, with places to break it.
pub(super) fn typewritten(text: &str, out: &mut String) {
    out.push_str("\\texttt{");
    for character in text.chars() {
        match character {
            '\\' | '{' | '}' | '~' | '^' | '"' | '$' | '_' => {
                out.push_str(&format!("\\symbol{{{}}}", u32::from(character)));
            }
            '/' => out.push_str("/\\allowbreak "),
            // These would join the sign before them in a ligature.
            '-' | '<' | '>' | ',' | '\'' if out.ends_with(character) => out.extend(['{', '}', character]),
            '`' => out.push_str("{}`"),
            _ => out.push(character),
        }
    }
    out.push('}');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_path_ends_a_command_where_the_general_one_does() {
        let mut taken = 0;
        for command in ["\\newblock", "\\emph", "\\url", "\\bibitem"] {
            for rest in ["", " a", "s{a}", "{a_{b}}c_", "{a", "[a]{b}", "*{a}", " {a}", "|a|"] {
                let (source, mut awaits_key) = (format!("{command}{rest}"), false);
                let Some(after) = after_own_command(&source) else { continue };
                assert_eq!((after, false), (after_command(&source, &mut awaits_key), awaits_key), "{source}");
                taken += 1;
            }
        }
        assert_eq!(taken, 8);
    }
}
