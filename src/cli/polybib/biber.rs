//! biber's command line. Its options are taken out here, and clap gets the rest.
//!
//! There are nearly a hundred, each with several spellings. Declaring them to clap would slow down every start.

use std::ffi::OsString;

use crate::backend::biblatex::{Switch, SwitchKind};
use crate::diagnostic::{Code, Diagnostic};

pub(super) const HELP: &str = "\
For a biblatex document, biber's options work too, among them:
      --input-directory DIR, --output-directory DIR
                             Where the .bcf and the databases are, and where the .bbl and the log go
  -O, --output-file FILE     Write the result here
  -e, --input-encoding ENC, -E, --output-encoding ENC, --output-safechars
      --validate-datamodel   Warn of what the data model does not allow
  -g, --configfile FILE, --noconf
  -q, --quiet, --onlylog     Print only errors
      --tool                 Check, map and rewrite .bib files; the manual has its --output-* options";

/// biber's one-letter options, each with the long option and any value that it stands for.
const SHORT_OPTIONS: [(&str, &str); 10] = [
    ("D", "debug"),
    ("e", "input-encoding"),
    ("E", "output-encoding"),
    ("f", "fastsort"),
    ("g", "configfile"),
    ("O", "output-file"),
    ("q", "quiet"),
    ("T", "trace"),
    ("u", "input-encoding=UTF-8"),
    ("U", "output-encoding=UTF-8"),
];

/// These mean something else to polybib, and so are biber's only when the program is called so.
const DISPUTED_SHORT_OPTIONS: [(&str, &str); 6] = [
    ("c", "collate-options"),
    ("l", "sortlocale"),
    ("m", "mincrossrefs"),
    ("V", "validate-datamodel"),
    ("w", "wraplines"),
    ("W", "winunicode"),
];

/// What bibtex8's `--debug` takes. biber's takes nothing.
const BIBTEX8_REPORTS: [&str; 6] = ["all", "csf", "io", "mem", "misc", "search"];

#[derive(Default)]
pub(super) struct BiberArguments {
    pub(super) switches: Vec<Switch>,
    /// A note for each option that changes nothing.
    pub(super) notes: Vec<Diagnostic>,
    /// All other arguments, the program's name first.
    pub(super) rest: Vec<OsString>,
}

impl BiberArguments {
    /// `is_biber` says that the program is called `biber`.
    pub(super) fn take_from(
        arguments: impl Iterator<Item = OsString>,
        is_biber: bool,
    ) -> Result<Self, Diagnostic> {
        let (mut taken, mut arguments) = (BiberArguments::default(), arguments.peekable());
        taken.rest.extend(arguments.next());
        while let Some(argument) = arguments.next() {
            if argument == "--" {
                taken.rest.extend([argument].into_iter().chain(arguments));
                break;
            }
            let is_bibtex8 = argument == "--debug"
                && arguments.peek().is_some_and(|next| BIBTEX8_REPORTS.iter().any(|it| next == it));
            let Some((kind, attached)) =
                argument.to_str().filter(|_| !is_bibtex8).and_then(|it| recognised(it, is_biber))
            else {
                taken.rest.push(argument);
                continue;
            };
            let value = match attached {
                Some(value) => value.to_owned(),
                None if !kind.takes_value => "1".to_owned(),
                None => (arguments.next().and_then(|value| value.into_string().ok())).ok_or_else(|| {
                    Diagnostic::fatal(Code::Usage, format!("--{} needs a value", kind.name))
                })?,
            };
            match kind.ignored_because {
                Some(why) => taken.notes.push(Diagnostic::note(
                    Code::OptionIgnored,
                    format!("--{} changes nothing: {why}", kind.name),
                )),
                None => taken.switches.push(Switch { name: kind.name, value }),
            }
        }
        Ok(taken)
    }

    pub(super) fn is_quiet(&self) -> bool {
        self.switches.iter().any(|switch| matches!(switch.name, "quiet" | "onlylog"))
    }
}

/// The option of biber's that `argument` is, with the value after its `=`.
fn recognised(argument: &str, is_biber: bool) -> Option<(SwitchKind, Option<&str>)> {
    let option = argument.strip_prefix("--").or_else(|| argument.strip_prefix('-'))?;
    let split = |option: &'_ str| option.find('=').unwrap_or(option.len());
    let (name, mut value) = (&option[..split(option)], option.get(split(option) + 1..));
    let disputed = DISPUTED_SHORT_OPTIONS.iter().filter(|_| is_biber);
    let kind = match SHORT_OPTIONS.iter().chain(disputed).find(|(letter, _)| *letter == name) {
        Some((_, long)) => {
            value = value.or(long.get(split(long) + 1..));
            SwitchKind::named(&long[..split(long)])
        }
        None if name == "debug" && value.is_some() => None,
        // Shorter beginnings could be those of BibTeX's options.
        None => SwitchKind::named(name).or_else(|| SwitchKind::abbreviated(name).filter(|_| name.len() > 3)),
    };
    Some((kind?, value))
}
