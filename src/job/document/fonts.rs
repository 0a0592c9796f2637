//! Which kind of fonts a document is set in.

use super::latex_log::LatexLog;
use super::preamble::Preamble;
use crate::render::DocumentFonts;

pub(super) fn of(preamble: Option<&Preamble>, log: &LatexLog) -> DocumentFonts {
    let names = |package: &str| preamble.is_some_and(|it| it.packages.iter().any(|name| name == package));
    let has_read = |file: &str| log.preamble_files.iter().any(|name| name == file);
    let are_open_type = names("fontspec") || names("polyglossia") || has_read("fontspec.sty");
    // fontspec loads fontenc too, for Unicode's fonts.
    let chooses_encoding = names("fontenc") || (has_read("fontenc.sty") && !are_open_type);
    let is_pdftex = log.banner.starts_with("This is pdfTeX");
    DocumentFonts { are_open_type, are_small_for_engine: chooses_encoding && !is_pdftex }
}
