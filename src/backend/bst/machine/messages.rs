//! The messages of a running style. Each has BibTeX's words for the log, and ours, with a place, for the terminal.

use std::borrow::Cow;

use super::state::Machine;
use crate::backend::bst::style::Symbol;
use crate::backend::bst::text::NameFault;
use crate::backend::bst::value::{Text, UnpackedValue, Value};
use crate::bib::Field;
use crate::diagnostic::{Code, Diagnostic, Level, Place};
use crate::field::biblatex::STAND_INS;

/// Against the limit on steps, a message counts as work on this many bytes of text.
const MESSAGE_WEIGHT: usize = 8000;
/// Each byte of its lines in the log counts as this many more.
const LOG_BYTE_WEIGHT: usize = 8;
/// A message on the terminal quotes at most this many bytes from each end of a string.
const MOST_QUOTED: usize = 60;

/// What a built-in function wanted as its argument.
#[derive(Clone, Copy)]
pub(super) enum ExpectedType {
    Integer,
    Text,
    Function,
    TextOrMissing,
    IntegerOrText,
}

impl ExpectedType {
    fn description(self) -> &'static str {
        match self {
            ExpectedType::Integer => "an integer",
            ExpectedType::Text => "a string",
            ExpectedType::Function => "a function",
            ExpectedType::TextOrMissing => "a string or missing field",
            ExpectedType::IntegerOrText => "an integer or a string",
        }
    }
}

/// The methods that return an `Option` always return `None`, so that a caller can end with them.
impl Machine<'_> {
    #[cold]
    pub(super) fn complain_of_type(&mut self, value: Value, expected: ExpectedType) {
        let (Some(found), expected) = (self.described(value), expected.description()) else { return };
        let fault = Diagnostic::error(Code::BstWrongType, format!("{}, not {expected}", abridged(&found)));
        self.complain(fault, &[&found, b", not ", expected.as_bytes(), b","]);
    }

    #[cold]
    pub(super) fn complain_of_comparison(&mut self, first: Value, second: Value) {
        if std::mem::discriminant(&first.unpack()) == std::mem::discriminant(&second.unpack()) {
            self.complain_of_type(second, ExpectedType::IntegerOrText);
        } else if let Some((first, second)) = self.described(first).zip(self.described(second)) {
            let message =
                format!("`=` needs values of one type: {} and {}", abridged(&first), abridged(&second));
            let words: [&[u8]; 4] = [&second, b", ", &first, b"\n---they aren't the same literal types"];
            self.complain(Diagnostic::error(Code::BstWrongType, message), &words);
        }
    }

    #[cold]
    pub(super) fn complain_of_empty_stack(&mut self) -> Value {
        let fault = Diagnostic::error(Code::BstStack, "the stack is empty, so an argument is missing");
        self.complain(fault, &[b"You can't pop an empty literal stack"]);
        Value::NOTHING
    }

    #[cold]
    pub(super) fn complain_of_leftovers(&mut self) {
        let stack = std::mem::take(&mut self.stack);
        let (count, listing) = (format!("ptr={}, stack=\n", stack.len()), self.listing(&stack));
        let top = abridged(&self.listing(&stack[stack.len() - 1..]));
        let fault = Diagnostic::error(
            Code::BstStack,
            format!("this command leaves values on the stack, last `{}`", top.trim_end()),
        );
        let fault = match self.pass {
            Some(pass) => fault.at(self.place_of(pass.function.at)),
            None => fault,
        };
        self.complain(fault, &[count.as_bytes(), &listing, b"---the literal stack isn't empty"]);
    }

    #[cold]
    pub(super) fn complain_of_no_entry(&mut self) {
        let fault =
            Diagnostic::error(Code::BstNoEntry, "this needs an entry, and under EXECUTE there is none");
        self.complain(fault, &[b"You can't mess with entries here"]);
    }

    #[cold]
    pub(super) fn complain_of_target(&mut self, target: Symbol) {
        let message =
            format!("`{}` is no variable, so `:=` cannot change it", abridged(&self.style.name(target)));
        let class = self.style.meaning(target).class_name().as_bytes();
        let words: [&[u8]; 3] = [b"You can't assign to type ", class, b", a nonvariable function class"];
        self.complain(Diagnostic::error(Code::BstWrongType, message), &words);
    }

    #[cold]
    pub(super) fn complain_of_case(&mut self, name: Text) {
        let name = self.heap.get(name).to_vec();
        let fault =
            argument_error(format!("change.case$ takes \"t\", \"l\" or \"u\", not \"{}\"", abridged(&name)));
        self.complain(fault, &[&name, b" is an illegal case-conversion string"]);
    }

    #[cold]
    pub(super) fn complain_of_character<T>(&mut self, text: Text) -> Option<T> {
        let text = self.heap.get(text).to_vec();
        let unit = if self.style.is_japanese { "character" } else { "byte" };
        let fault = argument_error(format!("chr.to.int$ takes one {unit}, not \"{}\"", abridged(&text)));
        self.complain(fault, &[b"\"", &text, b"\" isn't a single character"]);
        None
    }

    #[cold]
    pub(super) fn complain_of_code<T>(&mut self, code: i32) -> Option<T> {
        let wanted =
            if self.style.is_japanese { "the code of a character" } else { "a number from 0 to 127" };
        let fault = argument_error(format!("int.to.chr$ takes {wanted}, not {code}"));
        self.complain(fault, &[format!("{code} isn't valid ASCII").as_bytes()]);
        None
    }

    #[cold]
    pub(super) fn complain_of_no_name(&mut self, list: Text, number: usize) {
        let list = self.heap.get(list).to_vec();
        let opening =
            if number == 1 { "There is no name".to_owned() } else { format!("There aren't {number} names") };
        let fault = argument_error(format!("\"{}\" has no name number {number}", abridged(&list)));
        self.complain(fault, &[opening.as_bytes(), b" in \"", &list, b"\""]);
    }

    #[cold]
    pub(super) fn complain_of_name(&mut self, fault: NameFault, list: Text, number: usize, format: Text) {
        let (before, after, message) = match fault {
            NameFault::CommaAtEnd => {
                (format!("Name {number} in"), " has a comma at the end", "ends with a comma")
            }
            NameFault::TooManyCommas => {
                (format!("Too many commas in name {number} of"), "", "has more than two commas")
            }
            NameFault::UnbalancedName => {
                (format!("Name {number} of"), " isn't brace balanced", "has a `}` too many")
            }
            NameFault::UnbalancedFormat => return self.warn_of_braces(format, 1),
            NameFault::IllegalLetter => {
                let format = self.heap.get(format).to_vec();
                let fault = argument_error(format!(
                    "each group of the name format \"{}\" takes one of f, v, l and j",
                    abridged(&format)
                ));
                return self.complain(
                    fault,
                    &[b"The format string \"", &format, b"\" has an illegal brace-level-1 letter"],
                );
            }
        };
        let list = self.heap.get(list).to_vec();
        let fault =
            Diagnostic::error(Code::BstName, format!("name {number} of \"{}\" {message}", abridged(&list)))
                .with_hint("write `Last, First` or `First Last`, and put `and` between names");
        self.complain(
            self.placed_at_field(fault, |field| field.value().as_bytes() == list),
            &[before.as_bytes(), b" \"", &list, b"\"", after.as_bytes()],
        );
    }

    #[inline]
    pub(super) fn warn_of_braces(&mut self, text: Text, times: usize) {
        for _ in 0..times {
            self.warn_of_brace(text);
        }
    }

    #[cold]
    fn warn_of_brace(&mut self, text: Text) {
        // One call may give any number of warnings, each quoting the whole string, so stop at the limit on steps.
        if self.steps_left >= 0 {
            let text = self.heap.get(text).to_vec();
            let warning = Diagnostic::warning(
                Code::BstBraces,
                format!("the braces of \"{}\" do not pair up", abridged(&text)),
            );
            self.complain(warning, &[b"Warning--\"", &text, b"\" isn't a brace-balanced string"]);
        }
    }

    pub(super) fn warn_of_size(&mut self, size: u32, class: &str) {
        let setting = if class == "entry" { "ent_str_size" } else { "glob_str_size" };
        let warning = Diagnostic::warning(Code::BstStringSize, format!("a string is cut to {size} bytes"))
            .with_hint(format!("to keep more, raise {setting} in texmf.cnf or in the environment"));
        let mut log = self.log_lines(
            &warning,
            &[format!("Warning--you've exceeded {size}, the {class}-string-size,").as_bytes()],
        );
        log.extend_from_slice(b"*Please notify the bibstyle designer*\n");
        self.record(self.located(warning), log);
    }

    /// `warning$`. The message points at the current entry.
    pub(super) fn pass_on_warning(&mut self, text: Text) {
        let log = [b"Warning--", self.heap.get(text), b"\n"].concat();
        let message = String::from_utf8_lossy(self.heap.get(text));
        let mentions =
            |name: &str| message.split(|sign: char| !sign.is_alphanumeric()).any(|word| word == name);
        let mut warning = Diagnostic::warning(Code::BstWarning, &*message);
        if let Some(entry) = self.current_entry() {
            let is_lacking = |&(name, other): &(&str, &str)| {
                mentions(name) && entry.field(name).is_none() && entry.field(other).is_some()
            };
            if !self.input.biblatex_fields
                && let Some((name, other)) = STAND_INS.into_iter().find(is_lacking)
            {
                warning = warning.with_hint(format!(
                    "the entry has `{other}` and the style wants `{name}`: run with --biblatex-fields"
                ));
            }
            warning = warning.at(entry.place());
        }
        self.record(self.located(warning), log);
    }

    /// `top$` and `stack$`.
    pub(super) fn show(&mut self, values: &[Value]) {
        let listing = self.listing(values);
        if !listing.is_empty() {
            let note = Diagnostic::note(Code::BstStackShown, String::from_utf8_lossy(&listing).trim_end());
            self.record(note.at(self.place_of(self.places[self.address])), listing);
        }
    }

    /// A style may cut a letter in two with `substring$`, and LaTeX's own message would not say why.
    pub(super) fn warn_of_split_letter(&mut self, bbl: &[u8]) {
        let Err(error) = simdutf8::compat::from_utf8(bbl) else { return };
        let line = 1 + memchr::memchr_iter(b'\n', &bbl[..error.valid_up_to()]).count();
        let message =
            format!("{} has cut a letter in two, in line {line} of the result", self.style.source.name());
        let warning = Diagnostic::warning(Code::BstSplitLetter, message);
        self.report
            .push(warning.with_hint("spell the letter in TeX, such as {\\'E}, or put braces round its word"));
    }

    /// Adds the current entry's key to `message`, and the place of the current instruction if it has no place yet.
    pub(super) fn located(&self, mut message: Diagnostic) -> Diagnostic {
        if message.file().is_none()
            && let Some(&at) = self.places.get(self.address)
        {
            message = message.at(self.place_of(at));
            if message.level() == Level::Fatal
                && let Some(function) = self.style.function_at(at)
            {
                message.0.message.insert_str(0, &format!("in `{}`, ", abridged(&function)));
            }
        }
        match self.current_entry() {
            Some(entry) => message.with_key(entry.key()),
            None => message,
        }
    }

    /// Points `message` at the first field of the current entry that `is_meant`, or else at the entry.
    fn placed_at_field(&self, message: Diagnostic, is_meant: impl Fn(&Field) -> bool) -> Diagnostic {
        let Some(entry) = self.current_entry() else { return message };
        message.at(entry.fields().find(is_meant).map_or_else(|| entry.place(), Field::place))
    }

    /// The place of the token that starts at the byte `at` of the style.
    fn place_of(&self, at: u32) -> Place {
        let (source, at) = (self.style.source, at as usize);
        let length = source.bytes()[at..]
            .iter()
            .take_while(|&&byte| !byte.is_ascii_whitespace() && byte != b'}')
            .count();
        source.place(at..at + length)
    }

    /// Reports `message`, with BibTeX's `words` for it in the log.
    fn complain(&mut self, mut message: Diagnostic, words: &[&[u8]]) {
        let log = self.log_lines(&message, words);
        if message.file().is_none()
            && let Some(entry) = self.current_entry()
        {
            message = message.with_related(entry.place(), "for this entry");
        }
        self.record(self.located(message), log);
    }

    fn log_lines(&self, message: &Diagnostic, words: &[&[u8]]) -> Vec<u8> {
        let mut log = words.concat();
        if let Some(entry) = self.current_entry() {
            log.extend_from_slice(b" for entry ");
            log.extend_from_slice(entry.key_bytes());
        }
        log.extend_from_slice(if message.level() == Level::Error {
            b"\nwhile executing-"
        } else {
            b"\nwhile executing"
        });
        if let Some(pass) = self.pass {
            log.extend_from_slice(&pass.line);
        }
        log
    }

    fn record(&mut self, message: Diagnostic, log: Vec<u8>) {
        self.charge(MESSAGE_WEIGHT + LOG_BYTE_WEIGHT * log.len());
        self.report.push(message.with_log(log));
    }

    /// `value` as text, and the words that BibTeX puts before and after it to name its type.
    fn shown(&self, value: Value) -> Option<(Cow<'_, [u8]>, [&'static str; 2])> {
        Some(match value.unpack() {
            UnpackedValue::Integer(number) => {
                (number.to_string().into_bytes().into(), ["", " is an integer literal"])
            }
            UnpackedValue::Text(text) => (self.heap.get(text).into(), ["\"", "\" is a string literal"]),
            UnpackedValue::Function(symbol) => (self.style.name(symbol), ["`", "' is a function literal"]),
            UnpackedValue::Missing(slot) => (self.style.variable_name(slot), ["`", "' is a missing field"]),
            UnpackedValue::Nothing => return None,
        })
    }

    fn described(&self, value: Value) -> Option<Vec<u8>> {
        self.shown(value).map(|(text, [before, after])| [before.as_bytes(), &text, after.as_bytes()].concat())
    }

    /// Lists `values` one to a line, starting from the top of the stack.
    fn listing(&self, values: &[Value]) -> Vec<u8> {
        let mut listing = Vec::new();
        for &value in values.iter().rev() {
            listing.extend_from_slice(self.shown(value).as_ref().map_or(b"Empty literal", |(text, _)| text));
            listing.push(b'\n');
            if listing.len() > self.size_limit {
                break;
            }
        }
        listing
    }
}

fn argument_error(message: String) -> Diagnostic {
    Diagnostic::error(Code::BstArgument, message)
}

/// `text` for the terminal, without its middle if it is long.
fn abridged(text: &[u8]) -> String {
    if text.len() <= 2 * MOST_QUOTED {
        return String::from_utf8_lossy(text).into_owned();
    }
    let [start, end] = [&text[..MOST_QUOTED], &text[text.len() - MOST_QUOTED..]].map(String::from_utf8_lossy);
    format!("{}...{}", start.trim_end_matches('\u{FFFD}'), end.trim_start_matches('\u{FFFD}'))
}
