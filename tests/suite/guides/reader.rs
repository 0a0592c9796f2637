//! A reader who follows a page of the manual, with an empty home folder.
//!
//! | block | the reader |
//! |---|---|
//! | `sh` | runs it |
//! | `console` | runs each command, and compares its output. A `…` stands for any text |
//! | `save=FILE`, `add=FILE` | writes the file, or adds to it |
//! | `change=FILE` | applies a `diff`, or else replaces what was added last |
//! | `perl` | saves it as .latexmkrc |
//! | `pdf=FILE` | looks for each line in that PDF |

use std::fs;
use std::path::Path;

use crate::common::{Folder, NBST, Outcome, assert_in_order, project};

pub struct Reader {
    pub folder: Folder,
    current: String,
    last_added: String,
    /// The `export` lines so far, which hold for all later commands.
    exports: String,
}

impl Reader {
    pub fn new() -> Self {
        let folder = Folder::new();
        ["home", "work"].iter().for_each(|name| fs::create_dir(folder.path().join(name)).unwrap());
        Reader { folder, current: "work/".into(), last_added: String::new(), exports: String::new() }
    }

    pub fn follow(&mut self, page: &str) -> &mut Self {
        self.follow_text(&fs::read_to_string(project(page)).unwrap())
    }

    pub fn follow_text(&mut self, text: &str) -> &mut Self {
        for block in text.split("```").skip(1).step_by(2) {
            let (info, text) = block.split_once('\n').unwrap();
            let (language, use_of_block) = info.split_once(' ').unwrap_or((info, ""));
            match (language, use_of_block.split_once('=')) {
                ("sh", None) => self.run_script(text),
                ("console", None) => self.run_session(text),
                ("json", None) => drop(serde_json::from_str::<serde_json::Value>(text).unwrap()),
                ("perl", None) => self.edit("save", ".latexmkrc", text),
                ("text", Some(("pdf", file))) => self.read_pdf(file, text),
                ("diff", Some(("change", file))) => self.apply_diff(file, text),
                (_, Some((action, file))) => self.edit(action, file, text),
                _ => panic!("nothing says what to do with this block:\n{block}"),
            }
        }
        self
    }

    pub fn shell(&self, script: &str) -> Outcome {
        let programs = Path::new(NBST).parent().unwrap().display();
        let mut shell = self.folder.command("/bin/sh");
        shell.args(["-ec", &format!("exec 2>&1\n{}{script}", self.exports)]);
        shell.current_dir(self.folder.path().join(&self.current)).env_clear();
        shell.env("HOME", self.folder.path().join("home")).env("LANG", "C.UTF-8");
        Outcome::of(shell.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap())))
    }

    /// Line by line, because `sh -e` goes on after a failure in the middle of `a && b`.
    fn run_script(&mut self, script: &str) {
        for line in script.lines() {
            if line.starts_with("export ") {
                self.exports += &format!("{line}\n");
            }
            let outcome = self.shell(line);
            assert_eq!(outcome.status, 0, "$ {line}\n{}", outcome.stdout);
        }
    }

    fn run_session(&mut self, session: &str) {
        for exchange in format!("\n{session}").trim_end().split("\n$ ").skip(1) {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            if let Some(folder) = command.strip_prefix("cd ") {
                self.current += &format!("{folder}/");
                continue;
            }
            let outcome = self.shell(command);
            let [said, shown] =
                [outcome.stdout.trim_end(), shown].map(|it| format!("\n{}\n", without_bundled_lines(it)));
            assert!(matches(&said, &shown), "$ {command}{said}is not{shown}");
            assert_eq!(outcome.status, if shown.contains("error[") { 2 } else { 0 }, "$ {command}{said}");
        }
    }

    fn read_pdf(&self, file: &str, lines: &str) {
        let without_spaces = |text: &str| text.split_whitespace().collect::<String>();
        let printed = self.shell(&format!("pdftotext -raw {file} -")).success();
        let lines: Vec<String> = lines.lines().map(without_spaces).collect();
        assert_in_order(&without_spaces(&printed), &lines.iter().map(String::as_str).collect::<Vec<_>>());
    }

    fn apply_diff(&self, file: &str, diff: &str) {
        let side = |other: char| -> String {
            diff.lines().filter(|line| !line.starts_with(other)).flat_map(|line| [&line[1..], "\n"]).collect()
        };
        let (file, before, after) = (format!("{}{file}", self.current), side('+'), side('-'));
        let text = self.folder.read(&file);
        assert!(text.contains(&before), "{before:?} is not in\n{text}");
        self.folder.write(&file, text.replacen(&before, &after, 1));
    }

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
}

/// Whether `said` is `shown` with some text, or none, in place of each `…`.
fn matches(said: &str, shown: &str) -> bool {
    let shown = shown.replace("\n…\n", "…\n");
    let mut stretches = shown.split('…');
    let Some(rest) = said.strip_prefix(stretches.next().unwrap()) else { return false };
    let Some(last) = stretches.next_back() else { return rest.is_empty() };
    let rest = stretches.try_fold(rest, |rest, stretch| Some(rest.split_once(stretch)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
}

/// An edit of a bundled style moves its lines, which is no reason to edit a guide.
fn without_bundled_lines(text: &str) -> String {
    let word = |word: &str| match word.starts_with("bundled:") {
        true => word.trim_end_matches(char::is_numeric).to_owned(),
        false => word.to_owned(),
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
