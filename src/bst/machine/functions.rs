//! The built-in functions that test, calculate and store, and the way to all the others.

use super::Machine;
use super::complaints::Type;
use crate::bst::builtin::Builtin;
use crate::bst::text::{Alphabet, is_white, japanese};
use crate::bst::too_long;
use crate::bst::value::{Text, Value};
use crate::diagnostic::Diagnostic;

/// BibTeX ends an entry's string variable with this byte, so nothing after one is kept.
const END_OF_STRING: u8 = 127;

impl Machine<'_> {
    #[inline]
    pub(super) fn integer(&mut self, value: Value) -> Option<i32> {
        self.expect(value.integer(), value, Type::Integer)
    }

    #[inline]
    pub(super) fn text(&mut self, value: Value) -> Option<Text> {
        self.expect(value.text(), value, Type::Text)
    }

    /// `content`, with a complaint if `value` had none of the `expected` type.
    #[inline(always)]
    pub(super) fn expect<T>(&mut self, content: Option<T>, value: Value, expected: Type) -> Option<T> {
        if content.is_none() {
            self.complain_of_type(value, expected);
        }
        content
    }

    #[inline]
    pub(super) fn integers(&mut self, [first, second]: [Value; 2]) -> Option<[i32; 2]> {
        let second = self.integer(second)?;
        Some([self.integer(first)?, second])
    }

    #[inline]
    pub(super) fn texts(&mut self, [first, second]: [Value; 2]) -> Option<[Text; 2]> {
        let second = self.text(second)?;
        Some([self.text(first)?, second])
    }

    #[inline]
    pub(super) fn calculate(&mut self, values: [Value; 2], operation: fn(i32, i32) -> i32) -> Value {
        self.integers(values).map_or(0, |[first, second]| operation(first, second)).into()
    }

    #[inline]
    pub(super) fn compare(&mut self, values: [Value; 2], holds: fn(&i32, &i32) -> bool) -> bool {
        self.integers(values).is_some_and(|[first, second]| holds(&first, &second))
    }

    #[inline(always)]
    pub(super) fn are_equal(&mut self, [first, second]: [Value; 2]) -> bool {
        if let (Some(first), Some(second)) = (first.text(), second.text()) {
            return first.length == second.length && self.have_equal_bytes(first, second);
        }
        if first.integer().is_some() && second.integer().is_some() {
            return first == second;
        }
        self.complain_of_comparison(first, second);
        false
    }

    #[inline(always)]
    fn have_equal_bytes(&mut self, first: Text, second: Text) -> bool {
        // Styles go through their text one byte at a time.
        if first.length == 1 {
            return self.heap.bytes[first.start as usize] == self.heap.bytes[second.start as usize];
        }
        self.charge(first.length as usize / 4);
        self.heap.get(first) == self.heap.get(second)
    }

    #[inline(always)]
    pub(super) fn is_empty(&mut self, value: Value) -> bool {
        match value.text() {
            Some(text) if text.length == 0 => true,
            Some(text) => is_white(self.heap.bytes[text.start as usize]) && self.is_blank(text),
            None => self.is_missing(value),
        }
    }

    fn is_blank(&mut self, text: Text) -> bool {
        let spaces = self.heap.get(text).iter().take_while(|&&byte| is_white(byte)).count();
        self.charge(spaces);
        spaces == text.length as usize
    }

    #[inline]
    fn is_missing(&mut self, value: Value) -> bool {
        if !value.is_missing() && value.text().is_none() {
            self.complain_of_type(value, Type::TextOrMissing);
        }
        value.is_missing()
    }

    #[inline]
    pub(super) fn store_integer(&mut self, value: Value, variable: &mut Value) {
        if self.integer(value).is_some() {
            *variable = value;
        }
    }

    #[inline]
    pub(super) fn store_global_text(&mut self, value: Value, variable: &mut Value) {
        let size = self.input.sizes.global;
        if let Some(text) = self.text(value) {
            *variable = if text.length <= size || value.is_given() {
                value
            } else {
                self.cut(text, size, "global").into()
            };
        }
    }

    pub(super) fn store_entry_text(&mut self, value: Value, variable: &mut Value) {
        let Some(mut text) = self.text(value) else { return };
        if text.length > self.input.sizes.entry {
            text = self.cut(text, self.input.sizes.entry, "entry");
        }
        text.length =
            memchr::memchr(END_OF_STRING, self.heap.get(text)).map_or(text.length, |end| end as u32);
        *variable = text.into();
    }

    #[cold]
    fn cut(&mut self, text: Text, size: u32, class: &str) -> Text {
        let bytes = self.heap.get(text);
        let length = self.alphabet.cut(bytes, size as usize) as u32;
        // `#1 entry.max$ substring$` goes on to the end of a character, which is not the style's fault.
        let was_rounded_up = self.alphabet == Alphabet::Japanese
            && japanese::character_around(bytes, size as usize - 1).end == bytes.len();
        if !was_rounded_up {
            self.warn_of_size(size, class);
        }
        Text { length, ..text }
    }

    /// Takes as many of the values as `builtin` has arguments. After a wrong one, the result is zero or empty.
    #[inline(never)]
    pub(super) fn apply(
        &mut self,
        builtin: Builtin,
        first: Value,
        second: Value,
        third: Value,
    ) -> Result<Value, Diagnostic> {
        let text = match builtin {
            Builtin::Missing => return Ok(self.is_missing(first).into()),
            Builtin::ChrToInt => return Ok(self.chr_to_int(first).unwrap_or(0).into()),
            Builtin::IsKanjiStr => return Ok(self.has_kanji(first).into()),
            Builtin::NumNames => return Ok(self.num_names(first).unwrap_or(0).into()),
            Builtin::Width => return Ok(self.width(first).unwrap_or(0).into()),
            Builtin::AddPeriod => self.add_period(first),
            Builtin::ChangeCase => self.change_case([first, second]),
            Builtin::Cite => self.cite(),
            Builtin::FormatName => self.format_name(first, second, third),
            Builtin::IntToChr => self.int_to_chr(first),
            Builtin::IntToStr => self.int_to_str(first),
            Builtin::Preamble => Some(self.heap.add(&self.entries.database.preamble()).into()),
            Builtin::Purify => self.purify(first),
            Builtin::Quote => Some(self.heap.add(b"\"").into()),
            Builtin::Substring => self.japanese_substring(first, [second, third]),
            Builtin::TextLength => self.text_length(first, self.alphabet),
            Builtin::TextLengthInBytes => self.text_length(first, Alphabet::Bytes),
            Builtin::TextPrefix => self.text_prefix(first, second),
            Builtin::Type => self.entry_type(),
            _ => return self.act(builtin, first).map(|()| Value::NOTHING),
        };
        if self.heap.is_crowded() {
            self.check_memory()?;
        }
        Ok(text.unwrap_or(Value::EMPTY))
    }

    /// The functions that leave nothing on the stack.
    #[inline]
    fn act(&mut self, builtin: Builtin, value: Value) -> Result<(), Diagnostic> {
        match builtin {
            Builtin::Newline => self.bbl.newline(),
            Builtin::Warning => self.text(value).into_iter().for_each(|text| self.pass_on_warning(text)),
            Builtin::Top => self.show(&[value]),
            _ => {
                let stack = std::mem::take(&mut self.stack);
                self.show(&stack);
            }
        }
        self.check_result()
    }

    #[inline]
    pub(super) fn write(&mut self, value: Value) -> Result<(), Diagnostic> {
        if let Some(text) = self.text(value) {
            self.bbl.write(self.heap.get(text));
        }
        self.check_result()
    }

    #[inline]
    fn check_result(&self) -> Result<(), Diagnostic> {
        if self.bbl.len() > self.longest { Err(too_long(&self.input.request.limits)) } else { Ok(()) }
    }

    fn cite(&mut self) -> Option<Value> {
        Some(Value::given(self.heap.add(self.entries.database.entry(self.entry?).key_bytes())))
    }

    /// Empty if the style has no function for it.
    fn entry_type(&mut self) -> Option<Value> {
        Some(Value::given(self.heap.add(&self.style.name(self.entries.types[self.entry?]?))))
    }
}
