//! Noticing a list whose names are separated by something other than `and`, and other slips that BibTeX reads wrongly.

use std::ops::Range;

use super::list::name_ranges;
use super::{east_asian, keyed};
use crate::diagnostic::{Code, Diagnostic};
use crate::field::braces::enclosing_braces;
use crate::field::groups::FieldText;
use crate::field::split::{self, ListSyntax, comma_pieces};

/// How many bytes of a name a message quotes.
const LONGEST_QUOTE: usize = 80;

/// Words for `and` in other languages, which BibTeX takes for particles.
const CONJUNCTIONS: [&str; 6] = ["und", "et", "och", "og", "és", "и"];

const SEPARATOR_HINT: &str =
    "put `and` between names, as in `Berg, Ada and Dahl, Bo`; put braces around an organisation";

/// A message, if some name of the list does not read as it was meant to.
pub(crate) fn separator_advice(value: &FieldText<'_>) -> Option<Diagnostic> {
    let text = value.text;
    let may_be_wrong = !text.is_ascii()
        || memchr::memchr3(b',', b';', b'&', text.as_bytes()).is_some()
        || text.as_bytes().windows(3).any(|start| matches!(start, b" et" | b" un" | b" oc" | b" og"));
    if !may_be_wrong {
        return None;
    }
    let names = || name_ranges(value, 0..text.len(), ListSyntax::POLYBIB).map(|(_, name)| name);
    let has_given_name_first =
        |name: Range<usize>| !text[name.clone()].contains(',') && split::words(value, name).len() > 1;
    let list_has_given_name_first = names().any(has_given_name_first);
    names().find_map(|name| {
        let pieces = comma_pieces(value, name.clone());
        if enclosing_braces(&text[name.clone()]) > 0 || keyed::first_keyed(value, &pieces).is_some() {
            return None;
        }
        let quote = &text[name.start..text.floor_char_boundary(name.end.min(name.start + LONGEST_QUOTE))];
        let advice = |fault: &str, hint| {
            let message = format!("`{quote}` is read as one name, but {fault}");
            Diagnostic::warning(Code::BibNameSeparator, message).with_hint(hint).once()
        };
        let words: Vec<&str> =
            split::words(value, name.clone()).into_iter().map(|word| &text[word]).collect();
        if matches!(words[..], [.., "et", "al" | "al."]) {
            Some(advice("ends in `et al.`", "write `and others`, which each style puts in its own words"))
        } else if let Some(sign) =
            wrong_separator(value, name.clone(), &pieces, &words, list_has_given_name_first)
        {
            Some(advice(&format!("looks like several separated by {sign}"), SEPARATOR_HINT))
        } else if pieces.len() == 2 && is_suffix(&text[pieces[1].clone()]) {
            Some(advice("its suffix is taken for the given name", "write it as `King, Jr., Martin Luther`"))
        } else {
            None
        }
    })
}

/// Whether `text` can only be what follows a family name.
pub(crate) fn is_suffix(text: &str) -> bool {
    matches!(text, "Jr" | "Jr." | "Sr." | "III")
}

/// What seems to separate several names within `name`, in words for the message.
fn wrong_separator(
    value: &FieldText<'_>,
    name: Range<usize>,
    pieces: &[Range<usize>],
    words: &[&str],
    list_has_given_name_first: bool,
) -> Option<String> {
    let text = &value.text[name.clone()];
    let words_of =
        |range: &Range<usize>| split::words(value, range.clone()).into_iter().map(|word| &value.text[word]);
    if split::split(value, name.clone(), |byte| byte == b';').filter(|piece| !piece.is_empty()).count() > 1 {
        return Some("semicolons".into());
    }
    if words.iter().any(|word| matches!(*word, "&" | "\\&")) {
        return Some("`&`".into());
    }
    // A conjunction with two words on each side joins two names, except before a particle: `Karl von und zu Berg`.
    let joins_two_names =
        |five: &&[&str]| CONJUNCTIONS.contains(&five[2]) && five[3].starts_with(char::is_uppercase);
    if let Some(five) = words.windows(5).find(joins_two_names) {
        return Some(format!("`{}`", five[2]));
    }
    let is_several_words = |piece| words_of(piece).len() > 1;
    let is_list = match pieces {
        [] | [_] => text.contains(['，', '、', '；']),
        _ if east_asian::are_whole_names(value, pieces) => true,
        // `García Márquez, Gabriel José` is one person, so two pieces need more evidence.
        [one, other] if is_several_words(one) && is_several_words(other) => {
            let is_initials = |word: Option<&str>| word.is_some_and(is_initials);
            let ends_in_initials = |piece| is_initials(words_of(piece).next_back());
            let is_capitalized =
                |piece| words_of(piece).next().is_some_and(|it| it.starts_with(char::is_uppercase));
            is_initials(words_of(one).next())
                || ends_in_initials(one) && ends_in_initials(other)
                || list_has_given_name_first && is_capitalized(one) && !ends_in_initials(other)
        }
        [_, _] => false,
        [one, middle, other] => {
            is_several_words(middle) && (is_several_words(one) || is_several_words(other))
        }
        _ => true,
    };
    is_list.then(|| "commas".into())
}

/// Whether `word` is one or two initials: `A.`, `J.-P.` or `BC`, but not the numeral `II`.
fn is_initials(word: &str) -> bool {
    let letters = || word.chars().filter(|sign| !matches!(sign, '.' | '-'));
    letters().all(char::is_uppercase) && (1..=2).contains(&letters().count()) && !matches!(word, "II" | "IV")
}
