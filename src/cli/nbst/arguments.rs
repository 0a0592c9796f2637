//! The command line of `nbst`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use crate::cli::manual::Manuals;
use crate::cli::values;
use crate::diagnostic::MessageFormat;
use crate::engine::{LanguageMode, Settings};
use crate::lang::Language;
use crate::limits::{LimitSetting, Limits};

/// Runs, checks and tests bibliography styles and other XSLT
#[derive(Debug, Parser)]
#[command(
    name = "nbst",
    version,
    arg_required_else_help = true,
    after_help = "Exit status: 0 done, perhaps with warnings; 1 a wrong command line; 2 failed."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,

    /// How messages appear on standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub(super) message_format: MessageFormat,

    /// Fail on a warning
    #[arg(long, global = true)]
    pub(super) strict: bool,

    /// Change one of the limits that stop absurd input
    #[arg(long, global = true, value_name = "NAME=N", env = "POLYBIB_LIMIT", value_delimiter = ',')]
    limit: Vec<LimitSetting>,

    #[command(flatten)]
    pub(super) manuals: Manuals,
}

impl Arguments {
    pub(super) fn limits(&self) -> Limits {
        Limits::with(&self.limit)
    }
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Apply styles, one after another, to a .bib or XML file, and print the result
    Run(Run),
    /// Print the tree that styles see
    Tree(Tree),
    /// Report a style's faults without running it
    Check(Check),
    /// Tell which rule handled each node of an entry, and why its rivals lost
    Explain(Explain),
    /// Print the source that is in force in a style, with all that it imports
    Show(Show),
    /// Compare the results of styles with stored ones
    Test(Test),
    /// Write a page with the entries side by side in each language
    Preview(Preview),
    /// Make a folder with a new style, sample entries and a test
    New(New),
}

impl Command {
    /// The list of files that the command takes, if it takes one.
    pub(super) fn files_mut(&mut self) -> Option<&mut Vec<PathBuf>> {
        match self {
            Command::Tree(tree) => Some(&mut tree.databases),
            Command::Check(check) => Some(&mut check.files),
            Command::Explain(explain) => Some(&mut explain.databases),
            Command::Preview(preview) => Some(&mut preview.databases),
            Command::Run(_) | Command::Show(_) | Command::Test(_) | Command::New(_) => None,
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct Document {
    /// The document's language: a babel name or a BCP 47 tag
    #[arg(long, value_name = "LANG", default_value = "english", value_parser = values::language)]
    language: Language,

    /// Whose language each reference is written in
    #[arg(long, value_name = "MODE", default_value = "document")]
    language_mode: LanguageMode,
}

impl Document {
    pub(super) fn settings(&self, limits: Limits) -> Settings {
        Settings::new(self.language, self.language_mode, limits)
    }
}

#[derive(Debug, Args)]
pub(super) struct Run {
    /// A stage: an .nbst, .xsl or .sxt file, or a bundled one's name
    #[arg(short, long = "style", value_name = "STYLE", required = true, value_hint = ValueHint::FilePath)]
    pub(super) styles: Vec<PathBuf>,

    /// A .bib file or an XML file; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(super) input: PathBuf,

    /// Give a top-level parameter a string
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = values::parameter)]
    pub(super) parameters: Vec<(String, String)>,

    #[command(flatten)]
    pub(super) document: Document,

    /// Print only this part of the result, and compute no more than that takes
    #[arg(long, value_name = "XPATH", allow_hyphen_values = true)]
    pub(super) select: Option<String>,

    /// Build each stage's whole result before the next stage starts
    #[arg(long)]
    pub(super) eager: bool,

    /// Tell on standard error how many nodes each stage built, and how much of a database was parsed
    #[arg(long)]
    pub(super) stats: bool,
}

#[derive(Debug, Args)]
pub(super) struct Tree {
    /// The databases, which make one tree
    #[arg(value_name = "FILE.bib", required = true, value_hint = ValueHint::FilePath)]
    pub(super) databases: Vec<PathBuf>,

    /// Print JSON, and not XML
    #[arg(long)]
    pub(super) json: bool,
}

#[derive(Debug, Args)]
pub(super) struct Check {
    /// .nbst, .csl, .xsl, .sxt or .bst styles, and .bib files whose own types and fields those may name
    #[arg(value_name = "STYLE", required = true, value_hint = ValueHint::FilePath)]
    pub(super) files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub(super) struct Explain {
    /// An nbst or CSL style, by file or by name
    #[arg(short, long, value_hint = ValueHint::FilePath)]
    pub(super) style: PathBuf,

    /// The databases
    #[arg(value_name = "FILE.bib", required_unless_present = "code", value_hint = ValueHint::FilePath)]
    pub(super) databases: Vec<PathBuf>,

    /// The entry's key
    #[arg(long, required_unless_present = "code")]
    pub(super) key: Option<String>,

    /// The document's language [default: english; with --code, all]
    #[arg(long, value_name = "LANG", value_parser = values::language)]
    pub(super) language: Option<Language>,

    /// Whose language the reference is written in
    #[arg(long, value_name = "MODE", default_value = "document")]
    pub(super) language_mode: LanguageMode,

    /// Explain the bundled templates too, and not only your own
    #[arg(long)]
    pub(super) all: bool,

    /// List the rule table and the bytecode instead
    #[arg(long, conflicts_with = "key")]
    code: bool,
}

#[derive(Debug, Args)]
pub(super) struct Show {
    /// An nbst or CSL style, by file or by name
    #[arg(value_hint = ValueHint::FilePath)]
    pub(super) style: PathBuf,

    /// Print only the templates with this name or pattern
    pub(super) template: Option<String>,

    /// The language whose terms are printed [default: the style's, or english]
    #[arg(long, value_name = "LANG", value_parser = values::language)]
    pub(super) language: Option<Language>,
}

#[derive(Debug, Args)]
pub(super) struct Test {
    /// A folder, in and below which each tests.toml is run; or one such file
    #[arg(value_name = "DIR", default_value = ".", value_hint = ValueHint::AnyPath)]
    pub(super) start: PathBuf,

    /// Store the results as they now are
    #[arg(long)]
    pub(super) bless: bool,

    /// Warn of the templates and branches that no case reaches
    #[arg(long)]
    pub(super) coverage: bool,
}

#[derive(Debug, Args)]
pub(super) struct Preview {
    /// The style, by file or by name
    #[arg(short, long, value_hint = ValueHint::FilePath)]
    pub(super) style: PathBuf,

    /// The databases [default: a sample in many languages]
    #[arg(value_name = "FILE.bib", value_hint = ValueHint::FilePath)]
    pub(super) databases: Vec<PathBuf>,

    /// Where the page goes
    #[arg(short, long, value_name = "PAGE.html", value_hint = ValueHint::FilePath)]
    pub(super) output: PathBuf,

    /// Show only these entries
    #[arg(long = "key", value_name = "KEY", value_delimiter = ',')]
    pub(super) keys: Vec<String>,

    /// Show only these languages [default: all that the style has templates for]
    #[arg(long = "language", value_name = "LANG", value_delimiter = ',', value_parser = values::language)]
    pub(super) languages: Vec<Language>,

    /// Write the page again whenever the style or a database is saved; an open page follows
    #[arg(long)]
    pub(super) watch: bool,
}

#[derive(Debug, Args)]
pub(super) struct New {
    /// The style's name, which is also the folder's
    #[arg(value_hint = ValueHint::DirPath)]
    pub(super) name: PathBuf,
}
