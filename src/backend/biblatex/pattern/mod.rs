//! Perl's patterns, as source maps and `\DeclareNosort` use them.
//!
//! `syntax` rewrites a pattern for the `fancy-regex` crate, and a [`Pattern`] compiles it when it is first used.
//! `replacement` fills in a replacement's `$1` and escapes. Nothing is ever run as code.

mod compiled;
mod replacement;
mod syntax;

pub(super) use compiled::Pattern;
