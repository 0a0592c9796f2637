//! Rewrites a pattern from Perl's syntax into that of `fancy-regex`.
//!
//! The two agree on groups and repeats. Perl is more forgiving: a `{` that begins no count, a `[` within a class and
//! an unknown escape are plain characters to it.

pub(super) fn from_perl(pattern: &str) -> String {
    let (mut out, mut rest) = (String::with_capacity(pattern.len()), pattern);
    while let Some(sign) = rest.chars().next() {
        rest = &rest[sign.len_utf8()..];
        rest = match sign {
            '\\' => write_escape(rest, false, &mut out).0,
            '[' => write_class(rest, &mut out),
            '{' => match rest.split_once('}').filter(|(count, _)| is_count(count) && !out.is_empty()) {
                Some((count, after)) => {
                    out.extend(["{", if count.starts_with(',') { "0" } else { "" }, count, "}"]);
                    after
                }
                None => write_literal('{', rest, &mut out),
            },
            '}' | ']' => write_literal(sign, rest, &mut out),
            '(' if let Some(flags) = rest.strip_prefix("?^") => {
                out.push_str("(?");
                flags.trim_start_matches('u')
            }
            _ => {
                out.push(sign);
                rest
            }
        };
    }
    out
}

/// Whether `text`, in braces, is a count such as `2` or `2,5`.
fn is_count(text: &str) -> bool {
    let (least, most) = text.split_once(',').unwrap_or((text, ""));
    text.contains(|digit: char| digit.is_ascii_digit())
        && least.bytes().chain(most.bytes()).all(|it| it.is_ascii_digit())
}

fn write_literal<'a>(character: char, rest: &'a str, out: &mut String) -> &'a str {
    if character.is_alphanumeric() {
        out.push(character);
    } else {
        out.push_str(&format!("\\x{{{:X}}}", u32::from(character)));
    }
    rest
}

/// Writes the escape that follows a backslash. Returns the text after it, and whether it is one character.
fn write_escape<'a>(text: &'a str, is_in_class: bool, out: &mut String) -> (&'a str, bool) {
    if let Some((character, rest)) = escaped_character(text, is_in_class) {
        return (write_literal(character, rest, out), true);
    }
    let Some(letter) = text.chars().next() else {
        out.push('\\');
        return (text, false);
    };
    let mut rest = &text[letter.len_utf8()..];
    let braced = rest.strip_prefix('{').and_then(|inside| inside.split_once('}'));
    match letter {
        'h' => out.push_str(r"[\t\p{Zs}]"),
        'H' => out.push_str(r"[^\t\p{Zs}]"),
        'v' | 'R' => out.push_str(r"[\n-\r\x{85}\x{2028}\x{2029}]"),
        'V' | 'N' => out.push_str(r"[^\n-\r\x{85}\x{2028}\x{2029}]"),
        'X' => out.push_str(r"(?>(?s:.)\p{M}*)"),
        // A field has no line end for `\Z` to stop before.
        'Z' => out.push_str(r"\z"),
        'p' | 'P' => {
            let name;
            (name, rest) = braced.unwrap_or_else(|| rest.split_at(rest.ceil_char_boundary(1)));
            write_property(name, letter == 'P', out);
        }
        'g' | 'k' if !rest.starts_with('<') => {
            let group;
            (group, rest) =
                braced.unwrap_or_else(|| rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count()));
            out.extend(["\\k<", group, ">"]);
        }
        'd' | 'D' | 's' | 'S' | 'w' | 'W' | 'b' | 'B' | 'A' | 'z' | 'G' | 'K' | 'k' | '1'..='9' => {
            out.extend(['\\', letter])
        }
        _ => return (write_literal(letter, rest, out), true),
    }
    (rest, false)
}

/// The character that an escape such as `\t`, `\x41` or `\x{41}` stands for, and the text after it.
/// `\b` and the octal numbers count only `is_plain`, outside of the places where they are assertions and references.
pub(super) fn escaped_character(text: &str, is_plain: bool) -> Option<(char, &str)> {
    let code = |digits: &str, radix| char::from_u32(u32::from_str_radix(digits.trim(), radix).ok()?);
    let bare =
        |text: &'_ str, radix, most| text.chars().take(most).take_while(|it| it.is_digit(radix)).count();
    for (opening, radix) in [("x{", 16), ("N{U+", 16), ("o{", 8)] {
        if let Some((digits, rest)) = text.strip_prefix(opening).and_then(|inside| inside.split_once('}')) {
            return Some((code(digits, radix)?, rest));
        }
    }
    let (letter, rest) = text.split_at_checked(1)?;
    let character = match letter {
        "t" => '\t',
        "n" => '\n',
        "r" => '\r',
        "f" => '\x0C',
        "e" => '\x1B',
        "a" => '\x07',
        "b" if is_plain => '\x08',
        "x" => {
            let (digits, rest) = rest.split_at(bare(rest, 16, 2));
            return Some((code(digits, 16).unwrap_or('\0'), rest));
        }
        _ if letter == "0" || is_plain => {
            let (digits, rest) = text.split_at(bare(text, 8, 3));
            return Some((code(digits, 8)?, rest));
        }
        _ => return None,
    };
    Some((character, rest))
}

fn write_property(name: &str, is_negated: bool, out: &mut String) {
    let (name, is_negated) = name.strip_prefix('^').map_or((name, is_negated), |name| (name, !is_negated));
    let name = name.trim_start_matches("Is").trim_start_matches("In").replace("::", "=");
    let class = match &*name.to_ascii_lowercase() {
        "l&" | "l_" => r"\p{LC}".to_owned(),
        "word" => r"\w".to_owned(),
        "alnum" => r"\p{Alphabetic}\d".to_owned(),
        "digit" => r"\d".to_owned(),
        "blank" => r"\t\p{Zs}".to_owned(),
        "cjkunifiedideographs" | "cjk_unified_ideographs" | "cjk" => r"\x{4E00}-\x{9FFF}".to_owned(),
        "herited" => r"\p{Inherited}".to_owned(),
        posix @ ("ascii" | "xdigit") => format!("[:{posix}:]"),
        "graph" => r"[^\s\p{C}]".to_owned(),
        "print" => r"\P{C}".to_owned(),
        _ => format!("\\p{{{name}}}"),
    };
    out.extend([if is_negated { "[^" } else { "[" }, &class, "]"]);
}

/// Writes the class that follows a `[`, and returns the text after it.
fn write_class<'a>(text: &'a str, out: &mut String) -> &'a str {
    let mut rest = text.strip_prefix('^').unwrap_or(text);
    out.push_str(if rest.len() < text.len() { "[^" } else { "[" });
    let (mut is_first, mut may_begin_range, mut ends_range) = (true, false, false);
    while let Some(sign) = rest.chars().next() {
        rest = &rest[sign.len_utf8()..];
        let is_character;
        (rest, is_character) = match sign {
            ']' if !is_first => {
                out.push(']');
                break;
            }
            '\\' => write_escape(rest, true, out),
            '[' if let Some((name, after)) =
                rest.strip_prefix(':').and_then(|inside| inside.split_once(":]")) =>
            {
                write_property(name, false, out);
                // Perl's class has the ASCII signs that Unicode counts as symbols too.
                out.push_str(if name == "punct" { "[[:punct:]]" } else { "" });
                (after, false)
            }
            '-' if may_begin_range && !rest.starts_with(']') && !begins_with_class(rest) => {
                out.push('-');
                (may_begin_range, ends_range) = (false, true);
                continue;
            }
            _ => (write_literal(sign, rest, out), true),
        };
        (is_first, may_begin_range, ends_range) = (false, is_character && !ends_range, false);
    }
    rest
}

fn begins_with_class(text: &str) -> bool {
    text.starts_with("[:")
        || text.strip_prefix('\\').is_some_and(|it| it.starts_with(|letter| "dDsSwWhHpP".contains(letter)))
}
