//! What a .bst style gets beyond BibTeX: the extensions as plain text, biblatex's fields, and databases as meant.

use super::job;

const FIELDS: &str = r#"ENTRY {author title journal year month address school type} {} {}
MACRO {mar} {"Mar."}
FUNCTION {show} {duplicate$ missing$ 'pop$ {"; " swap$ * write$} if$}
FUNCTION {misc} {
  type$ write$ author show title show journal show year show month show address show school show type show newline$
  year empty$ {"empty year in " cite$ * warning$} 'skip$ if$
}
FUNCTION {mastersthesis} {misc} FUNCTION {techreport} {misc} FUNCTION {default.type} {misc}
READ ITERATE {call.type$}
"#;

fn formatted(database: &str, flags: &[&str]) -> String {
    let folder = job(FIELDS, database);
    folder.polybib(&[flags, &["job"]].concat()).success();
    folder.read("job.bbl")
}

#[test]
fn extensions_become_plain_text() {
    let database = "@misc{a, author = {first => Ada, last => van Berg}, language = german,
        title = {[Rede] * german [Discours] * french [live] : english}}";
    assert_eq!(formatted(database, &["--language", "french"]), "misc; van Berg, Ada; Discours live\n");
    assert_eq!(formatted(database, &["--language", "polish"]), "misc; van Berg, Ada; Rede live\n");
    assert!(formatted(database, &["--classic"]).contains("last => van Berg; [Rede] * german"));
}

#[test]
fn biblatex_fields_come_on_request() {
    let database = "@online{a, journaltitle = {Acta}, date = {2019-03-02}, location = {Oslo}}
        @thesis{b, type = {mathesis}, institution = {UiB}, year = 2001, date = {2002-04}}
        @report{c, institution = {UiB}}";
    assert_eq!(
        formatted(database, &["--biblatex-fields"]),
        "misc; Acta; 2019; Mar.; Oslo\nmastersthesis; 2001; 4; UiB\ntechreport\n"
    );
    assert_eq!(formatted(database, &[]), "\n; 2001; mathesis\n\n");
}

#[test]
fn messages_point_into_the_database() {
    let database = "@misc{a, date = 2019}\n@misc{b, year = 1,\n  author = {Ada Berg, Bo Dahl, Cy Eck}}\n";
    insta::assert_snapshot!(job(FIELDS, database).polybib(&["job"]).stderr);
}

#[test]
fn what_is_plainly_meant_is_read() {
    let database = "% write to ada@example.org\n@misc{parent, year = 1999}\n@misc{a, crossref = {parent},\n\
        % title = {Old},\n title = {New}}\n@misc{b, year = 1} @misc{c, year = 2}";
    let folder = job(FIELDS, database);
    folder.aux("a,b,c", "style").polybib(&["job"]).success();
    assert_eq!(folder.read("job.bbl"), "misc; New; 1999\nmisc; 1\nmisc; 2\n");
    assert_eq!(folder.polybib(&["--classic", "job"]).status, 2);
}

#[test]
fn a_reference_to_an_absent_key_that_is_cited_after_all_keeps_its_spelling() {
    let style = "ENTRY {title} {} {} FUNCTION {misc} {crossref write$ newline$} READ ITERATE {misc}";
    let folder = job(style, "@misc{b, crossref = {c}}\n");
    folder.aux("*,C", "style").polybib(&["job"]).success();
    // As BibTeX 0.99d has it.
    assert_eq!(folder.read("job.bbl"), "C\n");
}

#[test]
fn the_sizes_of_strings_follow_the_installation() {
    let style = "ENTRY {title} {} {s} FUNCTION {misc} {title 's := s write$ newline$} READ ITERATE {misc}";
    let folder = job(style, format!("@misc{{a, title = {{x{}}}}}", "é".repeat(99)));
    assert!(
        folder
            .command(crate::common::POLYBIB)
            .env("ent_str_size", "100")
            .arg("job")
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(folder.read("job.bbl"), format!("x{}\n", "é".repeat(49)));
}
