//! "Did you mean".

/// The candidate closest to `typed`, if any is close enough to be a slip of the hand.
/// Ties go to the first in alphabetical order, so the candidates may come in any order.
pub(crate) fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (typed.chars().count() / 3).clamp(1, 3);
    let folded = typed.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| *candidate != typed && candidate.len().abs_diff(typed.len()) <= 2 * allowed)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < typed.chars().count())
        .min()
        .map(|(_, candidate)| candidate)
}
