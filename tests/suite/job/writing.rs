//! Nothing is lost when results are written.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::process::Stdio;

use super::{REFS_BIB, assert_holds, exists, job};
use crate::common::{Outcome, POLYBIB};

#[test]
fn permissions_and_links_stay() {
    let folder = job("a");
    let real = folder.write("kept/real.bbl", "earlier").path().join("kept/real.bbl");
    fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    symlink("kept/real.bbl", folder.path().join("job.bbl")).unwrap();
    symlink("kept/new.blg", folder.path().join("job.blg")).unwrap();
    folder.polybib(&["job"]).success();
    assert!(folder.path().join("job.bbl").is_symlink());
    assert_holds(&folder.read("kept/real.bbl"), "First");
    assert_eq!(real.metadata().unwrap().mode() & 0o777, 0o640);
    let mode = |name| folder.path().join(name).metadata().unwrap().mode();
    assert_eq!(mode("kept/new.blg"), mode("job.aux"), "a new file has the usual permissions");
    assert_eq!(fs::read_dir(folder.path().join("kept")).unwrap().count(), 2);
}

#[test]
fn an_unchanged_result_gets_a_new_time() {
    let folder = job("a");
    folder.polybib(&["job"]).success();
    let result = fs::File::options().write(true).open(folder.path().join("job.bbl")).unwrap();
    result.set_modified(std::time::UNIX_EPOCH).unwrap();
    folder.polybib(&["job"]).success();
    assert!(folder.path().join("job.bbl").metadata().unwrap().mtime() > 0);
}

#[test]
fn a_write_that_fails_halfway_leaves_the_earlier_result() {
    let folder = job("a");
    folder
        .write("job.bbl", "earlier")
        .write("refs.bib", format!("@misc{{a, title = {{{}}}}}", "word ".repeat(2000)));
    let outcome = folder.run("sh", &["-c", "trap '' XFSZ; ulimit -f 2; exec \"$0\" job", POLYBIB]);
    assert_eq!(outcome.status, 3);
    assert_holds(&outcome.stderr, "cannot write job.bbl: File too large\n");
    assert_eq!(folder.read("job.bbl"), "earlier");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 5, "no temporary file stays");
}

#[test]
fn a_folder_that_cannot_be_written_is_named() {
    let outcome = job("a").polybib(&["--output", "absent/job.bbl", "job"]);
    assert_eq!(outcome.status, 3);
    assert_holds(&outcome.stderr, "cannot write absent/job.bbl: No such file or directory\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named() {
    let folder = job("a");
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let outcome = Outcome::of(folder.command(POLYBIB).args(["--output", "-", "job"]).stdout(full));
    assert_eq!(outcome.status, 3);
    assert_holds(&outcome.stderr, "No space left");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = job("a");
    for arguments in [&["--output", "-", "job"][..], &["job"], &["--help"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = Outcome::of(folder.command(POLYBIB).args(arguments).stdout(Stdio::from(writer)));
        assert_eq!((outcome.status, &*outcome.stderr), (0, ""));
    }
    assert!(exists(&folder, "job.bbl"));
}

#[test]
fn no_input_is_overwritten_under_any_name() {
    let folder = job("a");
    symlink("refs.bib", folder.path().join("link.bib")).unwrap();
    fs::hard_link(folder.path().join("refs.bib"), folder.path().join("twin.bib")).unwrap();
    folder.write("job.tex", "\\documentclass{article}");
    for flag in ["--output", "--extract", "--depfile"] {
        for name in ["./refs.bib", "link.bib", "twin.bib", "job.aux", "job.tex", "list.bst", "job.blg"] {
            let outcome = folder.polybib(&[flag, name, "job"]);
            assert_eq!(outcome.status, 1, "{flag} {name}");
            assert_holds(&outcome.stderr, "refusing to overwrite");
        }
    }
    assert_eq!(folder.read("refs.bib"), REFS_BIB);
    assert!(!exists(&folder, "job.bbl"));
}

#[test]
fn as_bibtex_it_obeys_openout_any() {
    let folder = job("a");
    std::os::unix::fs::symlink(crate::common::POLYBIB, folder.path().join("bibtex")).unwrap();
    let run = |rule, arguments: &[&str]| {
        let mut command = folder.command(folder.path().join("bibtex").to_str().unwrap());
        crate::common::Outcome::of(command.args(arguments).env("openout_any", rule))
    };
    let outside = folder.path().join("outside").to_str().unwrap().to_owned();
    for name in [&outside, "./sub/../outside", ".hidden"] {
        for option in ["--output", "--extract", "--depfile"] {
            super::assert_holds(&run("p", &[option, name, "job"]).stderr, "file-forbidden");
        }
        super::assert_holds(&run("p", &[&format!("--install-tex-files={name}")]).stderr, "file-forbidden");
    }
    assert_eq!(run("p", &[folder.path().join("job").to_str().unwrap()]).status, 1);
    assert!(["outside", ".hidden", "job.bbl", "job.blg"].iter().all(|name| !super::exists(&folder, name)));
    run("p", &["job"]).success();
    run("a", &["--output", &outside, "job"]).success();
    assert_eq!(folder.read("outside"), folder.read("job.bbl"));
}

#[test]
fn a_database_that_is_emptied_during_the_run_is_no_harm() {
    let folder = job("a");
    folder.write("job.aux", "\\citation{a}\n\\bibstyle{list}\n\\bibdata{refs,late}\n");
    folder.write("refs.bib", "\n".repeat(3 << 20) + "@misc{a, title = {Kept}}\n");
    // The run waits at the pipe, after it has opened refs.bib.
    let script = r#"mkfifo late.bib; "$0" job & exec 3> late.bib; : > refs.bib; exec 3>&-; wait $!"#;
    folder.run("sh", &["-c", script, crate::common::POLYBIB]).success();
    super::assert_holds(&folder.read("job.bbl"), "Kept");
}

#[test]
#[cfg(target_os = "linux")]
fn a_writable_file_in_a_read_only_folder_is_written_in_place() {
    let folder = job("a");
    // Root heeds permissions only without this capability.
    let script = r#"touch job.bbl job.blg; chmod 555 .; [ "$(id -u)" = 0 ] && as="setpriv --bounding-set -dac_override"
        $as "$0" job; status=$?; chmod 755 .; exit $status"#;
    folder.run("sh", &["-c", script, crate::common::POLYBIB]).success();
    super::assert_holds(&folder.read("job.bbl"), "First");
}
