//! CSL's types of item, and the types of entry that they correspond to.

/// The types that give the same meaning to a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::backend::csl) enum Family {
    Article,
    Book,
    /// A part of a book.
    Chapter,
    Thesis,
    Report,
    Other,
}

impl Family {
    pub(in crate::backend::csl) fn of(csl_type: &str) -> Self {
        match csl_type {
            "article-journal" | "article-magazine" | "article-newspaper" | "review" | "review-book" => {
                Family::Article
            }
            "book" => Family::Book,
            "chapter" | "paper-conference" | "entry" | "entry-dictionary" | "entry-encyclopedia" => {
                Family::Chapter
            }
            "thesis" => Family::Thesis,
            "report" => Family::Report,
            _ => Family::Other,
        }
    }
}

/// The CSL type of an entry, as pandoc has it. Software and standards get the types that CSL 1.0.2 added for them.
pub(super) fn csl_type_of(entry_type: &str) -> &'static str {
    match entry_type {
        "article" | "periodical" | "suppperiodical" => "article-journal",
        "book" | "mvbook" | "collection" | "mvcollection" | "proceedings" | "mvproceedings" | "reference"
        | "mvreference" | "manual" | "commentary" => "book",
        "inbook" | "incollection" | "bookinbook" | "suppbook" | "suppcollection" => "chapter",
        "inproceedings" | "conference" => "paper-conference",
        "inreference" => "entry-encyclopedia",
        "booklet" => "pamphlet",
        "phdthesis" | "mastersthesis" | "thesis" => "thesis",
        "techreport" | "report" => "report",
        "online" | "electronic" | "www" => "webpage",
        "unpublished" => "manuscript",
        "patent" => "patent",
        "dataset" | "data" => "dataset",
        "software" => "software",
        "standard" => "standard",
        "artwork" | "image" => "graphic",
        "audio" | "music" => "song",
        "movie" | "video" => "motion_picture",
        "performance" => "speech",
        "jurisdiction" => "legal_case",
        "legislation" => "legislation",
        "legal" => "treaty",
        "letter" => "personal_communication",
        "review" => "review",
        _ => "document",
    }
}

/// The type of BibTeX's that is nearest to an item's, for styles that are not CSL's.
pub(in crate::backend::csl) fn entry_type_for(csl_type: &str, genre: &str) -> &'static str {
    match Family::of(csl_type) {
        Family::Article => "article",
        Family::Book => "book",
        Family::Chapter if csl_type == "paper-conference" => "inproceedings",
        Family::Chapter => "incollection",
        Family::Thesis if genre.to_lowercase().contains("master") => "mastersthesis",
        Family::Thesis => "phdthesis",
        Family::Report => "techreport",
        Family::Other if csl_type == "pamphlet" => "booklet",
        Family::Other => "misc",
    }
}
