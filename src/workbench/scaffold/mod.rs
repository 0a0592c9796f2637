//! `nbst new`: a folder with a style, sample entries and a passing test.

use std::fs;
use std::path::Path;

use askama::Template;

use super::Console;
use super::testing::{FILE_NAME, Testing, is_plain_name};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::paths::with_slashes;
use crate::source::write::{cannot_write, write_file};

#[derive(Template)]
#[template(path = "scaffold/cases.toml", config = "src/workbench/askama.toml")]
struct Cases<'a> {
    name: &'a str,
}

#[derive(Template)]
#[template(path = "scaffold/style.nbst", config = "src/workbench/askama.toml")]
struct Style<'a> {
    name: &'a str,
}

/// Creates `folder` with a style that is named after it.
pub(crate) fn new_style(folder: &Path, console: &mut Console) -> Result<(), Diagnostic> {
    let shown = folder.to_string_lossy();
    // Two hyphens would end the comment that names the style.
    let name =
        folder.file_name().and_then(|it| it.to_str()).filter(|it| is_plain_name(it) && !it.contains("--"));
    let name = name.ok_or_else(|| {
        Diagnostic::fatal(Code::Usage, format!("`{shown}` cannot be a style's name"))
            .with_hint("use letters, digits, `_` and single hyphens, and no extension")
    })?;
    if folder.symlink_metadata().is_ok()
        && !fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none())
    {
        let fault = Diagnostic::fatal(
            Code::FileExists,
            format!("{shown} is there already, and is not an empty folder"),
        );
        return Err(fault.with_hint("choose another name"));
    }
    fs::create_dir_all(folder).map_err(|error| cannot_write(&shown, &error))?;
    let files = [
        (format!("{name}.nbst"), format!("{}\n", Style { name })),
        ("sample.bib".to_owned(), include_str!("sample.bib").to_owned()),
        (FILE_NAME.to_owned(), format!("{}\n", Cases { name })),
    ];
    for (file, text) in files {
        let path = folder.join(file);
        write_file(&path, text.as_bytes())?;
        console.print(&format!("wrote {}\n", with_slashes(path)));
    }
    Testing { blesses: true, ..Testing::default() }.run(folder, console)
}
