//! Styles, style tests and databases that users wrote, and the names in the bundled styles that they rely on.

use std::collections::BTreeMap;

use crate::common::{Folder, project};

fn importing(base: &str, templates: &str) -> String {
    let namespace = "http://lifc.univ-fcomte.fr/~hufflen/mlbibtex";
    format!(
        "<nbst:bst version='1.3' xmlns:nbst='{namespace}'><nbst:import href='{base}'/>{templates}</nbst:bst>"
    )
}

#[test]
fn stored_styles_give_their_stored_results() {
    Folder::new().nbst(&["test", project("tests/suite/released/stored").to_str().unwrap()]).success();
}

#[test]
fn the_tree_keeps_every_element_and_attribute() {
    let folder = Folder::new();
    let tree =
        folder.write("refs.bib", include_str!("stored/refs.bib")).nbst(&["tree", "refs.bib"]).success();
    // The tree may gain attributes, so what was stored is sought piece by piece, in order.
    let pieces =
        include_str!("stored/tree.xml").split(['<', '>', ' ', '\n']).filter(|piece| !piece.is_empty());
    crate::common::assert_in_order(&tree, &pieces.collect::<Vec<_>>());
}

#[test]
fn every_named_template_can_still_be_called() {
    let names: BTreeMap<String, String> = toml::from_str(include_str!("stored/templates.toml")).unwrap();
    for (styles, names) in names {
        let calls: String =
            names.split_whitespace().map(|it| format!("<nbst:call-template name='{it}'/>")).collect();
        for style in styles.split(' ') {
            let folder = Folder::new();
            folder.write("refs.bib", include_str!("stored/refs.bib"));
            folder.write(
                "mine.nbst",
                importing(style, &format!("<nbst:template name='all'>{calls}</nbst:template>")),
            );
            folder.polybib(&["refs.bib", "--style", "mine.nbst"]).success();
        }
    }
}
