//! The command line of `polybib`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, ValueHint};

use super::biber;
use super::relatives::{self, RelativesSwitches};
use crate::backend::biblatex::Switch;
use crate::cli::manual::Manuals;
use crate::cli::values;
use crate::diagnostic::MessageFormat;
use crate::engine::LanguageMode;
use crate::job::{Destination, Options};
use crate::lang::Language;
use crate::limits::{LimitSetting, Limits};
use crate::render::Format;
use crate::source::encoding::Encoding;

const AFTER_HELP: &str = "\
Exit status: 0 done, perhaps with warnings; 1 no .aux file or a wrong command line; 2 errors, the rest being \
written, or a failed --strict or --check; 3 no result, and the earlier one stays. A biblatex job ends with 0 or 2.

Databases are looked for on BIBINPUTS and MLBIBINPUTS, styles on BSTINPUTS and MLBSTINPUTS, and both last \
beside the .aux file.";

fn after_help() -> String {
    [biber::HELP, AFTER_HELP].join("\n\n")
}

/// Writes the bibliography of a LaTeX document, in its language
///
/// Reads JOB.aux and the databases and the style that it names, and writes JOB.bbl and JOB.blg beside it, as
/// bibtex does. For a biblatex document it reads JOB.bcf, as biber does. Given .bib files instead, it formats all
/// their entries to standard output.
#[derive(Debug, Parser)]
#[command(name = "polybib", args_override_self = true, after_help = after_help())]
#[command(version = concat!(env!("CARGO_PKG_VERSION"), " (BibTeX 0.99d compatible)"))]
pub(super) struct Arguments {
    /// A document's .aux or .bcf file, with or without its extension, or a .bib file
    #[arg(value_name = "JOB", value_hint = ValueHint::FilePath, required_unless_present_any = ["completions", "manual", "setup", "yes", "install_tex_files", "style_files"])]
    pub(super) jobs: Vec<PathBuf>,

    /// Print no progress reports (also -terse)
    #[arg(long)]
    pub(super) terse: bool,

    /// List an entry that N cited entries cross-reference (also -min-crossrefs) [default: 2]
    #[arg(long, value_name = "N", short_alias = 'M', alias = "min_crossrefs")]
    min_crossrefs: Option<usize>,

    /// Be BibTeX 0.99d or biber exactly: their bytes, their faults, no extension
    #[arg(long, conflicts_with_all = ["encoding", "biblatex_fields"])]
    classic: bool,

    /// The document's language: a babel name or a BCP 47 tag
    #[arg(long, value_name = "LANG", value_parser = values::language)]
    language: Option<Language>,

    /// Whose language each reference is written in
    #[arg(long, value_name = "MODE")]
    language_mode: Option<LanguageMode>,

    /// Use this style, whatever \bibstyle says
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    style: Option<PathBuf>,

    /// What an nbst style writes; all but latex go to standard output
    #[arg(long, default_value = "latex")]
    format: Format,

    /// With --format html, write the list without a page around it
    #[arg(long, requires = "format")]
    fragment: bool,

    /// Set a parameter of the style. The bundled styles have max-names=N, order=newest|oldest,
    /// group=year|type|language|script, highlight=FAMILY, links=no and heading=TEXT
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = values::parameter)]
    parameters: Vec<(String, String)>,

    /// Write the result here; - is standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    /// The encoding of the .bib files
    #[arg(long, value_name = "ENC")]
    encoding: Option<Encoding>,

    /// Give a .bst style BibTeX's fields and types in the place of biblatex's
    #[arg(long)]
    biblatex_fields: bool,

    /// Change one of the limits that stop absurd input
    #[arg(long, value_name = "NAME=N", env = "POLYBIB_LIMIT", value_delimiter = ',')]
    limit: Vec<LimitSetting>,

    /// Fail on a warning
    #[arg(long, help_heading = "Builds")]
    pub(super) strict: bool,

    /// Write nothing; fail if the result is missing or out of date
    #[arg(long, help_heading = "Builds")]
    check: bool,

    /// How messages appear on standard error [default: human]
    #[arg(long, value_name = "FORMAT", help_heading = "Builds")]
    pub(super) message_format: Option<MessageFormat>,

    /// Write a Make rule that names every file read
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Builds")]
    depfile: Option<PathBuf>,

    /// Write a .bib file with the cited entries and all that they need
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Builds")]
    extract: Option<PathBuf>,

    /// Install the LaTeX package, and offer to make latexmk run polybib
    #[arg(long, conflicts_with_all = ["jobs", "install_tex_files"], help_heading = "Installation")]
    pub(super) setup: bool,

    /// With --setup, change latexmk's settings without asking
    #[arg(long, requires = "setup", conflicts_with = "jobs", help_heading = "Installation")]
    pub(super) yes: bool,

    /// Write polybib.sty and copies of the bundled styles to a TeX tree [default: TEXMFHOME]. The copies hide the
    /// styles of later releases, so most users want --setup
    #[arg(
        long,
        value_name = "DIR",
        require_equals = true,
        conflicts_with = "jobs",
        help_heading = "Installation"
    )]
    pub(super) install_tex_files: Option<Option<PathBuf>>,

    #[command(flatten)]
    pub(super) manuals: Manuals,

    /// Print the files that a style is made of, one a line, for build tools to watch
    #[arg(long, value_name = "NAME", conflicts_with = "jobs", help_heading = "Builds")]
    pub(super) style_files: Option<PathBuf>,

    #[command(flatten)]
    pub(super) relatives: RelativesSwitches,
}

impl Arguments {
    /// `biber` has those of biber's options that were given.
    pub(super) fn options(&self, biber: &[Switch], obeys_openout: bool, is_biber: bool) -> Options {
        let destination =
            |path: &PathBuf| if path == "-" { Destination::Caller } else { Destination::File(path.clone()) };
        let kanji = self.relatives.encoding().filter(|_| !self.classic);
        Options {
            classic: self.classic,
            language: self.language.or(self.relatives.language()),
            mode: self.language_mode,
            format: if self.fragment && self.format == Format::Html { Format::HtmlList } else { self.format },
            parameters: self.parameters.clone(),
            min_crossrefs: self.min_crossrefs,
            biber: self.relatives.sort_locale().into_iter().chain(biber.iter().cloned()).collect(),
            is_biber,
            biblatex_fields: self.biblatex_fields,
            limits: Limits::with(&self.limit),
            ends_process: self.jobs.len() == 1,
            style: self.style.clone(),
            encoding: self.encoding.or(kanji),
            output_encoding: kanji,
            obeys_openout,
            output: self.output.as_ref().map(destination),
            strict: self.strict,
            check: self.check,
            depfile: self.depfile.clone(),
            extract: self.extract.as_ref().map(destination),
        }
    }
}

/// BibTeX takes its options with one dash or two and cut to any length; clap takes them in one way.
pub(super) fn in_modern_spelling(
    arguments: impl Iterator<Item = OsString>,
) -> impl Iterator<Item = OsString> {
    let mut options_ended = false;
    arguments.map(move |argument| {
        options_ended |= argument == "--";
        argument.to_str().filter(|_| !options_ended).and_then(respelt).map_or(argument, OsString::from)
    })
}

fn respelt(argument: &str) -> Option<String> {
    let option = argument.strip_prefix("--").or_else(|| argument.strip_prefix('-'))?;
    let (name, value) = option.split_at(option.find('=').unwrap_or(option.len()));
    if name == "?" {
        return Some("--help".to_owned());
    }
    if relatives::WITH_ONE_DASH.contains(&name) {
        return Some(format!("--{option}"));
    }
    let mut known = ["terse", "min-crossrefs", "help", "version", "wolfgang"].into_iter();
    let whole = known.find(|whole| !name.is_empty() && argument != "-h" && whole.starts_with(name))?;
    Some(format!("--{whole}{value}"))
}
