//! The names that the bundled styles test for. Finding them would mean parsing every template in every long run,
//! so they are listed here, and a test of `FieldsRead` checks the lists.

const IN_EVERY_STYLE: &str = "address and and-others apr archiveprefix article asitis aug author book bookauthor \
    bookinbook booklet booksubtitle booktitle card chapter collection conference crossref dataset date dec doi edition \
    editor electronic emph entry eprint eprintclass eprinttype feb first foreigngroup group holder howpublished \
    hyphenation inbook incollection inproceedings inreference institution jan journal jul jun junior key langid \
    language last lastpage location manual mar mastersthesis may misc mlbiblio month mvbook mvcollection \
    mvproceedings name note nov number oct online options organization origlanguage origtitle othername pages patent \
    personname phdthesis place primaryclass proceedings publisher pubstate reference romanization school sep series \
    software sortkey sortname subtitle techreport title titleaddon translation translator type unpublished url \
    urldate version volume volumes von with www year yomi";

/// The names for the bundled file at `path`, if that is a whole style.
pub(super) fn names(path: &str) -> Option<impl Iterator<Item = &'static str>> {
    let own = match path {
        "mlplain.nbst" | "mlunsrt.nbst" | "mlabbrv.nbst" => "",
        "mlalpha.nbst" => "letter",
        "mlplainnat.nbst" => "eid isbn issn letter",
        _ => return None,
    };
    Some([IN_EVERY_STYLE, own].into_iter().flat_map(str::split_ascii_whitespace))
}
