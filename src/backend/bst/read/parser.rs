//! The grammar of a .bst file: its ten commands, and the bodies of its functions.

use std::borrow::Cow;

use ahash::AHashSet;

use super::byte_lengths::lengths_in_bytes;
use super::scanner::BstScanner;
use crate::backend::bst::builtin::{Builtin, IS_KANJI_STR};
use crate::backend::bst::style::{
    BstStyle, FunctionBody, Meaning, Pass, Step, Symbol, SymbolName, Token, TokenKind, Traversal,
    VariableClass,
};
use crate::backend::bst::value::Text;
use crate::bib::{LogLines, is_identifier_byte};
use crate::diagnostic::{Code, Diagnostic, bibtex_excerpt};
use crate::limits::{Limit, Limits};
use crate::source::Source;

const COMMANDS: [&str; 10] =
    ["entry", "execute", "function", "integers", "iterate", "macro", "read", "reverse", "sort", "strings"];

/// After this many commands and faults, an unknown name gets no "did you mean", which is slow to find.
const MOST_STEPS_WITH_HINTS: usize = 100;

struct BstParser<'a> {
    style: BstStyle<'a>,
    scanner: BstScanner<'a>,
    /// Gives the line numbers and excerpts for the log, as BibTeX would print them.
    lines: LogLines<'a>,
    limits: Limits,
    /// The command being read, in lower case.
    command: &'static str,
    saw_entry: bool,
    saw_read: bool,
    default_type: Option<Symbol>,
    macro_names: AHashSet<Vec<u8>>,
    /// How many blocks have been opened so far.
    block_count: u32,
    /// Whether a fault at the end of the file has been reported, after which BibTeX has no line to show.
    has_ended: bool,
    /// Whether `is.kanji.str$` becomes a built-in function when the style uses it.
    offers_kanji: bool,
}

/// Why the rest of a command is not read.
enum CommandError {
    /// A fault in the style: BibTeX's words for the log, and the message for the terminal.
    Fault(Vec<u8>, Diagnostic),
    /// A limit is passed, which ends the run.
    Refused(Diagnostic),
    /// The style defines `is.kanji.str$` after using it, so it did not mean upBibTeX's.
    OwnKanjiFunction,
}

type Parsed<T = ()> = Result<T, CommandError>;

/// A faulty token: BibTeX's words for the log, and the message for the terminal.
type TokenFault = (Vec<u8>, Diagnostic);

/// Fails only if the style passes a limit. Other faults become steps of the style.
pub(crate) fn read_style(source: &Source, classic: bool, limits: Limits) -> Result<BstStyle<'_>, Diagnostic> {
    if source.bytes().len() > Text::LONGEST {
        return Err(Diagnostic::fatal(Code::BstTooLarge, format!("{} has 512 MiB or more", source.name())));
    }
    parse(source, classic, limits, !classic)
}

fn parse(
    source: &Source,
    classic: bool,
    limits: Limits,
    offers_kanji: bool,
) -> Result<BstStyle<'_>, Diagnostic> {
    let mut parser = BstParser {
        style: BstStyle::new(source),
        scanner: BstScanner::new(source.bytes()),
        lines: LogLines::new(source, classic),
        limits,
        command: "",
        saw_entry: false,
        saw_read: false,
        default_type: None,
        macro_names: AHashSet::new(),
        block_count: 0,
        has_ended: false,
        offers_kanji,
    };
    while parser.scanner.next_token().is_some() {
        match parser.read_command() {
            Ok(()) => {}
            Err(CommandError::Fault(log_text, fault)) => parser.abandon_command(&log_text, fault),
            Err(CommandError::Refused(refusal)) => return Err(refusal),
            Err(CommandError::OwnKanjiFunction) => return parse(source, classic, limits, false),
        }
    }
    Ok(parser.style)
}

/// Commands.
impl<'a> BstParser<'a> {
    fn read_command(&mut self) -> Parsed {
        self.command = self.command_name()?;
        match self.command {
            "entry" => self.read_entry(),
            "function" => self.read_function(),
            "integers" => self.read_variables(VariableClass::GlobalInteger),
            "strings" => self.read_variables(VariableClass::GlobalText),
            "macro" => self.read_macro(),
            "read" => self.read_read_command(),
            _ if !self.saw_read => Err(self.out_of_order("before", "read")),
            "execute" => self.read_pass(Traversal::Once),
            "iterate" => self.read_pass(Traversal::Forward),
            "reverse" => self.read_pass(Traversal::Backward),
            _ => {
                self.style.steps.push(Step::Sort);
                Ok(())
            }
        }
    }

    fn command_name(&mut self) -> Parsed<&'static str> {
        let first = self.peek()?;
        let range = self.scanner.take_while(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
        if range.is_empty() {
            let fault = syntax_error("expected a command, such as FUNCTION");
            let fault = fault.with_hint("check that the braces of the function before it pair up");
            return Err(CommandError::Fault(
                [b"\"", &[first][..], b"\" can't start a style-file command"].concat(),
                fault,
            ));
        }
        self.lines.note_lowercased(&range);
        let name = self.scanner.lower_case(range.clone());
        COMMANDS.into_iter().find(|command| command.as_bytes() == &*name).ok_or_else(|| {
            let shown = String::from_utf8_lossy(&name);
            let fault = syntax_error(format!("`{shown}` is no command")).at(self.style.source.place(range));
            let log_text = [&name, &b" is an illegal style-file command"[..]].concat();
            CommandError::Fault(log_text, fault.with_nearest(&shown, COMMANDS))
        })
    }

    fn read_entry(&mut self) -> Parsed {
        if std::mem::replace(&mut self.saw_entry, true) {
            return Err(self.repeated_command());
        }
        self.read_variables(VariableClass::Field)?;
        self.peek()?;
        // The one field that is always there is `crossref`.
        if self.style.slots_of(VariableClass::Field).count() == 1 {
            let log =
                [b"Warning--I didn't find any fields", &self.lines.reference(self.scanner.at)[..]].concat();
            self.record_fault(Diagnostic::warning(Code::BstNoFields, "ENTRY declares no field"), log);
        }
        self.read_variables(VariableClass::EntryInteger)?;
        self.read_variables(VariableClass::EntryText)
    }

    fn read_variables(&mut self, class: VariableClass) -> Parsed {
        self.expect_brace(b'{')?;
        while self.peek()? != b'}' {
            let name = self.read_new_name()?;
            self.style.declare_variable(name, class);
        }
        self.expect_brace(b'}')
    }

    fn read_function(&mut self) -> Parsed {
        self.expect_brace(b'{')?;
        let name = self.read_new_name()?;
        let is_default = *name == *b"default.type";
        // If the heading turns out broken, the function keeps the first body in the file, as it does in BibTeX.
        let function = self.style.declare(SymbolName::Declared(name), Meaning::Function(0));
        if is_default && self.default_type.is_none() {
            self.default_type = Some(function);
        }
        self.expect_brace(b'}')?;
        self.expect_brace(b'{')?;
        let first = self.style.tokens.len();
        self.read_body(function)?;
        let lengths = lengths_in_bytes(&self.style, &self.style.tokens[first..]);
        self.style.lengths_in_bytes.extend(lengths);
        Ok(())
    }

    fn read_macro(&mut self) -> Parsed {
        if self.saw_read {
            return Err(self.out_of_order("after", "read"));
        }
        self.expect_brace(b'{')?;
        let name = self.read_name()?.into_owned();
        if !self.macro_names.insert(name.clone()) {
            let fault = self.defined_twice(&name);
            return Err(CommandError::Fault([&name, &b" is already defined as a macro"[..]].concat(), fault));
        }
        // If the definition turns out broken, the macro expands to its own name, as it does in BibTeX.
        let index = self.style.macros.len();
        self.style.macros.push((name.clone(), name));
        self.expect_brace(b'}')?;
        self.expect_brace(b'{')?;
        if self.peek()? != b'"' {
            let fault = syntax_error("a macro's text stands between quotation marks");
            return Err(CommandError::Fault(b"A macro definition must be \"-delimited".into(), fault));
        }
        let text = self.scanner.string().ok_or_else(|| {
            CommandError::Fault(
                b"There's no `\"' to end macro definition".into(),
                syntax_error("the macro's text has no closing `\"`"),
            )
        })?;
        self.style.macros[index].1 = self.style.source.bytes()[text].to_vec();
        self.expect_brace(b'}')
    }

    fn read_read_command(&mut self) -> Parsed {
        if std::mem::replace(&mut self.saw_read, true) {
            return Err(self.repeated_command());
        }
        if !self.saw_entry {
            return Err(self.out_of_order("before", "entry"));
        }
        self.style.steps.push(Step::Read(self.style.symbols.len() as Symbol));
        Ok(())
    }

    fn read_pass(&mut self, traversal: Traversal) -> Parsed {
        self.expect_brace(b'{')?;
        let name = self.read_name()?;
        let at = (self.scanner.at - name.len()) as u32;
        let Some(symbol) = self.resolve(&name) else {
            return Err(CommandError::Fault(
                [&name, &b" is an unknown function"[..]].concat(),
                self.unknown_function(&name),
            ));
        };
        if let variable @ Meaning::Variable(..) = self.style.meaning(symbol) {
            let fault =
                syntax_error(format!("`{}` is a variable, not a function", String::from_utf8_lossy(&name)));
            let log_text = [&name, &b" has bad function type "[..], variable.class_name().as_bytes()];
            return Err(CommandError::Fault(log_text.concat(), fault));
        }
        self.expect_brace(b'}')?;
        let (function, line) =
            (Token { kind: TokenKind::Call(symbol), at }, self.lines.reference(self.scanner.at - 1));
        self.style.steps.push(Step::Run(Pass { traversal, function, default_type: self.default_type, line }));
        Ok(())
    }

    /// Skips to the next token and returns its first byte. The end of the file is a fault here.
    fn peek(&mut self) -> Parsed<u8> {
        self.scanner.next_token().ok_or_else(|| {
            let fault =
                syntax_error(format!("the file ends inside this {} command", self.command.to_uppercase()));
            CommandError::Fault(
                format!("Illegal end of style file in command: {}", self.command).into(),
                fault,
            )
        })
    }

    fn expect_brace(&mut self, brace: u8) -> Parsed {
        if self.peek()? != brace {
            let log_text = format!("\"{}\" is missing in command: {}", brace as char, self.command);
            return Err(CommandError::Fault(
                log_text.into(),
                syntax_error(format!("expected `{}`", brace as char)),
            ));
        }
        self.scanner.at += 1;
        Ok(())
    }

    fn read_name(&mut self) -> Parsed<Cow<'a, [u8]>> {
        let first = self.peek()?;
        let range = self.scanner.take_while(|byte| !first.is_ascii_digit() && is_identifier_byte(byte));
        let (byte, relation, message) = match self.scanner.unexpected_byte() {
            _ if range.is_empty() => (first, "begins", "expected a name"),
            Some(byte) => (byte, "immediately follows", "a name cannot hold this character"),
            None => {
                self.lines.note_lowercased(&range);
                return Ok(self.scanner.lower_case(range));
            }
        };
        let rest = format!("\" {relation} identifier, command: {}", self.command);
        Err(CommandError::Fault([&[b'"', byte][..], rest.as_bytes()].concat(), syntax_error(message)))
    }

    fn read_new_name(&mut self) -> Parsed<Cow<'a, [u8]>> {
        let name = self.read_name()?;
        let Some(earlier) = self.style.find(&name) else { return Ok(name) };
        if self.style.meaning(earlier) == Meaning::Builtin(Builtin::IsKanjiStr) {
            return Err(CommandError::OwnKanjiFunction);
        }
        let rest =
            format!(" is already a type \"{}\" function name\n", self.style.meaning(earlier).class_name());
        Err(CommandError::Fault([&name, rest.as_bytes()].concat(), self.defined_twice(&name)))
    }

    fn defined_twice(&self, name: &[u8]) -> Diagnostic {
        Diagnostic::error(
            Code::BstRepeatedName,
            format!("`{}` is already defined", String::from_utf8_lossy(name)),
        )
        .at(self.style.source.place(self.scanner.at - name.len()..self.scanner.at))
    }

    fn repeated_command(&self) -> CommandError {
        let message = format!("a style has only one {}", self.command.to_uppercase());
        self.misplaced(format!("Illegal, another {} command", self.command), message)
    }

    fn out_of_order(&self, side: &str, other: &str) -> CommandError {
        let message = format!("{} cannot stand {side} {}", self.command.to_uppercase(), other.to_uppercase());
        self.misplaced(format!("Illegal, {} command {side} {other} command", self.command), message)
    }

    fn misplaced(&self, log_text: String, message: String) -> CommandError {
        let place = self.style.source.place(self.scanner.at - self.command.len()..self.scanner.at);
        CommandError::Fault(log_text.into(), Diagnostic::error(Code::BstCommandOrder, message).at(place))
    }
}

/// The bodies of functions. A faulty token is reported and left out; the rest still counts.
impl BstParser<'_> {
    /// Reads from after the opening brace to after the closing one.
    fn read_body(&mut self, function: Symbol) -> Result<(), CommandError> {
        let mut tokens = Vec::new();
        // The function and its open blocks, each with the index of its first token.
        let mut open = vec![(function, 0)];
        while let Some(&(symbol, start)) = open.last() {
            let first = self.peek().inspect_err(|error| self.repeat_for_blocks(error, open.len() - 1))?;
            let at = self.scanner.at;
            match first {
                b'}' => {
                    self.scanner.at += 1;
                    self.define(symbol, &tokens[start..]);
                    tokens.truncate(start);
                    open.pop();
                }
                b'{' if open.len() > self.limits.get(Limit::BraceDepth) => {
                    let refusal = self.limits.refusal(Limit::BraceDepth, "braces nest too deeply");
                    return Err(CommandError::Refused(refusal.at(self.style.source.place(at..at + 1))));
                }
                b'{' => {
                    let block = self.style.declare(SymbolName::Block(self.block_count), Meaning::Function(0));
                    (self.scanner.at, self.block_count) = (at + 1, self.block_count + 1);
                    tokens.push(Token { kind: TokenKind::Quote(block), at: at as u32 });
                    open.push((block, tokens.len()));
                }
                _ => match self.read_token(first, function) {
                    Ok(kind) => tokens.push(Token { kind, at: at as u32 }),
                    Err(fault) => self.skip_faulty_token(at, fault),
                },
            }
        }
        Ok(())
    }

    /// BibTeX reports the end of the file once more for each block that is open.
    fn repeat_for_blocks(&mut self, error: &CommandError, blocks: usize) {
        if let CommandError::Fault(log_text, fault) = error {
            for _ in 0..blocks {
                self.abandon_command(log_text, fault.clone());
            }
        }
    }

    fn define(&mut self, symbol: Symbol, tokens: &[Token]) {
        let style = &mut self.style;
        let weight_of = |token: &Token| match token.kind {
            TokenKind::Call(symbol) | TokenKind::Quote(symbol) => {
                style.body(symbol).map_or(1, |body| body.weight.max(1))
            }
            _ => 1,
        };
        let (weight, start) =
            (tokens.iter().map(weight_of).fold(0, usize::saturating_add), style.tokens.len());
        style.tokens.extend_from_slice(tokens);
        style.symbols[symbol as usize].1 = Meaning::Function(style.bodies.len() as u32);
        style.bodies.push(FunctionBody { tokens: start..style.tokens.len(), weight });
    }

    fn read_token(&mut self, first: u8, function: Symbol) -> Result<TokenKind, TokenFault> {
        let literal = match first {
            b'#' => TokenKind::Integer(self.scanner.integer().ok_or_else(|| {
                (b"Illegal integer in integer literal".into(), syntax_error("expected a number after `#`"))
            })?),
            b'"' => TokenKind::Text(Text::new(self.scanner.string().ok_or_else(|| {
                (
                    b"No `\"' to end string literal".into(),
                    syntax_error("this string has no closing `\"` on its line"),
                )
            })?)),
            b'\'' => {
                self.scanner.at += 1;
                return self.read_symbol(function).map(TokenKind::Quote);
            }
            _ => return self.read_symbol(function).map(TokenKind::Call),
        };
        let Some(byte) = self.scanner.unexpected_byte() else { return Ok(literal) };
        let log_text = [b"\"", &[byte][..], b"\" can't follow a literal"].concat();
        Err((log_text, syntax_error("a space must follow a number or a string")))
    }

    fn read_symbol(&mut self, function: Symbol) -> Result<Symbol, TokenFault> {
        let range = self.scanner.word();
        self.lines.note_lowercased(&range);
        let name = self.scanner.lower_case(range);
        match self.resolve(&name) {
            None => Err(([&name, &b" is an unknown function"[..]].concat(), self.unknown_function(&name))),
            Some(symbol) if symbol == function => {
                let log_text: [&[u8]; 3] = [
                    b"Curse you, wizard, before you recurse me:\nfunction ",
                    &name,
                    b" is illegal in its own definition\n",
                ];
                let fault = Diagnostic::error(Code::BstRecursion, "a function cannot use itself");
                Err((log_text.concat(), fault.with_hint("write the repetition with while$")))
            }
            Some(symbol) => Ok(symbol),
        }
    }

    fn skip_faulty_token(&mut self, start: usize, (log_text, fault): TokenFault) {
        let log = [&log_text, &b"-"[..], &self.lines.reference(start)].concat();
        self.scanner.word();
        self.record_fault(fault.or_at(|| self.style.source.place(start..self.scanner.at)), log);
    }
}

/// Names and faults, for commands and bodies alike.
impl BstParser<'_> {
    /// The symbol for a name that the style uses.
    fn resolve(&mut self, name: &[u8]) -> Option<Symbol> {
        let known = self.style.find(name);
        if known.is_some() || !self.offers_kanji || name != IS_KANJI_STR {
            return known;
        }
        self.style.is_japanese = true;
        let name = SymbolName::Declared(IS_KANJI_STR.into());
        Some(self.style.declare(name, Meaning::Builtin(Builtin::IsKanjiStr)))
    }

    fn abandon_command(&mut self, log_text: &[u8], fault: Diagnostic) {
        let at = self.scanner.at;
        let excerpt = if self.has_ended { bibtex_excerpt(b"", 0) } else { self.lines.excerpt(at) };
        let log = [log_text, b"-", &self.lines.reference(at), &excerpt].concat();
        self.has_ended = at == self.style.source.bytes().len();
        self.record_fault(fault, log);
        self.scanner.skip_paragraph();
    }

    fn record_fault(&mut self, fault: Diagnostic, log: Vec<u8>) {
        let (source, at) = (self.style.source, self.scanner.at);
        self.style.steps.push(Step::Fault(fault.or_at(|| source.place(at..at + 1)).with_log(log)));
    }

    /// The message for a name that is not defined, with the nearest one that is.
    fn unknown_function(&self, name: &[u8]) -> Diagnostic {
        let shown = String::from_utf8_lossy(name);
        let fault = Diagnostic::error(Code::BstUnknownFunction, format!("`{shown}` is not defined"))
            .at(self.style.source.place(self.scanner.at - name.len()..self.scanner.at))
            .with_hint("a function or variable must be defined before it is used");
        let known = self.style.by_name.keys().filter_map(|name| std::str::from_utf8(name).ok());
        if self.style.steps.len() < MOST_STEPS_WITH_HINTS { fault.with_nearest(&shown, known) } else { fault }
    }
}

fn syntax_error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::BstSyntax, message)
}
