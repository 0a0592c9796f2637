//! A replacement's text, with the groups and escapes of a Perl string.

use fancy_regex::Captures;

use super::syntax::escaped_character;

#[derive(Clone, Copy, Default)]
enum Case {
    #[default]
    Kept,
    Lower,
    Upper,
}

/// Writes text in the case that the escapes so far ask for.
struct CaseWriter<'a> {
    out: &'a mut String,
    /// From `\L` or `\U`, until `\E`.
    running: Case,
    /// From `\l` or `\u`, for one character.
    next: Option<Case>,
}

impl CaseWriter<'_> {
    fn write(&mut self, characters: impl IntoIterator<Item = char>) {
        for character in characters {
            match self.next.take().unwrap_or(self.running) {
                Case::Kept => self.out.push(character),
                Case::Lower => self.out.extend(character.to_lowercase()),
                Case::Upper => self.out.extend(character.to_uppercase()),
            }
        }
    }

    /// Follows the escape after a backslash, and returns the text after it.
    fn escape<'t>(&mut self, text: &'t str) -> &'t str {
        if let Some((character, rest)) = escaped_character(text, true) {
            self.write([character]);
            return rest;
        }
        let mut rest = text.chars();
        match rest.next().unwrap_or('\\') {
            'L' | 'F' => self.running = Case::Lower,
            'U' => self.running = Case::Upper,
            'E' => self.running = Case::Kept,
            'l' => self.next = Some(Case::Lower),
            'u' => self.next = Some(Case::Upper),
            other => self.write([other]),
        }
        rest.as_str()
    }
}

pub(super) fn write_replacement(mut replacement: &str, captures: &Captures<'_, str>, out: &mut String) {
    let mut writer = CaseWriter { out, running: Case::Kept, next: None };
    while let Some(sign) = replacement.chars().next() {
        let rest = &replacement[sign.len_utf8()..];
        replacement = match sign {
            '\\' => writer.escape(rest),
            '$' if let Some((text, after)) = group(rest, captures) => {
                writer.write(text.chars());
                after
            }
            _ => {
                writer.write([sign]);
                rest
            }
        };
    }
}

/// The text of the group that follows a `$` as `1`, `{1}`, `&` or `+{name}`, and the text after that.
fn group<'r, 't>(text: &'r str, captures: &Captures<'t, str>) -> Option<(&'t str, &'r str)> {
    let (found, rest) = if let Some(rest) = text.strip_prefix('&') {
        (captures.get(0), rest)
    } else if let Some((name, rest)) = text.strip_prefix("+{").and_then(|inside| inside.split_once('}')) {
        (captures.name(name), rest)
    } else {
        let braced = text.strip_prefix('{').and_then(|inside| inside.split_once('}'));
        let (digits, rest) =
            braced.unwrap_or_else(|| text.split_at(text.bytes().take_while(u8::is_ascii_digit).count()));
        (captures.get(digits.parse().ok()?), rest)
    };
    Some((found.map_or("", |it| it.as_str()), rest))
}
