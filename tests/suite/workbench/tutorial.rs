//! Follows docs/tutorial.md in an empty folder.
//!
//! A `console` block holds commands, each with its output. The word after any other block's language says what
//! a reader does with it: `save=FILE`, `add=FILE`, or `change=FILE` for what was added last.

use std::fs;
use std::path::Path;

use crate::common::{Folder, NBST, Outcome, project};

struct Reader {
    folder: Folder,
    current: String,
    last_added: String,
}

#[test]
fn the_tutorial_does_what_it_says() {
    let page = fs::read_to_string(project("docs/tutorial.md")).unwrap();
    let mut reader = Reader { folder: Folder::new(), current: String::new(), last_added: String::new() };
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let (info, text) = block.split_once('\n').unwrap();
        if info != "console" {
            let (action, file) = info.split_once(' ').unwrap().1.split_once('=').unwrap();
            reader.edit(action, file, text);
            continue;
        }
        for exchange in format!("\n{text}").trim_end().split("\n$ ").skip(1) {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            reader.run(command, shown);
            commands += 1;
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());
}

impl Reader {
    fn edit(&mut self, action: &str, file: &str, text: &str) {
        let file = format!("{}{file}", self.current);
        let edited = match action {
            "save" => text.to_owned(),
            "change" => self.folder.read(&file).replace(&self.last_added, text),
            "add" if file.ends_with(".nbst") => {
                self.folder.read(&file).replace("</nbst:bst>", &format!("{text}\n</nbst:bst>"))
            }
            "add" => format!("{}\n{text}", self.folder.read(&file)),
            _ => panic!("unknown action {action}"),
        };
        self.folder.write(&file, edited);
        text.clone_into(&mut self.last_added);
    }

    fn run(&mut self, command: &str, shown: &str) {
        if let Some(folder) = command.strip_prefix("cd ") {
            return self.current += &format!("{folder}/");
        }
        let mut shell = self.folder.command("/bin/sh");
        shell.args(["-c", &format!("{command} 2>&1")]).current_dir(self.folder.path().join(&self.current));
        let outcome = Outcome::of(shell.env("PATH", Path::new(NBST).parent().unwrap()));
        let [said, shown] =
            [outcome.stdout.trim_end(), shown].map(|text| format!("\n{}\n", without_bundled_lines(text)));
        let mut rest = &*said;
        for (index, stretch) in shown.split("\n…").enumerate() {
            let at = rest.find(stretch).filter(|&at| index > 0 || at == 0);
            rest = &rest[at.unwrap_or_else(|| panic!("$ {command}{said}lacks{stretch}")) + stretch.len()..];
        }
        assert!(rest.is_empty() || shown.ends_with("…\n"), "$ {command}\nalso prints\n{rest}");
        assert_eq!(outcome.status, if shown.contains("error[") { 2 } else { 0 }, "$ {command}{said}");
    }
}

/// An edit of a bundled style moves its lines, which is no reason to edit the tutorial.
fn without_bundled_lines(text: &str) -> String {
    let word = |word: &str| match word.starts_with("bundled:") {
        true => word.trim_end_matches(char::is_numeric).to_owned(),
        false => word.to_owned(),
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
