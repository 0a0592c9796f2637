//! Terms, ordinals and date formats, as templates for a language.
//!
//! A `Locale` is what one source says: a `locale` element of the style, a locale file, a `bundled` language, or the
//! built-in `english`. While a style is compiled, [`Locales`] notes what it asks for. When a run reaches a language,
//! the sources for it are stacked in CSL's order, and `module` writes a template for each of those needs. `dates`
//! has the formats of dates, which a style may also spell out itself.

mod bundled;
mod dates;
mod english;
mod locales;
mod module;
mod terms;

pub(crate) use bundled::BundledLanguage;
pub(super) use dates::{DateFormat, write_date};
pub(super) use locales::{LOCALE_SCHEME, Locales};
pub(super) use terms::TermForm;
