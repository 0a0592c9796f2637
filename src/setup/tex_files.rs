//! Writes the LaTeX package to a TeX tree, and on request the bundled styles too.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::user::User;
use crate::backend::nbst::Bundled;
use crate::diagnostic::{Code, Diagnostic};
use crate::job::WritePolicy;
use crate::source::paths::is_same_file;
use crate::source::search::{Search, Wanted, ask_kpsewhich, programs_on_path};
use crate::source::write::write_with_folders;

const PACKAGE: &[u8] = include_bytes!("../../latex/polybib.sty");
const PACKAGE_NAME: &str = "polybib.sty";
const PACKAGE_FOLDER: &str = "tex/latex/polybib";
const STYLES_FOLDER: &str = "bibtex/mlbst/polybib";

/// Makes sure that TeX finds this release's package.
pub(super) fn install_package(search: &Search, user: &mut User) -> Result<(), Diagnostic> {
    // A copy in the user's tree would hide each later release of a package that the system keeps up to date.
    if let Some(found) = package_that_tex_finds().filter(|found| is_current(found)) {
        return user.tell(&format!("The LaTeX package is up to date: {}", found.display()));
    }
    let stated_tree = search.stated_home_tree();
    let tree = stated_tree.clone().or_else(|| search.home_tree()).unwrap_or_default();
    let path = tree.join(PACKAGE_FOLDER).join(PACKAGE_NAME);
    write_package(&path, user)?;
    if search.is_miktex() {
        if stated_tree.is_none() {
            run_initexmf(&format!("--register-root={}", tree.display()), user)?;
        }
        run_initexmf("--update-fndb", user)?;
    }
    if let Some(warning) = why_tex_misses(&path, &tree) {
        user.warn(&warning);
    }
    Ok(())
}

/// A copy in the current folder does not count, since it serves only the documents there.
fn package_that_tex_finds() -> Option<PathBuf> {
    let is_elsewhere = |found: &PathBuf| !is_same_file(found, Path::new(PACKAGE_NAME));
    ask_kpsewhich(Wanted::Tex, &[PACKAGE_NAME]).filter(is_elsewhere)
}

fn is_current(package: &Path) -> bool {
    fs::read(package).is_ok_and(|content| content == PACKAGE)
}

fn write_package(path: &Path, user: &User) -> Result<(), Diagnostic> {
    match fs::read(path) {
        Ok(earlier) if earlier == PACKAGE => {
            return user.tell(&format!("The LaTeX package is up to date: {}", path.display()));
        }
        Ok(earlier) => {
            let backup = path.with_added_extension("bak");
            write_with_folders(&backup, &earlier)?;
            user.tell(&format!("Kept the earlier LaTeX package as {}", backup.display()))?;
        }
        Err(_) => {}
    }
    write_with_folders(path, PACKAGE)?;
    user.tell(&format!("Installed the LaTeX package: {}", path.display()))
}

/// MiKTeX searches only the trees that are registered with it, and there only the files in its index.
fn run_initexmf(option: &str, user: &mut User) -> Result<(), Diagnostic> {
    user.tell(&format!("Telling MiKTeX: initexmf {option}"))?;
    if !Command::new("initexmf").arg(option).status().is_ok_and(|status| status.success()) {
        user.warn(&Diagnostic::warning(Code::SetupIncomplete, format!("`initexmf {option}` has failed")));
    }
    Ok(())
}

/// A warning, unless TeX now finds the package at `path`, which lies in `tree`.
fn why_tex_misses(path: &Path, tree: &Path) -> Option<Diagnostic> {
    let warning = |message: String| Diagnostic::warning(Code::SetupIncomplete, message);
    if programs_on_path("kpsewhich").next().is_none() {
        let hint = "run `polybib --setup` again once TeX is installed";
        return Some(warning("there is no TeX installation on PATH".into()).with_hint(hint));
    }
    match ask_kpsewhich(Wanted::Tex, &[PACKAGE_NAME]) {
        Some(found) if is_current(&found) => None,
        Some(found) => Some(
            warning(format!("TeX finds {} first, which is another version", found.display()))
                .with_hint("delete that file"),
        ),
        None => Some(
            warning(format!("TeX does not find {}", path.display()))
                .with_hint(format!("check TEXINPUTS, or run `mktexlsr {}`", tree.display())),
        ),
    }
}

/// Copies of the styles may have been edited, so they are reported and not removed.
pub(super) fn report_copied_styles(search: &Search, user: &mut User) {
    let Some(folder) = search.home_tree().map(|tree| tree.join(STYLES_FOLDER)) else { return };
    if folder.is_dir() {
        let message = format!("the styles in {} hide those inside the program", folder.display());
        let hint = "delete that folder, unless you have edited them";
        user.warn(&Diagnostic::warning(Code::SetupIncomplete, message).with_hint(hint));
    }
}

/// Writes the package and the bundled styles to `tree`, which is the user's own by default. Gives their two folders.
pub(crate) fn install_tex_files(
    tree: Option<&Path>,
    obeys_openout: bool,
) -> Result<[PathBuf; 2], Diagnostic> {
    let search = Search::default();
    let tree = tree.map(Path::to_owned).or_else(|| search.home_tree()).unwrap_or_default();
    if obeys_openout {
        WritePolicy::of_installation(&search).check(&tree)?;
    }
    let [package, styles] = [PACKAGE_FOLDER, STYLES_FOLDER].map(|folder| tree.join(folder));
    Bundled::all().try_for_each(|file| write_with_folders(&styles.join(file.path), file.bytes))?;
    write_with_folders(&package.join(PACKAGE_NAME), PACKAGE)?;
    Ok([package, styles])
}
