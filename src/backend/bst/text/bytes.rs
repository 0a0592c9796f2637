//! BibTeX's classes of bytes, and its way through a group in braces.

/// BibTeX's white space. It lacks the line feed, which can get into a string only through `int.to.chr$`.
pub(crate) fn is_white(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r')
}

/// The hyphen and the tie, which separate the words of a name and are kept when it is formatted.
pub(super) fn is_joiner(byte: u8) -> bool {
    matches!(byte, b'-' | b'~')
}

/// To BibTeX, every byte beyond ASCII is a letter.
pub(super) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

/// Skips from `at` until `depth` open braces are closed or the text ends, and returns where that is. `depth` is
/// left at the number that are still open.
pub(super) fn skip_groups(text: &[u8], mut at: usize, depth: &mut usize) -> usize {
    while *depth > 0
        && let Some(&byte) = text.get(at)
    {
        *depth = *depth + usize::from(byte == b'{') - usize::from(byte == b'}');
        at += 1;
    }
    at
}
