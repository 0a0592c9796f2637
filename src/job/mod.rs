//! One job, from the file that names it to the files that it writes.
//!
//! [`run_all`] takes the names on a command line and their [`Options`]. For each it makes a `Plan`: the sections with
//! their databases and citations, the [`FoundStyle`], and what is known of the LaTeX document. `auxfile` and `document`
//! read those. `produce` loads the files in the encodings that `recoding` chooses, and runs the back end. A `Delivery`
//! then writes the result and the log, and gives the [`Outcome`].
//!
//! A biblatex document has all of its plan in its control file. `biber` runs such a job, with the same `Delivery`.

mod auxfile;
mod biber;
mod biber_log;
mod deliver;
mod depfile;
mod document;
mod keys;
mod log;
mod openout;
mod options;
mod outcome;
mod plan;
mod produce;
mod recoding;
mod run;
mod style;

pub(crate) use log::{LogForm, LogParts, closing_line, write_transcript};
pub(crate) use openout::WritePolicy;
pub(crate) use options::{Destination, Options};
pub use outcome::{Outcome, Status};
pub(crate) use run::run_all;
pub(crate) use style::FoundStyle;
