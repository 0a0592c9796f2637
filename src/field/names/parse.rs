//! Taking one name apart, by polybib's rules or by biber's.

use std::ops::Range;

use super::parts::NameParts;
use super::{keyed, positional};
use crate::field::groups::FieldText;
use crate::field::split::comma_pieces;

/// Whose rules find the parts of a name.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NameRules<'a> {
    /// BibTeX's rules, extended to every script, with keys in the forms `last => …` and `family=…`.
    Polybib,
    /// biber's rules. Parts keep their braces, and `last => …` has no meaning.
    Biber {
        /// What stands between a key and its text: `=`, or the value of `--xnamesep`. `None` turns keys off.
        key_separator: Option<&'a str>,
    },
}

/// The parts of the name that fills the range `name`.
pub(crate) fn parse_name(value: &FieldText<'_>, name: Range<usize>, rules: NameRules<'_>) -> NameParts {
    let pieces = comma_pieces(value, name);
    match rules {
        NameRules::Polybib => {
            // Keys may follow an ordinary name, as in `Manin, Yuri, abbr => Yu.`.
            let first_keyed = keyed::first_keyed(value, &pieces).unwrap_or(pieces.len());
            let mut parts = positional::as_bibtex(value, &pieces[..first_keyed]);
            keyed::read_keys(value, &pieces[first_keyed..], &mut parts);
            parts
        }
        NameRules::Biber { key_separator } => key_separator
            .and_then(|separator| keyed::as_biber(value, &pieces, separator))
            .unwrap_or_else(|| positional::as_biber(value, &pieces)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BIBER: NameRules<'_> = NameRules::Biber { key_separator: Some("=") };

    /// The texts for `keys`, between bars.
    fn parts(text: &str, rules: NameRules<'_>, keys: &str) -> String {
        let value = FieldText::with_only_braces(text);
        let parts = parse_name(&value, value.whole(), rules);
        keys.split(' ').map(|key| parts.get(&value, key).unwrap_or_default()).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn biber_takes_the_first_run_of_lower_case_words_for_the_prefix() {
        for (name, expected) in [
            ("Jean de La Fontaine du Bois Joli", "Jean|de|La Fontaine du Bois Joli|"),
            ("Van der Waals, J. D.", "J. D.||Van der Waals|"),
            ("de la Vallée Poussin, Jr., Charles", "Charles|de la|Vallée Poussin|Jr."),
            ("bell hooks", "|bell|hooks|"),
            ("hooks, bell", "bell|hooks, bell||"),
            ("Ali al-Din Khan", "Ali|al-Din|Khan|"),
            ("A.~B. Smith~Jones", "A.~B.||Smith~Jones|"),
            ("夏目 漱石", "夏目||漱石|"),
        ] {
            assert_eq!(parts(name, BIBER, "given prefix family suffix"), expected, "{name}");
        }
    }

    #[test]
    fn options_initials_and_custom_parts_are_kept() {
        let name = "given=Lev, given-i=L, Patronymic=Nikolaevich, family=Tolstoy, family-i=T, useprefix=true";
        for rules in [BIBER, NameRules::Polybib] {
            assert_eq!(parts(name, rules, "given given-i patronymic family-i"), "Lev|L|Nikolaevich|T");
            assert_eq!(parts(name, rules, "useprefix"), "true");
        }
    }

    #[test]
    fn biber_reads_quoted_keys_and_other_separators() {
        assert_eq!(parts(r#""family=Sons, Inc.", given={A B}"#, BIBER, "family given"), "Sons, Inc.|{A B}");
        assert_eq!(parts("family:A", NameRules::Biber { key_separator: Some(":") }, "family"), "A");
        assert_eq!(parts("family=A", NameRules::Biber { key_separator: None }, "family"), "family=A");
    }
}
