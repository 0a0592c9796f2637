//! A result tree as LaTeX, HTML, Markdown, text or XML.
