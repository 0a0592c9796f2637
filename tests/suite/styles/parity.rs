//! In English, each bundled style says what its standard namesake says under real BibTeX.

use std::collections::BTreeSet;

use crate::common::Folder;

#[rustfmt::skip]
const TYPES: [&str; 15] = [
    "article", "book", "booklet", "conference", "inbook", "incollection", "inproceedings", "manual",
    "mastersthesis", "misc", "phdthesis", "proceedings", "techreport", "unpublished", "unheard",
];

const NAMES: &[&str] = &[
    "Alfa B. Delta",
    "Jean-Luc van der Echo and Kilo, Jr., Ida",
    "A. Lima and Oscar Papa-Romeo and others",
    "Ai Vo and others",
    "{Sierra and Tango}",
    "A. Bravo and C. Delta and E. Golf and H. India and J. Kilo",
];

const FIELDS: &[(&str, &[&str])] = &[
    ("author", &["{N}"]),
    ("editor", &["{N}"]),
    ("title", &["{The Lorem of {Ipsum}: A Dolor}", "{Amet?}", r"{An \emph{Elit} {\em Sed}}"]),
    ("booktitle", &["{Colloquium Primum}"]),
    ("journal", &["{Acta Nova}", "{Acta Math.}"]),
    ("series", &["{Opera Omnia}"]),
    ("volume", &["2", "104"]),
    ("number", &["7"]),
    ("chapter", &["3"]),
    ("pages", &["5", "{10-19}", "{73+}", "{1,4--6}"]),
    ("type", &["{Special Part}"]),
    ("edition", &["{Second}", "{Third Revised}", "{2nd}"]),
    ("publisher", &["{Officina}"]),
    ("organization", &["{The Societas}"]),
    ("institution", &["{Institutum}"]),
    ("school", &["{Academia}"]),
    ("address", &["{Roma}"]),
    ("howpublished", &["{Folium}"]),
    ("month", &["sep", "jun", r#""10~" # jan"#]),
    ("year", &["1999", "2001", "2002", "2003", "2004", "2005"]),
    ("note", &["{Nota Bene}"]),
    ("key", &["{Clavis}", "{Index}", "{Signum}", "{Titulus}", "{Nomen}", "{Verbum}", "{Ordo}", "{Limen}"]),
    ("isbn", &["{0-00}"]),
    ("issn", &["{1-11}"]),
    ("eid", &["12"]),
];

/// Entries of each type, with a seeded choice of fields. Every fifth points to a parent.
fn database() -> String {
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut bib = String::new();
    for (at, kind) in TYPES.iter().cycle().take(600).enumerate() {
        bib += &format!("@{kind}{{k{at}");
        for (field, values) in FIELDS {
            // A thesis's institution is its school to biblatex, and so here.
            if *field == "institution" && kind.ends_with("thesis") {
                continue;
            }
            // An inbook with a booktitle is a paper in a book to biblatex, and so here.
            if *field == "booktitle" && *kind == "inbook" {
                continue;
            }
            // A book's editor is printed beside its author here, and left out by the standard styles.
            let has_author = bib[bib.rfind('@').unwrap()..].contains(", author");
            if *field == "editor" && matches!(*kind, "book" | "inbook") && has_author {
                continue;
            }
            // Without a title, the standard styles run the blocks around it together. Without a booktitle they
            // begin one in lower case, and with too many entries of no year alpha runs out of letters.
            let is_wanted = *field == "title"
                || *field == "booktitle" && *kind == "incollection"
                || *field == "year" && below(4) > 0;
            if is_wanted || below(5) < 3 {
                let names = format!("{{{}}}", NAMES[below(NAMES.len())]);
                bib += &format!(", {field} = {}", values[below(values.len())].replace("{N}", &names));
            }
        }
        bib += if below(5) == 0 { ", crossref = {parent}}\n" } else { "}\n" };
    }
    bib + "@misc{parent, title = {Parens}, booktitle = {Liber}, journal = {Acta}, series = {Opera}, year = 1990}\n"
}

/// The items of a .bbl, without what differs between two ways to write the same TeX.
fn items(bbl: &str) -> Vec<String> {
    let spellings = [
        ("\\penalty0 ", ""),
        ("{\\em ", ""),
        ("\\emph", ""),
        ("\\/", ""),
        ("\\etalchar", "\\textsuperscript"),
        ("~", " "),
        ("{", ""),
        ("}", ""),
        // plainnat leaves this space after a month with no year.
        (" .", "."),
        (" ,", ","),
    ];
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let bbl = spellings.iter().fold(one_line(bbl), |bbl, (from, to)| bbl.replace(from, to));
    bbl.split("\\bibitem").skip(1).map(one_line).collect()
}

fn warnings(blg: &str) -> BTreeSet<&str> {
    blg.lines().filter(|line| line.starts_with("Warning--")).collect()
}

#[test]
#[ignore = "needs TeX Live"]
fn any_choice_of_fields_reads_as_in_the_standard_styles() {
    let folder = Folder::new();
    folder.write("refs.bib", database());
    for style in ["plain", "unsrt", "abbrv", "alpha", "plainnat"] {
        folder.aux("*", style).run("bibtex", &["job"]).success();
        let (expected, their_log) = (items(&folder.read("job.bbl")), folder.read("job.blg"));
        folder.aux("*", &format!("ml{style}")).polybib(&["job"]).success();
        let found = items(&folder.read("job.bbl"));
        let differences: Vec<_> =
            found.iter().zip(&expected).filter(|(ours, theirs)| ours != theirs).collect();
        assert!(
            differences.is_empty(),
            "{style}: {} as {:#?}",
            differences.len(),
            &differences[..differences.len().min(4)]
        );
        assert_eq!(found.len(), expected.len());
        if style == "plain" {
            let our_log = folder.read("job.blg");
            assert_eq!(&warnings(&our_log) ^ &warnings(&their_log), BTreeSet::new());
        }
    }
}
