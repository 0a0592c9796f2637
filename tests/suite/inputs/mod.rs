//! Files as people really bring them, through the bundled styles.

use crate::common::Folder;

const EXPORTS: &str = include_str!("exports.bib");

fn text(bib: impl AsRef<[u8]>, options: &[&str]) -> String {
    let arguments = [&["--format", "text", "refs.bib"], options].concat();
    Folder::new().write("refs.bib", bib).polybib(&arguments).success()
}

#[test]
fn exports_are_read_without_a_warning() {
    insta::assert_snapshot!(text(EXPORTS, &["--style", "mlunsrt", "--strict"]));
}

#[test]
fn how_a_database_was_saved_changes_nothing() {
    let clean = text(EXPORTS, &[]);
    let marked = format!("\u{FEFF}{}", EXPORTS.replace('\n', "\r\n"));
    let forms: [Vec<u8>; 5] = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
        EXPORTS.replace('\n', "\r").into(),
        EXPORTS.replace('ü', "u\u{308}").into(),
        EXPORTS.replace(", Ada", ",\u{A0}A\u{200B}da").into(),
    ];
    for (number, form) in forms.iter().enumerate() {
        assert_eq!(text(form, &[]), clean, "form {number}");
    }
}

#[test]
fn a_style_may_be_saved_in_any_encoding() {
    let style = r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">
        <nbst:import href="mlplain"/><nbst:template name="term.and"> és </nbst:template></nbst:bst>"#;
    let latin1 = |text: &str| text.chars().map(|it| u8::try_from(it).unwrap()).collect();
    let forms: [Vec<u8>; 4] = [
        format!("\u{FEFF}{}", style.replace('\n', "\r")).into(),
        format!("\u{FEFF}{style}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        latin1(&format!("<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>{style}")),
        latin1(style),
    ];
    for form in forms {
        let folder = Folder::new();
        folder.write("own.nbst", form).write("refs.bib", "@misc{a, author = {A and B}}");
        let list = folder.polybib(&["--format", "text", "--style", "own.nbst", "refs.bib"]).success();
        assert_eq!(list, "[1] A és B.\n");
    }
}

#[test]
fn a_file_in_another_format_is_not_passed_over_in_silence() {
    for content in ["", "TY  - JOUR\nTI  - A title\nER  -\n"] {
        let outcome = Folder::new().write("refs.bib", content).polybib(&["refs.bib"]);
        assert!(outcome.stderr.contains("refs.bib has no `@`"), "{}", outcome.stderr);
    }
}

#[test]
fn a_repeated_field_is_warned_of_only_if_the_style_reads_it() {
    let folder = Folder::new();
    folder
        .write("refs.bib", "@misc{a, key = {A}, title = {T}, title = {U}, bibsource = {x}, bibsource = {y}}");
    let messages = folder.polybib(&["refs.bib"]).stderr;
    assert!(
        messages.contains("a second `title`") && !messages.contains("a second `bibsource`"),
        "{messages}"
    );
}

#[test]
fn five_thousand_authors_are_all_printed() {
    let names: Vec<_> = (0..5000).map(|number| format!("Ada Berg{number}")).collect();
    let bib = format!("@misc{{a, author = {{{}}}}}", names.join(" and "));
    for style in ["mlplain", "mlalpha", "mlplainnat"] {
        assert_eq!(text(&bib, &["--style", style]).matches("Ada Berg").count(), names.len());
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn no_entry_of_tex_lives_databases_is_lost() {
    let folder = Folder::new();
    for database in ["xampl", "tugboat", "biblatex-examples", "IEEEexample"] {
        folder.write("job.aux", format!("\\citation{{*}}\n\\bibstyle{{plain}}\n\\bibdata{{{database}}}\n"));
        let items = || String::from_utf8_lossy(&folder.bytes("job.bbl")).matches("\\bibitem").count();
        folder.run("bibtex", &["job"]);
        let expected = items();
        folder.polybib(&["--style", "mlplain", "job"]).success();
        assert!(expected > 30 && items() == expected, "{database}");
    }
}
