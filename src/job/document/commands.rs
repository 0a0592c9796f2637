//! Just enough of LaTeX's syntax to read the arguments of a command.

use crate::tex::{outside_braces, split_package_command};

/// `text` without its comments, each of which swallows its line end and the next line's indentation.
pub(super) fn without_comments(text: &str) -> String {
    let mut result = String::new();
    let mut joined = false;
    for line in text.split_terminator(['\n', '\r']) {
        let line = if joined { line.trim_start() } else { line };
        let is_escaped =
            |at: usize| line[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        let comment = line.match_indices('%').map(|(at, _)| at).find(|&at| !is_escaped(at));
        result.push_str(&line[..comment.unwrap_or(line.len())]);
        joined = comment.is_some() || (joined && line.is_empty());
        if !joined {
            result.push('\n');
        }
    }
    result
}

/// No argument that matters here is longer; the bound keeps a file of unclosed braces from taking long.
const LONGEST_ARGUMENT: usize = 4 << 10;

/// Walks through a document's source, from one command to the next.
pub(super) struct Commands<'a> {
    rest: &'a str,
}

impl<'a> Commands<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Commands { rest: text }
    }

    /// Moves past the next command and its star, and gives its name.
    pub(super) fn next_name(&mut self) -> Option<&'a str> {
        let (name, rest) = split_package_command(&self.rest[self.rest.find('\\')?..]);
        self.rest = rest.trim_start().strip_prefix('*').unwrap_or(rest);
        Some(name)
    }

    /// As [`Commands::next_name`], for text that still has its comments.
    pub(super) fn next_outside_comments(&mut self) -> Option<&'a str> {
        loop {
            self.rest = &self.rest[self.rest.find(['\\', '%'])?..];
            if self.rest.starts_with('\\') {
                return self.next_name();
            }
            self.rest = &self.rest[self.rest.find(['\n', '\r'])?..];
        }
    }

    /// The argument in brackets; empty if there is none.
    pub(super) fn options(&mut self) -> &'a str {
        self.delimited('[', b']').unwrap_or("")
    }

    /// The argument in braces; empty if there is none.
    pub(super) fn argument(&mut self) -> &'a str {
        self.delimited('{', b'}').unwrap_or("").trim()
    }

    /// The argument of `\input`, which needs no braces.
    pub(super) fn file_name(&mut self) -> &'a str {
        match self.argument() {
            "" => self
                .rest
                .trim_start()
                .split(|character: char| character.is_whitespace() || character == '\\')
                .next()
                .unwrap_or(""),
            name => name,
        }
    }

    /// Moves past the name, the parameters and the body of a macro that is being defined.
    pub(super) fn skip_definition(&mut self) {
        if self.argument().is_empty() {
            self.next_name();
        }
        self.rest =
            self.rest.trim_start_matches(|character: char| character == '#' || character.is_ascii_digit());
        while !self.options().is_empty() {}
        self.argument();
    }

    /// Moves past the `\else` or `\fi` that belongs to the `\iffalse` just read.
    pub(super) fn skip_false_branch(&mut self) {
        let mut open = 0_usize;
        while let Some(name) = self.next_name() {
            match name {
                "fi" | "else" if open == 0 => break,
                "fi" => open -= 1,
                // Commands such as `\ifthenelse` take arguments and no `\fi`.
                _ if name.starts_with("if") && !self.rest.starts_with('{') => open += 1,
                _ => {}
            }
        }
    }

    fn delimited(&mut self, open: char, close: u8) -> Option<&'a str> {
        let inside = self.rest.trim_start().strip_prefix(open)?;
        let near = &inside[..inside.floor_char_boundary(LONGEST_ARGUMENT)];
        let (end, _) = outside_braces(near).find(|&(_, byte)| byte == close)?;
        self.rest = &inside[end + 1..];
        Some(&inside[..end])
    }
}

/// The items of `a, b=c, d={e,f}` as names and values; a name alone has an empty value.
pub(super) fn pairs(list: &str) -> impl Iterator<Item = (&str, &str)> {
    let commas = outside_braces(list).filter(|&(_, byte)| byte == b',').map(|(at, _)| at);
    let items =
        commas.chain([list.len()]).scan(0, |start, end| Some(&list[std::mem::replace(start, end + 1)..end]));
    let pairs = items.map(|item| item.split_once('=').unwrap_or((item, "")));
    pairs
        .map(|(name, value)| (name.trim(), value.trim().trim_matches(['{', '}'])))
        .filter(|(name, _)| !name.is_empty())
}

/// The value of the last item called `wanted` in such a list.
pub(super) fn value_of<'a>(list: &'a str, wanted: &str) -> Option<&'a str> {
    pairs(list).filter(|(name, _)| *name == wanted).last().map(|(_, value)| value)
}
