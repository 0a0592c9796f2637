//! The numbers in fields: in digits of any script, or in Roman numerals.

use std::borrow::Cow;

use icu_normalizer::DecomposingNormalizerBorrowed;

use crate::field::date::digit_value;
use crate::field::ranges::TextRange;

const ROMAN_DIGITS: [(u8, i64); 7] =
    [(b'I', 1), (b'V', 5), (b'X', 10), (b'L', 50), (b'C', 100), (b'D', 500), (b'M', 1000)];

/// The value of a number as Perl reads one: `12`, `-3`, `1.5`, `2e3`.
pub(crate) fn number(text: &str) -> Option<f64> {
    let text = text.trim_ascii();
    text.parse().ok().filter(|_| text.contains(|digit: char| digit.is_ascii_digit()))
}

/// The value of a text that has only digits, of whatever script.
pub(crate) fn decimal_value(text: &str) -> Option<i64> {
    let add = |value: i64, digit| value.checked_mul(10)?.checked_add(digit_value(digit)?.into());
    text.chars().try_fold(0, add).filter(|_| !text.is_empty())
}

/// Writes `Ⅻ` as `XII`, and wide digits as plain ones.
fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { DecomposingNormalizerBorrowed::new_nfkd().normalize(text) }
}

/// The value of a Roman numeral in either case. As in biber, odd ones such as `IM` count, but not `IIII` or `VIV`.
pub(crate) fn roman_value(text: &str) -> Option<i64> {
    let rank = |digit: u8| ROMAN_DIGITS.iter().position(|row| row.0 == digit.to_ascii_uppercase());
    let ranks: Vec<usize> = plain(text).bytes().map(rank).collect::<Option<_>>()?;
    let is_five = |rank: usize| rank % 2 == 1;
    let repeats = ranks.chunk_by(usize::eq).any(|run| run.len() > if is_five(run[0]) { 1 } else { 3 });
    let encloses = |three: &[usize]| {
        three[0] == three[2]
            && (three[0].abs_diff(three[1]) == 1 || (!is_five(three[0]) && three[1] == three[0] + 2))
    };
    if ranks.is_empty() || repeats || ranks.windows(3).any(encloses) {
        return None;
    }
    let signed = ranks.iter().enumerate().map(|(at, &rank)| {
        let is_taken_off =
            !is_five(rank) && ranks.get(at + 1).is_some_and(|&next| (rank + 1..=rank + 2).contains(&next));
        if is_taken_off { -ROMAN_DIGITS[rank].1 } else { ROMAN_DIGITS[rank].1 }
    });
    Some(signed.sum())
}

/// How many pages the ranges cover. `None` if one is open or is not made of numbers.
pub(crate) fn range_length<'a>(ranges: impl Iterator<Item = TextRange<'a>>) -> Option<i64> {
    let is_numeral = |text: &str| {
        let is_digit = |sign| digit_value(sign).is_some() || "ivxlcdmIVXLCDM".contains(sign);
        !matches!(text, "" | "0") && plain(text).chars().all(is_digit)
    };
    let digits = |text: &str| match roman_value(text) {
        Some(value) => Some(value.to_string()),
        None => Some(plain(text).into_owned()).filter(|digits| digits.parse::<i64>().is_ok()),
    };
    let mut length = 0_i64;
    for TextRange { start, end } in ranges {
        if !is_numeral(start) || end.is_some_and(|end| !is_numeral(end)) {
            return None;
        }
        let pages = match end {
            Some(end) => pages_between(&digits(start)?, &digits(end)?)?,
            None => 1,
        };
        length = length.checked_add(pages)?;
    }
    Some(length)
}

/// The length of a range, whose end may be shortened as in `125-37`.
fn pages_between(first: &str, last: &str) -> Option<i64> {
    let (start, mut end): (i64, i64) = (first.parse().ok()?, last.parse().ok()?);
    if end < start {
        // biber fills the end's zeros from the start too.
        let width = first.len().max(last.len());
        let (first, last) = (format!("{first:0>width$}"), format!("{last:0>width$}"));
        let filled: String = last
            .chars()
            .zip(first.chars())
            .map(|(own, other)| if own == '0' { other } else { own })
            .collect();
        end = filled.parse().ok()?;
    }
    (end - start).checked_add(1)
}
