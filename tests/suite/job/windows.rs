//! What only Windows has: drives, backslashes, names in any case, and files that another program keeps open.

use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;
use std::time::Duration;

use super::{LIST_BST, REFS_BIB, assert_holds, job, nbst};
use crate::common::{Folder, Outcome, POLYBIB};

const SHARE_NOTHING: u32 = 0;
const SHARE_READING_AND_WRITING: u32 = 3;

fn open(folder: &Folder, name: &str, sharing: u32) -> File {
    File::options().read(true).share_mode(sharing).open(folder.path().join(name)).unwrap()
}

/// The folder's path with its drive, as TeX writes it.
fn with_slashes(folder: &Folder) -> String {
    folder.path().to_str().unwrap().replace('\\', "/")
}

#[test]
fn a_search_path_may_have_drives_and_backslashes() {
    let folder = Folder::new();
    folder.write("list.bst", LIST_BST).write("Bücher/深/refs.bib", REFS_BIB).aux("a", "list");
    let root = folder.path().display();
    for path in [format!(r"C:\none;{root}\Bücher\\"), format!(r"{root}\bücher\深\;"), r"~\Bücher\\".into()]
    {
        let mut command = folder.command(POLYBIB);
        Outcome::of(command.env("BIBINPUTS", &path).env("USERPROFILE", folder.path()).arg("job")).success();
    }
}

#[test]
fn tex_lives_files_are_found_in_any_case_through_its_listing() {
    let folder = Folder::new();
    let settings = "TEXMF = !!$SELFAUTOPARENT/texmf-dist\r\nTEXMFDBS = $TEXMF\r\nBSTINPUTS = .;$TEXMF/bibtex/bst//\r\n\
                    BIBINPUTS = .;$TEXMF/bibtex/bib/base\r\n";
    folder
        .write("TeX Live/bin/windows/kpsewhich.exe", "")
        .write("TeX Live/texmf-dist/web2c/texmf.cnf", settings);
    folder.write("TeX Live/texmf-dist/bibtex/bst/base/List.bst", LIST_BST);
    folder.write("TeX Live/texmf-dist/bibtex/bib/base/refs.bib", REFS_BIB);
    let listing = "./bibtex/bib/base:\r\nrefs.bib\r\n\r\n./bibtex/bst/base:\r\nList.bst\r\n";
    folder.write("TeX Live/texmf-dist/ls-R", listing).aux("a", "list");
    let programs = folder.path().join(r"TeX Live\bin\windows");
    Outcome::of(folder.command(POLYBIB).env("PATH", programs).arg("job")).success();
}

#[test]
fn a_document_may_name_a_database_by_its_drive_or_in_a_legacy_encoding() {
    let folder = job("a");
    folder.write("réfs.bib", REFS_BIB);
    for name in [format!("{}/réfs", with_slashes(&folder)).as_bytes(), b"r\xe9fs"] {
        folder
            .write("job.aux", [b"\\citation{a}\r\n\\bibstyle{list}\r\n\\bibdata{", name, b"}\r\n"].concat());
        folder.polybib(&["job"]).success();
    }
}

#[test]
fn a_job_in_another_case_still_has_its_log() {
    let folder = job("a");
    let log = "This is pdfTeX\r\n**doc\r\n(doc.tex (C:\\MiKTeX\\tex/generic/babel-french\\french.ldf)\r\n\\openout1 = `job.aux'.\r\n";
    folder.write("job.log", log).write("refs.bib", "@misc{a, title = {T}, month = mar, year = 2001}");
    assert_holds(&folder.polybib(&["JOB", "--style", "mlplain", "--format", "text"]).success(), "mars 2001");
}

#[test]
fn a_result_is_replaced_while_an_editor_has_it_open() {
    let folder = job("a");
    let _editor = open(folder.write("job.bbl", "earlier"), "job.bbl", SHARE_READING_AND_WRITING);
    folder.polybib(&["job"]).success();
    assert_holds(&folder.read("job.bbl"), "First");
    let mut names = fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().file_name());
    assert!(!names.any(|name| name.to_string_lossy().starts_with(".polybib")));
}

#[test]
fn a_file_that_is_locked_for_a_moment_is_waited_for() {
    for name in ["job.bbl", "refs.bib"] {
        let folder = job("a");
        let lock = open(folder.write("job.bbl", "earlier"), name, SHARE_NOTHING);
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(900));
            drop(lock);
        });
        folder.polybib(&["job"]).success();
        assert_holds(&folder.read("job.bbl"), "First");
    }
}

#[test]
fn a_result_that_stays_locked_is_an_error_and_is_kept() {
    let folder = job("a");
    let lock = open(folder.write("job.bbl", "earlier"), "job.bbl", SHARE_NOTHING);
    assert_holds(&folder.polybib(&["job"]).stderr, "file-unwritable");
    drop(lock);
    assert_eq!(folder.read("job.bbl"), "earlier");
}

#[test]
fn an_input_is_not_overwritten_under_another_spelling() {
    let folder = job("a");
    assert_holds(&folder.polybib(&["job", "--output", "REFS.BIB"]).stderr, "file-is-input");
    assert_holds(&folder.polybib(&["job", "--output", "new", "--extract", "NEW"]).stderr, "file-is-input");
    folder.polybib(&["job", "--output", "NUL"]).success();
}

#[test]
fn a_copy_stands_in_for_the_old_program() {
    let folder = job("a");
    let [bibtex, biber] = ["BibTeX.exe", "biber.exe"].map(|name| {
        folder.write(name, fs::read(POLYBIB).unwrap()).path().join(name).to_str().unwrap().to_owned()
    });
    assert_holds(&folder.run(&biber, &["--version"]).success(), "biber version");
    for forbidden in [r"..\notes.txt", "C:notes.txt", "run.bat"] {
        assert_holds(&folder.run(&bibtex, &["job", "--output", forbidden]).stderr, "file-forbidden");
    }
}

#[test]
fn wildcards_are_expanded() {
    let folder = Folder::new();
    folder
        .write("a[1]/one.bib", "@misc{a, title = {First}}")
        .write("a[1]/TWO.BIB", "@misc{b, title = {Second}}");
    for printed in
        [folder.polybib(&[r"a[1]\*.bib"]).success(), folder.nbst(&["tree", r"a[1]\*.bib"]).success()]
    {
        assert!(printed.contains("First") && printed.contains("Second"), "{printed}");
    }
}

#[test]
fn make_and_github_get_slashes() {
    let folder = job("a,none");
    let mut command = folder.command(POLYBIB);
    command.arg(folder.path().join("job")).args(["--depfile", "job.d", "--message-format", "github"]);
    let outcome = Outcome::of(command.env("GITHUB_WORKSPACE", folder.path()));
    assert_holds(&outcome.stderr, "::warning file=job.aux,");
    assert_holds(&folder.read("job.d"), &format!("{}/job.bbl:", with_slashes(&folder).replace(' ', "\\ ")));
}

#[test]
fn a_result_that_git_has_checked_out_with_crlf_is_up_to_date() {
    let folder = job("a");
    folder.polybib(&["job"]).success();
    folder.write("job.bbl", folder.read("job.bbl").replace('\n', "\r\n"));
    folder.polybib(&["job", "--check"]).success();
}

#[test]
fn a_style_may_import_a_file_by_its_drive() {
    let folder = job("a");
    folder.write("far/base.nbst", nbst(r#"<nbst:template match="/">found</nbst:template>"#));
    for start in ["", "file:///"] {
        let import = format!("<import href='{start}{}/far/base.nbst'/>", with_slashes(&folder));
        let root = "bst version='1.3' xmlns='http://lifc.univ-fcomte.fr/~hufflen/mlbibtex'";
        folder.write("own.nbst", format!("<{root}>{import}</bst>"));
        assert_holds(&folder.nbst(&["run", "-s", "own.nbst", "refs.bib"]).success(), "found");
    }
}
