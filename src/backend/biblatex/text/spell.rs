//! Turns characters back into TeX's commands, for `--output-safechars` and for encodings that lack them.

use super::commands::{CharacterSet, Command, accent_for, command_for};
use super::repair::{is_above, outside_verbatim};
use super::unicode::{clusters, decompose};
use crate::lang::Script;
use crate::source::encoding::Encoding;
use crate::tex;

#[derive(Clone, Copy)]
pub(crate) struct Speller {
    pub(crate) set: CharacterSet,
    /// Whether to write what biber does even where LaTeX prints it wrongly.
    pub(crate) classic: bool,
}

impl Speller {
    /// Decomposed `text` with commands for the characters of the set.
    pub(crate) fn spell(self, text: &str) -> String {
        let write =
            |text: &str, out: &mut String| clusters(text).for_each(|cluster| self.write(cluster, out));
        if text.is_ascii() || self.set == CharacterSet::None {
            text.to_owned()
        } else if self.classic {
            let mut out = String::new();
            write(text, &mut out);
            out
        } else {
            outside_verbatim(text, write)
        }
    }

    fn write(self, cluster: &str, out: &mut String) {
        let mut signs = cluster.chars();
        let (Some(base), marks) = (signs.next(), signs.as_str()) else { return };
        // `й` is a letter of its own, and no `и` with an accent.
        if !self.classic
            && !marks.is_empty()
            && Script::of(base).is_some_and(|script| script != Script::Latin)
        {
            return out.push_str(cluster);
        }
        let is_dotless =
            marks.starts_with(|mark| accent_for(mark).is_some() && (self.classic || is_above(mark)));
        let mut spelled = if base == 'i' && is_dotless { r"\i".to_owned() } else { self.character(base) };
        for mark in marks.chars() {
            match accent_for(mark) {
                Some(accent) => spelled = format!("\\{accent}{{{spelled}}}"),
                None => spelled.push(mark),
            }
        }
        out.push_str(&spelled);
    }

    fn character(self, character: char) -> String {
        let sign = |name: &str| {
            let is_for_formulas = matches!(name, "langle" | "rangle");
            let is_text =
                name.starts_with("text") || name.starts_with("guil") || !(self.classic || is_for_formulas);
            if is_text { format!("\\{name}{{}}") } else { format!("{{$\\{name}$}}") }
        };
        match (character, command_for(character)) {
            ('\u{2010}' | '\u{2011}', _) => "-".to_owned(),
            ('\u{2012}' | '–', _) => "--".to_owned(),
            ('—', _) => "---".to_owned(),
            ('…', _) => sign("dots"),
            ('\0'..='\u{A0}' | '£' | '±' | '¶', _) => character.to_string(),
            _ if self.set == CharacterSet::Full
                && let Some(name) = tex::math_command(character) =>
            {
                format!("{{$\\{name}$}}")
            }
            (_, Some((name, Command::Letter(_)))) => format!("\\{name}{{}}"),
            (_, Some((name, Command::Sign(_)))) => sign(name),
            _ if self.set == CharacterSet::Full && Script::of(character).is_none() => {
                tex::spelling(character.encode_utf8(&mut [0; 4])).unwrap_or_else(|| character.to_string())
            }
            _ => character.to_string(),
        }
    }
}

/// Appends composed `text` in `encoding`. A character that the encoding lacks is spelt in TeX if it can be, and is
/// otherwise added to `lost`. A `classic` run writes its number, as Perl does.
pub(crate) fn encode(text: &str, encoding: Encoding, classic: bool, out: &mut Vec<u8>, lost: &mut Vec<char>) {
    if encoding.is_utf8() || text.is_ascii() {
        return out.extend_from_slice(text.as_bytes());
    }
    for character in text.chars() {
        if encoding.encode(character, out) {
            continue;
        }
        let own = character.to_string();
        let spelling = match character {
            _ if classic => Some(format!("\\x{{{:04x}}}", u32::from(character))),
            '\u{A0}' => Some("~".to_owned()),
            _ => tex::spelling(&own).or_else(|| tex::spelling(&decompose(&own))),
        };
        lost.extend(spelling.is_none().then_some(character));
        out.extend_from_slice(spelling.as_deref().unwrap_or("?").as_bytes());
    }
}
