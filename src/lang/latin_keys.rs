//! The fast paths of collation, for the orders in which each Latin letter has a weight of its own.
//!
//! ICU's key has three levels: the letters, the accents and the case. ICU takes some 250 instructions a character to
//! make one. Here it is asked once for each character, and the answers are joined.

use std::cell::{Cell, OnceCell, RefCell};

use ahash::AHashMap;
use icu_collator::CollatorBorrowed;
use smallvec::SmallVec;

use super::Language;

/// Ends a level of a key.
const LEVEL_END: u8 = 1;

/// The orders in which no two ASCII characters make one letter, as Czech's `ch` and Danish's `aa` do.
/// Pinyin is left out too: it puts a vowel with a tone before the bare one.
const WITHOUT_DIGRAPHS: [&str; 15] =
    ["en", "fr", "de", "es", "it", "pt", "nl", "sv", "fi", "pl", "tr", "ru", "uk", "el", "ja"];

/// How ICU shortens a run of a level's usual weight, which is "no accent" or "lower case". One byte gives the run's
/// length: it counts up from `first` if the level ends there, and down from `last` if another weight follows. The
/// byte halfway between stands for as many weights as one byte can count, and says that the run goes on.
struct RunCode {
    first: u8,
    last: u8,
}

const UNACCENTED: RunCode = RunCode { first: 0x05, last: 0x45 };
const LOWER_CASE: RunCode = RunCode { first: 0x05, last: 0xC5 };

impl RunCode {
    /// Writes a run of `count` usual weights, and the weight that follows it.
    fn write(&self, count: usize, next: Option<u8>, key: &mut Vec<u8>) {
        if let Some(beyond_one) = count.checked_sub(1) {
            let full = self.first.midpoint(self.last);
            let longest = usize::from(full - self.first) + 1;
            key.extend(std::iter::repeat_n(full, beyond_one / longest));
            let rest = (beyond_one % longest) as u8;
            key.push(if next.is_some() { self.last - rest } else { self.first + rest });
        }
        key.extend(next);
    }
}

/// A character's weight on the first level.
type Weight = SmallVec<[u8; 8]>;

/// A small letter beyond ASCII. Without an accent, it is a letter of its own, as Swedish `å` is.
struct Letter {
    weight: Weight,
    accent: Option<u8>,
}

pub(super) struct LatinKeys {
    /// The weights of the ASCII characters met so far, by byte.
    ascii_weights: Vec<OnceCell<Weight>>,
    /// Those of them that are one byte long, as a letter's, a digit's and the space's are. The others are 0.
    short_weights: [Cell<u8>; 256],
    /// The letters met so far. `None` for one that only ICU can weigh, such as `ß`.
    letters: RefCell<AHashMap<char, Option<Letter>>>,
}

impl LatinKeys {
    /// `None` if the order of `language` has digraphs.
    pub(super) fn new(language: Language) -> Option<Self> {
        let is_simple = language.collation().is_none() && WITHOUT_DIGRAPHS.contains(&language.root().tag());
        is_simple.then(|| LatinKeys {
            ascii_weights: vec![OnceCell::new(); 128],
            short_weights: [const { Cell::new(0) }; 256],
            letters: RefCell::default(),
        })
    }

    /// Appends the key of `text`. Returns `None`, with only a part of it written, if the text needs ICU.
    pub(super) fn write(&self, text: &str, icu: &CollatorBorrowed, key: &mut Vec<u8>) -> Option<()> {
        // With `fold`, unlike `any`, the compiler tests many bytes at once.
        let has_capitals = text.bytes().fold(false, |any, byte| any | byte.is_ascii_uppercase());
        if text.is_ascii() {
            self.write_ascii(text, has_capitals, icu, key)
        } else if has_capitals {
            None
        } else {
            self.write_accented(text, icu, key)
        }
    }

    /// The first level is the same as ICU's. The second is empty, so that `e` comes before `é`. The third has one bit
    /// for the case of each character, and is empty if there are no capitals.
    fn write_ascii(
        &self,
        text: &str,
        has_capitals: bool,
        icu: &CollatorBorrowed,
        key: &mut Vec<u8>,
    ) -> Option<()> {
        self.write_ascii_weights(text, icu, key)?;
        key.extend([LEVEL_END, LEVEL_END]);
        if has_capitals {
            let cases =
                |chunk: &[u8]| chunk.iter().fold(1, |bits, it| bits << 1 | u8::from(it.is_ascii_uppercase()));
            key.extend(text.as_bytes().chunks(7).map(cases));
        }
        Some(())
    }

    /// `None` if `text` has a control character.
    fn write_ascii_weights(&self, text: &str, icu: &CollatorBorrowed, key: &mut Vec<u8>) -> Option<()> {
        let start = key.len();
        key.extend(text.bytes().map(|byte| self.short_weights[usize::from(byte)].get()));
        let Some(first_unknown) = memchr::memchr(0, &key[start..]) else { return Some(()) };
        key.truncate(start + first_unknown);
        for byte in text[first_unknown..].bytes() {
            match self.short_weights[usize::from(byte)].get() {
                0 if byte.is_ascii_control() => return None,
                0 => key.extend_from_slice(self.ascii_weight(byte, icu)),
                short => key.push(short),
            }
        }
        Some(())
    }

    fn ascii_weight(&self, byte: u8, icu: &CollatorBorrowed) -> &Weight {
        let weight = self.ascii_weights[usize::from(byte)].get_or_init(|| weigh(byte.into(), icu).0);
        if let [only] = weight[..] {
            self.short_weights[usize::from(byte)].set(only);
        }
        weight
    }

    /// Writes just what ICU would for a text without capitals.
    fn write_accented(&self, mut text: &str, icu: &CollatorBorrowed, key: &mut Vec<u8>) -> Option<()> {
        let (mut letters, mut accents) = (self.letters.borrow_mut(), Vec::new());
        // How many weights there have been since the last accent, and in all.
        let (mut unaccented, mut count) = (0, 0);
        loop {
            let (ascii, rest) = text.split_at(text.bytes().take_while(u8::is_ascii).count());
            self.write_ascii_weights(ascii, icu, key)?;
            (unaccented, count) = (unaccented + ascii.len(), count + ascii.len());
            let Some(character) = rest.chars().next() else { break };
            let letter = letters.entry(character).or_insert_with(|| small_letter(character, icu)).as_ref()?;
            key.extend_from_slice(&letter.weight);
            (unaccented, count) = (unaccented + 1, count + 1);
            if letter.accent.is_some() {
                UNACCENTED.write(unaccented, letter.accent, &mut accents);
                (unaccented, count) = (0, count + 1);
            }
            text = &rest[character.len_utf8()..];
        }
        key.push(LEVEL_END);
        key.extend(accents);
        UNACCENTED.write(unaccented, None, key);
        key.push(LEVEL_END);
        LOWER_CASE.write(count, None, key);
        Some(())
    }
}

/// ICU's key for `character`: its weight, and the other levels.
fn weigh(character: char, icu: &CollatorBorrowed) -> (Weight, Vec<u8>) {
    let mut key = Vec::new();
    let Ok(()) = icu.write_sort_key_to(character.encode_utf8(&mut [0; 4]), &mut key);
    let length = key.iter().position(|&byte| byte == LEVEL_END).unwrap_or(key.len());
    (key.drain(..length).collect(), key)
}

/// `None` unless the key of `character` shows it to be one small Latin letter, with one accent at most.
fn small_letter(character: char, icu: &CollatorBorrowed) -> Option<Letter> {
    if !matches!(character, 'à'..='ɏ') {
        return None;
    }
    let (weight, levels) = weigh(character, icu);
    let accent = match levels[..] {
        [LEVEL_END, accents, LEVEL_END, case] if (accents, case) == (UNACCENTED.first, LOWER_CASE.first) => {
            None
        }
        [LEVEL_END, accents, accent, LEVEL_END, case]
            if (accents, case) == (UNACCENTED.last, LOWER_CASE.first + 1) =>
        {
            Some(accent)
        }
        _ => return None,
    };
    Some(Letter { weight, accent })
}
