//! The formats that are read without TeX: HTML, Markdown and text.
//!
//! A style's text is TeX, and may open a group in one piece and close it in another. So [`ReadableRenderer`]
//! first collects each entry as TeX, with its marks as commands, and then has `tex` read it as a whole. The
//! result is a `ReadableList`, which `html`, `markdown` or `text` writes.

mod collect;
mod html;
mod list;
mod markdown;
mod text;

pub(super) use collect::ReadableRenderer;
