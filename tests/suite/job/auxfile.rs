//! .aux files, sound and broken.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{assert_holds, job};

const TAIL: &str = "\\bibstyle{list}\n\\bibdata{refs}\n";

#[test]
fn classic_errors_are_bibtexs() {
    let folder = job("a");
    folder.write("job.aux", include_str!("golden/broken.aux"));
    assert_eq!(folder.polybib(&["--classic", "job"]).status, 2);
    // Written by BibTeX 0.99d.
    assert_eq!(folder.log(), include_str!("golden/broken.log"));
}

#[test]
fn what_is_missing_is_named_in_bibtexs_words() {
    let folder = job("a");
    folder.write("job.aux", "\\relax\n");
    assert_eq!(folder.polybib(&["job"]).status, 2);
    let found = ["\\citation commands", "\\bibdata command", "\\bibstyle command"];
    let lines = found.map(|what| format!("I found no {what}---while reading file job.aux\n")).concat();
    assert_eq!(
        folder.log(),
        format!("The top-level auxiliary file: job.aux\n{lines}(There were 3 error messages)\n")
    );
    assert_eq!(folder.read("job.bbl"), "");
}

#[test]
fn what_is_plainly_meant_is_read() {
    let folder = job("a");
    folder.write("my refs.bib", "@misc{c, title = {Third}}\n").write("my part.aux", "\\citation{b, a}\n");
    let input = "\\@input{\"my part.aux\"}\n";
    let rest =
        "\\citation{*}\n\\citation{*}\n\\bibstyle{list}\n\\bibstyle{list}\n\\bibdata{refs, my refs,refs}\n";
    folder.write("job.aux", [input, input, rest].concat());
    assert_eq!(folder.polybib(&["-terse", "job"]).success(), "");
    assert_eq!(folder.read("job.bbl"), "\\bibitem{b}\nSecond\n\\bibitem{a}\nFirst\n\\bibitem{c}\nThird\n");
}

#[test]
fn a_style_need_not_have_the_usual_ending_but_a_database_must() {
    let folder = job("a");
    folder.write("refs.bibtex", folder.bytes("refs.bib")).write("house.style", folder.bytes("list.bst"));
    folder.aux("b", "house.style").polybib(&["job"]).success();
    assert_eq!(folder.read("job.bbl"), "\\bibitem{b}\nSecond\n");
    folder.write("job.aux", "\\citation{b}\n\\bibstyle{list}\n\\bibdata{refs.bibtex}\n");
    assert_eq!(folder.polybib(&["job"]).status, 2);
    assert_holds(&folder.log(), "I couldn't open database file refs.bibtex.bib\n");
}

#[test]
fn a_cycle_is_named() {
    let folder = job("a");
    folder.write("job.aux", format!("\\@input{{one.aux}}\n{TAIL}"));
    folder.write("one.aux", "\\citation{a}\n\\@input{two.aux}\n").write("two.aux", "\\@input{one.aux}\n");
    let outcome = folder.polybib(&["job"]);
    assert_eq!(outcome.status, 2);
    assert_holds(&outcome.stderr, "one.aux -> two.aux -> one.aux");
    assert_holds(&folder.read("job.blg"), "Already encountered file one.aux\n---line 1 of file two.aux");
    assert_holds(&folder.read("job.bbl"), "First");
}

#[test]
fn only_classic_runs_limit_the_depth() {
    let folder = job("a");
    folder.write("job.aux", format!("\\@input{{0.aux}}\n{TAIL}")).write("100.aux", "\\citation{a}\n");
    for level in 0..100 {
        folder.write(&format!("{level}.aux"), format!("\\@input{{{}.aux}}\n", level + 1));
    }
    folder.polybib(&["job"]).success();
    assert_eq!(folder.polybib(&["--classic", "job"]).status, 3);
    assert_holds(
        &folder.read("job.blg"),
        "19.aux: Sorry---you've exceeded BibTeX's auxiliary file depth 20\n",
    );
    assert_holds(&folder.read("job.bbl"), "First");
}

fn slipshod_aux() -> impl Strategy<Value = String> {
    let command = r"\\(citation|citation|bibdata|bibstyle|@input|relax)\{";
    let argument = r"(a|A|b|\*|refs|refs\.bib|list|part\.aux|job\.aux|é|,|,| |\t|\{|\}){0,3}";
    proptest::string::string_regex(&format!(
        r"( ?{command}{argument}(\}}|\}}|\}}|\}} |\}}x)?(\n|\n|\r\n|\r)){{0,8}}"
    ))
    .unwrap()
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Default::default() }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn any_bytes_after_a_sound_job_leave_it_standing(text in slipshod_aux(), bytes: Vec<u8>) {
        let folder = job("a");
        folder.write("job.aux", [b"\\citation{b}\n", TAIL.as_bytes(), text.as_bytes(), &bytes].concat());
        prop_assert!(matches!(folder.polybib(&["job"]).status, 0 | 2));
        let result = folder.read("job.bbl");
        prop_assert!(result.starts_with("\\bibitem{b}\nSecond\n"), "{}", result);
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    #[ignore = "needs TeX Live"]
    fn slips_give_what_bibtex_gives(text in slipshod_aux(), tail: bool) {
        let folder = job("a");
        folder.write("job.aux", text + if tail { TAIL } else { "" }).write("part.aux", "\\citation{b}\n");
        let result = |status| (status, folder.log(), folder.bytes("job.bbl"));
        let expected = result(folder.run("bibtex", &["job"]).status);
        prop_assert_eq!(&result(folder.polybib(&["--classic", "job"]).status), &expected);
        if expected.0 == 0 {
            prop_assert_eq!(&result(folder.polybib(&["job"]).status), &expected);
        }
    }
}
