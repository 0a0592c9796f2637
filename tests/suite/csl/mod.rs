//! CSL styles and CSL-JSON. The styles and items are the tests' own.

mod data;
mod faults;
mod languages;
mod layouts;
mod pruning;
mod tools;
mod typesetting;

use crate::common::Folder;

const STYLE: &str = include_str!("../parsers/seeds/csl/sample");
const ITEMS: &str = include_str!("../parsers/seeds/json/sample");

/// A folder with sample.csl and items.json.
fn with_samples() -> Folder {
    let folder = Folder::new();
    folder.write("sample.csl", STYLE).write("items.json", ITEMS);
    folder
}

/// A numeric style with `declarations` on its second line, and its `bibliography` on the third.
fn style(declarations: &str, bibliography: &str) -> String {
    format!(
        "<style xmlns='http://purl.org/net/xbiblio/csl' class='in-text' version='1.0'>\n{declarations}\n{bibliography}\n\
         <citation><layout><text variable='citation-number'/></layout></citation></style>"
    )
}

fn with_layout(layout: &str) -> String {
    style("", &format!("<bibliography><layout>{layout}</layout></bibliography>"))
}

/// The list of `database`, which is JSON if it begins with a bracket.
fn listed(style: &str, database: &str, format: &str, options: &[&str]) -> String {
    let (folder, name) = (Folder::new(), if database.starts_with('[') { "refs.json" } else { "refs.bib" });
    folder.write("s.csl", style).write(name, database);
    folder.polybib(&[&["--style", "s.csl", "--format", format, name], options].concat()).success()
}
