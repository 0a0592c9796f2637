//! Where formulas, arguments and definitions end. Each function takes text that begins with the thing it reads,
//! and each `split_` function returns that thing's content and the text after it.

use super::braces::{BraceDepth, group_end, outside_braces, split_group};
use super::commands::{Meaning, VerbatimKind, meaning};
use super::token::{is_word, split_command};

/// TeX allows a macro no more parameters than this.
const MOST_PARAMETERS: usize = 9;

/// The length of the formula, with its `$`, `$$`, `\(` or `\[` and the matching end. `None` if it does not end
/// within the same braces.
pub(crate) fn math_end(source: &str) -> Option<usize> {
    let bytes = source.as_bytes();
    let closer: &[u8] = match bytes {
        [b'$', b'$', ..] => b"$$",
        [b'$', ..] => b"$",
        [b'\\', b'(', ..] => b"\\)",
        [b'\\', b'[', ..] => b"\\]",
        _ => return None,
    };
    let (mut at, mut depth) = (closer.len(), BraceDepth::default());
    while let Some(&byte) = bytes.get(at) {
        match byte {
            _ if depth.is_outside() && bytes[at..].starts_with(closer) => return Some(at + closer.len()),
            // Giving up at the next `\(` means that a text full of them is read in linear time.
            b'\\' if bytes[at..].starts_with(&bytes[..2]) => return None,
            b'\\' => at += 1,
            b'}' if depth.is_outside() => return None,
            _ => depth.step(byte),
        }
        at += 1;
    }
    None
}

/// Splits off a formula. `None` for a dollar that nothing closes.
pub(crate) fn split_formula(source: &str) -> Option<(&str, &str)> {
    let (whole, rest) = source.split_at(math_end(source)?);
    let delimiter = if whole.starts_with('$') && !whole.starts_with("$$") { 1 } else { 2 };
    Some((&whole[delimiter..whole.len() - delimiter], rest))
}

/// Splits off an optional argument in brackets. An unclosed one takes all.
pub(crate) fn split_option(source: &str) -> Option<(&str, &str)> {
    let inside = source.strip_prefix('[')?;
    let end = outside_braces(inside).find(|&(_, byte)| byte == b']');
    Some(end.map_or((inside, ""), |(end, _)| (&inside[..end], &inside[end + 1..])))
}

/// The text after a command's star and its optional arguments.
pub(crate) fn skip_options(source: &str) -> &str {
    let mut rest = source.trim_start_matches('*');
    while let Some((_, after)) = split_option(rest) {
        rest = after;
    }
    rest
}

/// The text after `count` arguments, and after the optional ones before them. Optional ones after them are skipped
/// too if a group follows, as in `\raisebox{1ex}[0pt]{text}`.
pub(crate) fn skip_arguments(source: &str, count: u8) -> &str {
    let rest = (0..count).fold(skip_options(source), |rest, _| split_argument(rest).1);
    &rest[option_length(rest)..]
}

/// Splits off a macro's argument, which is a group, a command or one character.
pub(crate) fn split_argument(source: &str) -> (&str, &str) {
    let source = source.trim_start();
    split_group(source).unwrap_or_else(|| match source.chars().next() {
        Some('\\') => source.split_at(1 + split_command(source).0.len()),
        first => source.split_at(first.map_or(0, char::len_utf8)),
    })
}

/// Splits off the argument of `\verb` or `\url`, which stands in braces or between two like characters.
pub(crate) fn split_verbatim(source: &str) -> (&str, &str) {
    let source = source.trim_start();
    split_group(source).unwrap_or_else(|| {
        let mut characters = source.chars();
        let delimiter = characters.next().unwrap_or_default();
        characters.as_str().split_once(delimiter).unwrap_or((characters.as_str(), ""))
    })
}

/// Splits off a number or a dimension, such as `-.1em`, `'134`, `"5C` or `` `\a ``.
pub(super) fn split_quantity(source: &str) -> (&str, &str) {
    const UNITS: [&str; 6] = ["pt", "em", "ex", "mu", "mm", "cm"];
    let source = source.trim_start_matches(' ');
    let rest = if let Some(named) = source.strip_prefix('`') {
        let mut characters = named.strip_prefix('\\').unwrap_or(named).chars();
        characters.next();
        characters.as_str()
    } else if let Some(hexadecimal) = source.strip_prefix('"') {
        hexadecimal.trim_start_matches(|digit| matches!(digit, '0'..='9' | 'A'..='F'))
    } else {
        let number = source.strip_prefix('\'').unwrap_or(source);
        let rest = number.trim_start_matches(|sign| matches!(sign, '0'..='9' | '+' | '-' | '.'));
        UNITS.iter().find_map(|unit| rest.strip_prefix(unit)).unwrap_or(rest)
    };
    source.split_at(source.len() - rest.len())
}

/// The character whose code is `number`, in any of TeX's notations: `92`, `'134`, `"5C` or `` `\\ ``.
pub(super) fn character_with_code(number: &str) -> Option<char> {
    let code = match number.split_at_checked(1)? {
        ("`", named) => return named.chars().next_back(),
        ("'", octal) => u32::from_str_radix(octal, 8),
        ("\"", hexadecimal) => u32::from_str_radix(hexadecimal, 16),
        _ => number.parse(),
    };
    char::from_u32(code.ok()?)
}

/// A macro as `\def` or `\newcommand` defines it.
pub(crate) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) parameters: usize,
    pub(super) body: &'a str,
}

/// Splits off the definition that follows a command such as `\def` or `\newcommand`.
pub(crate) fn split_definition(source: &str) -> (Definition<'_>, &str) {
    let (name, rest) = split_argument(source.trim_start_matches('*'));
    let (signature, rest) = rest.split_at(rest.find('{').unwrap_or(rest.len()));
    let parameters = match split_option(signature.trim_start()) {
        Some((count, _)) if !signature.contains('#') => count.trim().parse().unwrap_or(0),
        _ => signature.matches('#').count(),
    };
    let (body, rest) = split_argument(rest);
    let name = name.trim().trim_start_matches('\\');
    (Definition { name, parameters: parameters.min(MOST_PARAMETERS), body }, rest)
}

/// The length of a command with what look like its arguments.
pub(crate) fn command_end(source: &str) -> usize {
    let (name, rest) = split_command(source);
    let mut end = 1 + name.len();
    match meaning(name) {
        None if matches!(name, "(" | "[") => return math_end(source).unwrap_or(end),
        Some(Meaning::Verbatim(VerbatimKind::Address | VerbatimKind::Code))
            if !rest.starts_with(['{', ' ']) =>
        {
            return end + delimited_length(rest);
        }
        Some(Meaning::TakesNumber | Meaning::TakesDimension | Meaning::CharacterCode) => {
            return source.len() - split_quantity(rest).1.len();
        }
        Some(Meaning::Accent(_)) => {}
        _ if !is_word(name) => return end,
        _ => {}
    }
    end += usize::from(rest.starts_with("*{"));
    end += option_length(&source[end..]);
    end += usize::from(source[end..].starts_with(" {"));
    while source[end..].starts_with('{')
        && let Some(length) = group_end(&source[end..])
    {
        end += length;
    }
    end
}

/// The length of `|text|`, with any sign in place of the bars. 0 if `source` begins otherwise.
fn delimited_length(source: &str) -> usize {
    let Some(sign) = source.chars().next().filter(|sign| sign.is_ascii_punctuation() && *sign != '}') else {
        return 0;
    };
    source[1..].find(sign).map_or(0, |length| length + 2)
}

/// The length of `[text]` if a brace follows it, and else 0: in `\TeX[sic]` the brackets are text.
fn option_length(source: &str) -> usize {
    let Some(inside) = source.strip_prefix('[') else { return 0 };
    match inside.find(['[', ']', '{', '}']) {
        Some(length) if inside[length..].starts_with("]{") => length + 2,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_takes_its_arguments() {
        for (command, rest) in [
            (r"\TeX", " is"),
            (r"\TeX{}", "book"),
            (r"\cite[p.~3]{a}", " b"),
            (r"\TeX", "[sic] b"),
            (r"\href {a}{b{c}}", " {d}"),
            (r"\path|a~b|", "|"),
            (r"\kern-.1em", "x"),
            (r"\char`\\", "x"),
            (r"\,", "{x}"),
            (r"\(a\\)b\)", "c"),
            ("\\", ""),
        ] {
            assert_eq!(command_end(&format!("{command}{rest}")), command.len(), "{command}");
        }
    }

    #[test]
    fn mathematics_ends_within_its_braces() {
        assert_eq!(math_end(r"$a\$\mbox{$b$}$ c$"), Some(15));
        assert_eq!(math_end("$5} or {$6"), None);
    }
}
