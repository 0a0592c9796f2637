//! Months, editions and identifiers.

use std::borrow::Cow;

use percent_encoding::{percent_decode_str, percent_encode_byte};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The ordinals that editions are named by, a language a row.
const ORDINALS: [&str; 15] = [
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth \
     fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
    "erste zweite dritte vierte fünfte sechste siebte achte neunte zehnte",
    "première deuxième troisième quatrième cinquième sixième septième huitième neuvième dixième",
    "primera segunda tercera cuarta quinta sexta séptima octava novena décima",
    "prima seconda terza quarta quinta sesta settima ottava nona decima",
    "eerste tweede derde vierde vijfde zesde zevende achtste negende tiende",
    "первое второе третье четвертое пятое шестое седьмое восьмое девятое десятое",
    "primeira segunda terceira quarta quinta sexta sétima oitava nona décima",
    "första andra tredje fjärde femte sjätte sjunde åttonde nionde tionde",
    "første anden tredje fjerde femte sjette syvende ottende niende tiende",
    "pierwsze drugie trzecie czwarte piąte szóste siódme ósme dziewiąte dziesiąte",
    "první druhé třetí čtvrté páté šesté sedmé osmé deváté desáté",
    "első második harmadik negyedik ötödik hatodik hetedik nyolcadik kilencedik tizedik",
    "перше друге третє четверте п’яте шосте сьоме восьме дев’яте десяте",
    "πρώτη δεύτερη τρίτη τέταρτη πέμπτη έκτη έβδομη όγδοη ένατη δέκατη",
];

/// What makes an ordinal of a number in English and in other languages.
const ENDINGS: [&str; 17] =
    ["", "st", "nd", "rd", "d", "th", "e", "re", "ère", "ème", "a", "ª", "º", ":a", ":e", "-е", "η"];

/// "Edition", as library catalogues have it after the number.
const EDITION_WORDS: &str = "edition ed edn auflage aufl édition éd edición edizione edição druk dr uppl upplagan \
                             udg udgave utg utgave painos wyd vyd vydání kiad kiadás изд издание вид έκδοση baskı \
                             wydanie видання vydanie izd izdanje izdaja edició utgåve uitg uitgawe útg útgáfa trükk";

/// The word of `names` for a month that is given as `aug` or as `8`. A bar in a word is where it is cut short.
pub(super) fn month_name<'a>(month: &'a str, names: &'a str, is_short: bool) -> Cow<'a, str> {
    let index =
        MONTHS.iter().position(|&it| it == month).or_else(|| month.parse::<usize>().ok()?.checked_sub(1));
    let name = index.and_then(|index| names.split_ascii_whitespace().nth(index)).unwrap_or(month);
    match name.bytes().position(|byte| byte == b'|') {
        Some(bar) => [&name[..bar], if is_short { "." } else { &name[bar + 1..] }].concat().into(),
        None => name.into(),
    }
}

/// The number of an edition such as `2`, `2nd`, `2.`, `Second` or `2nd ed.`, if it says no more than that.
pub(super) fn ordinal(edition: &str) -> Option<usize> {
    let edition = edition.to_lowercase();
    let mut words = edition.split(|it: char| it.is_whitespace() || it == '~');
    let word = words.next()?;
    if !words.all(|word| EDITION_WORDS.split(' ').any(|known| known == word.trim_end_matches('.'))) {
        return None;
    }
    let (digits, ending) = word.split_at(word.bytes().take_while(u8::is_ascii_digit).count());
    match digits.len() {
        0 => ORDINALS.iter().find_map(|row| row.split(' ').position(|it| it == word)).map(|index| index + 1),
        // Four digits are a year.
        1..=3 if ENDINGS.contains(&ending.trim_matches('.')) => digits.parse().ok(),
        _ => None,
    }
}

/// A DOI without the `doi:` or the resolver's address before it.
pub(super) fn bare_doi(doi: &str) -> Cow<'_, str> {
    let (before, bare) = doi.split_at(doi.find("10.").unwrap_or(0));
    let is_address = before.contains("://");
    if is_address { percent_decode_str(bare).decode_utf8_lossy() } else { bare.into() }
}

/// `text` as part of an address's path, where `%`, `#` and `?` would mean something else.
pub(super) fn encode_path(text: &str) -> String {
    let mut path = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '%' | '#' | '?' => path.push_str(percent_encode_byte(character as u8)),
            _ => path.push(character),
        }
    }
    path
}
