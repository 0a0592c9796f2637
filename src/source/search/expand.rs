//! From a path specification to its elements: defaults, variables, braces and `~`.

use crate::source::paths::{home, with_slashes};

/// Keeps variables and braces that multiply one another from filling the memory.
const MOST_BYTES: usize = 1 << 20;
const MOST_ELEMENTS: usize = 10_000;
const MOST_LEVELS: usize = 50;

fn is_separator(character: char) -> bool {
    character == ';' || (character == ':' && !cfg!(windows))
}

/// `path` with `default` in the place of its empty element: a leading one, else a trailing one, else the first.
pub(super) fn with_default(path: &str, default: &str) -> String {
    let mut elements: Vec<&str> = path.split(is_separator).collect();
    let last = elements.len() - 1;
    if let Some(empty) = [0, last].into_iter().chain(1..last).find(|&at| elements[at].is_empty()) {
        elements[empty] = default;
    }
    elements.join(";")
}

/// Gives the unexpanded value of a variable.
pub(super) type Variables<'a> = &'a dyn Fn(&str) -> Option<String>;

/// The elements of `path`, with its variables, braces and `~` expanded.
pub(super) fn elements(path: &str, variables: Variables) -> Vec<String> {
    let text = with_slashes(with_variables(path, variables, &mut Vec::new()));
    let elements = Braces { rest: &text }.alternatives(0);
    elements.into_iter().filter(|element| !element.is_empty()).map(with_home).collect()
}

/// A file's name with its variables and `~` expanded.
pub(super) fn file_name(name: &str, variables: Variables) -> String {
    with_home(with_slashes(with_variables(name, variables, &mut Vec::new())))
}

/// `open` holds the variables being expanded, so that one which refers to itself comes out empty there.
fn with_variables(text: &str, variables: Variables, open: &mut Vec<String>) -> String {
    let mut result = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('$') {
        result.push_str(before);
        let braced = after.strip_prefix('{').and_then(|inside| inside.split_once('}'));
        let end = after.find(|character: char| !character.is_ascii_alphanumeric() && character != '_');
        let name;
        (name, rest) = braced.unwrap_or_else(|| after.split_at(end.unwrap_or(after.len())));
        if open.iter().any(|outer| outer == name) || open.len() > MOST_LEVELS || result.len() > MOST_BYTES {
            continue;
        }
        match if name.is_empty() { None } else { variables(name) } {
            Some(value) => {
                open.push(name.to_owned());
                result.push_str(&with_variables(&value, variables, open));
                open.pop();
            }
            // File names may hold a dollar sign.
            None if braced.is_none() => result.extend(["$", name]),
            None => {}
        }
    }
    result + rest
}

struct Braces<'a> {
    rest: &'a str,
}

impl Braces<'_> {
    /// Up to the closing brace, or at `level` 0 to the end. The first pair of braces varies fastest.
    fn alternatives(&mut self, level: usize) -> Vec<String> {
        let (mut done, mut current) = (Vec::new(), vec![String::new()]);
        loop {
            let is_special = |character| match character {
                '{' => level < MOST_LEVELS,
                '}' => level > 0,
                _ => character == ',' || is_separator(character),
            };
            let (text, rest) = self.rest.split_at(self.rest.find(is_special).unwrap_or(self.rest.len()));
            current.iter_mut().for_each(|element| element.push_str(text));
            self.rest = rest.get(1..).unwrap_or("");
            match rest.chars().next() {
                Some('{') => {
                    let endings = self.alternatives(level + 1);
                    let pairs = endings
                        .iter()
                        .flat_map(|end| current.iter().map(move |start| [&**start, end].concat()));
                    current = pairs.take(MOST_ELEMENTS).collect();
                }
                Some('}') | None => {
                    done.append(&mut current);
                    return done;
                }
                Some(_) => done.append(&mut std::mem::replace(&mut current, vec![String::new()])),
            }
        }
    }
}

fn with_home(element: String) -> String {
    let path = element.trim_start_matches("!!");
    let Some(below) = path.strip_prefix('~').filter(|below| below.is_empty() || below.starts_with('/'))
    else {
        return element;
    };
    let home = home().unwrap_or_else(|| ".".into());
    let marks = &element[..element.len() - path.len()];
    format!("{marks}{}{below}", with_slashes(home).trim_end_matches('/'))
}

#[cfg(test)]
mod tests {
    use super::super::config::Config;
    use super::*;

    // The expected values are those of `kpsewhich -expand-braces` and `-show-path`.
    #[test]
    fn variables_and_braces() {
        let mut config = Config::default();
        config.read("TREES = {a,!!b} % a comment\nTREES = later\nSUB.bibtex bst\nSUB.tex = tex\nLONG = x;\\\ny\nLOOP = $LOOP/z");
        assert_eq!(
            config.elements("$TREES/{${SUB},csf}//"),
            ["a/bst//", "!!b/bst//", "a/csf//", "!!b/csf//"]
        );
        assert_eq!(config.elements("{$LONG}/{p{1,2},}"), ["x/p1", "y/p1", "x/p2", "y/p2", "x/", "y/"]);
        assert_eq!(config.elements("$LOOP;$UNDEFINED_HERE"), ["/z", "$UNDEFINED_HERE"]);
    }

    #[test]
    fn one_empty_element_stands_for_the_default() {
        for (path, expected) in [("a", "a"), (";a;", "D;a;"), ("a;;b;", "a;;b;D"), ("a;;b", "a;D;b")] {
            assert_eq!(with_default(path, "D"), expected);
        }
    }
}
