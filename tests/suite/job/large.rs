//! Large databases give what small ones give, and floods of messages cost little.

use std::ops::Range;

use super::{assert_holds, job};
use crate::common::{Folder, Outcome, POLYBIB};

#[test]
fn faults_and_entries_are_found_anywhere_in_a_large_file() {
    let entry = |number: usize| match number % 5000 {
        1000 => format!("@misc{{k{number}, title = {{No comma}} year = 1}}\n"),
        // What looks like an entry in the middle of a value is none.
        2000 => format!("@misc{{k{number}, note = {{\n@misc{{k{}, title = {{Quoted}}}}}}}}\n", number + 1),
        _ => format!(
            "@misc{{k{number}, title = {{Title {number}}}, note = \"{}\" # jan}}\n",
            "filler ".repeat(9)
        ),
    };
    let database: String = (0..20_000).map(entry).collect();
    assert!(database.len() > 2 << 20);
    let folder = job("k19999,k17001,K9000,k2001");
    folder.write("refs.bib", &database);
    assert_eq!(folder.polybib(&["job"]).status, 2);
    let items = ["k19999", "k17001", "K9000", "k2001"]
        .map(|key| format!("\\bibitem{{{key}}}\nTitle {}\n", &key[1..]));
    assert_eq!(folder.read("job.bbl"), items.concat());
    let broken = (1..).zip(database.lines()).filter(|(_, line)| line.contains("No comma"));
    let expected =
        broken.map(|(line, _)| format!("I was expecting a `,' or a `}}'---line {line} of file refs.bib"));
    assert!(folder.log().lines().filter(|line| line.contains("---line")).eq(expected));
}

#[test]
fn a_long_list_is_its_short_parts_in_a_row() {
    let entry = |number: usize| {
        let author = match number % 70 {
            0 => format!("Ada Berg, Bo Dahl, Cy Eck{number}"),
            _ => r"Bo {\'E}k and others".to_owned(),
        };
        let title = format!(r"On \emph{{No. {number}}} [et al] : french");
        format!(
            "@article{{k{number}, author = {{{author}}}, title = {{{title}}}, journaltitle = {{J}}, date = {{2001-03}}}}\n"
        )
    };
    let folder = job("*");
    folder.write("refs.bib", (0..900).map(entry).collect::<String>());
    let formatted = |numbers: Range<usize>| {
        folder.aux(&numbers.map(|number| format!("k{number}")).collect::<Vec<_>>().join(","), "mlunsrt");
        let outcome = folder.polybib(&["--format", "text", "--message-format", "json", "job"]);
        let entries = outcome.stdout.lines().filter_map(|line| Some(line.split_once("] ")?.1.to_owned()));
        (entries.collect::<Vec<_>>(), outcome.stderr)
    };
    let (entries, messages): (Vec<_>, String) =
        (0..9).map(|part| formatted(100 * part..100 * (part + 1))).unzip();
    assert_eq!((entries.concat().len(), messages.lines().count()), (900, 13));
    assert_eq!(formatted(0..900), (entries.concat(), messages));
}

/// Runs the job with little memory, and with a small part of the time that quadratic work would take.
fn capped(folder: &Folder, flags: &[&str]) -> Outcome {
    folder.run_capped(40 << 10, Some(30), &[&[POLYBIB, "-terse", "job"], flags].concat())
}

#[test]
fn thousands_of_misspelt_keys_get_their_hints() {
    let key = |number: usize| format!("DBLP:journals/corr/abs-{:07}-x{number}y", number * 7919 % 1_000_003);
    // Slips near the start and near the end.
    let misspelt = |number: usize| key(number).replacen(["DB", "y"][number % 2], "z", 1);
    let cited = (0..20_000).step_by(7);
    let folder = job(&cited.clone().map(misspelt).collect::<Vec<_>>().join(","));
    folder.write(
        "refs.bib",
        (0..20_000).map(|number| format!("@misc{{{}}}\n", key(number))).collect::<String>(),
    );
    let said = capped(&folder, &["--message-format", "json"]).stderr;
    let hints =
        said.lines().map(|line| line.split("did you mean `").nth(1)?.split('`').next().map(str::to_owned));
    assert!(hints.eq(cited.map(key).map(Some)));
}

#[test]
fn a_flood_of_errors_on_one_line_is_reported_in_full() {
    const COPIES: usize = 20_000;
    let folder = job("a");
    let entry = "@misc{a, title = {Größe}} ";
    folder.write("refs.bib", entry.repeat(1 + COPIES) + "\n\n");
    let outcome = capped(&folder, &["--message-format", "json"]);
    assert_eq!((outcome.status, &*outcome.stdout), (2, "(There were 20000 error messages)\n"));
    assert_eq!(outcome.stderr.lines().count(), COPIES);
    let column = 1 + COPIES * entry.chars().count();
    assert_holds(outcome.stderr.lines().last().unwrap(), &format!("\"line\":1,\"column\":{column},"));
    let log = String::from_utf8_lossy(&folder.bytes("job.blg")).into_owned();
    assert_eq!(log.matches("Repeated entry---line 1 of file refs.bib\n").count(), COPIES);
    assert!(log.starts_with("This is BibTeX") && log.ends_with(&outcome.stdout));
}

#[test]
fn warnings_do_not_count_towards_the_size_of_the_result() {
    let folder = job("*");
    folder.aux("*", "mlunsrt");
    folder.write(
        "refs.bib",
        (0..3000).map(|number| format!("@article{{k{number}, title = {{T}}}}\n")).collect::<String>(),
    );
    let outcome = capped(&folder, &["--limit", "result-size=3000000"]);
    // Each lacks its author, its journal and its year.
    assert!(outcome.success().ends_with("(There were 9000 warnings)\n"));
    assert_eq!(folder.read("job.bbl").matches("\\bibitem").count(), 3000);
    let outcome = polybib::Job::new(folder.path().join("job")).run();
    assert!(outcome.messages().map(|it| it.line().unwrap()).eq((0..9000).map(|index| 1 + index / 3)));
}

#[test]
fn a_few_entries_of_a_large_file_take_little_memory() {
    let filler = "filler ".repeat(300);
    let entry = |number: usize| match number {
        9000 => "@misc{k9000, crossref = {k9500}}\r\n".to_owned(),
        9500 => "@misc{k9500, title = {E\u{301}te\u{301}}}\r\n".to_owned(),
        9900 => "@misc{k9900, title = nowhere}\r\n".to_owned(),
        _ => format!("@misc{{k{number},\r\n  note = {{{filler}}}}}\r\n"),
    };
    let database: String = (0..10_000).map(entry).collect();
    let folder = job("k9000,k9900,k5000x");
    folder.write("refs.bib", &database);
    let command = [POLYBIB, "-terse", "--message-format", "json", "job"];
    let outcome = folder.run_capped(database.len() / 2 / 1024, None, &command);
    assert_holds(&folder.read("job.bbl"), "\\bibitem{k9000}\nÉté\n");
    let line = 1 + database.lines().position(|line| line.contains("nowhere")).unwrap();
    assert_holds(&outcome.stderr, &format!("\"line\":{line},\"column\":22,"));
    assert_holds(&outcome.stderr, "did you mean `k5000`?");
}

#[test]
fn a_parent_far_before_its_child_is_found_in_a_large_file() {
    let entry = |number: usize| format!("@misc{{k{number}, title = {{Title {number}}}}}\n");
    let folder = job("child");
    folder
        .write("refs.bib", (0..20_000).map(entry).collect::<String>() + "@misc{child, crossref = {k700}}\n");
    folder.polybib(&["job"]).success();
    assert_eq!(folder.read("job.bbl"), "\\bibitem{child}\nTitle 700\n");
}
