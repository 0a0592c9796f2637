//! "Did you mean".

/// Two words that still have more bytes than this without their common start and end are not compared,
/// since that takes quadratic time.
const LONGEST_DIFFERENCE: usize = 100;

/// The candidate closest to `typed`, if any is close enough to be a slip of the hand.
/// Ties go to the first in alphabetical order, so the candidates may come in any order.
pub(crate) fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = typed.chars().count();
    let allowed = (length / 3).clamp(1, 3);
    let folded = typed.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| *candidate != typed && candidate.len().abs_diff(typed.len()) <= 2 * allowed)
        .filter_map(|candidate| Some((slips_between(&folded, &candidate.to_lowercase())?, candidate)))
        .filter(|&(slips, _)| slips <= allowed && slips < length)
        .min()
        .map(|(_, candidate)| candidate)
}

fn slips_between(one: &str, other: &str) -> Option<usize> {
    let start = common_length(one.chars(), other.chars());
    let (one, other) = (&one[start..], &other[start..]);
    let end = common_length(one.chars().rev(), other.chars().rev());
    let (one, other) = (&one[..one.len() - end], &other[..other.len() - end]);
    (one.len() <= LONGEST_DIFFERENCE).then(|| strsim::osa_distance(one, other))
}

/// The length in bytes of what the two have in common at their start.
fn common_length(one: impl Iterator<Item = char>, other: impl Iterator<Item = char>) -> usize {
    one.zip(other).take_while(|(one, other)| one == other).map(|(shared, _)| shared.len_utf8()).sum()
}
