//! Writes a style's result as LaTeX, HTML, Markdown or text.
//!
//! Bibliography styles build the neutral elements of `vocabulary`, whose text is TeX. [`Form`] chooses between
//! these writers and XSLT's serializer. A [`Writer`] takes the elements as events and passes them, on a second
//! thread once the list is long, to the `Composer`, which supplies punctuation and case for all formats. The
//! composer drives a `Renderer`: that of `latex` writes a .bbl file, and that of `readable` all other formats.
//! `Writing` tells them the script and the direction of a text.

mod address;
mod casing;
mod compose;
mod form;
mod format;
mod latex;
pub(crate) mod layout;
mod punctuation;
mod readable;
mod render_thread;
mod renderer;
#[cfg(test)]
mod tests;
mod vocabulary;
mod writing;

pub(crate) use form::Form;
pub use format::Format;
pub(crate) use format::{DocumentFonts, RenderSettings};
pub(crate) use render_thread::Writer;
pub(crate) use vocabulary::{neutral_attributes, unknown_element};
pub(crate) use writing::script_name;
