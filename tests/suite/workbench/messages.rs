//! The list of codes in the manual, and the words of the messages that authors meet.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::common::{Folder, project};

/// What stands before a code: in the table of codes, and in a bundled style.
const OPENINGS: [&str; 2] = [" = ", "<nbst:warning code="];

fn codes_in(path: &Path, codes: &mut BTreeSet<String>) {
    if let Ok(entries) = fs::read_dir(path) {
        entries.for_each(|entry| codes_in(&entry.unwrap().path(), codes));
    } else if path.extension().is_some_and(|extension| extension == "rs" || extension == "nbst") {
        let text = fs::read_to_string(path).unwrap();
        let code = |rest: &str| Some(rest.trim_start().strip_prefix('"')?.split_once('"')?.0.to_owned());
        let opening = OPENINGS[usize::from(path.extension().unwrap() == "nbst")];
        codes.extend(text.split(opening).skip(1).filter_map(code));
    }
}

#[test]
fn the_manual_lists_every_code() {
    let mut used = BTreeSet::new();
    ["src/diagnostic/code.rs", "styles"].into_iter().for_each(|folder| codes_in(&project(folder), &mut used));
    let page = fs::read_to_string(project("docs/reference/messages.md")).unwrap();
    let rows = page.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0.to_owned()));
    let listed: BTreeSet<String> = rows.collect();
    assert_eq!(
        used.difference(&listed).collect::<Vec<_>>(),
        [""; 0],
        "missing from docs/reference/messages.md"
    );
    assert_eq!(listed.difference(&used).collect::<Vec<_>>(), [""; 0], "no longer in the source");
}

#[test]
fn faults_of_a_database() {
    let entries = [
        "@string{acme = {Acme}} @string{self = self # {x}}",
        "@misc{field, key = {a}, title = {One}, title = {Two}}",
        "@misc{string, key = {b}, title = acne}",
        "@misc{curly, key = {c}, title = “Quoted”}",
        "@misc{orphan, key = {d}, title = {T}, crossref = {strnig}}",
        "@misc{child, crossref = {parent}} @misc{parent, key = {e}, title = {T}, crossref = {field}}",
        "@misc{hen, key = {f}, title = {T}, crossref = {egg}} @misc{egg, key = {g}, title = {T}, crossref = {hen}}",
        "@misc{commas, author = {Ada Berg, Bo Dahl, Cy Eck}}",
        "@misc{part, author = {frist => Ada, last => Berg}}",
        "@misc{tongue, key = {h}, title = {[Oui] : frnech}, language = {germna}}",
        "@sonnet{type, key = {i}}",
        "@misc{open, key = {j}, title = {Never {closed},",
        "@article{last, author = {Di Fry}, title = {T}, year = 2000}",
    ];
    let outcome = Folder::new().write("refs.bib", entries.join("\n") + "\n").polybib(&["refs.bib"]);
    assert_eq!(outcome.status, 2);
    insta::assert_snapshot!(outcome.stderr);
}

#[test]
fn a_bst_style_that_misses_what_biblatex_calls_otherwise() {
    let style = "ENTRY {year} {} {}\nFUNCTION {misc} { year empty$ {\"empty year in \" cite$ * warning$} 'skip$ if$ }\n\
                 FUNCTION {default.type} {misc}\nREAD\nITERATE {call.type$}\n";
    let folder = Folder::new();
    folder.write("dated.bst", style).write("refs.bib", "@online{a, date = {2019-03}}\n").aux("a", "dated");
    insta::assert_snapshot!(folder.polybib(&["job"]).stderr);
    folder.polybib(&["--strict", "--biblatex-fields", "job"]).success();
}

#[test]
fn failures_of_a_build() {
    let folder = Folder::new();
    folder
        .write("refs.bib", b"@book{a, author = {Ren\xe9e Berg}, title = {T}, publisher = {P}, year = 1999}\n")
        .aux("a", "mlplain");
    let mut said = folder.polybib(&["--strict", "job"]).stderr;
    folder.write("refs.bib", "@misc{a, author = {Bo Dahl}}\n");
    for arguments in [
        &["--check", "--format", "text", "--output", "list.txt", "job"][..],
        &["--check", "--format", "text", "--output", "job.bbl", "job"],
        &["--extract", "refs.bib", "job"],
        &["--style", "mlplian", "job"],
        &["--check", "refs.bib"],
    ] {
        said += &folder.write("job.bbl", "[1] Bo Dale.\n").polybib(arguments).stderr;
    }
    insta::assert_snapshot!(said);
}

/// `script` gives the program a terminal.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs script, of util-linux"]
fn colour_is_only_for_terminals() {
    use crate::common::{NBST, Outcome};

    let folder = Folder::new();
    folder.nbst(&["new", "s"]).success();
    folder.write("s/expected/all.french.md", "other\n");
    let on_terminal = |redirection: &str, no_colour: &str| {
        let mut script = folder.command("script");
        script.args(["-qc", &format!("\"$NBST\" test {redirection}"), "/dev/null"]);
        Outcome::of(script.envs([("NBST", NBST), ("TERM", "xterm"), ("NO_COLOR", no_colour)]))
            .stdout
            .contains('\x1b')
    };
    assert!(on_terminal(">diff", "") && on_terminal("2>messages", "") && !on_terminal("", "1"));
    assert!(!(folder.read("diff") + &folder.read("messages")).contains('\x1b'));
}
