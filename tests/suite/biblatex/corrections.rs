//! Where polybib differs from biber on purpose, and that `--classic` does not.

use super::{bbl, entries, job, job_with};

#[test]
fn what_would_stop_latex_is_written_so_that_it_prints() {
    for (typed, bibers, ours) in [
        (r"Mar\'{\i}n", "Marı\u{301}n", "Marín"),
        ("40% more", "40% more", r"40\% more"),
        (r"\textdollar 5 \textampersand{} \char35", "$5 &{} #", r"\$5 \&{} \#"),
        (r"\t{oo}x\v {c}", "{\u{311}oo}x \u{30C}{c}", r"\t{oo}x\v {c}"),
        (r"\url{a.example/\~b}", "\\url{a.example/b\u{303}}", r"\url{a.example/\~b}"),
        (r"\TeX\ ", r"\TeX\", r"\TeX\ "),
        ("{So,}", "{So}", "{So,}"),
    ] {
        let folder = job(&format!("@misc{{a, title = {{T}}, note = {{{typed}}}}}"));
        assert!(bbl(&folder, &["--classic"]).contains(&format!("{{note}}{{{bibers}}}")), "{typed}");
        assert!(bbl(&folder, &[]).contains(&format!("{{note}}{{{ours}}}")), "{typed}");
    }
}

#[test]
fn a_correction_changes_no_hash_and_no_order() {
    let folder = job(
        r"@misc{a, author = {Mar\'{\i}n, A \textdollar}} @misc{b, author = {Marin, B}} @misc{c, author = {Marz, C}}",
    );
    let marks = |bbl: String| -> Vec<String> {
        bbl.lines()
            .filter(|line| line.contains("hash") || line.contains("\\entry"))
            .map(str::to_owned)
            .collect()
    };
    assert_eq!(marks(bbl(&folder, &[])), marks(bbl(&folder, &["--classic"])));
}

#[test]
fn verbatim_fields_keep_every_character() {
    let rename = r#"<map><map_step map_field_source="pdf" map_field_target="file"/></map>"#;
    let folder = job_with(r"@misc{a, pdf = {C:\o\two  spaces é.pdf}}", &[("<!-- MAPS -->", rename)]);
    assert!(bbl(&folder, &["--output-safechars"]).contains(r"\verb C:\o\two  spaces é.pdf"));
}

#[test]
fn a_doubled_and_costs_no_entry() {
    let folder = job("@misc{a, author = {Al Doe and and Bo Wu}}");
    assert!(bbl(&folder, &[]).contains("\\name{author}{2}"));
    assert!(!bbl(&folder, &["--classic"]).contains("\\entry"));
}

#[test]
fn a_character_that_the_encoding_lacks_is_spelt() {
    let folder = job_with("@misc{a, title = {Ω é}}", &[("<value>utf8<", "<value>latin1<")]);
    assert!(bbl(&folder, &["--classic"]).contains(r"{title}{\x{03a9} \'{e}}"));
    assert!(bbl(&folder, &[]).contains(r"{title}{{\textOmega} \'{e}}"));
}

#[test]
fn language_groups_and_names_with_arrows_are_read() {
    let folder =
        job("@misc{a, author = {first => Charles, last => de Gaulle}, title = {[War] * en [Guerre] * fr}}");
    let text = entries(&bbl(&folder, &["--language", "french"])).concat();
    assert!(text.contains("{title}{Guerre}") && text.contains("given={Charles}"), "{text}");
    assert!(bbl(&folder, &["--classic"]).contains("[War] * en"));
}

#[test]
fn an_undeclared_encoding_is_guessed() {
    let folder = job("");
    folder.write("refs.bib", b"@misc{a, title = {Gr\xF6\xDFe und Ma\xDF}}");
    assert!(bbl(&folder, &[]).contains("Größe und Maß"));
}

#[test]
fn a_pattern_that_biblatex_has_not_escaped_is_read() {
    let map = r#"<map><map_step map_field_source="note" map_match="(?<!a)"&" map_replace="@{[6*7]}"/></map>"#;
    let folder = job_with(r#"@misc{a, note = {a"& b"&}}"#, &[("<!-- MAPS -->", map)]);
    assert!(bbl(&folder, &[]).contains(r#"{note}{a"& b@{[6*7]}}"#));
}

#[test]
fn an_inherited_list_keeps_its_others() {
    let folder = job("@book{a, location = {Bern and others}} @inbook{b, crossref = {a}}");
    let count = |options| bbl(&folder, options).matches("morelocation").count();
    assert_eq!((count(&["--classic"]), count(&[])), (1, 2));
}
