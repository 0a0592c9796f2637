//! `nbst test`.

use super::{AS_TEXT, BOOK, IMPORT, assert_in_order, bench, style};
use crate::common::{Folder, NBST, Outcome, project};

const HEAD: &str = "version = 1\nstyle = \"s\"\ndatabase = \"refs.bib\"\n";

/// A folder with one case in two languages, whose results are stored.
fn blessed(lines: &[&str]) -> Folder {
    let folder = bench(lines);
    folder.write(
        "tests.toml",
        format!("{HEAD}[[case]]\nname = \"all\"\nlanguages = [\"en\", \"french\"]\nformat = \"text\"\n"),
    );
    folder.nbst(&["test", "--bless"]).success();
    folder
}

#[test]
fn the_bundled_styles_pass_their_tests_with_every_template_reached() {
    let outcome = Outcome::of(std::process::Command::new(NBST).current_dir(project("")).args([
        "test",
        "--coverage",
        "styles",
    ]));
    assert!(
        !outcome.stderr.contains("reaches the template") && !outcome.stderr.contains("leftover"),
        "{}",
        outcome.stderr
    );
    let said = outcome.success();
    let counts: Vec<&str> = said.split_once("coverage: ").unwrap().1.split(' ').collect();
    assert!(counts[0] == counts[2] && counts[0].len() > 2, "{said}");
}

#[test]
fn a_change_is_shown_and_fails_until_it_is_blessed() {
    let folder = blessed(&[IMPORT]);
    assert_eq!(folder.read("expected/all.french.txt"), "[1] Ada Berg et Bo Dahl. Tides. P, août 1984.\n");
    assert_eq!(folder.nbst(&["test"]).success(), "2 tests: 2 passed\n");
    folder.write(
        "s.nbst",
        style(&[
            IMPORT,
            r#"<nbst:template name="term.and" language="french"> &amp;&#x2009;</nbst:template>"#,
        ]),
    );
    let outcome = folder.nbst(&["test"]);
    assert_eq!(outcome.status, 2);
    insta::assert_snapshot!(outcome.stdout + &outcome.stderr);
    assert_in_order(&folder.read("expected/all.french.txt"), &["Berg et Bo"]);
    assert_eq!(
        folder.nbst(&["test", "--bless"]).success(),
        "stored expected/all.french.txt\n2 tests: 1 passed, 1 stored\n"
    );
    folder.nbst(&["test"]).success();
}

#[test]
fn a_result_that_was_never_stored_fails() {
    let folder = blessed(&[IMPORT]);
    std::fs::remove_file(folder.path().join("expected/all.en.txt")).unwrap();
    let outcome = folder.nbst(&["test"]);
    assert_eq!(outcome.status, 2);
    assert_in_order(&outcome.stdout, &["+[1] Ada Berg and"]);
}

#[test]
fn windows_line_ends_make_no_difference() {
    let folder = blessed(&[IMPORT]);
    for name in ["expected/all.en.txt", "tests.toml"] {
        folder.write(name, folder.read(name).replace('\n', "\r\n"));
    }
    folder.nbst(&["test"]).success();
}

#[test]
fn warnings_are_part_of_a_result() {
    let folder = blessed(&[IMPORT]);
    folder.write("refs.bib", BOOK.replace("year = 1984", "year = 1984, volume = 1, number = 2"));
    assert_eq!(folder.nbst(&["test"]).status, 2);
    folder.nbst(&["test", "--bless", "--strict"]).success();
    assert_in_order(
        &folder.read("expected/all.en.messages"),
        &["warning[unused-field]: can't use both volume and number"],
    );
    folder.write("refs.bib", BOOK);
    assert_in_order(&folder.nbst(&["test"]).stdout, &["-warning[unused-field]", "2 failed"]);
    assert_in_order(&folder.nbst(&["test", "--bless"]).success(), &["removed expected/all.en.messages"]);
    folder.nbst(&["test", "--strict"]).success();
}

#[test]
fn an_error_is_never_stored() {
    let stops = r#"<nbst:template match="title"><nbst:message terminate="yes"/></nbst:template>"#;
    let breakages = [
        ("s.nbst", style(&[IMPORT, "<nbst:template/>"])),
        ("s.nbst", style(&[IMPORT, stops])),
        ("refs.bib", "@book{a, title = {T} year = 1}".to_owned()),
        (
            "tests.toml",
            format!(
                "{HEAD}[[case]]\nname = \"all\"\nlanguages = [\"en\"]\nformat = \"text\"\nkeys = [\"b\"]\n"
            ),
        ),
    ];
    for (file, text) in breakages {
        let folder = blessed(&[IMPORT]);
        let stored = folder.read("expected/all.en.txt");
        assert_eq!(folder.write(file, &text).nbst(&["test", "--bless"]).status, 2, "{text}");
        assert_eq!(folder.read("expected/all.en.txt"), stored);
    }
}

#[test]
fn keys_mode_and_format_reach_the_style() {
    let folder = bench(&[r#"<nbst:import href="mlunsrt"/>"#]);
    folder.write(
        "more.bib",
        "@misc{b, title = {T}, month = mar, year = 1, language = german}\n@misc{idle, title = {Idle}}",
    );
    let case = "name = \"c\"\ndatabase = [\"refs.bib\", \"more.bib\"]\nkeys = [\"b\", \"a\"]\nmode = \"reference\"\n";
    folder.write("tests.toml", format!("{HEAD}[[case]]\n{case}")).nbst(&["test", "--bless"]).success();
    let stored = folder.read("expected/c.english.tex");
    assert_in_order(&stored, &["\\bibitem{b}", "März", "\\bibitem{a}", "August"]);
    assert!(!stored.contains("Idle"));
}

#[test]
fn tests_are_found_in_every_folder_and_one_failure_stops_none() {
    let folder = Folder::new();
    assert_eq!(folder.nbst(&["test"]).status, 2);
    for name in ["a/one", "z"] {
        folder.nbst(&["new", name]).success();
    }
    folder.write(".git/tests.toml", "?").write("target/tests.toml", "?");
    // The style beside the tests is meant, and not this namesake in the current folder.
    folder.write("z.nbst", "?");
    assert_eq!(folder.nbst(&["test"]).success(), "6 tests: 6 passed\n");
    assert_eq!(folder.nbst(&["test", "z/tests.toml"]).success(), "3 tests: 3 passed\n");
    let outcome = folder.write("a/tests.toml", "?").nbst(&["test"]);
    assert_eq!((outcome.status, &*outcome.stdout), (2, "7 tests: 6 passed, 1 failed\n"));
}

#[test]
fn a_leftover_is_named_and_kept() {
    let folder = blessed(&[IMPORT]);
    let outcome = folder.write("expected/old.en.txt", "kept").nbst(&["test", "--bless"]);
    assert_in_order(&outcome.stderr, &["test-leftover", "old.en.txt"]);
    assert_eq!((outcome.status, &*folder.read("expected/old.en.txt")), (0, "kept"));
}

#[test]
fn faults_of_the_file_of_tests() {
    let case = |rest: &str| format!("{HEAD}[[case]]\nname = \"a\"\n{rest}\n");
    let files = [
        "style = \"s\"\n".to_owned(),
        "version = 2\nfuture = true\n".to_owned(),
        HEAD.to_owned(),
        "version = 1\n[[case]]\nname = \"a\"\n".to_owned(),
        format!("{HEAD}[[case]]\nname = \"../a\"\n"),
        case("[[case]]\nname = \"A\""),
        case("language = \"french\""),
        case("languages = [\"frnech\"]"),
        case("languages = [\"german-/../x\"]"),
        case("mode = \"own\""),
        case("format = \"pdf\""),
        case("database = 3"),
        case("database = \"absent.bib\""),
        case("style = \"mlplian\""),
    ];
    let fault = |text: &String| {
        let outcome = bench(&[IMPORT]).write("tests.toml", text).nbst(&[
            "test",
            "--bless",
            "--message-format",
            "github",
        ]);
        assert_eq!(outcome.status, 2, "{text}");
        // The system's own words for a missing file follow.
        outcome
            .stderr
            .lines()
            .map(|line| line.split(".bib: ").next().unwrap().to_owned() + "\n")
            .collect::<String>()
    };
    insta::assert_snapshot!(files.iter().map(fault).collect::<String>());
}

#[test]
fn coverage_names_what_no_case_reaches() {
    let folder = blessed(&[
        AS_TEXT,
        r#"<nbst:variable name="v"><nbst:if test="false()">never</nbst:if></nbst:variable>"#,
        r#"<nbst:template match="book"><nbst:value-of select="$v"/><nbst:choose>"#,
        r#"  <nbst:when test="current-language() = 'french'">fr</nbst:when>"#,
        r#"  <nbst:when test="title">en</nbst:when>"#,
        r#"  <nbst:otherwise><nbst:if test="note">inside a gap</nbst:if></nbst:otherwise>"#,
        r#"</nbst:choose></nbst:template>"#,
        r#"<nbst:template match="article"><nbst:if test="note">inside a gap</nbst:if></nbst:template>"#,
    ]);
    let outcome = folder.nbst(&["test", "--coverage", "--message-format", "github"]);
    let lines: Vec<&str> = outcome.stderr.lines().map(|line| line.split(',').nth(1).unwrap()).collect();
    assert_eq!(lines, ["line=3", "line=7", "line=9"]);
    assert_eq!(outcome.success(), "coverage: 1 of 2 templates, 2 of 6 branches\n2 tests: 2 passed\n");
    assert_eq!(folder.nbst(&["test", "--coverage", "--strict"]).status, 2);
}
