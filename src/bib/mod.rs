//! The one .bib reader, for both kinds of style.
