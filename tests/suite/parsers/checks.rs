//! What must hold of each parser for any bytes. The seeded tests and the fuzz targets both call these.
//!
//! Input that could name a file outside the scratch folder is passed over.

use std::fs;
use std::path::PathBuf;

use polybib::{Database, Diagnostic, Format, Job, Level, Status, Style, Transform};
use tempfile::TempDir;

const DATABASE: &str = "@misc{a, author = {Ada de Berg and Cole, Jr., Bo}, title = {{\\'E}t{\\'e}: An {X}}}
@misc{b, author = {Dahl}, title = aug, crossref = {c}}\n@misc{c, author = {others}, title = {C}}\n";

const DUMP: &str = "ENTRY {title} {} {} FUNCTION {misc} { cite$ write$ newline$ } READ ITERATE {misc}\n";

const ALL_FIELDS: &str = "<x:bst version='1.3' xmlns:x='http://lifc.univ-fcomte.fr/~hufflen/mlbibtex'>
<x:output method='LaTeX'/><x:template match='/'><bibliography>
<preamble><x:value-of select='/*/@preamble'/></preamble><x:for-each select='/*/*'><item key='k'>
<x:for-each select='*'><block><sentence-case><x:copy-of select='node()'/></sentence-case></block></x:for-each>
</item></x:for-each></bibliography></x:template></x:bst>";

const DOCUMENT: &str = "<!DOCTYPE a [<!ATTLIST b i ID #IMPLIED>]>
<a xmlns:p='u' xml:lang='fr'><b k='1' i='i'>t<b k='x'/></b><!--c--><p:c> é </p:c><b k='2'/><?p d?></a>";

fn stylesheet(declarations: &str) -> Result<Style, Vec<Diagnostic>> {
    Style::parse(&format!(
        "<x:stylesheet version='1.0' xmlns:x='http://www.w3.org/1999/XSL/Transform' xmlns:p='u'>{declarations}</x:stylesheet>"
    ))
}

thread_local! {
    static FOLDER: TempDir = TempDir::new().unwrap();
    static MLPLAINNAT: Style = Style::load("mlplainnat").unwrap();
    static AS_LATEX: Style = stylesheet(
        "<x:output method='LaTeX'/><x:param name='text'/><x:template match='/'><x:value-of select='$text'/></x:template>"
    ).unwrap();
    static IDENTITY: Style = stylesheet(
        "<x:template match='@*|node()'><x:copy><x:apply-templates select='@*|node()'/></x:copy></x:template><x:output method='xml'/>"
    ).unwrap();
}

fn file(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = FOLDER.with(|folder| folder.path().join(name));
    fs::write(&path, content).unwrap();
    path
}

fn mentions(bytes: &[u8], words: &[&str]) -> bool {
    // Without the zeros of UTF-16.
    let text = String::from_utf8_lossy(bytes).replace('\0', "");
    words.iter().any(|word| text.contains(word))
}

fn written(result: Result<polybib::Tree, Diagnostic>) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    result?.write_to(&mut bytes).map(|()| bytes)
}

/// No entry is lost on the way to LaTeX.
fn assert_all_listed(bytes: &[u8], entries: usize) {
    match written(MLPLAINNAT.with(Transform::new).apply_to_file(file("list.bib", bytes))) {
        Ok(latex) => assert!(String::from_utf8(latex).unwrap().matches("\\bibitem").count() >= entries),
        Err(fault) => assert_eq!(fault.code(), "limit"),
    }
}

/// A database that is read without an error, written out and read again, holds the same.
pub fn bib(bytes: &[u8]) {
    let Ok(database) = Database::parse("in.bib", bytes) else { return };
    assert_all_listed(bytes, database.entries().len());
    let rewritten = |database: &Database| -> String {
        let entries = database.entries().map(|entry| {
            let fields = entry.fields().filter(|(name, _)| *name != "crossref");
            let fields: String = fields.map(|(name, value)| format!(" {name} = {{{value}}},\n")).collect();
            format!("@{}({},\n{fields})\n", entry.kind(), entry.key())
        });
        entries.collect()
    };
    if database.messages().all(|message| message.level() < Level::Error) {
        let text = rewritten(&database);
        let again = Database::parse("again.bib", format!("\u{FEFF}{text}")).unwrap();
        assert_eq!(rewritten(&again), text);
    }
}

/// What BibTeX takes without an error, and is ASCII, gives one result with and without `--classic`.
fn assert_modes_agree(job: Job, input: &[u8]) {
    file("refs.bib", DATABASE);
    let [classic, modern] =
        [true, false].map(|classic| job.clone().classic(classic).output_to_memory().run());
    if classic.status() == Status::Success && input.is_ascii() && !input.contains(&0) {
        assert_eq!(classic.text(), modern.text());
    }
}

pub fn auxfile(bytes: &[u8]) {
    if !mentions(bytes, &["/", "$", "~"]) {
        file("part.aux", "\\citation{c}\n");
        assert_modes_agree(Job::new(file("job.aux", bytes)).style(file("dump.bst", DUMP)), bytes);
    }
}

pub fn bst(bytes: &[u8]) {
    assert_modes_agree(Job::new(file("refs.bib", DATABASE)).style(file("style.bst", bytes)), bytes);
}

/// A document's copy is well formed and is its own copy; a fault has a line.
pub fn xml(bytes: &[u8]) {
    let copy = |bytes: &[u8]| written(IDENTITY.with(Transform::new).apply_to_file(file("in.xml", bytes)));
    if !mentions(bytes, &["SYSTEM", "PUBLIC"]) {
        match copy(bytes) {
            Ok(first) => assert_eq!(String::from_utf8(copy(&first).unwrap()), String::from_utf8(first)),
            Err(fault) => assert!(fault.line().is_some(), "{fault:?}"),
        }
    }
}

/// A style is refused with its faults' lines, or else gives one result lazily and eagerly.
fn assert_confluent(style: Result<Style, Vec<Diagnostic>>) {
    match style.map(|style| Transform::new(&style)) {
        Err(faults) => {
            assert!(!faults.is_empty() && faults.iter().all(|fault| fault.line().is_some()), "{faults:?}")
        }
        Ok(lazy) => {
            let result = |transform: &Transform| written(Ok(transform.apply_to_xml(DOCUMENT))).ok();
            assert_eq!(result(&lazy), result(&lazy.clone().eager()));
        }
    }
}

/// The text as an expression, as a pattern and as a value template.
pub fn xpath(bytes: &[u8]) {
    if mentions(bytes, &["document"]) {
        return;
    }
    let text =
        String::from_utf8_lossy(bytes).replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    for template in [
        format!("<x:template match='b'><e><x:copy-of select=\"{text}\"/></e></x:template>"),
        format!("<x:template match=\"{text}\">m<x:apply-templates select='@*|node()'/></x:template>"),
        format!("<x:template match='*'><e a=\"{text}\"/></x:template>"),
    ] {
        assert_confluent(stylesheet(&format!(
            "<x:variable name='v' select='//b'/><x:variable name='t'><e/>t</x:variable><x:key name='k' match='b' use='@k'/>{template}"
        )));
    }
}

pub fn style(bytes: &[u8]) {
    if !mentions(bytes, &["document", "href", "SYSTEM", "PUBLIC"]) {
        assert_confluent(Style::load(file("style.xsl", bytes)));
    }
}

/// A job ends with a whole list, or with a message that has a line.
fn listing(style: &[u8], items: &[u8]) {
    let job = Job::new(file("items.json", items)).style(file("style.csl", style));
    let outcome = job.format(Format::Latex).output_to_memory().run();
    match outcome.text() {
        Some(text) => assert!(String::from_utf8_lossy(text).contains("\\end{thebibliography}")),
        None => assert!(outcome.messages().any(|it| it.level() >= Level::Error && it.line().is_some())),
    }
    // These would be faults of the generated nbst or .bib text, which no author could mend.
    let is_generated =
        |code: &str| code.starts_with("nbst-") || code.starts_with("xpath-") || code == "bib-syntax";
    let fault = outcome.messages().find(|it| it.level() >= Level::Error && is_generated(it.code()));
    assert!(fault.is_none(), "{fault:?}");
}

pub fn csl(bytes: &[u8]) {
    if !mentions(bytes, &["independent-parent", "SYSTEM", "PUBLIC"]) {
        listing(bytes, include_bytes!("seeds/json/sample"));
    }
}

pub fn json(bytes: &[u8]) {
    listing(include_bytes!("seeds/csl/sample"), bytes);
}

/// The text as a style's own, and in each kind of field, through the writers of each format.
pub fn tex(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    written(Ok(AS_LATEX.with(Transform::new).parameter("text", &text).apply_to_xml("<a/>"))).unwrap();
    let (mut depth, mut unopened) = (0_usize, 0);
    for sign in text.chars() {
        match sign {
            '{' => depth += 1,
            '}' if depth == 0 => unopened += 1,
            '}' => depth -= 1,
            _ => {}
        }
    }
    let value = format!("{}{text}{}", "{".repeat(unopened), "}".repeat(depth));
    let fields = ["author", "title", "year", "month", "pages", "url", "note"]
        .map(|name| format!("{name} = {{{value}}}"));
    let database = format!("\u{FEFF}@preamble{{{{{value}}}}}\n@article{{k, {}}}", fields.join(", "));
    assert_all_listed(database.as_bytes(), 1);
    // A job compiles its style anew. mlplain would take many times longer than all the rest, so this one is tiny.
    let format = [Format::Html, Format::Markdown, Format::Text][bytes.len() % 3];
    let job = Job::new(file("list.bib", database)).style(file("fields.nbst", ALL_FIELDS));
    assert!(job.format(format).run().text().is_some());
}

const CONTROL: &str = include_str!("seeds/control/sample");

/// A biblatex job ends with one of biber's two statuses, and a result is whole.
fn biber_job(control: &[u8], database: &[u8]) {
    file("refs.bib", database);
    let outcome = Job::new(file("job.bcf", control)).output_to_memory().run();
    assert!(matches!(outcome.status(), Status::Success | Status::Errors));
    match outcome.text() {
        Some(text) => assert!(text.ends_with(b"\\endinput\n\n")),
        None => assert!(
            outcome.messages().any(|message| message.level() == Level::Fatal && message.line().is_some())
        ),
    }
}

pub fn control(bytes: &[u8]) {
    if mentions(bytes, &[">/", ">..", "~", "SYSTEM", "PUBLIC", "glob"]) {
        return;
    }
    biber_job(bytes, include_bytes!("seeds/biblatex/sample"));
}

/// Names, dates, ranges and references, as biber reads them.
pub fn biblatex(bytes: &[u8]) {
    biber_job(CONTROL.as_bytes(), bytes);
}

/// A source map's pattern on the first line, and its replacement after that.
pub fn pattern(bytes: &[u8]) {
    let text =
        String::from_utf8_lossy(bytes).replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    let (pattern, replacement) = text.split_once('\n').unwrap_or((&text, ""));
    let map = format!(
        r#"<map><map_step map_field_source="title" map_match="{pattern}" map_replace="{replacement}"/></map>"#
    );
    biber_job(CONTROL.replace("<!-- MAPS -->", &map).as_bytes(), DATABASE.as_bytes());
}
