//! Databases large enough for a second thread give what small ones give.

use std::ops::Range;

use super::job;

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
