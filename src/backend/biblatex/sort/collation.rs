//! Collators that order text as Perl's Unicode::Collate does, built from ICU's.
//!
//! The two follow the same algorithm. But Perl's tables are older, know fewer locales, and never move a language's own
//! script before the Latin one.

use std::borrow::Cow;
use std::rc::Rc;

use ahash::AHashMap;
use icu_collator::options::{AlternateHandling, CollatorOptions, Strength};
use icu_collator::preferences::CollationCaseFirst;
use icu_collator::provider::{self as data, CollationMetadata, CollationMetadataV1};
use icu_collator::{Collator, CollatorPreferences};
use icu_locale_core::Locale;
use icu_normalizer::provider as normalizer_data;
use icu_provider::{DataError, DataPayload, DataProvider, DataRequest, DataResponse};

use crate::backend::biblatex::locale::tag_of;

/// The languages for which Perl has an order of their own. All others get Unicode's.
const TAILORED: &str = "af ar as az be bn bs ca cs cu cy da dsb ee eo es et fa fi fil fo gu ha haw he hi hr hu hy ig is \
    ja kk kl kn ko kok lkt ln lt lv mk ml mr mt nb nn nso om or pa pl ro sa se si sk sl sq sr sv ta te th tn to tr uk ur \
    vi vo wae wo yo";

/// What Perl sorts as a letter of its own, straight after another, and today's ICU does not. Each row has ICU's name
/// of the order, or none for all orders, then the other letter, then what follows it.
const OWN_LETTERS: [(&str, &str, &[&str]); 6] = [
    ("", "'", &["‘", "’", "‚", "‛"]),
    ("", "\"", &["“", "”", "„", "‟"]),
    ("ca", "c", &["ch", "Ch", "CH"]),
    ("ca", "l", &["ll", "Ll", "LL"]),
    ("mr", "ळ", &["क्ष", "ज्ञ"]),
    ("sa", "ह", &["ळ", "क्ष", "ज्ञ"]),
];

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Collation {
    /// As biblatex has it: `ngerman`, `de_DE_phonebook`, `zh__pinyin`.
    pub(super) locale: String,
    /// 1 for letters, 2 for accents too, more for case too.
    pub(super) levels: u8,
    pub(super) has_upper_first: bool,
    pub(super) ignores_punctuation: bool,
}

/// The orders of a job, each built once.
#[derive(Default)]
pub(crate) struct Collators(AHashMap<Collation, Rc<ColumnOrder>>);

impl Collators {
    pub(super) fn get(&mut self, collation: Collation) -> Rc<ColumnOrder> {
        Rc::clone(
            self.0.entry(collation).or_insert_with_key(|collation| Rc::new(ColumnOrder::new(collation))),
        )
    }
}

/// The order of texts in a column.
pub(super) struct ColumnOrder {
    collator: Collator,
    /// Each of [`OWN_LETTERS`], with a spelling that falls into its place.
    spellings: Vec<(&'static str, String)>,
}

impl ColumnOrder {
    fn new(collation: &Collation) -> Self {
        let order = icu_locale(tag_of(&collation.locale));
        let rows = OWN_LETTERS.into_iter().filter(|row| row.0.is_empty() || row.0 == order);
        let spellings = rows.flat_map(|(_, before, letters)| {
            letters.iter().enumerate().map(move |(rank, &it)| (it, format!("{before}\u{10FFFD}{rank}")))
        });
        ColumnOrder { collator: collator(collation), spellings: spellings.collect() }
    }

    /// For each text, its place in the order. Texts that count as equal share one.
    pub(super) fn ranks<'t>(&self, texts: &[&'t str]) -> Vec<usize> {
        // Collating is slow and names recur, so each text is sorted only once.
        let mut numbers = AHashMap::new();
        let mut distinct = Vec::new();
        let number = |text: &&'t str| {
            *numbers.entry(*text).or_insert_with(|| {
                distinct.push((self.respelt(text), distinct.len()));
                distinct.len() - 1
            })
        };
        let numbers: Vec<usize> = texts.iter().map(number).collect();
        let collator = self.collator.as_borrowed();
        distinct.sort_by(|one, other| collator.compare(&one.0, &other.0));
        let mut ranks = vec![0; distinct.len()];
        for (rank, equals) in
            distinct.chunk_by(|one, other| collator.compare(&one.0, &other.0).is_eq()).enumerate()
        {
            equals.iter().for_each(|(_, number)| ranks[*number] = rank);
        }
        numbers.into_iter().map(|number| ranks[number]).collect()
    }

    fn respelt<'t>(&self, text: &'t str) -> Cow<'t, str> {
        let is_ascii = text.is_ascii();
        let due = self
            .spellings
            .iter()
            .filter(|(letter, _)| (!is_ascii || letter.is_ascii()) && text.contains(letter));
        due.fold(text.into(), |text: Cow<str>, (letter, spelling)| text.replace(letter, spelling).into())
    }

    /// A text that is the same for texts that count as equal.
    pub(super) fn class(&self, text: &str) -> String {
        let mut key = Vec::new();
        let Ok(()) = self.collator.as_borrowed().write_sort_key_to(text, &mut key);
        format!("{key:x?}")
    }
}

fn collator(collation: &Collation) -> Collator {
    let locale = icu_locale(tag_of(&collation.locale)).parse().unwrap_or(Locale::UNKNOWN);
    let mut preferences = CollatorPreferences::from(locale);
    preferences.case_first =
        Some(if collation.has_upper_first { CollationCaseFirst::Upper } else { CollationCaseFirst::False });
    let mut options = CollatorOptions::default();
    options.strength = Some(match collation.levels {
        ..=1 => Strength::Primary,
        2 => Strength::Secondary,
        _ if collation.ignores_punctuation => Strength::Quaternary,
        _ => Strength::Tertiary,
    });
    options.alternate_handling = Some(if collation.ignores_punctuation {
        AlternateHandling::Shifted
    } else {
        AlternateHandling::NonIgnorable
    });
    Collator::try_new_unstable(&WithoutReordering, preferences, options)
        .expect("compiled data falls back to the root order")
}

/// ICU's name for the order that Perl takes for `tag`.
fn icu_locale(tag: &str) -> &str {
    let lower = tag.to_ascii_lowercase();
    let subtags: Vec<&str> = lower.split(['-', '_', '.', ' ']).collect();
    let has = |start: &str| subtags[1..].iter().any(|subtag| subtag.starts_with(start));
    match subtags[0] {
        "de" if has("phone") && has("at") => "de-AT-u-co-phonebk",
        "de" if has("phone") => "de-u-co-phonebk",
        "es" if has("trad") => "es-u-co-trad",
        "fr" if has("ca") => "fr-CA",
        "sr" if has("latn") => "hr",
        "bs" if has("cyrl") => "sr",
        "si" if has("dict") => "si-u-co-dict",
        // These two do not tell v from w, unless they are asked to.
        "sv" if !has("reform") => "sv-u-co-trad",
        "fi" if !has("phone") => "fi-u-co-trad",
        "zh" if has("pinyin") || has("gb2312") => "zh-u-co-pinyin",
        "zh" if has("stroke") || has("big5") => "zh-u-co-stroke",
        "zh" if has("zhuyin") => "zh-u-co-zhuyin",
        language => TAILORED.split_ascii_whitespace().find(|&known| known == language).unwrap_or("und"),
    }
}

/// ICU's own data, with the scripts left in Unicode's order.
struct WithoutReordering;

impl DataProvider<CollationMetadataV1> for WithoutReordering {
    fn load(&self, request: DataRequest) -> Result<DataResponse<CollationMetadataV1>, DataError> {
        const REORDERS_SCRIPTS: u32 = 1 << 5;
        let DataResponse { metadata, payload } =
            DataProvider::<CollationMetadataV1>::load(&data::Baked, request)?;
        let payload =
            DataPayload::from_owned(CollationMetadata { bits: payload.get().bits & !REORDERS_SCRIPTS });
        Ok(DataResponse { metadata, payload })
    }
}

macro_rules! pass_on {
    ($module:ident: $($marker:ident)*) => {$(
        impl DataProvider<$module::$marker> for WithoutReordering {
            fn load(&self, request: DataRequest) -> Result<DataResponse<$module::$marker>, DataError> {
                $module::Baked.load(request)
            }
        }
    )*};
}

pass_on!(data: CollationRootV1 CollationTailoringV1 CollationDiacriticsV1 CollationJamoV1 CollationReorderingV1 CollationSpecialPrimariesV1);
pass_on!(normalizer_data: NormalizerNfdDataV1 NormalizerNfdTablesV1);

#[cfg(test)]
mod tests {
    use super::*;

    /// The orders are those of Unicode::Collate 1.31 with biber's options.
    #[test]
    fn orders_are_perls() {
        for (locale, words) in [
            ("english", "'z ‘a ’a \"z “a 1 Ab ab Äb Ω Я 李"),
            ("ukrainian", "Adler Гнатюк Ґалаґан"),
            ("swedish", "Wall Vik Zorn Åberg"),
            ("sv__reformed", "Vik Wall"),
            ("de_DE_phonebook", "Müller Muffler"),
            ("zh__pinyin", "Zed 李 王 张"),
            ("sanskrit", "ख त्याग क्षेत्र ज्ञान"),
            ("es_ES_traditional", "Cuesta Chávez"),
        ] {
            let collation = Collation {
                locale: locale.into(),
                levels: 4,
                has_upper_first: true,
                ignores_punctuation: false,
            };
            let words: Vec<_> = words.split(' ').collect();
            assert_eq!(
                ColumnOrder::new(&collation).ranks(&words),
                Vec::from_iter(0..words.len()),
                "{locale}"
            );
        }
    }
}
