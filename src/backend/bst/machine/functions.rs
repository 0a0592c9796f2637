//! The built-in functions, on the machine's values.
//!
//! A function that gets an argument of the wrong type reports it. Those that return an `Option` then give `None`,
//! and the style gets zero or an empty string.

use std::io::Write;

use super::messages::ExpectedType;
use super::state::{BULK_DISCOUNT, Machine, NameCache};
use crate::backend::bst::builtin::Builtin;
use crate::backend::bst::input::size_refusal;
use crate::backend::bst::text::{self, Alphabet, Case, is_white, japanese};
use crate::backend::bst::value::{Text, Value};
use crate::diagnostic::Diagnostic;

/// BibTeX ends an entry's string variable with this byte, so nothing after one is kept.
const END_OF_STRING: u8 = 127;

/// Arguments, tests, arithmetic and assignment; and `apply`, which leads to the other functions.
impl Machine<'_> {
    #[inline]
    pub(super) fn integer(&mut self, value: Value) -> Option<i32> {
        self.expect(value.integer(), value, ExpectedType::Integer)
    }

    #[inline]
    fn text(&mut self, value: Value) -> Option<Text> {
        self.expect(value.text(), value, ExpectedType::Text)
    }

    /// Returns `content`, which is what `value` holds of the `expected` type. If it is `None`, reports that.
    #[inline(always)]
    pub(super) fn expect<T>(
        &mut self,
        content: Option<T>,
        value: Value,
        expected: ExpectedType,
    ) -> Option<T> {
        if content.is_none() {
            self.complain_of_type(value, expected);
        }
        content
    }

    #[inline]
    fn integers(&mut self, [first, second]: [Value; 2]) -> Option<[i32; 2]> {
        let second = self.integer(second)?;
        Some([self.integer(first)?, second])
    }

    #[inline]
    fn texts(&mut self, [first, second]: [Value; 2]) -> Option<[Text; 2]> {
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
        // Styles often go through a string byte by byte, so this case has a fast path.
        if first.length == 1 {
            return self.heap.bytes[first.start as usize] == self.heap.bytes[second.start as usize];
        }
        self.charge(first.length as usize / BULK_DISCOUNT);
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
    pub(super) fn is_missing(&mut self, value: Value) -> bool {
        if !value.is_missing() && value.text().is_none() {
            self.complain_of_type(value, ExpectedType::TextOrMissing);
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
            *variable = if text.length <= size || value.is_original() {
                value
            } else {
                self.cut_to_size(text, size, "global").into()
            };
        }
    }

    pub(super) fn store_entry_text(&mut self, value: Value, variable: &mut Value) {
        let Some(mut text) = self.text(value) else { return };
        if text.length > self.input.sizes.entry {
            text = self.cut_to_size(text, self.input.sizes.entry, "entry");
        }
        text.length =
            memchr::memchr(END_OF_STRING, self.heap.get(text)).map_or(text.length, |end| end as u32);
        *variable = text.into();
    }

    #[cold]
    fn cut_to_size(&mut self, text: Text, size: u32, class: &str) -> Text {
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

    /// Runs a function that has no instruction of its own. It uses as many of the values as it has arguments.
    #[inline(never)]
    pub(super) fn apply(
        &mut self,
        builtin: Builtin,
        first: Value,
        second: Value,
        third: Value,
    ) -> Result<Value, Diagnostic> {
        let text = match builtin {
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
            _ => return self.apply_without_result(builtin, first).map(|()| Value::NOTHING),
        };
        if self.heap.needs_collection() {
            self.check_memory()?;
        }
        Ok(text.unwrap_or(Value::EMPTY))
    }

    /// The functions that leave nothing on the stack.
    #[inline]
    fn apply_without_result(&mut self, builtin: Builtin, value: Value) -> Result<(), Diagnostic> {
        match builtin {
            Builtin::Newline => self.bbl.newline(),
            Builtin::Warning => {
                if let Some(text) = self.text(value) {
                    self.pass_on_warning(text);
                }
            }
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
        if self.bbl.len() > self.size_limit { Err(size_refusal(&self.input.request.limits)) } else { Ok(()) }
    }

    fn cite(&mut self) -> Option<Value> {
        Some(Value::original(self.heap.add(self.entries.database.entry(self.entry?).key_bytes())))
    }

    /// `type$`, which is empty if the style has no function for the entry's type.
    fn entry_type(&mut self) -> Option<Value> {
        Some(Value::original(self.heap.add(&self.style.name(self.entries.types[self.entry?]?))))
    }
}

/// The functions on strings.
impl Machine<'_> {
    #[inline]
    pub(super) fn join(&mut self, values: [Value; 2]) -> Result<Value, Diagnostic> {
        let Some([left, right]) = self.texts(values) else { return Ok(Value::EMPTY) };
        if left.length == 0 || right.length == 0 {
            return Ok(if left.length == 0 { values[1] } else { values[0] });
        }
        if self.heap.needs_collection() {
            self.check_memory()?;
        }
        if (left.length + right.length) as usize > self.size_limit {
            return Err(size_refusal(&self.input.request.limits));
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
    #[inline(never)]
    fn japanese_substring(&mut self, value: Value, bounds: [Value; 2]) -> Option<Value> {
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

    fn has_kanji(&mut self, value: Value) -> bool {
        let Some(text) = self.text(value) else { return false };
        self.charge(text.length as usize);
        japanese::has_kanji(self.heap.get(text))
    }

    fn add_period(&mut self, value: Value) -> Option<Value> {
        let text = self.text(value)?;
        if text.length == 0 || self.alphabet.ends_sentence(self.heap.get(text)) {
            return Some(value);
        }
        let start = self.heap.copy_to_end(text).start;
        self.heap.bytes.push(b'.');
        Some(Text { start, length: text.length + 1 }.into())
    }

    #[inline(never)]
    fn change_case(&mut self, values: [Value; 2]) -> Option<Value> {
        let [text, name] = self.texts(values)?;
        let case = Case::named(self.heap.get(name));
        if case == Case::Unchanged {
            self.complain_of_case(name);
        }
        let brace_faults = self.case_changer.change(self.heap.get(text), case, &mut self.scratch);
        self.warn_of_braces(text, brace_faults);
        Some(self.finish_scratch(text))
    }

    #[inline(never)]
    fn purify(&mut self, value: Value) -> Option<Value> {
        let text = self.text(value)?;
        text::purify(self.heap.get(text), self.alphabet, &mut self.scratch);
        Some(self.finish_scratch(text))
    }

    #[inline(never)]
    fn text_length(&mut self, value: Value, alphabet: Alphabet) -> Option<Value> {
        let text = self.text(value)?;
        self.charge(text.length as usize);
        Some((text::length(self.heap.get(text), alphabet) as i32).into())
    }

    #[inline(never)]
    fn text_prefix(&mut self, value: Value, count: Value) -> Option<Value> {
        let (count, text) = (self.integer(count)?, self.text(value)?);
        let counted = text::prefix(self.heap.get(text), count.max(0) as usize, self.alphabet);
        let prefix = Text { length: counted.end as u32, ..text };
        self.charge(counted.end);
        if counted.open_braces == 0 {
            return Some(prefix.into());
        }
        self.scratch
            .extend(self.heap.get(prefix).iter().chain(std::iter::repeat_n(&b'}', counted.open_braces)));
        Some(self.finish_scratch(prefix))
    }

    #[inline(never)]
    fn width(&mut self, value: Value) -> Option<i32> {
        let text = self.text(value)?;
        let (width, brace_faults) = text::width(self.heap.get(text), self.alphabet);
        self.charge(text.length as usize);
        self.warn_of_braces(text, brace_faults);
        Some(width as i32)
    }

    #[inline]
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

    fn int_to_chr(&mut self, value: Value) -> Option<Value> {
        let code = self.integer(value)?;
        match char::from_u32(code as u32) {
            Some(character) if character.is_ascii() || self.alphabet == Alphabet::Japanese => {
                Some(self.heap.add(character.encode_utf8(&mut [0; 4]).as_bytes()).into())
            }
            _ => self.complain_of_code(code),
        }
    }

    #[inline(never)]
    fn int_to_str(&mut self, value: Value) -> Option<Value> {
        let number = self.integer(value)?;
        Some(self.heap.add_with(|bytes| drop(write!(bytes, "{number}"))).into())
    }

    /// Moves the string in `scratch` to the heap, and charges for the work of building it from `source`.
    fn finish_scratch(&mut self, source: Text) -> Value {
        self.charge(source.length as usize);
        let text = self.heap.add(&self.scratch[..self.scratch.len().min(Text::LONGEST)]);
        self.scratch.clear();
        text.into()
    }
}

/// The functions on names.
impl Machine<'_> {
    #[inline(never)]
    fn num_names(&mut self, value: Value) -> Option<i32> {
        let list = self.split_list(value)?;
        self.warn_of_braces(list, self.names.list.name(usize::MAX).brace_faults);
        Some(self.names.list.len() as i32)
    }

    #[inline(never)]
    fn format_name(&mut self, list: Value, number: Value, format: Value) -> Option<Value> {
        let (format, number, list) =
            (self.text(format)?, self.integer(number)?.max(0) as usize, self.split_list(list)?);
        let name = self.names.list.name(number);
        self.warn_of_braces(list, name.brace_faults);
        if number > self.names.list.len() {
            self.complain_of_no_name(list, number);
        }
        let NameCache { list: names, parts, cached_name, faults, .. } = &mut self.names;
        if *cached_name != Some(number) {
            parts.split(&names.text(self.heap.get(list))[name.range.clone()], name.open_braces, faults);
            *cached_name = if faults.is_empty() { Some(number) } else { None };
        }
        text::format_name(parts, self.heap.get(format), &mut self.scratch, faults);
        for fault in std::mem::take(faults) {
            self.complain_of_name(fault, list, number, format);
        }
        self.charge(name.range.len());
        Some(self.finish_scratch(format))
    }

    /// Splits a list of names into the cache, unless it is there already.
    fn split_list(&mut self, value: Value) -> Option<Text> {
        let list = self.text(value)?;
        if self.names.cached_list.replace(list) != Some(list) {
            self.names.list.split(self.heap.get(list), self.alphabet);
            self.names.cached_name = None;
            self.charge(list.length as usize / BULK_DISCOUNT);
        }
        Some(list)
    }
}
