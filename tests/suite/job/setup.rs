//! `polybib --setup`, in a home folder of its own.

use std::fs;
use std::process::Command;

use super::{assert_holds, exists};
use crate::common::{Folder, Outcome, POLYBIB, project};

const PACKAGE: &str = "home/texmf/tex/latex/polybib/polybib.sty";
const SETTING: &str = "$bibtex = $biber = 'polybib %O %S';";

/// `program` for a user who has only the programs in the folder `bin`.
fn as_new_user(folder: &Folder, program: &str) -> Command {
    let mut command = folder.command(program);
    for variable in ["HOME", "USERPROFILE"] {
        command.env(variable, folder.path().join("home"));
    }
    command.env("TEXMFCNF", "none").env_remove("TEXMFHOME").env_remove("XDG_CONFIG_HOME");
    command.env("PATH", folder.path().join("bin"));
    command
}

fn set_up(folder: &Folder, more: &[&str]) -> Outcome {
    Outcome::of(as_new_user(folder, POLYBIB).arg("--setup").args(more))
}

#[test]
fn it_installs_the_package_and_only_offers_the_settings() {
    let folder = Folder::new();
    let outcome = set_up(&folder, &[]);
    assert_holds(&outcome.stderr, "no TeX installation");
    assert_holds(&outcome.stderr, "will not find polybib");
    let printed = outcome.success();
    assert_holds(&printed, "polybib.sty");
    assert_holds(&printed, SETTING);
    assert_eq!(folder.bytes(PACKAGE), fs::read(project("latex/polybib.sty")).unwrap());
    assert!(!exists(&folder, "home/.latexmkrc") && !exists(&folder, "home/texmf/bibtex"));
}

#[test]
fn the_settings_are_added_once_and_the_users_own_stay() {
    let folder = Folder::new();
    folder.write("home/.latexmkrc", b"# caf\xe9\r\n$pdf_mode = 1\n__END__\nnotes");
    assert_holds(&set_up(&folder, &["--yes"]).success(), ".latexmkrc");
    let first = folder.bytes("home/.latexmkrc");
    assert!(first.starts_with(b"# caf\xe9\r\n$pdf_mode = 1\n#") && first.ends_with(b"\n__END__\nnotes"));
    assert_holds(&String::from_utf8_lossy(&first), SETTING);
    assert_holds(&set_up(&folder, &["--yes"]).success(), "already");
    assert_eq!(folder.bytes("home/.latexmkrc"), first);
}

#[test]
fn the_lines_of_another_release_are_replaced_where_they_stand() {
    let folder = Folder::new();
    set_up(&folder, &["--yes"]).success();
    let current = folder.read("home/.latexmkrc") + "$pdf_mode = 4;\n";
    folder.write("home/.latexmkrc", current.replace(SETTING, "$bibtex = 'old';"));
    set_up(&folder, &["--yes"]).success();
    assert_eq!(folder.read("home/.latexmkrc"), current);
}

#[test]
fn the_settings_go_to_the_file_that_latexmk_reads() {
    let folder = Folder::new();
    folder.write("home/.config/latexmk/latexmkrc", "").write("home/.latexmkrc", "");
    set_up(&folder, &["--yes"]).success();
    assert_holds(&folder.read("home/.config/latexmk/latexmkrc"), SETTING);
    assert_eq!(folder.read("home/.latexmkrc"), "");
}

#[test]
fn an_earlier_package_is_kept_and_copied_styles_are_reported() {
    let folder = Folder::new();
    Outcome::of(as_new_user(&folder, POLYBIB).arg("--install-tex-files")).success();
    let outcome = set_up(folder.write(PACKAGE, "% edited"), &[]);
    assert_holds(&outcome.stderr, "hide those inside the program");
    assert_holds(&outcome.success(), "polybib.sty.bak");
    assert_eq!(folder.read(&format!("{PACKAGE}.bak")), "% edited");
    assert!(exists(&folder, "home/texmf/bibtex/mlbst/polybib/mlplain.nbst"));
}

#[test]
fn a_home_that_cannot_be_written_is_an_error() {
    let outcome = set_up(Folder::new().write("home/texmf", "a file"), &[]);
    assert_eq!(outcome.status, 3);
    assert_holds(&outcome.stderr, "file-unwritable");
}

#[cfg(unix)]
#[test]
fn a_package_that_the_system_has_is_not_copied() {
    let folder = Folder::new();
    folder.write("system/polybib.sty", fs::read(project("latex/polybib.sty")).unwrap());
    folder.script("bin/kpsewhich", r#"case "$*" in *polybib.sty) echo "$PWD/system/polybib.sty";; esac"#);
    assert_holds(&set_up(&folder, &[]).success(), "up to date");
    assert!(!exists(&folder, "home"));
}

#[cfg(unix)]
#[test]
fn miktex_is_told_of_the_new_tree() {
    let folder = Folder::new();
    let find = format!(r#"case "$*" in *polybib.sty) [ -f told ] && echo {PACKAGE};; esac"#);
    folder
        .script("bin/miktex-kpsewhich", &find)
        .script("bin/initexmf", r#"echo "$@" >>told"#)
        .script("bin/polybib", "");
    std::os::unix::fs::symlink("miktex-kpsewhich", folder.path().join("bin/kpsewhich")).unwrap();
    let outcome = set_up(&folder, &[]);
    assert_eq!(outcome.stderr, "");
    let tree = folder.path().join("home/texmf");
    assert_eq!(folder.read("told"), format!("--register-root={}\n--update-fndb\n", tree.display()));
}

#[cfg(unix)]
#[test]
fn a_document_cannot_run_it_through_the_name_bibtex() {
    let folder = Folder::new();
    let link = folder.path().join("bibtex");
    std::os::unix::fs::symlink(POLYBIB, &link).unwrap();
    let outcome = Outcome::of(as_new_user(&folder, link.to_str().unwrap()).args(["--setup", "--yes"]));
    assert_holds(&outcome.stderr, "file-forbidden");
    assert!(!exists(&folder, "home"));
}

#[test]
#[ignore = "needs TeX Live"]
fn latexmk_reads_the_settings_after_a_statement_without_its_semicolon() {
    let folder = Folder::new();
    set_up(folder.write("home/.latexmkrc", "$pdf_mode = 1 # no semicolon"), &["--yes"]).success();
    let mut latexmk = folder.command("latexmk");
    latexmk.env("HOME", folder.path().join("home")).env_remove("XDG_CONFIG_HOME");
    let printed = Outcome::of(latexmk.args(["-e", r#"print "$pdf_mode, $biber\n"; exit"#])).success();
    assert_holds(&printed, "1, polybib %O %S");
}
