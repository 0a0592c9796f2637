//! Tool mode, and `--output-format=bibtex` for a document.

use super::{CITE_ALL, assert_same_entries, bbl, citations, generate, job, job_with};

const DATABASE: &str = r#"@preamble{"\def\x{}"}
@string{acm = {ACM}}
@comment{kept}
@Book{p, Title = {Whole}, publisher = acm, year = 2001, month = mar, shelf = {B12}}
@inbook{c, author = {Ada van Berg and {Sons, Inc.}}, title = {\'Et\'e}, crossref = {p}, address = {Bern}, date = {soon}}
"#;

fn rewritten(options: &[&str]) -> String {
    job(DATABASE).polybib(&[&["--tool", "-O", "-"], options, &["refs.bib"]].concat()).success()
}

#[test]
fn a_database_is_tidied_and_loses_nothing() {
    let expected = r"@PREAMBLE{{\def\x{}}}

@STRING{acm = {ACM}}

@BOOK{p,
  PUBLISHER = acm,
  DATE = {2001-03},
  SHELF = {B12},
  TITLE = {Whole},
}

@INBOOK{c,
  AUTHOR = {van Berg, Ada and {Sons, Inc.}},
  LOCATION = {Bern},
  DATE = {soon},
  CROSSREF = {p},
  TITLE = {Été},
}

@COMMENT{kept}

";
    assert_eq!(rewritten(&[]), expected);
}

#[test]
fn the_options_shape_the_result() {
    for (options, expected) in [
        (
            &["--output-fieldcase=lower", "--output-align", "--output-indent=1t"][..],
            "\tdate      = {2001-03},\n",
        ),
        (&["--output-legacy-dates"], "  MONTH = mar,\n"),
        (&["--output-field-replace=location:address"], "  ADDRESS = {Bern},\n"),
        (&["--output-field-order=title"], "@BOOK{p,\n  TITLE"),
        (&["--output-xname"], "{family=Berg, given=Ada, prefix=van and {Sons, Inc.}}"),
        (&["--output-resolve"], "  PUBLISHER = acm,\n  DATE = {soon},\n  BOOKTITLE = {Whole},\n"),
        (&["--output-encoding=ascii"], r"{\'{E}t\'{e}}"),
        (&["--output-no-macrodefs"], "PUBLISHER = {ACM}"),
    ] {
        assert!(rewritten(options).contains(expected), "{options:?}\n{}", rewritten(options));
    }
}

#[test]
fn isbns_are_converted() {
    let folder = job("@book{a, isbn = {0201134470}}");
    folder.polybib(&["--tool", "--isbn13", "--isbn-normalise", "refs.bib"]).success();
    assert!(folder.read("refs_bibertool.bib").contains("{978-0-201-13447-6}"));
}

#[test]
fn the_validation_names_what_is_missing_and_what_is_unknown() {
    let outcome =
        job("@article{a, author = {A B}, title = {T}, year = 2000, titel = {x}, issn = {1234-5678}}")
            .polybib(&["--tool", "--validate-datamodel", "refs.bib"]);
    assert!(
        ["needs `journaltitle`", "no field `titel`", "valid ISSN"]
            .iter()
            .all(|words| outcome.stderr.contains(words))
    );
}

#[test]
fn a_documents_entries_come_with_their_parents() {
    let folder = job_with(&format!("{DATABASE}@misc{{uncited}}"), &[(CITE_ALL, &citations(&["c"]))]);
    folder.polybib(&["--output-format=bibtex", "job.bcf"]).success();
    let written = folder.read("job_biber.bib");
    assert!(written.contains("@INBOOK{c,") && written.contains("@BOOK{p,") && !written.contains("uncited"));
}

#[test]
fn a_rewritten_database_gives_the_same_bibliography() {
    for seed in 0..5 {
        let folder = job(&generate::database(&mut fastrand::Rng::with_seed(seed), 40, seed % 2 == 0));
        let before = bbl(&folder, &[]);
        folder.polybib(&["--tool", "--decodecharsset=null", "-O", "new.bib", "refs.bib"]).success();
        folder.write("refs.bib", folder.read("new.bib"));
        assert_same_entries(&bbl(&folder, &[]), &before, &format!("seed {seed}"));
    }
}
