//! The ten commands.

use std::borrow::Cow;

use super::positions::lengths_in_bytes;
use super::{Reader, Stop, syntax};
use crate::bib::is_identifier_byte;
use crate::bst::builtin::Builtin;
use crate::bst::style::{Class, Meaning, Name, Pass, Scope, Step, Symbol, Token, Word};
use crate::diagnostic::Diagnostic;

const COMMANDS: [&str; 10] =
    ["entry", "execute", "function", "integers", "iterate", "macro", "read", "reverse", "sort", "strings"];

type Read<T = ()> = Result<T, Stop>;

impl<'a> Reader<'a> {
    pub(super) fn read_command(&mut self) -> Read {
        self.command = self.command_name()?;
        match self.command {
            "entry" => self.read_entry(),
            "function" => self.read_function(),
            "integers" => self.read_variables(Class::GlobalInteger),
            "strings" => self.read_variables(Class::GlobalText),
            "macro" => self.read_macro(),
            "read" => self.read_read(),
            _ if !self.saw_read => Err(self.out_of_order("before", "read")),
            "execute" => self.read_pass(Scope::Once),
            "iterate" => self.read_pass(Scope::Forward),
            "reverse" => self.read_pass(Scope::Backward),
            _ => {
                self.style.steps.push(Step::Sort);
                Ok(())
            }
        }
    }

    fn command_name(&mut self) -> Read<&'static str> {
        let first = self.token()?;
        let range = self.scanner.run(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
        if range.is_empty() {
            let fault = syntax("expected a command, such as FUNCTION");
            let fault = fault.with_hint("check that the braces of the function before it pair up");
            return Err(Stop::Fault(
                [b"\"", &[first][..], b"\" can't start a style-file command"].concat(),
                fault,
            ));
        }
        self.lines.fold(&range);
        let name = self.scanner.lower_case(range.clone());
        COMMANDS.into_iter().find(|command| command.as_bytes() == &*name).ok_or_else(|| {
            let shown = String::from_utf8_lossy(&name);
            let fault = syntax(format!("`{shown}` is no command")).at(self.style.source.place(range));
            let words = [&name, &b" is an illegal style-file command"[..]].concat();
            Stop::Fault(words, fault.with_nearest(&shown, COMMANDS))
        })
    }

    fn read_entry(&mut self) -> Read {
        if std::mem::replace(&mut self.saw_entry, true) {
            return Err(self.repeated());
        }
        self.read_variables(Class::Field)?;
        self.token()?;
        if self.style.slots_of(Class::Field).count() == 1 {
            let log =
                [b"Warning--I didn't find any fields", &self.lines.reference(self.scanner.at)[..]].concat();
            self.note(Diagnostic::warning("bst-no-fields", "ENTRY declares no field"), log);
        }
        self.read_variables(Class::EntryInteger)?;
        self.read_variables(Class::EntryText)
    }

    fn read_variables(&mut self, class: Class) -> Read {
        self.brace(b'{')?;
        while self.token()? != b'}' {
            let name = self.new_name()?;
            self.style.declare_variable(name, class);
        }
        self.brace(b'}')
    }

    fn read_function(&mut self) -> Read {
        self.brace(b'{')?;
        let name = self.new_name()?;
        let is_default = *name == *b"default.type";
        // To BibTeX, a function whose heading is broken stands for the first body in the file.
        let function = self.style.declare(Name::Declared(name), Meaning::Function(0));
        self.default_type = self.default_type.or(is_default.then_some(function));
        self.brace(b'}')?;
        self.brace(b'{')?;
        let first = self.style.tokens.len();
        self.read_body(function)?;
        let lengths = lengths_in_bytes(&self.style, &self.style.tokens[first..]);
        self.style.lengths_in_bytes.extend(lengths);
        Ok(())
    }

    fn read_macro(&mut self) -> Read {
        if self.saw_read {
            return Err(self.out_of_order("after", "read"));
        }
        self.brace(b'{')?;
        let name = self.name()?.into_owned();
        if !self.macro_names.insert(name.clone()) {
            let fault = self.defined_twice(&name);
            return Err(Stop::Fault([&name, &b" is already defined as a macro"[..]].concat(), fault));
        }
        // A broken macro stands for its own name.
        let index = self.style.macros.len();
        self.style.macros.push((name.clone(), name));
        self.brace(b'}')?;
        self.brace(b'{')?;
        if self.token()? != b'"' {
            let fault = syntax("a macro's text stands between quotation marks");
            return Err(Stop::Fault(b"A macro definition must be \"-delimited".into(), fault));
        }
        let text = self.scanner.string().ok_or_else(|| {
            Stop::Fault(
                b"There's no `\"' to end macro definition".into(),
                syntax("the macro's text has no closing `\"`"),
            )
        })?;
        self.style.macros[index].1 = self.style.source.bytes()[text].to_vec();
        self.brace(b'}')
    }

    fn read_read(&mut self) -> Read {
        if std::mem::replace(&mut self.saw_read, true) {
            return Err(self.repeated());
        }
        if !self.saw_entry {
            return Err(self.out_of_order("before", "entry"));
        }
        self.style.steps.push(Step::Read(self.style.symbols.len() as Symbol));
        Ok(())
    }

    fn read_pass(&mut self, scope: Scope) -> Read {
        self.brace(b'{')?;
        let name = self.name()?;
        let at = (self.scanner.at - name.len()) as u32;
        let Some(symbol) = self.resolve(&name) else {
            return Err(Stop::Fault(
                [&name, &b" is an unknown function"[..]].concat(),
                self.unknown_function(&name),
            ));
        };
        if let variable @ Meaning::Variable(..) = self.style.meaning(symbol) {
            let fault = syntax(format!("`{}` is a variable, not a function", String::from_utf8_lossy(&name)));
            let words = [&name, &b" has bad function type "[..], variable.in_bibtex_words().as_bytes()];
            return Err(Stop::Fault(words.concat(), fault));
        }
        self.brace(b'}')?;
        let (function, line) =
            (Token { word: Word::Call(symbol), at }, self.lines.reference(self.scanner.at - 1));
        self.style.steps.push(Step::Run(Pass { scope, function, default_type: self.default_type, line }));
        Ok(())
    }

    pub(super) fn token(&mut self) -> Read<u8> {
        self.scanner.next_token().ok_or_else(|| {
            let fault = syntax(format!("the file ends inside this {} command", self.command.to_uppercase()));
            Stop::Fault(format!("Illegal end of style file in command: {}", self.command).into(), fault)
        })
    }

    fn brace(&mut self, brace: u8) -> Read {
        if self.token()? != brace {
            let words = format!("\"{}\" is missing in command: {}", brace as char, self.command);
            return Err(Stop::Fault(words.into(), syntax(format!("expected `{}`", brace as char))));
        }
        self.scanner.at += 1;
        Ok(())
    }

    fn name(&mut self) -> Read<Cow<'a, [u8]>> {
        let first = self.token()?;
        let range = self.scanner.run(|byte| !first.is_ascii_digit() && is_identifier_byte(byte));
        let (byte, relation, message) = match self.scanner.intruder() {
            _ if range.is_empty() => (first, "begins", "expected a name"),
            Some(byte) => (byte, "immediately follows", "a name cannot hold this character"),
            None => {
                self.lines.fold(&range);
                return Ok(self.scanner.lower_case(range));
            }
        };
        let rest = format!("\" {relation} identifier, command: {}", self.command);
        Err(Stop::Fault([&[b'"', byte][..], rest.as_bytes()].concat(), syntax(message)))
    }

    fn new_name(&mut self) -> Read<Cow<'a, [u8]>> {
        let name = self.name()?;
        let Some(earlier) = self.style.find(&name) else { return Ok(name) };
        if self.style.meaning(earlier) == Meaning::Builtin(Builtin::IsKanjiStr) {
            return Err(Stop::OwnKanjiFunction);
        }
        let rest = format!(
            " is already a type \"{}\" function name\n",
            self.style.meaning(earlier).in_bibtex_words()
        );
        Err(Stop::Fault([&name, rest.as_bytes()].concat(), self.defined_twice(&name)))
    }

    fn defined_twice(&self, name: &[u8]) -> Diagnostic {
        Diagnostic::error(
            "bst-repeated-name",
            format!("`{}` is already defined", String::from_utf8_lossy(name)),
        )
        .at(self.style.source.place(self.scanner.at - name.len()..self.scanner.at))
    }

    fn repeated(&self) -> Stop {
        let message = format!("a style has only one {}", self.command.to_uppercase());
        self.misplaced(format!("Illegal, another {} command", self.command), message)
    }

    fn out_of_order(&self, side: &str, other: &str) -> Stop {
        let message = format!("{} cannot stand {side} {}", self.command.to_uppercase(), other.to_uppercase());
        self.misplaced(format!("Illegal, {} command {side} {other} command", self.command), message)
    }

    fn misplaced(&self, words: String, message: String) -> Stop {
        let place = self.style.source.place(self.scanner.at - self.command.len()..self.scanner.at);
        Stop::Fault(words.into(), Diagnostic::error("bst-command-order", message).at(place))
    }
}
