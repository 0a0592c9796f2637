//! Encodings, by the names that people, editors and `inputenc` give them.

use std::str::FromStr;

use encoding_rs::{EncoderResult, WINDOWS_1252};

use super::code_page::{CodePage, T1};

/// Where [`Encoding::Opaque`] puts the bytes beyond ASCII: among the cuneiform signs, which are letters without case.
const OPAQUE_START: u32 = 0x12000;

/// Names that the web's Encoding Standard lacks, in lower case without punctuation.
const ALIASES: &[(&str, &str)] = &[
    ("ansinew", "windows-1252"),
    ("ansi", "windows-1252"),
    ("latin7", "iso-8859-13"),
    ("latin8", "iso-8859-14"),
    ("latin9", "iso-8859-15"),
    ("latin10", "iso-8859-16"),
    ("iso885916", "iso-8859-16"),
    ("applemac", "macintosh"),
    ("macroman", "macintosh"),
    ("maccyr", "x-mac-cyrillic"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("koi8r", "koi8-r"),
    ("koi8u", "koi8-u"),
    ("koi8ru", "koi8-u"),
    ("macukr", "x-mac-cyrillic"),
    ("88596", "iso-8859-6"),
    ("88598", "iso-8859-8"),
    ("tis620", "tis-620"),
    ("latin6", "iso-8859-10"),
    ("euc", "euc-jp"),
    ("jis", "iso-2022-jp"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("eucjp", "euc-jp"),
    ("euckr", "euc-kr"),
    ("utf8x", "utf-8"),
    ("utf16", "utf-16le"),
    ("utf16be", "utf-16be"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Web(&'static encoding_rs::Encoding),
    /// Read as the Windows code page that extends it, since mislabelled files abound;
    /// written without the bytes 0x80 to 0x9F, which `inputenc` would refuse.
    Iso(&'static encoding_rs::Encoding),
    Table(&'static CodePage),
    /// ASCII. Any other byte is read as in Windows-1252.
    Ascii,
    /// An 8-bit encoding that is not known. Each byte beyond ASCII is read as a letter that nothing changes,
    /// and written as the same byte again.
    Opaque,
}

impl Encoding {
    pub(crate) const UTF_8: Encoding = Encoding::Web(encoding_rs::UTF_8);
    pub(crate) const WESTERN: Encoding = Encoding::Web(WINDOWS_1252);
    pub(crate) const T1_FONT: Encoding = Encoding::Table(&T1);

    pub(crate) fn find(name: &str) -> Option<Self> {
        let bare: String = name.to_ascii_lowercase().matches(char::is_alphanumeric).collect();
        if matches!(bare.as_str(), "ascii" | "usascii") {
            return Some(Encoding::Ascii);
        }
        if let Some(page) = CodePage::find(&bare) {
            return Some(Encoding::Table(page));
        }
        let alias = ALIASES.iter().find(|alias| alias.0 == bare).map(|alias| alias.1);
        let spellings =
            [alias.unwrap_or(name), &bare, &bare.replace("windows", "windows-"), &name.replace('_', "-")];
        let found = spellings
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()))?;
        let iso = found.is_single_byte() && (bare.starts_with("latin") || bare.starts_with("iso"));
        Some(if iso { Encoding::Iso(found) } else { Encoding::Web(found) })
    }

    /// The encoding that this option of `inputenc` stands for, if polybib has its table.
    pub(crate) fn of_inputenc(option: &str) -> Option<Self> {
        if option.starts_with("utf8") || option.starts_with("lutf8") {
            return Some(Encoding::UTF_8);
        }
        // inputenx puts `x-` before the usual names.
        Encoding::find(option.strip_prefix("x-").unwrap_or(option)).filter(|found| found.is_single_byte())
    }

    pub(crate) fn is_utf8(self) -> bool {
        self == Encoding::UTF_8
    }

    /// Whether a file of ASCII bytes means in it what it means in ASCII.
    pub(super) fn extends_ascii(self) -> bool {
        !matches!(self, Encoding::Web(encoding) if !encoding.is_ascii_compatible())
    }

    pub(crate) fn is_single_byte(self) -> bool {
        !matches!(self, Encoding::Web(encoding) if !encoding.is_single_byte())
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Encoding::Web(encoding) | Encoding::Iso(encoding) => encoding.name(),
            Encoding::Table(page) => page.name(),
            Encoding::Opaque => "an 8-bit encoding",
            Encoding::Ascii => "ASCII",
        }
    }

    /// Bytes that it has no character for become U+FFFD.
    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        match self {
            Encoding::Web(encoding) | Encoding::Iso(encoding) => {
                encoding.decode_without_bom_handling(bytes).0.into_owned()
            }
            Encoding::Ascii => Encoding::WESTERN.decode(bytes),
            Encoding::Table(page) => page.decode(bytes),
            Encoding::Opaque => {
                let letter = |byte: u8| char::from_u32(OPAQUE_START + u32::from(byte));
                let character = |&byte: &u8| if byte.is_ascii() { Some(byte.into()) } else { letter(byte) };
                bytes.iter().filter_map(character).collect()
            }
        }
    }

    pub(crate) fn has(self, character: char) -> bool {
        self.is_utf8() || self.encode(character, &mut Vec::new())
    }

    /// Appends `character`, if this encoding has it.
    pub(crate) fn encode(self, character: char, out: &mut Vec<u8>) -> bool {
        let mut bytes = [0; 16];
        let length = match self {
            _ if character.is_ascii() => character.encode_utf8(&mut bytes).len(),
            Encoding::Ascii => return false,
            Encoding::Table(page) => {
                let Some(byte) = page.byte(character) else { return false };
                bytes[0] = byte;
                1
            }
            Encoding::Opaque => {
                let Ok(byte @ 0x80..) = u8::try_from(u32::from(character).wrapping_sub(OPAQUE_START)) else {
                    return false;
                };
                bytes[0] = byte;
                1
            }
            Encoding::Web(encoding) | Encoding::Iso(encoding) => {
                let text = character.encode_utf8(&mut [0; 4]).to_owned();
                let (result, _, written) =
                    encoding.new_encoder().encode_from_utf8_without_replacement(&text, &mut bytes, true);
                if result != EncoderResult::InputEmpty
                    || matches!((self, bytes[0]), (Encoding::Iso(_), 0x80..0xA0))
                {
                    return false;
                }
                written
            }
        };
        out.extend_from_slice(&bytes[..length]);
        true
    }
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Encoding::find(name)
            .ok_or_else(|| format!("no encoding is called `{name}`; try utf-8, latin1 or windows-1251"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_editors_and_of_inputenc() {
        let cases = [
            ("UTF8", &b"\xC3\xA9"[..], "é"),
            ("Cp1252", b"\x93\xE9", "“é"),
            ("ISO8859_1", b"\xE9", "é"),
            ("ISO8859_2", b"\xB3", "ł"),
            ("latin-1", b"\xE9", "é"),
            ("latin9", b"\xBD", "œ"),
            ("Windows_1251", b"\xDF", "Я"),
            ("koi8-r", b"\xF1", "Я"),
            ("applemac", b"\x8E", "é"),
            ("cp850", b"\x82\xE1", "éß"),
            ("cp852", b"\x88", "ł"),
            ("cp858", b"\xD5", "€"),
            ("macce", b"\xDE", "ř"),
            ("decmulti", b"\xF7", "œ"),
            ("SJIS", b"\x93\xFA", "日"),
        ];
        for (name, bytes, text) in cases {
            let encoding: Encoding = name.parse().unwrap();
            assert_eq!(encoding.decode(bytes), text, "{name}");
            let mut back = Vec::new();
            assert!(text.chars().all(|character| encoding.encode(character, &mut back)), "{name}");
            assert_eq!(back, bytes, "{name}");
        }
    }

    #[test]
    fn opaque_bytes_come_back_unchanged() {
        let bytes: Vec<u8> = (0..=255).collect();
        let mut back = Vec::new();
        assert!(Encoding::Opaque.decode(&bytes).chars().all(|it| Encoding::Opaque.encode(it, &mut back)));
        assert_eq!(back, bytes);
        assert!(!Encoding::Opaque.has('é'));
    }

    #[test]
    fn latin1_is_written_without_the_additions_of_windows() {
        assert!(!Encoding::of_inputenc("latin1").unwrap().encode('–', &mut Vec::new()));
        assert!(Encoding::of_inputenc("ansinew").unwrap().encode('–', &mut Vec::new()));
    }
}
