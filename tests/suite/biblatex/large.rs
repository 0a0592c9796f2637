//! Jobs that would take hours if the time were not linear. Their processor time is capped, not measured.

use super::{CITE_ALL, job_with};
use crate::common::{Folder, POLYBIB};

fn run(folder: &Folder) -> String {
    folder.run_capped(2 << 20, Some(60), &[POLYBIB, "-q", "job"]).success();
    folder.read("job.bbl")
}

#[test]
fn ten_thousand_authors_share_a_surname() {
    let entry =
        |number| format!("@misc{{k{number}, author = {{Al Wu and A{number} Wu and Bo Wu}}, year = 2000}}\n");
    let database: String = (0..10_000).map(entry).collect();
    for width in ["1", "l", "vf"] {
        let label = format!(r#"<labelpart substring_width="{width}">labelname"#);
        let bbl = run(&job_with(&database, &[(r#"<labelpart substring_width="1">labelname"#, &label)]));
        assert_eq!(bbl.matches("{3}{ul=2}").count(), 10_000);
    }
}

#[test]
fn a_long_chain_of_references_needs_no_deep_stack() {
    let entry = |number| format!("@misc{{k{number}, crossref = {{k{0}}}, related = {{k{0}}}}}\n", number + 1);
    let database: String =
        (0..10_000).map(entry).chain(["@misc{k10000, note = {last}}".to_owned()]).collect();
    let bbl = run(&job_with(&database, &[(CITE_ALL, r#"<citekey order="1">k0</citekey>"#)]));
    assert!(bbl.matches("{note}{last}").count() > 10_000);
}

#[test]
fn five_hundred_sections_share_a_database() {
    let database: String = (0..20_000).map(|number| format!("@misc{{k{number}, title = {{T}}}}\n")).collect();
    let section = |number| {
        let source = r#"<datasource type="file" datatype="bibtex">refs.bib</datasource>"#;
        format!(
            r#"<bibdata section="{number}">{source}</bibdata><section number="{number}"><citekey>k{number}</citekey><citekey>no{number}</citekey></section>"#
        )
    };
    let sections: String = (1..=500).map(section).chain(["</controlfile>".to_owned()]).collect();
    let bbl = run(&job_with(&database, &[(CITE_ALL, ""), ("</controlfile>", &sections)]));
    assert_eq!((bbl.matches("\\refsection{").count(), bbl.matches("\\entry{").count()), (500, 500));
}
