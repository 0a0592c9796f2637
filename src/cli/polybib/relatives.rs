//! The switches of pbibtex, upbibtex, bibtex8 and bibtexu, accepted so that a build need change only the program.

use clap::Args;

use crate::backend::biblatex::Switch;
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::Language;
use crate::source::encoding::Encoding;

/// The Japanese programs' long options, which are usually typed with one dash.
pub(super) const WITH_ONE_DASH: [&str; 4] =
    ["kanji", "kanji-internal", "guess-input-enc", "no-guess-input-enc"];

#[derive(Debug, Args)]
pub(super) struct RelativesSwitches {
    #[arg(long, hide = true, value_parser = ["euc", "jis", "sjis", "utf8", "uptex"], ignore_case = true)]
    kanji: Option<String>,
    #[arg(long, hide = true)]
    kanji_internal: Option<String>,
    #[arg(long, hide = true)]
    guess_input_enc: bool,
    #[arg(long, hide = true)]
    no_guess_input_enc: bool,

    /// bibtexu's locale for sorting, and its language for letter case.
    #[arg(short = 'o', long, hide = true)]
    location: Option<String>,
    #[arg(short = 'l', hide = true)]
    case_language: Option<String>,

    #[arg(short, long, hide = true)]
    csfile: Option<String>,
    #[arg(short = '7', long, hide = true)]
    traditional: bool,
    #[arg(short = '8', long = "8bit", hide = true)]
    eight_bit: bool,
    #[arg(short, long, hide = true)]
    debug: Option<String>,
    #[arg(short, long, hide = true)]
    statistics: bool,
    #[arg(long, hide = true, aliases = ["big", "huge"], short = 'W', short_aliases = ['B', 'H'])]
    wolfgang: bool,
    #[arg(long, hide = true, aliases = ["mentints", "mentstrs", "mfields", "mpool", "mstrings", "mwizfuns"])]
    mcites: Option<usize>,
}

impl RelativesSwitches {
    /// The encoding of all files, where `-kanji` names a legacy one.
    pub(super) fn encoding(&self) -> Option<Encoding> {
        self.kanji.as_deref().and_then(Encoding::find).filter(|encoding| !encoding.is_utf8())
    }

    pub(super) fn language(&self) -> Option<Language> {
        self.locale().and_then(|name| Language::find(&name.replace('_', "-")))
    }

    /// To biber, `-l` names the locale for sorting.
    pub(super) fn sort_locale(&self) -> Option<Switch> {
        self.case_language.clone().map(|value| Switch { name: "sortlocale", value })
    }

    fn locale(&self) -> Option<&String> {
        self.location.as_ref().or(self.case_language.as_ref())
    }

    /// A note for each switch that changes nothing.
    pub(super) fn notes(&self) -> Vec<Diagnostic> {
        const ENCODINGS: &str = "encodings are recognised without it";
        const LETTERS: &str = "letters have their case and order from Unicode and the document's language";
        const REPORTS: &str = "polybib has no such report";
        let switches = [
            (self.kanji.is_some() && self.encoding().is_none(), "-kanji", ENCODINGS),
            (self.kanji_internal.is_some(), "-kanji-internal", ENCODINGS),
            (self.guess_input_enc, "-guess-input-enc", ENCODINGS),
            (self.no_guess_input_enc, "-no-guess-input-enc", ENCODINGS),
            (self.locale().is_some() && self.language().is_none(), "-l or -o", "it names no known language"),
            (self.csfile.is_some(), "-c (--csfile)", LETTERS),
            (self.traditional, "-7 (--traditional)", LETTERS),
            (self.eight_bit, "-8 (--8bit)", LETTERS),
            (self.debug.is_some(), "-d (--debug)", REPORTS),
            (self.statistics, "-s (--statistics)", REPORTS),
            (self.wolfgang || self.mcites.is_some(), "-W, -B, -H or --mstrings", "no table has a fixed size"),
        ];
        let given = switches.into_iter().filter(|&(is_given, ..)| is_given);
        given
            .map(|(_, name, why)| {
                Diagnostic::note(Code::OptionIgnored, format!("{name} changes nothing: {why}"))
            })
            .collect()
    }
}
