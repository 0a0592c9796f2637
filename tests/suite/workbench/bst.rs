//! The commands on .bst styles.

use super::{BOOK, assert_in_order};
use crate::common::Folder;

const LIST: &str = r#"ENTRY {title} {} {}
FUNCTION {book} {
  "\bibitem{" cite$ * "}" * write$ newline$
  title empty$ {"empty title in " cite$ * warning$} {"{\em " title * "}" * write$ newline$} if$
}
READ
ITERATE {call.type$}
"#;

const TESTS: &str = "version = 1\nstyle = \"list\"\ndatabase = \"refs.bib\"\n[[case]]\nname = \"all\"\nlanguages = [\"french\"]\n";

fn bench() -> Folder {
    let folder = Folder::new();
    let entries = format!("{BOOK}@book{{b, title = {{[Yes] * english [Oui] * french}}}}\n@book{{bare}}\n");
    folder.write("list.bst", LIST).write("refs.bib", entries).write("tests.toml", TESTS);
    folder
}

#[test]
fn check_compiles_one() {
    let folder = bench();
    assert_eq!(folder.nbst(&["check", "list.bst"]).success(), "list.bst: no faults\n");
    let outcome = folder
        .write("list.bst", LIST.replace("empty$", "emtpy$").replace("call.type", "call.typ"))
        .nbst(&["check", "list"]);
    assert_eq!(outcome.status, 2);
    assert_in_order(&outcome.stderr, &["list.bst:4", "`empty$`", "list.bst:7", "`call.type$`"]);
}

#[test]
fn test_stores_its_result_and_its_warnings() {
    let folder = bench();
    folder.nbst(&["test", "--bless"]).success();
    assert_eq!(
        folder.read("expected/all.french.tex"),
        "\\bibitem{a}\n{\\em Tides}\n\\bibitem{b}\n{\\em Oui}\n\\bibitem{bare}\n"
    );
    assert_in_order(&folder.read("expected/all.french.messages"), &["empty title in bare"]);
    folder.nbst(&["test", "--coverage", "--strict"]).success();
    let outcome = folder.write("list.bst", LIST.replace("\\em", "\\bf")).nbst(&["test"]);
    assert_eq!(outcome.status, 2);
    assert_in_order(&outcome.stdout, &["-{\\em Tides}", "+{\\bf Tides}"]);
}

#[test]
fn test_stores_no_error_and_no_other_format() {
    for (file, text) in [
        ("list.bst", LIST.replace("cite$ * \"}\"", "* \"}\"")),
        ("tests.toml", format!("{TESTS}format = \"text\"")),
    ] {
        let folder = bench();
        assert_eq!(folder.write(file, text).nbst(&["test", "--bless"]).status, 2);
        assert!(!folder.path().join("expected").exists());
    }
}

#[test]
fn preview_shows_its_items_with_their_warnings() {
    let folder = bench();
    folder.nbst(&["preview", "-s", "list", "refs.bib", "-o", "page.html"]).success();
    assert_in_order(
        &folder.read("page.html"),
        &["id=\"a\"", "<em>Tides</em>", "id=\"bare\"", "empty title in bare", "</tr>"],
    );
}

#[test]
fn explain_says_that_it_has_no_rules() {
    let outcome = bench().nbst(&["explain", "-s", "list", "--code"]);
    assert_eq!(outcome.status, 2);
    assert_in_order(&outcome.stderr, &["no rules"]);
}
