//! Numbers, lists of them, and ranges of pages.

use crate::engine::roman;
use crate::field::is_digits;

const SEPARATORS: [char; 4] = [',', '&', '-', '–'];

/// Roman numerals end here.
const LARGEST_ROMAN: u32 = 3999;

/// Digits, with or without letters around them: `2`, `D2`, `2nd`.
fn is_number(text: &str) -> bool {
    is_digits(text)
        || text.chars().all(char::is_alphanumeric) && text.contains(|it: char| it.is_ascii_digit())
}

fn is_roman(text: &str) -> bool {
    !text.is_empty()
        && ["ivxlcdm", "IVXLCDM"].iter().any(|letters| text.chars().all(|it| letters.contains(it)))
}

/// Whether `text` is only numbers with commas, ampersands or dashes between them.
pub(super) fn is_numeric(text: &str) -> bool {
    is_digits(text) || text.split(SEPARATORS).all(|part| is_number(part.trim()))
}

/// Whether `text` has several numbers.
pub(super) fn is_plural(text: &str) -> bool {
    let parts = text.split(SEPARATORS).flat_map(|part| part.split(" and ")).map(str::trim);
    parts.filter(|part| part.contains(|it: char| it.is_ascii_digit()) || is_roman(part)).count() > 1
}

/// A numeric `text` with its separators tidied and each number changed. Any other is kept as it is.
fn map_numbers(text: &str, dash: &str, change: impl Fn(u32) -> Option<String>) -> String {
    if !is_numeric(text) {
        return text.to_owned();
    }
    let mut out = String::with_capacity(text.len());
    let (mut parts, separators) =
        (text.split(SEPARATORS).map(str::trim).peekable(), text.matches(SEPARATORS));
    for separator in separators.chain([""]) {
        let part = parts.next().unwrap_or_default();
        out += part.parse().ok().and_then(&change).as_deref().unwrap_or(part);
        out += match separator {
            "," => ", ",
            "&" => " & ",
            "-" if parts.peek().is_some_and(|next| is_range(part, next)) => dash,
            other => other,
        };
    }
    out
}

/// The letters before a number's last digits, and those digits.
fn split_digits(number: &str) -> (&str, &str) {
    number.split_at(number.trim_end_matches(|it: char| it.is_ascii_digit()).len())
}

/// The hyphen of `3-4` or `S3-S4` makes a range, and that of `3-B4` a name.
fn is_range(first: &str, last: &str) -> bool {
    let ((first_prefix, first_digits), (last_prefix, last_digits)) =
        (split_digits(first), split_digits(last));
    !first_digits.is_empty() && !last_digits.is_empty() && first_prefix == last_prefix
}

pub(super) fn number_list(text: &str, dash: &str) -> String {
    if is_digits(text) { text.to_owned() } else { map_numbers(text, dash, |_| None) }
}

pub(super) fn roman_numerals(text: &str) -> String {
    map_numbers(text, "–", |number| (1..=LARGEST_ROMAN).contains(&number).then(|| roman(number.into())))
}

/// `rules` is a list such as `1=first|*11=#th|*1=#st|*=#th`, of which the first that fits counts. A star stands for
/// any digits at the start of the number, and `#` for the whole of it.
pub(super) fn ordinals(text: &str, rules: &str) -> String {
    map_numbers(text, "–", |number| {
        let (digits, padded) = (number.to_string(), format!("{number:02}"));
        let fits =
            |pattern: &str| pattern.strip_prefix('*').map_or(pattern == digits, |end| padded.ends_with(end));
        let (_, form) = rules.split('|').filter_map(|rule| rule.split_once('=')).find(|rule| fits(rule.0))?;
        Some(form.replacen('#', &digits, 1))
    })
}

/// The item with this number, counted from 1, in a list with bars between its items.
pub(super) fn list_item<'a>(list: &'a str, number: &str) -> &'a str {
    number
        .parse::<usize>()
        .ok()
        .and_then(|number| list.split('|').nth(number.checked_sub(1)?))
        .unwrap_or_default()
}

/// `pages` with `dash` in each range, whose end is shortened as one of CSL's formats says.
pub(super) fn page_ranges(pages: &str, format: &str, dash: &str) -> String {
    let mut out = String::with_capacity(pages.len() + dash.len());
    for piece in pages.split_inclusive([',', '&', ';']) {
        let range = piece.trim_end_matches([',', '&', ';']).trim();
        match page_range(range, format, dash) {
            Some(written) if range.len() == piece.len() => out += &written,
            Some(written) => out += &piece.replacen(range, &written, 1),
            None => out += piece,
        }
    }
    out
}

fn page_range(range: &str, format: &str, dash: &str) -> Option<String> {
    let (first, last) = range.split_once(['-', '–'])?;
    let (first, last) = (first.trim(), last.trim_start_matches('-').trim());
    if ![first, last].iter().all(|page| is_number(page) || is_roman(page)) {
        return None;
    }
    let ((prefix, start), (last_prefix, end)) = (split_digits(first), split_digits(last));
    if format.is_empty() || start.is_empty() || end.is_empty() || prefix != last_prefix {
        return Some([first, dash, last].concat());
    }
    let end = [&start[..start.len().saturating_sub(end.len())], end].concat();
    if end.len() > start.len() || *end <= *start {
        return Some([first, dash, last].concat());
    }
    let changed =
        start.len() - start.bytes().zip(end.bytes()).take_while(|(one, other)| one == other).count();
    let last_two = start[start.len().saturating_sub(2)..].parse::<u8>().unwrap_or(0);
    let kept = match format {
        "minimal" => changed,
        "minimal-two" => changed.max(2),
        "expanded" => end.len(),
        // The others are Chicago's.
        _ if start.len() < 3 || last_two == 0 => end.len(),
        _ if format != "chicago-16" && start.len() == 4 && changed >= 3 => end.len(),
        _ if last_two < 10 => changed,
        _ => changed.max(2),
    };
    let prefix = if format == "expanded" { prefix } else { "" };
    Some([first, dash, prefix, &end[end.len().saturating_sub(kept)..]].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The examples are those of the CSL specification's appendix on page ranges.
    #[test]
    fn page_ranges_take_each_format() {
        for (format, examples) in [
            (
                "chicago-15",
                "3-10 71-72 100-104 600-613 1100-1123 107-8 505-17 1002-6 321-25 415-532 11564-68 13792-803",
            ),
            ("chicago-15", "1496-1504 2787-2816"),
            (
                "chicago-16",
                "3-10 71-72 96-117 100-104 1100-1113 101-8 808-33 1103-4 321-28 498-532 1087-89 1496-500",
            ),
            ("expanded", "42-45 321-328 2787-2816"),
            ("minimal", "42-5 321-8 2787-816"),
            ("minimal-two", "42-45 321-28 2787-816"),
        ] {
            for example in examples.split(' ') {
                let in_full = page_ranges(example, "expanded", "-");
                assert_eq!(page_ranges(&in_full, format, "-"), example, "{format}");
            }
        }
    }

    #[test]
    fn no_format_changes_the_pages_that_are_meant() {
        let mut random = fastrand::Rng::with_seed(15);
        for _ in 0..2000 {
            let first = random.u32(1..20_000);
            let range = format!("{first}-{}", first + random.u32(1..1500));
            for format in ["chicago-15", "chicago-16", "minimal", "minimal-two"] {
                assert_eq!(
                    page_ranges(&page_ranges(&range, format, "-"), "expanded", "-"),
                    range,
                    "{format}"
                );
            }
        }
    }

    /// The examples are the specification's, for `is-numeric`.
    #[test]
    fn numbers_may_have_letters_and_separators() {
        assert!(["D2", "2b", "L2d", "2nd", "2, 3", "2-4", "2 & 4"].into_iter().all(is_numeric));
        assert!(!["second", "2nd edition", ""].into_iter().any(is_numeric));
    }
}
