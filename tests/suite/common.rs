//! A scratch folder in which to run the programs as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

pub const POLYBIB: &str = env!("CARGO_BIN_EXE_polybib");
pub const NBST: &str = env!("CARGO_BIN_EXE_nbst");

/// A path below the project's root.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The first block of code in `language` on a page of the manual.
pub fn code_in_manual(page: &str, language: &str) -> String {
    let text = fs::read_to_string(project(page)).unwrap();
    let mut blocks = text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    blocks.find(|(info, _)| info.split(' ').next() == Some(language)).unwrap().1.to_owned()
}

#[track_caller]
pub fn assert_in_order(text: &str, parts: &[&str]) {
    parts
        .iter()
        .fold(text, |rest, part| rest.split_once(part).unwrap_or_else(|| panic!("{part:?} in\n{text}")).1);
}

/// For property tests that try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1984), failure_persistence: None, ..Config::default() }
}

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Outcome {
    /// -1 after a signal.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Folder(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    /// Writes a shell script that can be run.
    #[cfg(unix)]
    pub fn script(&self, name: &str, commands: &str) -> &Self {
        use std::os::unix::fs::PermissionsExt;
        self.write(name, format!("#!/bin/sh\n{commands}\n"));
        fs::set_permissions(self.path().join(name), fs::Permissions::from_mode(0o755)).unwrap();
        self
    }

    /// Writes job.aux, which cites `keys` (separated by commas) from refs.bib.
    pub fn aux(&self, keys: &str, style: &str) -> &Self {
        self.write("job.aux", format!("\\citation{{{keys}}}\n\\bibstyle{{{style}}}\n\\bibdata{{refs}}\n"))
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path().join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// job.blg without its banner, and without the sizes and statistics that only BibTeX has.
    pub fn log(&self) -> String {
        let log = String::from_utf8_lossy(&self.bytes("job.blg")).into_owned();
        let (before, statistics) = log.split_once("You've used").unwrap_or((&log, ""));
        let closing = statistics.lines().filter(|line| line.starts_with("(Th"));
        let is_message = |line: &&str| !line.starts_with("Capacity:") && !line.starts_with("Reallocated ");
        before
            .split_terminator('\n')
            .skip(1)
            .filter(is_message)
            .chain(closing)
            .flat_map(|line| [line, "\n"])
            .collect()
    }

    /// `program`, set to run in this folder.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path());
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Outcome {
        Outcome::of(self.command(program).args(arguments))
    }

    /// Runs `program` with `polybib` and `nbst` on its `PATH`.
    pub fn run_with_programs(&self, program: &str, arguments: &[&str]) -> Outcome {
        let (ours, others) = (Path::new(POLYBIB).parent().unwrap(), std::env::var_os("PATH").unwrap());
        let path = std::env::join_paths([ours.to_owned()].into_iter().chain(std::env::split_paths(&others)));
        Outcome::of(self.command(program).args(arguments).env("PATH", path.unwrap()))
    }

    /// Runs `command` with at most this much memory, and processor time if given, where the system can see to that.
    pub fn run_capped(&self, kilobytes: usize, seconds: Option<u32>, command: &[&str]) -> Outcome {
        if !cfg!(target_os = "linux") {
            return self.run(command[0], &command[1..]);
        }
        let time = seconds.map_or_else(String::new, |seconds| format!("ulimit -t {seconds} && "));
        let script = format!("ulimit -d {kilobytes} && {time}exec \"$@\"");
        self.run("sh", &[&["-c", &script, "sh"], command].concat())
    }

    pub fn polybib(&self, arguments: &[&str]) -> Outcome {
        self.run(POLYBIB, arguments)
    }

    pub fn nbst(&self, arguments: &[&str]) -> Outcome {
        self.run(NBST, arguments)
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!stderr.contains("panicked at"), "{stderr}");
        Outcome { status: output.status.code().unwrap_or(-1), stdout, stderr }
    }

    /// Standard output of a run that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }
}
