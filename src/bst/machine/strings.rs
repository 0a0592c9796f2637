//! The built-in functions on strings. Those that can fail give None after a wrong argument.

use std::io::Write;

use super::Machine;
use crate::bst::text::{self, Alphabet, Case, japanese};
use crate::bst::too_long;
use crate::bst::value::{Text, Value};
use crate::diagnostic::Diagnostic;

impl Machine<'_> {
    #[inline]
    pub(super) fn join(&mut self, values: [Value; 2]) -> Result<Value, Diagnostic> {
        let Some([left, right]) = self.texts(values) else { return Ok(Value::EMPTY) };
        if left.length == 0 || right.length == 0 {
            return Ok(values[usize::from(left.length == 0)]);
        }
        if self.heap.is_crowded() {
            self.check_memory()?;
        }
        if (left.length + right.length) as usize > self.longest {
            return Err(too_long(&self.input.request.limits));
        }
        Ok(self.heap.join(left, right).into())
    }

    /// A negative start counts from the end, and the substring then reaches backwards from there.
    #[inline(always)]
    pub(super) fn substring(&mut self, value: Value, bounds: [Value; 2]) -> Value {
        let Some([start, most]) = self.integers(bounds) else { return Value::EMPTY };
        let Some(text) = self.text(value) else { return Value::EMPTY };
        let skipped = start.unsigned_abs().wrapping_sub(1);
        if most <= 0 || skipped >= text.length {
            return Value::EMPTY;
        }
        let length = (most as u32).min(text.length - skipped);
        let start = if start > 0 { text.start + skipped } else { text.end() - skipped - length };
        if length == text.length { value } else { Text { start, length }.into() }
    }

    /// upBibTeX's `substring$`, which counts bytes too, but never cuts a character in two.
    pub(super) fn japanese_substring(&mut self, value: Value, bounds: [Value; 2]) -> Option<Value> {
        let part = self.substring(value, bounds).text().filter(|part| part.length > 0)?;
        let (text, start) = (value.text()?, bounds[0].integer()?);
        if part == text {
            return Some(value);
        }
        let skipped = (part.start - text.start) as usize;
        let range =
            japanese::whole_characters(self.heap.get(text), skipped..skipped + part.length as usize, start);
        Some(Text { start: text.start + range.start as u32, length: range.len() as u32 }.into())
    }

    pub(super) fn has_kanji(&mut self, value: Value) -> bool {
        let Some(text) = self.text(value) else { return false };
        self.charge(text.length as usize);
        japanese::has_kanji(self.heap.get(text))
    }

    pub(super) fn add_period(&mut self, value: Value) -> Option<Value> {
        let text = self.text(value)?;
        if text.length == 0 || text::ends_sentence(self.heap.get(text), self.alphabet) {
            return Some(value);
        }
        let start = self.heap.at_top(text).start;
        self.heap.bytes.push(b'.');
        Some(Text { start, length: text.length + 1 }.into())
    }

    pub(super) fn change_case(&mut self, values: [Value; 2]) -> Option<Value> {
        let [text, name] = self.texts(values)?;
        let case = Case::named(self.heap.get(name));
        if case == Case::Same {
            self.complain_of_case(name);
        }
        let strays = self.case_changer.change(self.heap.get(text), case, &mut self.scratch);
        self.warn_of_braces(text, strays);
        Some(self.built(text))
    }

    pub(super) fn purify(&mut self, value: Value) -> Option<Value> {
        let text = self.text(value)?;
        text::purify(self.heap.get(text), self.alphabet, &mut self.scratch);
        Some(self.built(text))
    }

    pub(super) fn text_length(&mut self, value: Value, alphabet: Alphabet) -> Option<Value> {
        let text = self.text(value)?;
        self.charge(text.length as usize);
        Some((text::length(self.heap.get(text), alphabet) as i32).into())
    }

    pub(super) fn text_prefix(&mut self, value: Value, count: Value) -> Option<Value> {
        let (count, text) = (self.integer(count)?, self.text(value)?);
        let counted = text::prefix(self.heap.get(text), count.max(0) as usize, self.alphabet);
        let prefix = Text { length: counted.end as u32, ..text };
        self.charge(counted.end);
        if counted.open_braces == 0 {
            return Some(prefix.into());
        }
        self.scratch
            .extend(self.heap.get(prefix).iter().chain(std::iter::repeat_n(&b'}', counted.open_braces)));
        Some(self.built(prefix))
    }

    pub(super) fn width(&mut self, value: Value) -> Option<i32> {
        let text = self.text(value)?;
        let (width, strays) = text::width(self.heap.get(text), self.alphabet);
        self.charge(text.length as usize);
        self.warn_of_braces(text, strays);
        Some(width as i32)
    }

    pub(super) fn chr_to_int(&mut self, value: Value) -> Option<i32> {
        let text = self.text(value)?;
        let bytes = self.heap.get(text);
        if let [byte] = *bytes {
            return Some(byte.into());
        }
        // Styles for pBibTeX may pass a whole Japanese string, and ask only whether the number is above 127.
        if self.alphabet == Alphabet::Japanese
            && let Some(character) = text::decode(bytes, 0)
        {
            return Some(character as i32);
        }
        self.complain_of_character(text)
    }

    pub(super) fn int_to_chr(&mut self, value: Value) -> Option<Value> {
        let code = self.integer(value)?;
        match char::from_u32(code as u32) {
            Some(character) if character.is_ascii() || self.alphabet == Alphabet::Japanese => {
                Some(self.heap.add(character.encode_utf8(&mut [0; 4]).as_bytes()).into())
            }
            _ => self.complain_of_code(code),
        }
    }

    pub(super) fn int_to_str(&mut self, value: Value) -> Option<Value> {
        let number = self.integer(value)?;
        Some(self.heap.add_with(|bytes| drop(write!(bytes, "{number}"))).into())
    }

    /// The string that has been built in `scratch` from `source`.
    pub(super) fn built(&mut self, source: Text) -> Value {
        self.charge(source.length as usize);
        let text = self.heap.add(&self.scratch[..self.scratch.len().min(Text::LONGEST)]);
        self.scratch.clear();
        text.into()
    }
}
