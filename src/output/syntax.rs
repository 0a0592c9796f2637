//! The pieces of TeX's syntax that the writers need to tell: commands, arguments and formulas.

/// Splits what follows a backslash into the command's name and the rest.
pub(super) fn command(text: &str) -> (&str, &str) {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    text.split_at(if letters > 0 { letters } else { text.chars().next().map_or(0, char::len_utf8) })
}

/// The inside of the braces that `text` starts with, and the rest. An unclosed group takes all.
pub(super) fn group(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('{').map(|inside| until(inside, b'}').unwrap_or((inside, "")))
}

/// The inside of the brackets that `text` starts with, and the rest.
pub(super) fn option(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('[').map(|inside| until(inside, b']').unwrap_or((inside, "")))
}

/// A macro's argument, which is a group or else one token, and the rest.
pub(super) fn argument(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    group(text).unwrap_or_else(|| match text.strip_prefix('\\') {
        Some(after) => text.split_at(1 + command(after).0.len()),
        None => text.split_at(text.chars().next().map_or(0, char::len_utf8)),
    })
}

/// The argument of `\verb` or `\url`, in braces or between two like characters, and the rest.
pub(super) fn verbatim(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    group(text).unwrap_or_else(|| {
        let mut characters = text.chars();
        let delimiter = characters.next().unwrap_or_default();
        characters.as_str().split_once(delimiter).unwrap_or((characters.as_str(), ""))
    })
}

/// The formula that `text` starts with, without its dollars, and the rest. `None` for a lone dollar.
pub(super) fn formula(text: &str) -> Option<(&str, &str)> {
    match text.strip_prefix("$$") {
        Some(inside) => {
            until(inside, b'$').and_then(|(inside, rest)| Some((inside, rest.strip_prefix('$')?)))
        }
        None => until(text.strip_prefix('$')?, b'$'),
    }
}

/// What stands before and after the first `end` outside braces.
fn until(text: &str, end: u8) -> Option<(&str, &str)> {
    let mut depth = 0_usize;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            _ if byte == end && depth == 0 => return Some((&text[..at], &text[at + 1..])),
            b'\\' => _ = bytes.next(),
            b'{' => depth += 1,
            b'}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}

/// A macro as `\def` or `\newcommand` defines it.
pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) parameters: usize,
    pub(super) body: &'a str,
}

/// The definition that the command `definer` makes at the start of `text`, and the rest.
pub(super) fn definition<'a>(definer: &str, text: &'a str) -> Option<(Definition<'a>, &'a str)> {
    let is_primitive = matches!(definer, "def" | "gdef" | "edef" | "xdef");
    if !is_primitive
        && !matches!(definer, "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand")
    {
        return None;
    }
    let (name, rest) = argument(text.trim_start_matches('*'));
    let (signature, rest) = rest.split_at(rest.find('{').unwrap_or(rest.len()));
    let parameters = match option(signature.trim_start()) {
        Some((count, _)) if !is_primitive => count.trim().parse().unwrap_or(0),
        _ => signature.matches('#').count(),
    };
    let (body, rest) = argument(rest);
    Some((
        Definition { name: name.trim().trim_start_matches('\\'), parameters: parameters.min(9), body },
        rest,
    ))
}

/// An address with the characters that would end it in TeX, HTML or Markdown percent-encoded.
pub(super) fn encode_url(url: &str) -> String {
    let mut encoded = String::with_capacity(url.len());
    for character in url.trim().chars() {
        if character.is_ascii_control() || " \"<>\\^`{|}".contains(character) {
            encoded.push_str(&format!("%{:02X}", u32::from(character)));
        } else {
            encoded.push(character);
        }
    }
    encoded
}
