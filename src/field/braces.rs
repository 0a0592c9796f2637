//! Braces around a whole value.

use crate::tex::BraceDepth;

/// How many pairs of braces enclose the whole of `text`: two for `{{a}}`, none for `{a} {b}`.
pub(crate) fn enclosing_braces(text: &str) -> usize {
    let opening = text.len() - text.trim_start_matches('{').len();
    if opening == 0 {
        return 0;
    }
    let before_closing = text.trim_end_matches('}');
    let mut pairs = opening.min(text.len() - before_closing.len());
    let mut depth = BraceDepth::default();
    for (at, byte) in before_closing.bytes().enumerate() {
        depth.step(byte);
        if at >= opening {
            pairs = pairs.min(depth.get());
        }
    }
    pairs
}

/// `text` without the braces around it. This is for fields such as `year`, in which they protect nothing.
pub(crate) fn without_braces(text: &str) -> &str {
    let mut pairs = enclosing_braces(text);
    // The braces of `{\noopsort{a}}` or `{\em 12}` belong to the command.
    if pairs > 0 && text[pairs..].starts_with('\\') {
        pairs -= 1;
    }
    text[pairs..text.len() - pairs].trim_ascii()
}
