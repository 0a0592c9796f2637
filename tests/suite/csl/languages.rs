//! Locales, and which language a list and its entries are in.

use super::style;
use crate::common::{Folder, code_in_manual};

const BIB: &str = "@book{a, title = {Flüsse}, publisher = {P}, edition = 2, langid = {german}}
@book{b, title = {Rivers}, publisher = {P}, edition = 2, langid = {english}}";

/// A folder with apa.csl, which is a small style, and with two locale files beside it.
fn folder(own_locale: &str) -> Folder {
    let layout = "<bibliography><layout><group delimiter=' '><text variable='title' quotes='true'/>\
        <number variable='edition' form='ordinal'/><text term='edition'/><text macro='publisher'/></group></layout></bibliography>";
    let locale = |terms: [&str; 4]| {
        let names = ["edition", "ordinal", "open-quote", "close-quote"];
        let terms: String = names
            .iter()
            .zip(terms)
            .map(|(name, text)| format!("<term name='{name}'>{text}</term>"))
            .collect();
        format!("<locale xmlns='http://purl.org/net/xbiblio/csl'><terms>{terms}</terms></locale>")
    };
    let folder = Folder::new();
    folder
        .write(
            "apa.csl",
            style(
                &format!("{own_locale}<macro name='publisher'><text variable='publisher'/></macro>"),
                layout,
            ),
        )
        .write("locales-de-DE.xml", locale(["Ausgabe", ".", "„", "“"]))
        .write("csl-locales-fr-FR.xml", locale(["tirage", "e", "«", "»"]))
        .write("refs.bib", BIB);
    folder
}

fn text(folder: &Folder, style: &str, options: &[&str]) -> String {
    folder.polybib(&[&["--style", style, "--format", "text", "refs.bib"], options].concat()).success()
}

#[test]
fn each_entry_gets_its_own_terms_in_reference_mode() {
    let folder = folder("");
    assert_eq!(
        text(&folder, "apa.csl", &["--language", "french"]),
        "«Flüsse» 2e tirage P\n«Rivers» 2e tirage P\n"
    );
    assert_eq!(
        text(&folder, "apa.csl", &["--language", "french", "--language-mode", "reference"]),
        "„Flüsse“ 2. Ausgabe P\n“Rivers” 2nd edition P\n"
    );
}

/// The order is that of the specification's section on locale fallback.
#[test]
fn a_styles_own_terms_come_before_the_files() {
    let own = |tag: &str, word: &str| {
        format!("<locale {tag}><terms><term name='edition'>{word}</term></terms></locale>")
    };
    let folder = folder(
        &[own("xml:lang='de-AT'", "dialect"), own("xml:lang='de'", "language"), own("", "any")].concat(),
    );
    for (language, word) in [("de-AT", "dialect"), ("de-DE", "language"), ("french", "any")] {
        assert!(text(&folder, "apa.csl", &["--language", language]).contains(word), "{language}");
    }
}

#[test]
fn a_bundled_language_serves_without_a_locale_file() {
    assert!(text(&folder(""), "apa.csl", &["--language", "esperanto"]).contains("eldono"));
}

#[test]
fn a_dependent_style_is_its_parent_in_its_own_language() {
    let folder = folder("");
    let link = "<link rel='independent-parent' href='http://www.zotero.org/styles/apa'/>";
    folder.write("journal.csl", format!("<style default-locale='de-DE'><info>{link}</info></style>"));
    assert!(text(&folder, "journal", &[]).contains("„Rivers“ 2. Ausgabe"));
    assert!(text(&folder, "journal.csl", &["--language", "french"]).contains("2e tirage"));
    folder
        .write("job.aux", "\\babel@aux{french}{}\n\\citation{b}\n\\bibstyle{journal.csl}\n\\bibdata{refs}\n");
    folder.polybib(&["job", "--depfile", "job.d"]).success();
    assert!(folder.read("job.bbl").contains("Ausgabe") && folder.read("job.d").contains("apa.csl"));
}

#[test]
fn the_manuals_style_overrides_one_macro_in_one_language() {
    let folder = folder("");
    folder.write("house.nbst", code_in_manual("docs/reference/csl.md", "xml"));
    assert!(text(&folder, "house", &[]).ends_with("2nd edition P\n"));
    assert!(text(&folder, "house", &["--language", "french"]).ends_with("2e tirage chez P\n"));
}
