//! Sets a user up, once the programs are installed.
//!
//! [`set_up`] puts the LaTeX package where TeX finds it (`tex_files`), and offers to make polybib latexmk's
//! bibliography program (`latexmk`). It tells the [`User`] of every file that it writes.

mod latexmk;
mod tex_files;
mod user;

pub(crate) use tex_files::install_tex_files;
pub(crate) use user::User;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::search::{Search, programs_on_path};

pub(crate) fn set_up(user: &mut User) -> Result<(), Diagnostic> {
    let search = Search::default();
    tex_files::install_package(&search, user)?;
    tex_files::report_copied_styles(&search, user);
    latexmk::offer_settings(user)?;
    if programs_on_path("polybib").next().is_none() {
        let folder = std::env::current_exe().unwrap_or_default().with_file_name("");
        let warning = Diagnostic::warning(Code::SetupIncomplete, "latexmk and editors will not find polybib");
        user.warn(&warning.with_hint(format!("add {} to PATH", folder.display())));
    }
    Ok(())
}
