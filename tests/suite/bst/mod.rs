//! .bst styles and the .bib reader, against real BibTeX's results.
