//! What the name of an encoding means in XML.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// An encoding as IANA names it. The web reads ASCII and Latin-1 as windows-1252; XML does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Charset {
    Utf8,
    Utf16 { big_endian: bool },
    Ascii,
    Latin1,
    Other(&'static Encoding),
}

impl Charset {
    pub(crate) fn find(label: &str) -> Option<Charset> {
        let label = label.to_ascii_lowercase();
        let label = if label == "latin-1" { "latin1" } else { &label };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
        Some(match encoding {
            _ if encoding == UTF_8 => Charset::Utf8,
            _ if encoding == UTF_16BE => Charset::Utf16 { big_endian: true },
            _ if encoding == UTF_16LE => Charset::Utf16 { big_endian: false },
            _ if encoding != WINDOWS_1252 || label.contains("1252") => Charset::Other(encoding),
            _ if label.contains("ascii") || label.starts_with("ansi") => Charset::Ascii,
            _ => Charset::Latin1,
        })
    }
}
