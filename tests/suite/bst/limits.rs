//! Absurd styles are refused quickly, large ones work, and no bytes make the program panic.

use super::generate::{DATABASE, mistyped, stack_style};
use super::{job, rounds};
use crate::common::{Folder, Outcome, POLYBIB};

fn capped(folder: &Folder, limit: &str) -> Outcome {
    folder.run_capped(300_000, Some(60), &[POLYBIB, "--limit", limit, "job"])
}

fn running(definitions: &str) -> Folder {
    job(
        format!("ENTRY {{title}} {{}} {{}} STRINGS {{s}}\n{definitions}\nREAD ITERATE {{misc}}\n"),
        "@misc{a, title = {T}}",
    )
}

#[test]
fn absurd_styles_meet_a_limit_and_leave_the_earlier_result() {
    let doubling: String = (1..60).map(|n| format!("FUNCTION {{f{n}}} {{f{0} f{0}}}\n", n - 1)).collect();
    for (limit, definitions) in [
        ("loop-steps=1000000", "FUNCTION {misc} {{#1} {skip$} while$}".to_owned()),
        ("loop-steps=1000000", "FUNCTION {misc} {{#1} {\"again\" warning$} while$}".to_owned()),
        ("loop-steps=1000000", "FUNCTION {misc} {{#1} {s \"x\" * purify$ 's :=} while$}".to_owned()),
        ("loop-steps=1000000", format!("FUNCTION {{f0}} {{skip$}} {doubling} FUNCTION {{misc}} {{f59}}")),
        ("result-size=1000000", "FUNCTION {misc} {title {#1} {duplicate$ *} while$}".to_owned()),
        ("result-size=1000000", format!("FUNCTION {{misc}} {{title {}}}", "duplicate$ * ".repeat(60))),
        ("result-size=1000000", "FUNCTION {misc} {{#1} {title} while$}".to_owned()),
        ("result-size=1000000", "FUNCTION {misc} {{#1} {title write$ newline$} while$}".to_owned()),
        ("template-depth=400000", "FUNCTION {misc} {call.type$}".to_owned()),
        ("brace-depth=10000", format!("FUNCTION {{misc}} {}", "{".repeat(500_000))),
    ] {
        let folder = running(&definitions);
        folder.write("job.bbl", "earlier");
        let (outcome, name) = (capped(&folder, limit), limit.split_once('=').unwrap().0);
        assert_eq!(outcome.status, 3, "{definitions:.80}");
        assert!(
            outcome.stderr.contains(&format!("the {name} limit")),
            "{definitions:.80}: {:.900}",
            outcome.stderr
        );
        assert_eq!(folder.read("job.bbl"), "earlier");
    }
}

#[test]
fn an_endless_loop_is_named_with_its_line_and_entry() {
    let folder = running("FUNCTION {spin} {\n  {#1} {skip$} while$}\nFUNCTION {misc} {spin}");
    let message = folder.polybib(&["--limit", "loop-steps=1000", "--message-format", "json", "job"]).stderr;
    assert!(
        message.contains("in `spin`") && message.contains(r#""line":3"#) && message.contains(r#""key":"a""#),
        "{message}"
    );
}

#[test]
fn deep_blocks_and_blocks_that_double_compile() {
    let nested = |opening: &str, closing: &str, depth| {
        format!(
            "FUNCTION {{misc}} {{{} title write$ newline$ {}}}",
            opening.repeat(depth),
            closing.repeat(depth)
        )
    };
    for definitions in [nested("#1 {", "} 'skip$ if$ ", 20_000), nested("#1 {", "} duplicate$ if$ ", 100)] {
        let folder = running(&definitions);
        capped(&folder, "brace-depth=30000").success();
        assert_eq!(folder.read("job.bbl"), "T\n");
    }
}

#[test]
fn a_list_of_names_takes_steps_in_proportion_to_its_length() {
    let style = r#"ENTRY {author} {} {} INTEGERS {n}
        FUNCTION {misc} {
          "" {n author num.names$ <} {n #1 + 'n :=  " " * author n "{f.~}{ll}" format.name$ *} while$ write$ newline$
        } READ ITERATE {misc}"#;
    let names: Vec<String> = (0..50_000).map(|number| format!("Ada Berg{number}")).collect();
    let folder = job(style, format!("@misc{{a, author = {{{}}}}}", names.join(" and ")));
    capped(&folder, "loop-steps=1000000").success();
    let expected = names.iter().map(|name| name.replace("Ada ", "A.~"));
    assert!(folder.read("job.bbl").split_whitespace().eq(expected));
}

#[test]
fn any_style_ends_with_one_of_the_statuses() {
    for mut dice in rounds(40) {
        let sound = stack_style(&mut dice);
        let mut style = mistyped(&mut dice, &sound);
        for _ in 0..dice.u8(..20) {
            style.insert(dice.usize(..=style.len()), dice.u8(..));
        }
        let flags = ["--limit", "loop-steps=100000", if dice.bool() { "--classic" } else { "-terse" }, "job"];
        assert!(matches!(job(style, DATABASE).polybib(&flags).status, 0 | 2 | 3));
    }
}
