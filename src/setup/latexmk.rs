//! Adds polybib's lines to the user's latexmk settings, between two marks by which a later run finds them again.

use std::ops::Range;
use std::path::PathBuf;
use std::{fs, io};

use memchr::memmem;

use super::user::User;
use crate::diagnostic::Diagnostic;
use crate::source::cannot_read;
use crate::source::paths::{home, in_variable};
use crate::source::write::write_with_folders;

const SETTINGS: &str = include_str!("../../latex/latexmkrc");
const OPENING: &str = "# >>> polybib --setup wrote these lines. Delete them to go back to bibtex and biber.";
const CLOSING: &str = "# <<< polybib";

pub(super) fn offer_settings(user: &User) -> Result<(), Diagnostic> {
    let offer = format!("\nThese lines make latexmk run polybib in place of bibtex and biber:\n\n{SETTINGS}");
    let Some(path) = settings_file() else { return user.tell(&offer) };
    let name = path.display().to_string();
    let earlier = match fs::read(&path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(cannot_read(&name, &error)),
        outcome => outcome.unwrap_or_default(),
    };
    let wanted = with_settings(&earlier);
    if wanted == earlier {
        return user.tell(&format!("latexmk runs polybib already: {name}"));
    }
    user.tell(&offer)?;
    if !user.agrees(&format!("Put them in {name}?"))? {
        return user.tell(&format!("Did not change {name}. To put them there, run `polybib --setup --yes`."));
    }
    write_with_folders(&path, &wanted)?;
    user.tell(&format!("Put them in {name}"))
}

/// The user's latexmk settings. If there is a file in the configuration folder, latexmk ignores ~/.latexmkrc.
fn settings_file() -> Option<PathBuf> {
    // latexmk prefers HOME on Windows too.
    let home = in_variable("HOME").or_else(home)?;
    let in_config =
        in_variable("XDG_CONFIG_HOME").unwrap_or_else(|| home.join(".config")).join("latexmk/latexmkrc");
    Some(if in_config.exists() { in_config } else { home.join(".latexmkrc") })
}

/// `text` with polybib's lines in place of an earlier version of them, or else after all its own settings.
fn with_settings(text: &[u8]) -> Vec<u8> {
    let place = marked_lines(text).unwrap_or_else(|| end_of_code(text)..end_of_code(text));
    let (before, after) = (&text[..place.start], &text[place.end..]);
    let line_end = if before.is_empty() || before.ends_with(b"\n") { "" } else { "\n" };
    // Perl lets the last statement of a file go without its semicolon.
    let semicolon = if before.is_empty() { "" } else { "; # Ends the statement above.\n" };
    let lines = format!("{line_end}{OPENING}\n{semicolon}{SETTINGS}{CLOSING}\n");
    [before, lines.as_bytes(), after].concat()
}

/// The last lines that stand between both marks, with the marks.
fn marked_lines(text: &[u8]) -> Option<Range<usize>> {
    let closing = memmem::rfind(text, CLOSING.as_bytes())?;
    let start = memmem::rfind(&text[..closing], OPENING.as_bytes())?;
    let end = memchr::memchr(b'\n', &text[closing..]).map_or(text.len(), |at| closing + at + 1);
    Some(start..end)
}

/// Perl reads nothing after a line `__END__` or `__DATA__`.
fn end_of_code(text: &[u8]) -> usize {
    let is_code = |line: &&[u8]| !matches!(line.trim_ascii(), b"__END__" | b"__DATA__");
    text.split_inclusive(|&byte| byte == b'\n').take_while(is_code).map(<[u8]>::len).sum()
}
