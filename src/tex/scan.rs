//! Where a piece of TeX source ends. Each function takes text that begins with the piece.

use super::{command_name, group_end};

/// Just after the `$`, `$$`, `\)` or `\]` that closes the formula, if one does within the same braces.
pub(crate) fn math_end(source: &str) -> Option<usize> {
    let bytes = source.as_bytes();
    let closer: &[u8] = match bytes {
        [b'$', b'$', ..] => b"$$",
        [b'$', ..] => b"$",
        [b'\\', b'(', ..] => b"\\)",
        [b'\\', b'[', ..] => b"\\]",
        _ => return None,
    };
    let (mut at, mut depth) = (closer.len(), 0usize);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            _ if depth == 0 && bytes[at..].starts_with(closer) => return Some(at + closer.len()),
            // Stopping at the next opener keeps a text full of them linear.
            b'\\' if bytes[at..].starts_with(&bytes[..2]) => return None,
            b'\\' => at += 1,
            b'{' => depth += 1,
            b'}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
        at += 1;
    }
    None
}

/// Just after the command and what look like its arguments.
pub(crate) fn command_end(source: &str) -> usize {
    let name = command_name(source);
    let mut end = 1 + name.len();
    let rest = &source[end..];
    match name {
        "(" | "[" => return math_end(source).unwrap_or(end),
        "verb" | "path" | "url" if !rest.starts_with(['{', ' ']) => return end + delimited(rest),
        "kern" | "hskip" | "raise" | "lower" | "char" | "penalty" => return end + quantity(rest),
        _ if !name.starts_with(|first: char| first.is_ascii_alphabetic() || "'\"`^~=.".contains(first)) => {
            return end;
        }
        _ => {}
    }
    end += usize::from(rest.starts_with("*{"));
    end += optional_argument(&source[end..]);
    end += usize::from(source[end..].starts_with(" {"));
    while source[end..].starts_with('{')
        && let Some(length) = group_end(&source[end..])
    {
        end += length;
    }
    end
}

/// The length of `|text|`, for any sign in place of the bar; 0 if there is none.
fn delimited(source: &str) -> usize {
    let Some(sign) = source.chars().next().filter(|sign| sign.is_ascii_punctuation() && *sign != '}') else {
        return 0;
    };
    source[1..].find(sign).map_or(0, |length| length + 2)
}

/// The length of `[text]` before a brace; 0 if there is none.
fn optional_argument(source: &str) -> usize {
    let Some(inside) = source.strip_prefix('[') else { return 0 };
    match inside.find(['[', ']', '{', '}']) {
        Some(length) if inside[length..].starts_with("]{") => length + 2,
        _ => 0,
    }
}

/// The length of a number or dimension such as `-.1em`, `'134` or `` `\a ``.
fn quantity(source: &str) -> usize {
    let rest = source.trim_start_matches(' ');
    let rest = if let Some(named) = rest.strip_prefix('`') {
        let mut characters = named.strip_prefix('\\').unwrap_or(named).chars();
        characters.next();
        characters.as_str()
    } else if let Some(hexadecimal) = rest.strip_prefix('"') {
        hexadecimal.trim_start_matches(|digit| matches!(digit, '0'..='9' | 'A'..='F'))
    } else {
        let rest = rest.trim_start_matches(|sign| matches!(sign, '0'..='9' | '+' | '-' | '.' | '\''));
        ["pt", "em", "ex", "mm", "cm"].iter().find_map(|unit| rest.strip_prefix(unit)).unwrap_or(rest)
    };
    source.len() - rest.len()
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
