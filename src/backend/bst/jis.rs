//! Files in ISO-2022-JP, the seven-bit "JIS" encoding in which TeX Live 2022 has jplain.bst and its relatives.
//!
//! Such a file is valid ASCII, so it arrives here as it was saved. upBibTeX reads it under any setting.

use crate::source::Source;

const ESCAPE: u8 = 0x1B;

/// `source` in UTF-8, if it has any Japanese text in ISO-2022-JP.
pub(super) fn decoded(source: &Source) -> Option<Source> {
    let bytes = source.bytes();
    let first = memchr::memchr(ESCAPE, bytes)?;
    let (mut text, mut has_kanji) = (bytes[..first].to_vec(), false);
    for run in bytes[first + 1..].split(|&byte| byte == ESCAPE) {
        match run {
            [b'$', b'B' | b'@', rest @ ..] => {
                // Should the escape back to ASCII be missing, the line end stands in for it.
                let (kanji, rest) = rest.split_at(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
                text.extend_from_slice(decode_kanji(kanji).as_bytes());
                text.extend_from_slice(rest);
                has_kanji = true;
            }
            [b'(', b'B' | b'J', ascii @ ..] => text.extend_from_slice(ascii),
            _ => {
                text.push(ESCAPE);
                text.extend_from_slice(run);
            }
        }
    }
    has_kanji.then(|| Source::new(source.name(), text))
}

/// With their high bits set, the bytes of JIS X 0208 are those of EUC-JP.
fn decode_kanji(bytes: &[u8]) -> String {
    let euc: Vec<u8> = bytes.iter().map(|&byte| if byte > b' ' { byte | 0x80 } else { byte }).collect();
    let (text, _) = encoding_rs::EUC_JP.decode_without_bom_handling(&euc);
    text.chars().map(as_in_uptex).collect()
}

/// For a few signs the decoder follows Windows, and upTeX follows the JIS standard.
fn as_in_uptex(character: char) -> char {
    match character {
        '\u{FF5E}' => '\u{301C}',
        '\u{2225}' => '\u{2016}',
        '\u{FF0D}' => '\u{2212}',
        _ => character,
    }
}
