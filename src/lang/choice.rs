//! Chooses among alternatives that are given in several languages.

use super::Language;

/// The position of the alternative in `wanted`; else of one in the language that it falls back to; else of
/// one in another variant of that language. This is the whole rule for a `!` set.
pub(crate) fn choose(alternatives: &[Language], wanted: Language) -> Option<usize> {
    let root = wanted.root();
    (alternatives.iter().position(|it| it.index() == wanted.index()))
        .or_else(|| alternatives.iter().position(|it| it.index() == root.index()))
        .or_else(|| alternatives.iter().position(|it| it.root() == root))
}

/// The rule for a `*` set: the current language's alternative, else the entry's, else English, else the first.
pub(crate) fn choose_or_default(alternatives: &[Language], current: Language, entry: Language) -> usize {
    [current, entry, Language::ENGLISH].into_iter().find_map(|it| choose(alternatives, it)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(alternatives: &str, current: &str, entry: &str) -> usize {
        let find = |tag| Language::find(tag).unwrap();
        choose_or_default(&alternatives.split(' ').map(find).collect::<Vec<_>>(), find(current), find(entry))
    }

    #[test]
    fn current_then_entry_then_english_then_first() {
        assert_eq!(chosen("es en de fr", "fr", "de"), 3);
        assert_eq!(chosen("es en de", "fr", "de"), 2);
        assert_eq!(chosen("es en", "fr", "de"), 1);
        assert_eq!(chosen("es it", "fr", "de"), 0);
    }

    #[test]
    fn the_nearest_variant_wins() {
        assert_eq!(chosen("de-CH de de-AT", "de-AT", "en"), 2);
        assert_eq!(chosen("de-CH de", "de-AT", "en"), 1);
        assert_eq!(chosen("en de-CH", "de-AT", "en"), 1);
    }
}
