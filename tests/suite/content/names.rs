//! The parts of names, beside real BibTeX's.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::styled;
use crate::common::Folder;

const PARTS: &str = r#"<nbst:template match="/"><nbst:for-each select="//personname">
    <nbst:value-of select="concat(first, '|', von, '|', last, '|', junior, '&#10;')"/>
</nbst:for-each></nbst:template>"#;

const PARTS_BST: &str = r#"ENTRY {author} {} {}
FUNCTION {misc} { author #1 "{ff{ }}|{vv{ }}|{ll{ }}|{jj{ }}" format.name$ write$ newline$ }
READ
ITERATE {call.type$}
"#;

/// As typed, and as the tree has it.
#[rustfmt::skip]
const WORDS: [(&str, &str); 16] = [
    ("Ab", "Ab"), ("C.", "C."), ("de", "de"), ("la", "la"), ("d'Ef", "d'Ef"), ("'t", "'t"), ("3", "3"),
    ("{gh Ij}", "gh Ij"), ("{K}l", "Kl"), ("{m}N", "mN"), (r"{\'E}o", "Éo"), (r"{\`a}", "à"), (r"{\v{S}}p", "Šp"),
    (r"{\o}q", "øq"), (r"{\relax R}s", r"{\relax R}s"), ("{T, and U}", "T, and U"),
];

fn name() -> impl Strategy<Value = String> {
    let word = prop::sample::select(&WORDS[..]).prop_map(|word| word.0);
    let piece = (prop::collection::vec(word, 1..4), prop::sample::select(&[" ", " ", "~"][..]));
    let piece = piece.prop_map(|(words, space)| words.join(space));
    prop::collection::vec(piece, 1..4).prop_map(|pieces| pieces.join(", "))
}

#[test]
#[ignore = "needs TeX Live"]
fn parts_are_those_of_format_name() {
    let mut runner = TestRunner::deterministic();
    let names: Vec<_> = (0..2000).map(|_| name().new_tree(&mut runner).unwrap().current()).collect();
    let entry = |(key, name)| format!("@misc{{k{key}, author = {{{name}}}}}\n");
    let bib: String = names.iter().enumerate().map(entry).collect();

    let folder = Folder::new();
    folder
        .write("refs.bib", &bib)
        .write("parts.bst", PARTS_BST)
        .aux("*", "parts")
        .run("bibtex", &["job"])
        .success();
    let bbl = folder.read("job.bbl").replace("\n  ", " ");
    let expected = WORDS.iter().fold(bbl, |text, (typed, read)| text.replace(typed, read));
    let found = styled(&bib, PARTS).success().replace('\u{A0}', " ");

    assert_eq!(found.lines().count(), names.len());
    for ((name, found), expected) in names.iter().zip(found.lines()).zip(expected.lines()) {
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn five_thousand_authors_are_all_there() {
    let names: Vec<_> = (0..5000).map(|number| format!("Berg{number}, Ada")).collect();
    let found = styled(&format!("@misc{{a, author = {{{}}}}}", names.join(" and ")), PARTS).success();
    assert_eq!(found.lines().count(), 5000);
    assert_eq!(found.lines().last(), Some("Ada||Berg4999|"));
}

#[test]
fn a_list_with_semicolons_gets_a_warning_at_its_line() {
    let outcome = styled("@misc{a,\n  author = {Berg, Ada; Dahl, Bo}}", PARTS);
    assert!(outcome.stderr.contains("refs.bib:2") && outcome.stderr.contains("put `and`"), "{outcome:?}");
    assert!(outcome.success().contains("Dahl"));
}
