//! Random jobs through real BibTeX and through polybib: the same .bbl, the same log and the same status.

use super::generate::{DATABASE, mistyped, stack_style, text_style};
use super::{job, results, rounds};
use crate::common::{Folder, POLYBIB};

/// It uses every command.
const LISTING: &str = r#"ENTRY {title note} {n} {label}
MACRO {jan} {"January"}
INTEGERS {i} STRINGS {s}

FUNCTION {show} {duplicate$ missing$ {pop$ "-"} 'skip$ if$ write$ newline$}

FUNCTION {misc} {cite$ show type$ show % a remark
  title show note show crossref show #-1 'n :=}

FUNCTION {default.type} {misc}
FUNCTION {begin} {preamble$ write$ newline$}
FUNCTION {key} {cite$ 'sort.key$ :=}

READ

EXECUTE {begin}
ITERATE {call.type$}

ITERATE {key} SORT
REVERSE {misc}
"#;

#[track_caller]
fn assert_agreement(folder: &Folder) {
    let expected = results(folder, "bibtex", &[]);
    if expected.status == -1 {
        // Endless recursion crashes BibTeX.
        return assert_eq!(results(folder, POLYBIB, &["--classic"]).status, 3);
    }
    let files = ["job.aux", "style.bst", "refs.bib"]
        .map(|name| String::from_utf8_lossy(&folder.bytes(name)).into_owned());
    let is_promised = expected.status == 0 && files.iter().all(|text| text.is_ascii());
    for flags in [&["--classic"][..], &[]].into_iter().take(1 + usize::from(is_promised)) {
        let found = results(folder, POLYBIB, flags);
        let difference = |expected: &str, found: &str| {
            similar::TextDiff::from_lines(expected, found).unified_diff().context_radius(2).to_string()
        };
        assert!(
            found == expected,
            "{}\n{flags:?}: status {} for {}\n{}{}",
            files.concat(),
            found.status,
            expected.status,
            difference(&expected.bbl, &found.bbl),
            difference(&expected.log, &found.log)
        );
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn functions_on_text() {
    rounds(30).for_each(|mut dice| assert_agreement(&job(text_style(&mut dice), DATABASE)));
}

#[test]
#[ignore = "needs TeX Live"]
fn the_stack_and_control() {
    // The more entries there are, the more functions the compiler copies to their callers.
    let large: String = (0..500).map(|key| format!("@book{{k{key}, title = {{{key}}}}}\n")).collect();
    rounds(60).for_each(|mut dice| assert_agreement(&job(stack_style(&mut dice), DATABASE)));
    for mut dice in rounds(60).step_by(20) {
        assert_agreement(&job(stack_style(&mut dice), &large));
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn slips_in_a_style() {
    // Two of BibTeX's excerpts differ, as docs/reference/bst.md says.
    let is_comparable = |style: &Vec<u8>| {
        let last_line = style.trim_ascii_end().rsplit(|&byte| byte == b'\n').next().unwrap();
        !last_line.contains(&b'%')
            && style.windows(5).all(|text| !text.starts_with(b"READ") || text == b"READ\n")
    };
    let styles = rounds(150).map(|mut dice| mistyped(&mut dice, LISTING));
    styles.filter(is_comparable).for_each(|style| assert_agreement(&job(style, DATABASE)));
}

#[test]
#[ignore = "needs TeX Live"]
fn slips_in_a_database() {
    for mut dice in rounds(150) {
        let keys = ["*", "b", "A,B", "d,*,c", "c,b,x", "*,x,a"][dice.usize(..6)];
        assert_agreement(job(LISTING, mistyped(&mut dice, DATABASE)).aux(keys, "style"));
    }
}
