//! Gives back to an entry's letters the TeX that its author typed for them.
//!
//! Styles see `Dvo\v{r}\'ak` as `Dvořák`, so that they can sort, abbreviate and change case. But the commands work
//! with fonts and engines where the characters do not, and the document may have its own definitions of them.

use std::sync::Arc;

use ahash::{AHashMap, AHashSet};

use super::stand_ins;
use crate::bib::{Database, Entry};
use crate::field::entry_language;
use crate::lang::Language;
use crate::tex::{self, Meaning, Token};

/// The accents and letters that LaTeX has in every font encoding.
#[rustfmt::skip]
const UNIVERSAL: &[&str] = &[
    "'", "\"", "`", "^", "~", "=", ".", "v", "c", "u", "H", "r", "d", "b", "t", "textcommabelow",
    "ss", "SS", "o", "O", "l", "L", "aa", "AA", "ae", "AE", "oe", "OE", "i", "j", "ij", "IJ",
];

/// Quotation marks and the like, each with the ligature that TeX's fonts have for it.
const LIGATURES: [(&str, &str); 5] = [("“", "``"), ("”", "''"), ("‘", "`"), ("¡", "!`"), ("¿", "?`")];

/// How a character was typed.
#[derive(Debug)]
pub(super) enum Typed {
    /// With commands that are sure to be defined.
    Commands(String),
    /// With the command `needs`, which the document may lack.
    Package {
        source: String,
        needs: String,
    },
    Ligature(&'static str),
}

/// The characters that one entry has in TeX's spelling. A character includes its combining marks.
#[derive(Debug, Default)]
pub(super) struct TypedSpellings(Vec<(String, Typed)>);

impl TypedSpellings {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn of(&self, character: &str) -> Option<&Typed> {
        self.0.iter().find(|row| row.0 == character).map(|row| &row.1)
    }

    fn read(&mut self, value: &str, own_commands: &AHashSet<String>) {
        let (mut character, mut done) = (String::new(), 0);
        for at in memchr::memchr_iter(b'\\', value.as_bytes()) {
            character.clear();
            let Some(length) =
                (at >= done).then(|| tex::read_character(&value[at..], &mut character)).flatten()
            else {
                continue;
            };
            done = at + length;
            // `\"{uber}` gives a whole word, of which only the first letter has the accent.
            if character.chars().skip(1).any(|it| !tex::is_mark(it)) {
                character.truncate(character.ceil_char_boundary(1));
                self.add_usual(&character, own_commands);
                continue;
            }
            let source = value[at..done].trim_end();
            let is_braced = value[..at].ends_with('{') && value[done..].starts_with('}');
            let ends_in_name = source.trim_end_matches(|it: char| it.is_ascii_alphabetic()).ends_with('\\');
            let source = if is_braced || ends_in_name { format!("{{{source}}}") } else { source.into() };
            self.add(&character, source, own_commands);
        }
        if memchr::memchr2(b'`', b'\'', value.as_bytes()).is_some() {
            for (sign, ligature) in LIGATURES {
                if value.contains(ligature) && self.of(sign).is_none() {
                    self.0.push((sign.into(), Typed::Ligature(ligature)));
                }
            }
        }
    }

    fn add(&mut self, character: &str, source: String, own_commands: &AHashSet<String>) {
        if character.is_ascii() || self.of(character).is_some() {
            return;
        }
        let is_sure = |name: &&str| {
            own_commands.contains(*name)
                || UNIVERSAL.contains(name)
                || matches!(tex::meaning(name), Some(Meaning::TextSign(sign)) if !stand_ins::has_own_encoding(sign))
        };
        let doubtful = source
            .match_indices('\\')
            .map(|(at, _)| tex::command_name(&source[at..]))
            .find(|it| !is_sure(it));
        let typed = match doubtful.map(String::from) {
            None => Typed::Commands(source),
            // The .bbl itself finds a font for such a letter, also where the command would be an error.
            Some(_) if character.chars().all(stand_ins::has_own_encoding) => return,
            Some(needs) => Typed::Package { source, needs },
        };
        self.0.push((character.into(), typed));
    }

    fn add_usual(&mut self, character: &str, own_commands: &AHashSet<String>) {
        if let Some(source) = tex::spelling(character) {
            self.add(character, source, own_commands);
        }
    }

    /// A style may have changed a letter's case. It is then spelt in TeX too, as BibTeX would leave it.
    fn add_other_cases(&mut self, text: &str, own_commands: &AHashSet<String>) {
        let typed = self.0.iter().map(|row| &row.0);
        let others = typed.flat_map(|it| [it.to_lowercase(), it.to_uppercase()]);
        let used: Vec<_> =
            others.filter(|it| !it.is_ascii() && self.of(it).is_none() && text.contains(it)).collect();
        used.iter().for_each(|character| self.add_usual(character, own_commands));
    }
}

/// The database behind a bibliography, to look up what the neutral elements do not say.
pub(super) struct Sources {
    database: Arc<Database>,
    /// The position of each entry by the hash of its key, which saves copying the keys.
    positions: AHashMap<u64, usize>,
    /// The commands that the `@preamble` defines.
    own_commands: AHashSet<String>,
}

impl Sources {
    pub(super) fn new(database: Arc<Database>) -> Self {
        let mut positions = AHashMap::with_capacity(database.len());
        for (at, entry) in database.entries().enumerate() {
            positions.insert(positions.hasher().hash_one(entry.key_bytes()), at);
        }
        let (preamble, mut own_commands) = (database.preamble(), AHashSet::new());
        let mut rest = &*String::from_utf8_lossy(&preamble);
        while let Some((token, after)) = tex::split_token(rest) {
            if matches!(token, Token::Command(name) if tex::meaning(name) == Some(Meaning::Definition)) {
                own_commands
                    .insert(tex::split_argument(after.trim_start_matches('*')).0.replace(['\\', ' '], ""));
            }
            rest = after;
        }
        Sources { database, positions, own_commands }
    }

    fn entry(&self, key: &str) -> Option<Entry<'_>> {
        let key = key.as_bytes();
        let likely = self.database.entry(*self.positions.get(&self.positions.hasher().hash_one(key))?);
        // Two keys may have the same hash.
        std::iter::once(likely).chain(self.database.entries()).find(|entry| entry.key_bytes() == key)
    }

    /// The language that the entry names, if it names one.
    pub(super) fn language(&self, key: &str) -> Option<Language> {
        let entry = self.entry(key)?;
        let mut fields =
            ["langid", "language", "hyphenation"].into_iter().filter_map(|name| entry.field(name));
        fields.find_map(|field| entry_language(&field.value()).ok())
    }

    /// The spellings for `text`, which a style has made of the entry and of the one that it refers to.
    pub(super) fn spellings(&self, key: &str, text: &str) -> TypedSpellings {
        let entry = self.entry(key);
        let parent = entry.and_then(|entry| self.entry(&entry.field("crossref")?.value()));
        let mut spellings = TypedSpellings::default();
        for field in entry.into_iter().chain(parent).flat_map(Entry::fields) {
            spellings.read(&field.value(), &self.own_commands);
        }
        spellings.add_other_cases(text, &self.own_commands);
        spellings
    }
}
