//! A pattern, with the place that its faults point to.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use fancy_regex::{Captures, Regex, RegexBuilder};

use super::replacement::write_replacement;
use super::syntax::from_perl;
use crate::diagnostic::{Code, Diagnostic, Place};
use crate::limits::{Limit, Limits};

pub(crate) struct Pattern {
    /// The pattern in Perl's syntax.
    pub(crate) source: String,
    ignores_case: bool,
    place: Option<Place>,
    limits: Limits,
    /// Compiling takes longer than most jobs spend on matching, so it waits until the pattern is needed.
    regex: OnceCell<Result<Regex, String>>,
}

impl Pattern {
    pub(crate) fn new(source: &str, ignores_case: bool, place: Option<Place>, limits: Limits) -> Self {
        Pattern { source: source.to_owned(), ignores_case, place, limits, regex: OnceCell::new() }
    }

    /// A pattern like this one, with another text.
    pub(crate) fn with_source(&self, source: &str) -> Self {
        Pattern::new(source, self.ignores_case, self.place.clone(), self.limits)
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.regex().is_ok()
    }

    /// False if `text` lacks the letters that every match begins with. The pattern then need not be compiled.
    pub(crate) fn may_match(&self, text: &str) -> bool {
        let letters = self.source.bytes().take_while(u8::is_ascii_alphabetic).count();
        // A quantifier may follow the last of them.
        self.ignores_case
            || self.source.contains('|')
            || text.contains(&self.source[..letters.saturating_sub(1)])
    }

    fn regex(&self) -> Result<&Regex, Diagnostic> {
        let compiled = self.regex.get_or_init(|| {
            RegexBuilder::new(&from_perl(&self.source))
                .case_insensitive(self.ignores_case)
                .backtrack_limit(self.limits.get(Limit::PatternSteps))
                .build()
                .map_err(|error| error.to_string())
        });
        compiled.as_ref().map_err(|reason| {
            let message = format!("the pattern `{}` cannot be read", self.source);
            self.placed(Diagnostic::fatal(Code::BcfPattern, message).with_hint(reason))
        })
    }

    fn placed(&self, mut fault: Diagnostic) -> Diagnostic {
        fault.0.place.clone_from(&self.place);
        fault
    }

    /// Calls `visit` with each match in `text`.
    fn each_match<'t>(
        &self,
        text: &'t str,
        mut visit: impl FnMut(Range<usize>, &Captures<'t, str>) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        for captures in self.regex()?.captures_iter(text) {
            let captures = captures.map_err(|_| {
                let what = format!("the pattern `{}` tries too many ways to match", self.source);
                self.placed(self.limits.refusal(Limit::PatternSteps, &what))
            })?;
            visit(captures.get(0).map_or(0..0, |whole| whole.range()), &captures)?;
        }
        Ok(())
    }

    /// Where the matches are.
    pub(crate) fn find_all(&self, text: &str) -> Result<Vec<Range<usize>>, Diagnostic> {
        let mut found = Vec::new();
        self.each_match(text, |whole, _| {
            found.push(whole);
            Ok(())
        })?;
        Ok(found)
    }

    /// What a map's later steps call `$1`, `$2` and so on: the groups of all the matches, or for a pattern
    /// without groups the matches themselves. Empty if nothing matches.
    pub(crate) fn captures(&self, text: &str) -> Result<Vec<String>, Diagnostic> {
        let mut found = Vec::new();
        self.each_match(text, |_, captures| {
            let groups = captures.iter().skip(usize::from(captures.len() > 1));
            found.extend(groups.map(|group| group.map_or("", |it| it.as_str()).to_owned()));
            Ok(())
        })?;
        Ok(found)
    }

    /// `text` with every match replaced.
    pub(crate) fn replace_all<'t>(
        &self,
        text: &'t str,
        replacement: &str,
    ) -> Result<Cow<'t, str>, Diagnostic> {
        let (mut out, mut done) = (String::new(), None);
        self.each_match(text, |whole, captures| {
            out.push_str(&text[done.unwrap_or(0)..whole.start.max(done.unwrap_or(0))]);
            write_replacement(replacement, captures, &mut out);
            done = Some(whole.end);
            if out.len() > self.limits.get(Limit::ResultSize) {
                return Err(
                    self.placed(self.limits.refusal(Limit::ResultSize, "a replacement makes too much text"))
                );
            }
            Ok(())
        })?;
        Ok(done.map_or(text.into(), |done| (out + &text[done..]).into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected texts are those of Perl 5.36.
    #[test]
    fn patterns_and_replacements_are_perls() {
        for (pattern, replacement, text, expected) in [
            (r"(\w+) (\w+)", r"\u\L$2\E ${1}x", "ab CD", "Cd abx"),
            (r"\A\{(.+)}\Z", r"\\emph\{$1\}\x26\x{41}", "{a}", r"\emph{a}&A"),
            (r"[\w-.[]+", "<$&>", "a-.[ b", "<a-.[> <b>"),
            (r"\<a{\>|x{2}|[a&&b]", "", "<a{>xx&x", "x"),
            (r"(?<n>a)\g1\K\h[[:upper:]]", "$+{n}", "aa É", "aaa"),
            (r"\x20\040\e\p{IsHan}\p{General_Category=Punctuation}\m", r"\U$9z", "  \x1b字!m", "Z"),
            (r"(?<=\d)\X", "-", "1e\u{301}x", "1-x"),
        ] {
            let pattern = Pattern::new(pattern, false, None, Limits::default());
            assert_eq!(pattern.replace_all(text, replacement).unwrap(), expected, "{}", pattern.source);
        }
    }
}
