//! `nbst preview`, as far as it can be judged without a browser.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::{AS_TEXT, BOOK, IMPORT, assert_in_order, bench, style};
use crate::common::{Folder, NBST, project};

/// A process that ends with the test.
pub(super) struct Running(pub(super) Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// `nbst preview --watch` on s.nbst and refs.bib.
pub(super) struct Watcher {
    _process: Running,
    lines: Receiver<String>,
}

impl Watcher {
    /// Returns once page.html is there.
    pub(super) fn start(folder: &Folder) -> Self {
        let mut command = folder.command(NBST);
        command.args(["preview", "-s", "s", "refs.bib", "-o", "page.html", "--language", "en,fr", "--watch"]);
        let mut process = Running(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let (out, (sender, lines)) = (BufReader::new(process.0.stdout.take().unwrap()), channel());
        std::thread::spawn(move || out.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let watcher = Watcher { _process: process, lines };
        watcher.wait();
        watcher
    }

    fn wait(&self) {
        assert_eq!(self.lines.recv_timeout(Duration::from_secs(60)).unwrap(), "wrote page.html");
    }
}

fn page(folder: &Folder, arguments: &[&str]) -> String {
    folder.nbst(&[&["preview", "-o", "page.html"], arguments].concat()).success();
    folder.read("page.html")
}

fn text_of(html: &str) -> String {
    let text: String =
        html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect();
    text.replace('\u{A0}', " ")
}

/// The cells of an entry's row, as HTML.
fn row<'a>(page: &'a str, key: &str) -> Vec<&'a str> {
    let row = page.split_once(&format!("<tr id=\"{key}\">")).unwrap().1.split_once("</tr>").unwrap().0;
    row.split("<td>").map(str::trim).collect()
}

#[test]
fn a_row_has_each_language_and_both_modes() {
    let folder = bench(&[IMPORT]);
    folder.write("refs.bib", BOOK.replace("month", "language = german, month"));
    let page = page(&folder, &["-s", "s", "refs.bib", "--language", "french,hu"]);
    let cells: Vec<String> = row(&page, "a").into_iter().map(text_of).collect();
    let expected = [
        "a",
        "[1] Ada Berg et Bo Dahl. Tides. P, août 1984.",
        "[1] Ada Berg und Bo Dahl. Tides. P, August 1984.",
        "[1] Ada Berg és Bo Dahl. Tides. P, 1984. augusztus.",
    ];
    assert_eq!(cells, expected);
}

#[test]
fn the_languages_are_those_of_the_style_with_its_own_first() {
    let folder = bench(&[IMPORT, r#"<nbst:template name="term.and" language="welsh"> a </nbst:template>"#]);
    assert_in_order(
        &page(&folder, &["-s", "s"]),
        &["<thead>", "english", "its own language", "welsh", "chinese", "ukrainian", "</thead>"],
    );
}

#[test]
fn every_entry_of_the_sample_is_traced_and_reads_as_polybib_writes_it() {
    let (folder, sample) = (Folder::new(), project("bib/sample.bib").display().to_string());
    for style in ["mlalpha", "mlplainnat"] {
        let page = page(&folder, &["-s", style, "--language", "french"]);
        let list = folder
            .polybib(&["--style", style, "--language", "french", "--format", "html", &sample])
            .success();
        let items: Vec<&str> = list.lines().filter(|line| line.starts_with("<li")).collect();
        assert!(items.len() > 20);
        for item in items {
            let cell = row(&page, item.split('"').nth(1).unwrap())[1];
            assert_eq!(text_of(cell), text_of(item));
            assert!(cell.contains("class=\"trace\""), "{cell}");
        }
    }
}

#[test]
fn a_trace_never_changes_what_tex_means() {
    let title = r#"<nbst:template match="title">\emph{<nbst:apply-templates/>} 1-<nbst:text>-2</nbst:text></nbst:template>"#;
    let page = page(&bench(&[IMPORT, title]), &["-s", "s", "refs.bib", "--language", "en"]);
    assert_in_order(row(&page, "a")[1], &["<em>Tides</em> 1–2"]);
}

#[test]
fn a_style_without_items_is_shown_entry_by_entry() {
    let folder = bench(&[
        AS_TEXT,
        r#"<nbst:template match="book">&lt;<nbst:value-of select="title"/></nbst:template>"#,
    ]);
    let page = page(
        folder.write("refs.bib", format!("{BOOK}@book{{b, title = {{Other}}}}")),
        &["-s", "s", "refs.bib"],
    );
    assert_in_order(row(&page, "b")[1], &["s.nbst:3\">&lt;", "Other"]);
}

#[test]
fn what_a_database_holds_stays_text() {
    let folder = bench(&[IMPORT]);
    let entry = r#"@article{"><script>k, title = {<script>alert(1)</script>}, url = {javascript:alert(2)}, language = {<img src=x>}}"#;
    let page = page(folder.write("refs.bib", entry), &["-s", "s", "refs.bib", "--language", "en"]);
    assert_in_order(&page, &["<tbody>", "empty author", "alert(1)"]);
    assert_eq!(page.matches("<script").count(), 1);
    assert!(
        ["<img", "href=\"javascript", "src=\"http", "<link rel=\"stylesheet"]
            .iter()
            .all(|it| !page.contains(it)),
        "{page}"
    );
}

#[test]
fn a_large_database_is_cut_unless_keys_are_given() {
    let folder = bench(&[AS_TEXT]);
    folder.write(
        "refs.bib",
        (0..300).map(|number| format!("@misc{{k{number}, title = {{T}}}}\n")).collect::<String>(),
    );
    let cut = page(&folder, &["-s", "s", "refs.bib"]);
    assert_in_order(&cut, &["first 200 of 300"]);
    assert_eq!(cut.matches("<tr id").count(), 200);
    assert_eq!(page(&folder, &["-s", "s", "refs.bib", "--key", "k299,k7"]).matches("<tr id").count(), 2);
}

#[test]
fn a_failure_leaves_the_earlier_page_and_the_inputs() {
    let folder = bench(&[IMPORT]);
    folder.write("notes", BOOK);
    for output in ["s.nbst", "notes"] {
        let earlier = folder.read(output);
        assert_eq!(folder.nbst(&["preview", "-s", "s", "notes", "-o", output]).status, 2);
        assert_eq!(folder.read(output), earlier);
    }
    folder.write("page.html", "earlier").write("s.nbst", style(&["<nbst:template/>"]));
    assert_eq!(folder.nbst(&["preview", "-s", "s", "-o", "page.html"]).status, 2);
    assert_eq!(folder.read("page.html"), "earlier");
    for style in ["absent", "mlplain"] {
        assert_eq!(
            folder.nbst(&["preview", "-s", style, "--language", "en", "-o", "page.html", "--watch"]).status,
            2
        );
    }
}

#[test]
fn watch_follows_the_style_its_imports_and_the_database_through_a_fault() {
    let part = |text: &str| style(&[&format!(r#"<nbst:template match="publisher">{text}</nbst:template>"#)]);
    let folder = bench(&[IMPORT]);
    let watcher = Watcher::start(&folder);
    let including = style(&[IMPORT, r#"<nbst:include href="part.nbst"/>"#]);
    let saves = [
        ("refs.bib", BOOK.replace("Tides", "Currents"), "Currents"),
        ("s.nbst", including, "cannot find `part.nbst`"),
        ("part.nbst", part("First"), "First"),
        ("part.nbst", part("<torn>"), "part.nbst:2"),
        ("part.nbst", part("Mended now"), "Mended now"),
    ];
    for (file, text, expected) in saves {
        folder.write(file, text);
        watcher.wait();
        assert_in_order(&folder.read("page.html"), &[expected]);
    }
}
