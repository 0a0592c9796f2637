//! The bounds that turn absurd input into a quick refusal.

use std::ops::Deref;
use std::str::FromStr;
use std::sync::LazyLock;

use crate::diagnostic::{Code, Diagnostic};

/// One bound, which `--limit NAME=N` raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    /// Levels of braces in a .bib value or a .bst function.
    BraceDepth,
    /// Levels of language groups and of TeX commands' arguments in one field.
    GroupDepth,
    /// Levels of elements in an XML input.
    ElementDepth,
    /// Levels of nesting in an XPath expression, and of elements in a style.
    ExpressionDepth,
    /// Bytes that XML entities or `@string`s may expand to.
    Expansion,
    /// Template calls waiting for one another.
    TemplateDepth,
    /// Template calls in a row that each replace their caller.
    TailCalls,
    /// Calls and turns of `while$` loops under one .bst command for one entry.
    LoopSteps,
    /// Bytes of a result, or of any one string or tree built on the way.
    ResultSize,
    /// Steps back that a source map's pattern takes in one search.
    PatternSteps,
}

const TABLE: [(Limit, &str, usize); 10] = [
    (Limit::BraceDepth, "brace-depth", 10_000),
    (Limit::GroupDepth, "group-depth", 200),
    (Limit::ElementDepth, "element-depth", 20_000),
    (Limit::ExpressionDepth, "expression-depth", 500),
    (Limit::Expansion, "expansion", 64 << 20),
    (Limit::TemplateDepth, "template-depth", 400_000),
    (Limit::TailCalls, "tail-calls", 10_000_000),
    (Limit::LoopSteps, "loop-steps", 50_000_000),
    (Limit::ResultSize, "result-size", 256 << 20),
    (Limit::PatternSteps, "pattern-steps", 1_000_000),
];

/// The value of each [`Limit`] in one run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits([usize; TABLE.len()]);

impl Default for Limits {
    fn default() -> Self {
        Limits(TABLE.map(|(_, _, value)| value))
    }
}

impl Limits {
    /// The defaults, changed by `settings`.
    pub(crate) fn with(settings: &[LimitSetting]) -> Self {
        let mut limits = Limits::default();
        for setting in settings {
            limits.0[setting.limit as usize] = setting.value;
        }
        limits
    }

    pub(crate) fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    /// The refusal for input that passes `limit`; `what` says what did.
    #[cold]
    pub(crate) fn refusal(&self, limit: Limit, what: &str) -> Diagnostic {
        let (name, value) = (TABLE[limit as usize].1, self.get(limit));
        Diagnostic::fatal(Code::Limit, format!("{what}: the {name} limit is {value}"))
            .with_hint(format!("if this is meant, raise it with --limit {name}=N"))
    }
}

/// A `NAME=N` from the command line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LimitSetting {
    limit: Limit,
    value: usize,
}

impl FromStr for LimitSetting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once('=').ok_or("expected NAME=N")?;
        let Some(&(limit, ..)) = TABLE.iter().find(|row| row.1 == name) else {
            let names = TABLE.map(|row| row.1).join(", ");
            return Err(format!("no limit is called `{name}`; there are {names}"));
        };
        let value = value.parse().map_err(|_| format!("`{value}` is not a whole number"))?;
        Ok(LimitSetting { limit, value })
    }
}

/// Whether work may be shared with further threads: not on one core, and not with `POLYBIB_THREADS=1`.
/// Results are the same either way.
pub(crate) fn may_use_threads() -> bool {
    static ALLOWED: LazyLock<bool> = LazyLock::new(|| match std::env::var("POLYBIB_THREADS") {
        Ok(count) if let Ok(count) = count.parse::<usize>() => count > 1,
        _ => std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1),
    });
    *ALLOWED
}

/// Runs one level of a recursion that only a limit bounds, on a new piece of stack if need be.
pub(crate) fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 8 << 20, level)
}

/// A link in a chain that may be too long to be dropped by plain recursion.
pub(crate) struct Deep<T>(Option<T>);

impl<T> Deep<T> {
    pub(crate) fn new(link: T) -> Self {
        Deep(Some(link))
    }
}

impl<T> Deref for Deep<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_ref().expect("it is taken only when it is dropped")
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        with_stack(|| drop(self.0.take()));
    }
}
