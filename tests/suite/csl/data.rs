//! .bib entries as CSL's variables, and CSL-JSON under every kind of style.

use proptest::prelude::*;
use serde_json::json;

use super::{listed, with_layout, with_samples};
use crate::common::{Folder, assert_in_order, seeded};

/// Each of `variables` that the entry has, as `name=value`.
fn values(entry: &str, variables: &str) -> String {
    let text = |name| format!("<text variable='{name}' prefix='{name}='/>");
    let layout =
        format!("<group delimiter=' | '>{}</group>", variables.split(' ').map(text).collect::<String>());
    listed(&with_layout(&layout), entry, "text", &[]).trim_end().to_owned()
}

/// The values are those of `pandoc -f biblatex -t csljson`.
#[test]
fn entries_are_mapped_as_pandoc_maps_them() {
    let variables = "title title-short container-title volume-title collection-title collection-number number issue \
        volume genre publisher publisher-place status URL";
    for (entry, expected) in [
        (
            "@techreport{a, title = {A Big Title: The Second Part}, subtitle = {In {Norway}}, institution = {Inst}, \
             number = 3, series = {Big Series}}",
            "title=A big title: The second part: In Norway | title-short=A big title | collection-title=Big series | \
             number=3 | publisher=Inst",
        ),
        (
            "@phdthesis{a, title = {T}, school = {S}, howpublished = {H}}",
            "title=T | genre=PhD thesis | publisher=S; H",
        ),
        (
            "@inproceedings{a, booktitle = {Port Days}, maintitle = {Main Title}, number = 4, volume = 2, part = 1, \
             location = {X and Y}}",
            "container-title=Main title | volume-title=Port days | collection-number=4 | volume=2.1 | publisher-place=X; Y",
        ),
        (
            "@article{a, journal = {Big Journal}, number = 2, issue = {Spring}, eprint = {12.3}, eprinttype = {arxiv}, \
             pubstate = {inpress}}",
            "container-title=Big Journal | issue=2, Spring | status=in press | URL=https://arxiv.org/abs/12.3",
        ),
        ("@book{a, title = {Deutsche Flüsse}, langid = {german}}", "title=Deutsche Flüsse"),
    ] {
        assert_eq!(values(entry, variables), expected);
    }
}

#[test]
fn dates_come_from_either_dialect() {
    let parts =
        "<date-part name='day' suffix=' '/><date-part name='month' suffix=' '/><date-part name='year'/>";
    let layout = with_layout(&format!("<date variable='issued'>{parts}</date>"));
    for (fields, expected) in [
        ("year = 2004, month = may", "May 2004"),
        ("year = 2004, month = {10~} # jan", "10 January 2004"),
        ("year = 2004, month = jul # {/} # aug", "July–August 2004"),
        ("date = {2004-05-02/2004-05-05}", "2–5 May 2004"),
        ("date = {2004-22}", "Summer 2004"),
        ("date = {1997/}", "1997–"),
        ("year = {1968--90}", "1968–90"),
        ("year = {to appear}", "to appear"),
    ] {
        assert_eq!(listed(&layout, &format!("@misc{{a, {fields}}}"), "text", &[]).trim_end(), expected);
    }
}

#[test]
fn a_particle_stays_with_the_family_name_under_useprefix() {
    let short = with_layout("<names variable='author'><name form='short'/></names>");
    let bib = "@misc{a, author = {Jan van der Meer}} @misc{b, author = {Jan van der Meer}, options = {useprefix=true}}";
    assert_eq!(listed(&short, bib, "text", &[]), "Meer\nvan der Meer\n");
}

#[test]
fn zoteros_keys_and_notes_are_read() {
    let item = json!([{"id": "http://zotero.org/users/1/items/AB", "citation-key": "berg04", "type": "book",
        "title": "T", "note": "medium: DVD\nA remark: kept"}]);
    assert_eq!(
        values(&item.to_string(), "citation-key medium note"),
        "citation-key=berg04 | medium=DVD | note=A remark: kept"
    );
}

#[test]
fn json_serves_nbst_and_bst_styles() {
    let folder = with_samples();
    let list = folder.polybib(&["--style", "mlunsrt", "items.json"]).success();
    assert_in_order(&list, &["Ada", r"\emph{North Sea}", "May 2004", "van Gogh", r"5\% \& more in C\#"]);
    let style = r#"ENTRY {author title year month} {} {} FUNCTION {default.type} {} READ
        FUNCTION {show} { author empty$ {""} { author #1 "{vv }{ll}" format.name$ } if$ write$ newline$ title write$ newline$ }
        ITERATE {show}"#;
    folder
        .write("dump.bst", style)
        .write("job.aux", "\\citation{gogh,many}\n\\bibstyle{dump}\n\\bibdata{items.json}\n");
    folder.polybib(&["job"]).success();
    assert_in_order(&folder.read("job.bbl"), &["van Gogh\n", "Falk\n", r"Costs of 5\% \& more in {C\#}"]);
}

#[test]
fn the_text_of_an_item_stays_text() {
    let pieces = vec![
        "a",
        "B",
        " x ",
        "\\",
        "{",
        "}",
        "$",
        "%",
        "&",
        "#",
        "_",
        "^",
        "~",
        "`",
        "--",
        "\\emph",
        "<b ",
        "&lt;",
        "&amp;",
        "[y] : french z",
        " and ",
        ",",
        "=>",
        "@misc{",
        "é",
    ];
    let text =
        prop::collection::vec(prop::sample::select(pieces), 1..8).prop_map(|it| format!("p{}q", it.concat()));
    let folder = Folder::new();
    folder.write("s.csl", with_layout("<text variable='title' suffix='|'/><names variable='author'/>"));
    proptest!(seeded(3), |(texts in prop::collection::vec(text, 60))| {
        let item = |(id, text): (usize, &String)| json!({"id": id, "type": "book", "title": text, "author": [{"literal": text}]});
        folder.write("refs.json", json!(texts.iter().enumerate().map(item).collect::<Vec<_>>()).to_string());
        let list = folder.polybib(&["--style", "s.csl", "--format", "text", "refs.json"]).success();
        prop_assert_eq!(list.lines().count(), texts.len());
        for (line, text) in list.lines().zip(&texts) {
            let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
            prop_assert_eq!(line, format!("{text}|{text}"));
        }
        let page = folder.polybib(&["--style", "s.csl", "--format", "html", "refs.json"]).success();
        prop_assert!(!page.contains("<b "));
    });
}
