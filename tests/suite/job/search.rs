//! Finding databases and styles.

use std::path::{Path, PathBuf};

use super::{LIST_BST, assert_holds, job};
use crate::common::{Folder, Outcome, POLYBIB};

const CNF: &str = "% a TeX installation in a nutshell
ROOT = $SELFAUTOPARENT
TEXMFHOME = $ROOT/home
TEXMF = {$TEXMFHOME,!!$ROOT/texmf-dist}
TEXMFDBS = !!$ROOT/texmf-dist
BIBINPUTS = .;$TEXMF/bibtex/bib//
BSTINPUTS = .;$TEXMF/bibtex/{bst,csf}//
texmf_casefold_search = 1
";

/// TeX Live's layout, with a `kpsewhich` that only records that it was asked.
fn installation() -> Folder {
    let folder = Folder::new();
    folder.aux("a", "list").write("tl/texmf-dist/web2c/texmf.cnf", CNF);
    folder.script("tl/bin/any/kpsewhich", "echo \"$@\" >asked; echo elsewhere/far.bib");
    folder.write("tl/texmf-dist/bibtex/bst/base/list.bst", LIST_BST);
    for place in ["bibtex/bib/base", "bibtex/bib/a-unlisted", "doc"] {
        put(&folder, &format!("tl/texmf-dist/{place}/refs.bib"));
    }
    let listing = "% ls-R\n./doc:\nrefs.bib\n\n./bibtex/bib/gone:\nrefs.bib\n\n./bibtex/bib/base:\nrefs.bib\n\n./bibtex/bst/base:\nlist.bst";
    folder.write("tl/texmf-dist/ls-R", listing);
    folder
}

/// A database whose one title is its own path.
fn put(folder: &Folder, path: &str) {
    folder.write(path, format!("@misc{{a, title = {{{path}}}}}\n"));
}

/// The database that the job reads with these variables set.
fn found(folder: &Folder, variables: &[(&str, &str)]) -> String {
    let mut command = folder.command(POLYBIB);
    command.env_clear().env("PATH", folder.path().join("tl/bin/any")).envs(variables.iter().copied());
    Outcome::of(command.arg("job")).success();
    folder.read("job.bbl").lines().nth(1).unwrap().to_owned()
}

#[test]
fn each_place_shadows_the_next_and_no_process_is_started() {
    let folder = installation();
    assert_eq!(found(&folder, &[]), "tl/texmf-dist/bibtex/bib/base/refs.bib");
    for path in ["tl/home/bibtex/bib/deep/down/refs.bib", "Refs.bib"] {
        put(&folder, path);
        assert_eq!(found(&folder, &[]), path);
    }
    put(&folder, "lib/sub/refs.bib");
    put(&folder, "ml/refs.bib");
    assert_eq!(found(&folder, &[("BIBINPUTS", "lib;")]), "Refs.bib");
    assert_eq!(found(&folder, &[("BIBINPUTS", ";lib//")]), "Refs.bib");
    assert_eq!(found(&folder, &[("BIBINPUTS", "{none,$MINE}//;"), ("MINE", "lib")]), "lib/sub/refs.bib");
    assert_eq!(found(&folder, &[("BIBINPUTS", "lib//"), ("MLBIBINPUTS", "ml")]), "ml/refs.bib");
    assert!(!super::exists(&folder, "asked"));
}

#[test]
fn kpsewhich_is_the_last_resort() {
    let folder = installation();
    put(&folder, "elsewhere/far.bib");
    folder.write("job.aux", "\\citation{a}\n\\bibstyle{list}\n\\bibdata{far}\n");
    assert_eq!(found(&folder, &[]), "elsewhere/far.bib");
    assert_holds(&folder.read("asked"), "far.bib");
}

/// MacTeX puts a link to the folder of its programs on `PATH`.
#[test]
fn an_installation_is_found_through_a_link_to_its_folder() {
    let folder = installation();
    std::os::unix::fs::symlink("tl/bin/any", folder.path().join("texbin")).unwrap();
    let path = folder.path().join("texbin");
    assert_eq!(found(&folder, &[("PATH", path.to_str().unwrap())]), "tl/texmf-dist/bibtex/bib/base/refs.bib");
    assert!(!super::exists(&folder, "asked"));
}

/// Adds MiKTeX's layout, in which only `kpsewhich` knows where the files are. Gives a `PATH` that has it first.
fn with_miktex(folder: &Folder) -> String {
    let find = r#"for name; do for tree in bibtex tex; do [ -f "miktex/$tree/$name" ] && echo "miktex/$tree/$name"; done; done"#;
    folder.script("miktex/bin/x64/kpsewhich", find).script("miktex/bin/x64/initexmf", "");
    format!("{0}/miktex/bin/x64:{0}/tl/bin/any", folder.path().display())
}

#[test]
fn miktex_is_used_where_it_comes_before_tex_live() {
    let folder = installation();
    let path = with_miktex(&folder);
    put(folder.write("miktex/bibtex/list.bst", LIST_BST), "miktex/bibtex/refs.bib");
    assert_eq!(found(&folder, &[("PATH", &path)]), "miktex/bibtex/refs.bib");
}

#[test]
fn imports_and_locales_are_found_in_miktex() {
    let folder = job("a");
    let csl = r#"xmlns="http://purl.org/net/xbiblio/csl" version="1.0""#;
    let layout = r#"<layout><text term="in"/></layout>"#;
    let style = format!(
        "<style {csl} class='in-text'><citation>{layout}</citation><bibliography>{layout}</bibliography></style>"
    );
    let locale =
        format!("<locale {csl} xml:lang='en-US'><terms><term name='in'>Within</term></terms></locale>");
    let importing = |name| {
        format!(
            "<bst version='1.3' xmlns='http://lifc.univ-fcomte.fr/~hufflen/mlbibtex'><import href='{name}'/></bst>"
        )
    };
    folder.write("own.nbst", importing("house")).write("miktex/bibtex/house.nbst", importing("parent.csl"));
    folder.write("miktex/bibtex/parent.csl", style).write("miktex/tex/csl-locales-en-US.xml", locale);
    let mut command = folder.command(POLYBIB);
    command.env("PATH", with_miktex(&folder)).args(["job", "--style", "own", "--format", "text"]);
    assert_holds(&Outcome::of(&mut command).success(), "Within");
}

#[test]
fn a_loop_of_links_ends() {
    let folder = installation();
    put(&folder, "lib/sub/refs.bib");
    std::os::unix::fs::symlink("..", folder.path().join("lib/sub/up")).unwrap();
    assert_eq!(found(&folder, &[("BIBINPUTS", "lib//")]), "lib/sub/refs.bib");
}

#[test]
fn files_beside_the_aux_are_found_last_and_named_where_they_are() {
    let folder = job("a");
    folder
        .write("out/doc.aux", "\\citation{a,x}\n\\bibstyle{own}\n\\bibdata{refs,near}\n")
        .write("out/own.bst", LIST_BST);
    folder.write("out/near.bib", "@misc{x title}\n").write("out/refs.bib", "@misc{a, title = {Shadowed}}\n");
    assert_holds(&folder.polybib(&["out/doc"]).stderr, "out/near.bib:1");
    assert_holds(&folder.read("out/doc.blg"), "---line 1 of file near.bib");
    assert_holds(&folder.read("out/doc.bbl"), "First");
}

/// The files that the rule in job.d names after job.aux.
fn prerequisites(folder: &Folder) -> Vec<PathBuf> {
    folder.read("job.d").lines().next().unwrap().split(' ').skip(2).map(PathBuf::from).collect()
}

fn installed(folder: &Path, extension: &str, names: &mut Vec<String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            installed(&path, extension, names);
        } else if path.extension().is_some_and(|found| found == extension) {
            names.push(path.file_name().unwrap().to_str().unwrap().to_owned());
        }
    }
}

/// Checks that polybib, which may not ask `kpsewhich`, reads the files that `kpsewhich` names.
fn assert_agreement(folder: &Folder, names: &[String], variables: &[(&str, &str)]) {
    let expected =
        Outcome::of(folder.command("kpsewhich").envs(variables.iter().copied()).args(names)).success();
    assert_eq!(expected.lines().count(), names.len());
    folder.script("guard/kpsewhich", "exit 1");
    let search_path = std::env::var_os("PATH").unwrap();
    let guarded = std::env::join_paths(
        [folder.path().join("guard")].into_iter().chain(std::env::split_paths(&search_path)),
    )
    .unwrap();
    for (name, expected) in names.iter().zip(expected.lines()) {
        let (style, data) =
            name.strip_suffix(".bst").map_or(("list", name.as_str()), |style| (style, "refs"));
        folder.write("job.aux", format!("\\citation{{a}}\n\\bibstyle{{{style}}}\n\\bibdata{{{data}}}\n"));
        let mut command = folder.command(POLYBIB);
        Outcome::of(command.env("PATH", &guarded).envs(variables.iter().copied()).args([
            "--depfile",
            "job.d",
            "job",
        ]));
        let expected = Path::new(expected.trim_start_matches("./"));
        assert!(
            prerequisites(folder).iter().any(|path| path == expected),
            "{expected:?}: {}",
            folder.read("job.d")
        );
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn every_installed_file_is_found_where_kpsewhich_finds_it() {
    let folder = job("a");
    let tree = folder.run("kpsewhich", &["-var-value=TEXMFDIST"]).success();
    let mut names = Vec::new();
    for kind in ["bst", "bib"] {
        installed(&Path::new(tree.trim()).join("bibtex").join(kind), kind, &mut names);
    }
    assert!(names.len() > 10);
    assert_agreement(&folder, &names, &[]);
}

#[test]
#[ignore = "needs TeX Live"]
fn shadows_fall_as_kpsewhich_says() {
    let folder = job("a");
    for path in [
        "plain.bst",
        "home/bibtex/bst/x/plain.bst",
        "home/bibtex/bst/x/alpha.bst",
        "mine/y/alpha.bst",
        "mine/abbrv.bst",
    ] {
        folder.write(path, LIST_BST);
    }
    let names =
        ["plain.bst", "alpha.bst", "abbrv.bst", "unsrt.bst", "base/siam.bst", "xampl.bib"].map(String::from);
    let home = folder.path().join("home");
    for path in ["", "mine:", "mine//:", ":mine//", "mine/y::mine", "{mine/y,none}:"] {
        assert_agreement(&folder, &names, &[("TEXMFHOME", home.to_str().unwrap()), ("BSTINPUTS", path)]);
    }
}
