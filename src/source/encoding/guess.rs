//! Guesses the encoding of a file that declares none and is not UTF-8, or is UTF-8 only in part.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::WINDOWS_1251;

use super::Encoding;

/// The detector is slow, and a longer sample does not improve its guess.
const SAMPLE_SIZE: usize = 32 << 10;

/// A file is taken to mix encodings if at least one in this many of its non-ASCII pieces is valid UTF-8.
const RAREST_UTF8: usize = 5;

/// The likeliest encoding of what is not UTF-8 in `bytes`. `language` is the document's BCP 47 tag.
pub(super) fn guess(bytes: &[u8], language: Option<&str>) -> Encoding {
    let country = language.and_then(country);
    if country.is_none() && reads_as_western(bytes) {
        return Encoding::WESTERN;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut room = SAMPLE_SIZE;
    for line in lines(bytes).filter(|line| !is_utf8(line)) {
        // What is UTF-8 in a mixed line would mislead the detector.
        let words =
            line.split_inclusive(|&byte| byte == b' ').filter(|word| word.is_ascii() || !is_utf8(word));
        for word in words {
            detector.feed(&word[..word.len().min(room)], false);
            room = room.saturating_sub(word.len());
        }
        if room == 0 {
            break;
        }
    }
    detector.feed(b"", room > 0);
    let found = Encoding::Web(detector.guess(country.map(str::as_bytes), Utf8Detection::Deny));
    // No Western word has four accented letters in a row, but from one word the detector cannot tell.
    let has_foreign_word = || {
        bytes
            .split(u8::is_ascii)
            .any(|run| run.len() > 3 && !is_utf8(run) && run.iter().all(|&byte| byte >= 0xC0))
    };
    if found == Encoding::WESTERN && has_foreign_word() { Encoding::Web(WINDOWS_1251) } else { found }
}

/// Whether the text looks right as Windows-1252. With only a few names to go by, the detector would make `Hélčne` of
/// `Hélène`. Text of any other region soon has a character that is rare in the West, or three beyond ASCII in a row.
fn reads_as_western(bytes: &[u8]) -> bool {
    const COMMON: &str = "àáâäåçèéêëíîïñóôöùúûüßœÀÁÂÄÅÇÉÎÖÜŒ‘’“”„–—…«»°©®µ§\u{A0}";
    let mut runs = bytes.split(u8::is_ascii).filter(|run| !is_utf8(run));
    runs.all(|run| run.len() < 3 && Encoding::WESTERN.decode(run).chars().all(|it| COMMON.contains(it)))
}

/// The detector takes its expectations from a top-level domain.
fn country(language: &str) -> Option<&'static str> {
    Some(match language.split('-').next()? {
        "ru" | "uk" | "be" | "bg" | "mk" => "ru",
        "cs" | "sk" | "hr" | "ro" => "cz",
        "pl" | "hu" | "sl" => "pl",
        "el" => "gr",
        "tr" => "tr",
        "lt" | "lv" => "lt",
        "he" => "il",
        "zh" => "cn",
        "ja" => "jp",
        "ko" => "kr",
        _ => return None,
    })
}

/// `bytes` read as `legacy`, but for the stretches that are UTF-8 and cannot be so by chance.
pub(super) fn decode_mixed(bytes: &[u8], legacy: Encoding) -> String {
    // The second byte of a character in a multi-byte encoding may be ASCII, so only lines can be told apart.
    let pieces: Vec<&[u8]> = match legacy.is_single_byte() {
        true => bytes.chunk_by(|one, next| one.is_ascii() == next.is_ascii()).collect(),
        false => lines(bytes).collect(),
    };
    let foreign = || pieces.iter().filter(|piece| !piece.is_ascii());
    let much_utf8 = foreign().filter(|piece| is_utf8(piece)).count() * RAREST_UTF8 >= foreign().count();
    let decoded = pieces.iter().map(|piece| match std::str::from_utf8(piece) {
        Ok(text) if text.is_ascii() || is_meant_as_utf8(text, legacy, much_utf8) => text.into(),
        _ => std::borrow::Cow::Owned(legacy.decode(piece)),
    });
    decoded.collect()
}

/// Whether `text`, which is valid UTF-8, was meant as UTF-8. In Western text, `Ã©` is never meant, but `ß“` is, and happens to be the UTF-8 of a letter of N'Ko.
/// In other alphabets short words are valid UTF-8 now and then, so it takes many of them to tell.
fn is_meant_as_utf8(text: &str, legacy: Encoding, much_utf8: bool) -> bool {
    let likely = |character| !matches!(character, '\u{250}'..'\u{2B0}' | '\u{700}'..'\u{800}');
    let western = legacy.name() == Encoding::WESTERN.name();
    text.chars().all(likely) && (western || much_utf8)
}

pub(super) fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
}

pub(super) fn is_utf8(bytes: &[u8]) -> bool {
    simdutf8::basic::from_utf8(bytes).is_ok()
}
