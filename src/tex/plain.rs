//! TeX source as a reader would see it, for the formats that have no TeX.

use std::borrow::Cow;

use super::{command_end, command_name, group_end, letters, read_character, read_ligature, symbols};

/// The text that `source` prints, as nearly as can be told without TeX. Braces and dollars go; an unknown
/// command leaves its arguments, or its name if it has none and looks like a logo.
pub(crate) fn plain_text(source: &str) -> Cow<'_, str> {
    const SPECIAL: [char; 8] = ['\\', '{', '}', '$', '~', '-', '`', '\''];
    if !source.contains(SPECIAL) {
        return source.into();
    }
    let mut out = String::with_capacity(source.len());
    let (mut rest, mut in_math) = (source, false);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\\' => read_character(rest, &mut out).unwrap_or_else(|| command(rest, &mut out)),
            '{' | '}' => 1,
            '$' => {
                in_math = !in_math;
                1
            }
            _ => {
                let ligature = read_ligature(rest).filter(|_| !in_math);
                let (character, length) = ligature.unwrap_or((first, first.len_utf8()));
                out.push(character);
                length
            }
        };
        rest = &rest[length..];
    }
    out.into()
}

/// Appends what the command at the start of `source` prints itself, and gives the length to skip.
fn command(source: &str, out: &mut String) -> usize {
    let name = command_name(source);
    let end = 1 + name.len();
    let rest = &source[end..];
    let first_argument = || if rest.starts_with('{') { group_end(rest).unwrap_or(rest.len()) } else { 0 };
    match name {
        " " | "\\" | ";" | ":" | "quad" | "qquad" | "space" | "newline" | "par" => out.push(' '),
        "~" | "^" if rest.starts_with("{}") => out.push_str(name),
        "noopsort" | "noop" | "SortNoop" | "sortnoop" | "href" | "hspace" | "vspace" | "label" | "index"
        | "hyphenation" | "foreignlanguage" | "textcolor" | "phantom" => return end + first_argument(),
        "kern" | "hskip" | "raise" | "lower" | "penalty" | "char" => return command_end(source),
        "url" | "path" | "verb" | "nolinkurl" => {
            let length = if rest.starts_with('{') { first_argument() } else { command_end(source) - end };
            out.push_str(rest.get(1..length.saturating_sub(1)).unwrap_or_default());
            return end + length;
        }
        _ => return end + named(name, rest, out),
    }
    end
}

/// Appends the sign or word that `name` stands for, and gives the length of `rest` to skip.
fn named(name: &str, rest: &str, out: &mut String) -> usize {
    let sign = [symbols::RESERVED, symbols::MATH].iter().find_map(|table| letters::character(table, name));
    let has_argument = rest.starts_with('{') && !rest.starts_with("{}");
    if let Some(sign) = sign.or_else(|| letters::greek(name)) {
        out.push(sign);
    } else if let Some((_, logo)) = symbols::LOGOS.iter().find(|row| row.0 == name) {
        out.push_str(logo);
    } else if symbols::OPERATORS.contains(&name) || name.ends_with("TeX") || is_logo(name) && !has_argument {
        out.push_str(name);
    } else if name.starts_with(char::is_alphabetic) {
        // The space after a declaration such as `\tt` only ends its name.
        return usize::from(rest.starts_with(' '));
    }
    0
}

/// LaTeX's own commands are in lower case, but for the sizes.
fn is_logo(name: &str) -> bool {
    name.contains(char::is_uppercase) && !matches!(name, "Large" | "LARGE" | "Huge" | "Big" | "Bigg")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn source_becomes_what_it_prints() {
        for (source, expected) in [
            (r#"M{\"u}ller \& S\o{}n -- ``a''"#, "Müller & Søn – “a”"),
            (r"The {\TeX}book, \LaTeXe{} and {\XML}", "The TeXbook, LaTeX2ε and XML"),
            (r"{\tt ls} \mbox{G-Animal's} \acro{TUG}", "ls G-Animal's TUG"),
            (r"$O(n \log n) \leq \alpha''$", "O(n log n) ≤ α''"),
            (r"{\noopsort{1973b}}1973", "1973"),
            (r"\url{a.org/~b--c} \href{x}{y} \verb|\z|", r"a.org/~b--c y \z"),
            (r"\$5 \{a\} b\-c\/ d\kern-.1em", "$5 {a} bc d"),
        ] {
            assert_eq!(plain_text(source), expected);
        }
    }
}
