//! Every flag, exit status and message code of the two programs, and what the LaTeX package writes.

use std::fs;

use crate::common::{Folder, project};

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("refs.bib", include_str!("stored/refs.bib")).aux("nana", "mlplain");
    folder.write("old.bst", "ENTRY {} {} {} READ FUNCTION {key} { cite$ write$ newline$ } ITERATE {key}");
    folder
}

/// Each row is a command line, and words that it must print or leave in job.bbl.
fn assert_all_succeed(run: fn(&Folder, &[&str]) -> crate::common::Outcome, rows: &[(&str, &str)]) {
    let folder = folder();
    for (command, expected) in rows {
        let outcome = run(&folder, &command.split(' ').collect::<Vec<_>>());
        let bbl = fs::read_to_string(folder.path().join("job.bbl")).unwrap_or_default();
        assert_eq!(outcome.status, 0, "{command}: {outcome:?}");
        assert!(
            [&outcome.stdout, &outcome.stderr, &bbl].iter().any(|it| it.contains(expected)),
            "{command}: {outcome:?}"
        );
    }
}

#[test]
fn the_flags_of_polybib() {
    let rows = [
        ("job.aux -terse -min-crossrefs=3 --strict --limit brace-depth=50", "\\bibitem{nana}"),
        ("job --check --terse --min-crossrefs 3", "\\bibitem{nana}"),
        ("job -W -B -H --wolfgang --big --huge --mstrings 9 --mcites 9 -M 2", "\\bibitem{nana}"),
        ("job --language german --format text", "2. Auflage"),
        ("job --language german --language-mode reference --format markdown", "édition"),
        ("job --language-mode document --format html --encoding utf-8", "<html"),
        ("job --format latex --style mlalpha --output -", "\\bibitem[Zol80]{nana}"),
        ("job --style old.bst --biblatex-fields --message-format human", "nana"),
        ("job --style old --classic --message-format github", "nana"),
        ("job --extract - --depfile job.d --message-format json", "@book{nana"),
        ("refs.bib --format text", "[1]"),
        ("-version", "0.99d"),
        ("-help", "--classic"),
        ("--completions bash", "complete"),
        ("--manual", ".TH"),
        ("--install-tex-files=tree", "polybib.sty"),
    ];
    assert_all_succeed(Folder::polybib, &rows);
}

#[test]
fn the_flags_of_nbst() {
    let rows = [
        ("new mine", "mine"),
        (
            "run -s mlplain refs.bib --language french --language-mode reference --eager --stats",
            "nodes built",
        ),
        ("run --style mine/mine.nbst refs.bib --select count(//item) --limit tail-calls=99999", "4"),
        ("run -s dblp-pick.sxt refs.bib --param kinds=book --message-format json", "<book"),
        ("tree refs.bib", "<mlbiblio>"),
        ("tree refs.bib --json --strict", "\"nana\""),
        ("check mine/mine.nbst refs.bib", ""),
        ("explain -s mlplain refs.bib --key nana --language french --language-mode reference", "book"),
        ("explain --style mlplain --code", "term.and"),
        ("test mine --bless", ""),
        ("test mine --coverage", ""),
        ("preview -s mlplain refs.bib -o page.html --key nana --language french,german", ""),
        ("preview --style mlplain --output page.html", ""),
        ("preview --watch --help", "--watch"),
        ("--completions zsh", "nbst"),
        ("--manual", ".TH"),
        ("--version", "nbst"),
    ];
    assert_all_succeed(Folder::nbst, &rows);
}

#[test]
fn exit_statuses() {
    let folder = folder();
    folder.write("broken.nbst", "<").write("slip.bib", "@book{a, title = {b} year = 1}");
    let commands: [&[&str]; 6] = [
        &["job"],
        &["none"],
        &["--none"],
        &["slip.bib"],
        &["job", "--check", "--style", "mlalpha"],
        &["job", "--style", "broken"],
    ];
    assert_eq!(commands.map(|command| folder.polybib(command).status), [0, 1, 1, 2, 2, 3]);
    let commands: [&[&str]; 3] = [&["tree", "refs.bib"], &["none"], &["check", "broken.nbst"]];
    assert_eq!(commands.map(|command| folder.nbst(command).status), [0, 1, 2]);
}

#[test]
fn messages_keep_their_codes_and_their_members_in_json() {
    let manual = fs::read_to_string(project("docs/reference/messages.md")).unwrap();
    for code in include_str!("stored/codes.txt").lines() {
        assert!(manual.contains(&format!("`{code}`")), "{code}");
    }
    let printed = folder().aux("nanna", "mlplain").polybib(&["job", "--message-format", "json"]).stderr;
    let message: serde_json::Value = serde_json::from_str(printed.lines().next().unwrap()).unwrap();
    let expected = serde_json::json!({
        "level": "warning", "code": "bib-missing-entry", "file": "job.aux", "line": 1, "column": 11, "key": "nanna",
        "related": [],
    });
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&message[name], value, "{name}");
    }
    assert!(message["message"].is_string() && message["hint"].is_string());
}

#[test]
fn the_lines_that_the_latex_package_wrote_are_read() {
    let folder = folder();
    let lines = "\\providecommand\\polybib@aux[2]{}\n\\polybib@aux{document}{ngerman}\n";
    folder.write("job.aux", format!("{lines}{}", folder.read("job.aux")));
    assert!(folder.polybib(&["job", "--format", "text"]).success().contains("Auflage"));
}
