//! The encoding of the result, and when characters are spelt in TeX for it.

use super::context::Context;
use super::text::{Speller, encode};
use crate::diagnostic::{Code, Diagnostic};

/// What must spell an entry that reads `text`. As in biber, one character that the encoding lacks has all spelt.
pub(super) fn speller_for(text: &str, context: &Context) -> Option<Speller> {
    let settings = &context.control.settings;
    let encoding = settings.output_encoding;
    let is_needed =
        |character: char| !character.is_ascii() && (settings.spells_all || !encoding.has(character));
    let may_be_needed = settings.spells_all || !encoding.is_utf8();
    (may_be_needed && text.contains(is_needed))
        .then_some(Speller { set: settings.spelt_set, classic: context.classic })
}

/// Appends `text` in the output's encoding.
pub(super) fn append(text: &str, out: &mut Vec<u8>, context: &mut Context) {
    let mut lost = Vec::new();
    encode(text, context.control.settings.output_encoding, context.classic, out, &mut lost);
    for character in lost {
        let message =
            format!("neither the output's encoding nor TeX can spell `{character}`, so it is written as `?`");
        let warning =
            Diagnostic::warning(Code::EncodingUnspellable, message).with_hint("use UTF-8 for the document");
        context.report.push(warning.once());
    }
}
