//! What the bibliography must know about the LaTeX document: its language, its mode and its encoding.

mod cites;
mod commands;
mod locate;
mod preamble;
mod statements;

use std::path::{Path, PathBuf};

pub(super) use cites::places_of_citations;

pub(super) use statements::Statements;

use crate::diagnostic::Content;

#[derive(Default)]
pub(super) struct Document {
    pub(super) statements: Statements,
    /// JOB.tex, if it was found.
    pub(super) source: Option<PathBuf>,
    /// Every file that was read to learn this.
    pub(super) files: Vec<PathBuf>,
}

impl Document {
    /// Adds what the preamble says to the `statements` of the file `aux`, which outrank it.
    pub(super) fn read(aux: &Path, statements: Statements) -> Self {
        let mut document = Document { statements, source: locate::source_of(aux), files: Vec::new() };
        let Some(source) = &document.source else { return document };
        let mut preamble = preamble::read(source, &mut document.files);
        if preamble.is_none()
            && let Some(main) = locate::including(aux)
        {
            let content = Content::read(&main).unwrap_or_else(|_| Vec::new().into());
            content.split(|&byte| byte == b'\n').for_each(|line| document.statements.read_aux_line(line));
            preamble =
                locate::source_of(&main).and_then(|source| preamble::read(&source, &mut document.files));
            document.files.push(main);
        }
        document.statements.fill_from(preamble.unwrap_or_default());
        document
    }
}
