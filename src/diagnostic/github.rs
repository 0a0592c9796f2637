//! Messages as annotations for GitHub Actions.

use std::fmt::Write;
use std::path::MAIN_SEPARATOR;

use ahash::AHashMap;

use super::{Diagnostic, Level};

/// GitHub takes a path as relative to the repository, whichever folder the program was run in.
/// This holds the path in the repository for each file name that has come up.
#[derive(Default)]
pub(super) struct Workspace(AHashMap<String, String>);

impl Workspace {
    /// The workflow command for `message`.
    pub(super) fn annotation(&mut self, message: &Diagnostic) -> String {
        let command = if message.level() == Level::Note { "notice" } else { message.level().word() };
        let mut line = format!("::{command} ");
        if let Some(place) = &message.0.place {
            let file = escaped(self.path_of(&place.file)).replace(':', "%3A").replace(',', "%2C");
            let _ = write!(line, "file={file},line={},col={},", place.line, place.column);
        }
        let mut text = message.message().to_owned();
        for (place, label) in &message.0.related {
            let _ = write!(text, "\n{}:{}:{}: {label}", self.path_of(&place.file), place.line, place.column);
        }
        text.extend(message.hint().into_iter().flat_map(|hint| ["\n", hint]));
        let _ = write!(line, "title={}::{}", message.code(), escaped(&text));
        line
    }

    fn path_of(&mut self, file: &str) -> &str {
        self.0
            .entry(file.to_owned())
            .or_insert_with(|| in_repository(file).unwrap_or_else(|| file.replace(MAIN_SEPARATOR, "/")))
    }
}

/// A file outside the repository gets its full path, so that it is not taken for one inside.
/// None outside GitHub Actions, and for a name that is no file's.
fn in_repository(file: &str) -> Option<String> {
    let root = dunce::canonicalize(std::env::var_os("GITHUB_WORKSPACE")?).ok()?;
    let path = dunce::canonicalize(file).ok()?;
    Some(path.strip_prefix(root).unwrap_or(&path).to_string_lossy().replace(MAIN_SEPARATOR, "/"))
}

fn escaped(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Code;
    use crate::source::Source;

    #[test]
    fn an_annotation_keeps_the_users_text_on_one_line() {
        let place = Source::new("a,b:c.bib", "x\nyz").place(3..4);
        let message = Diagnostic::note(Code::Limit, "50%\n::error::x").at(place);
        assert_eq!(
            Workspace::default().annotation(&message),
            "::notice file=a%2Cb%3Ac.bib,line=2,col=2,title=limit::50%25%0A::error::x"
        );
    }
}
