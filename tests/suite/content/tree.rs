//! Entries and their fields.

use std::fs;
use std::path::Path;

use super::styled;
use crate::common::Folder;

/// The tree without its declaration and indentation.
fn tree(bib: &str) -> String {
    let xml = Folder::new().write("refs.bib", bib).nbst(&["tree", "refs.bib"]).success();
    xml[xml.find("<mlbiblio").unwrap()..].lines().map(str::trim).collect()
}

#[test]
fn the_tree_is_that_of_the_published_example() {
    let bib = "@BOOK{harrison1984, AUTHOR = {Harry Harrison}, TITLE = {West of Eden},
        PUBLISHER = {Grafton Books}, YEAR = 1984, MONTH = aug, ADDRESS = {London}}";
    let expected = "<mlbiblio><book id=\"harrison1984\" language=\"english\"><author><name><personname>\
        <first>Harry</first><last>Harrison</last></personname></name></author><title>West of Eden</title>\
        <publisher>Grafton Books</publisher><year>1984</year><month><aug/></month><address>London</address>\
        </book></mlbiblio>";
    assert_eq!(tree(bib), expected);
}

#[test]
fn strings_are_expanded_and_fields_inherited() {
    let tree = tree(
        r#"@preamble{"\def\x{y}"} @string{p = "Pro"}
        @inproceedings{kid, note = "", crossref = {PARENT}}
        @proceedings{Parent, title = p # "c", note = {N}, language = magyar}"#,
    );
    let kid = "<inproceedings id=\"kid\" language=\"hungarian\"><crossref>Parent</crossref><title>Proc</title>\
        <language>magyar</language></inproceedings>";
    assert!(tree.starts_with(&format!(r#"<mlbiblio preamble="\def\x{{y}}">{kid}"#)), "{tree}");
}

#[test]
fn biblatex_entries_get_bibtexs_fields() {
    let tree = tree(
        "@thesis{a, type = {mathesis}, institution = {MIT}, date = {1937-08-10}}
        @online{b, journaltitle = {J}, location = {L}, address = {A}, year = 1999, date = 2000}",
    );
    let expected = "<mlbiblio><mastersthesis id=\"a\" language=\"english\" biblatex=\"thesis\">\
        <institution>MIT</institution><school>MIT</school>\
        <date year=\"1937\" month=\"8\" day=\"10\">1937-08-10</date><year>1937</year><month><aug/></month>\
        </mastersthesis><misc id=\"b\" language=\"english\" biblatex=\"online\"><journaltitle>J</journaltitle>\
        <journal>J</journal><location>L</location><address>A</address><year>1999</year>\
        <date year=\"2000\">2000</date></misc></mlbiblio>";
    assert_eq!(tree, expected);
}

#[test]
fn odd_names_become_xml_names() {
    assert!(
        tree("@a+b{k, x:y = {1}, -z = {2}}")
            .contains("<a_b id=\"k\" language=\"english\"><x_y>1</x_y><_z>2</_z>")
    );
}

#[test]
fn langid_outranks_language_and_an_unknown_one_is_named() {
    let languages =
        r#"<nbst:template match="mlbiblio/*"><nbst:value-of select="@language"/>;</nbst:template>"#;
    let outcome =
        styled("@misc{a, language = {Latin}, langid = {de-AT}}\n@misc{b, language = {frnch}}", languages);
    assert!(outcome.stderr.contains("refs.bib:2") && outcome.stderr.contains("`french`"), "{outcome:?}");
    assert_eq!(outcome.success().trim(), "naustrian;english;");
}

#[test]
fn groups_past_the_limit_are_refused() {
    let bib = format!("@misc{{a, title = {{{}x{}}}}}", "[".repeat(3000), "] : fr".repeat(3000));
    let folder = Folder::new();
    let refused = folder.write("refs.bib", bib).nbst(&["tree", "refs.bib"]);
    assert_eq!(refused.status, 2);
    assert!(refused.stderr.contains("group-depth") && refused.stderr.contains("refs.bib:1"), "{refused:?}");
    let raised = folder.nbst(&["tree", "refs.bib", "--limit", "group-depth=3000"]).success();
    assert_eq!(raised.matches("<foreigngroup").count(), 3000);
}

fn databases(folder: &Path) -> Vec<std::path::PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let below = |path: std::path::PathBuf| if path.is_dir() { databases(&path) } else { vec![path] };
    paths.flat_map(below).filter(|path| path.extension().is_some_and(|it| it == "bib")).collect()
}

#[test]
#[ignore = "needs TeX Live"]
fn every_installed_database_keeps_the_entries_that_bibtex_finds() {
    let folder = Folder::new();
    let root = folder.run("kpsewhich", &["-var-value", "TEXMFDIST"]).success();
    let count = "ENTRY {} {} {}\nFUNCTION {key} { cite$ write$ newline$ }\nREAD\nITERATE {key}\n";
    folder.write("count.bst", count).aux("*", "count");
    let paths = databases(&Path::new(root.trim()).join("bibtex/bib"));
    assert!(!paths.is_empty());
    for path in paths {
        folder.write("refs.bib", fs::read(&path).unwrap()).run("bibtex", &["job"]);
        let tree = folder.nbst(&["tree", "refs.bib"]).stdout;
        let expected = folder.bytes("job.bbl").iter().filter(|&&byte| byte == b'\n').count();
        assert!(tree.matches(" id=\"").count() >= expected, "{}", path.display());
    }
}
