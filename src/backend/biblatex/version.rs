//! The versions of the control file. Each gets the result of the biber that was made for it.

use crate::diagnostic::{Code, Diagnostic};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    /// biblatex 3.17 and biber 2.17.
    V3_8,
    /// biblatex 3.18 and biber 2.18.
    V3_9,
    /// biblatex 3.19 and biber 2.19.
    V3_10,
    /// biblatex 3.20 to 3.22, and biber 2.21.
    V3_11,
}

impl Version {
    pub(super) const LATEST: Version = Version::V3_11;

    /// The version that a control file names, with a warning if it is a later one. Neither message has a place yet.
    pub(super) fn named(name: &str) -> Result<(Self, Option<Diagnostic>), Diagnostic> {
        let version = match name.strip_prefix("3.").and_then(|minor| minor.parse::<u32>().ok()) {
            Some(8) => Version::V3_8,
            Some(9) => Version::V3_9,
            Some(10) => Version::V3_10,
            Some(11) => Version::V3_11,
            Some(12..) => {
                let message =
                    format!("the control file's version, {name}, is new to polybib; it is read as 3.11");
                return Ok((Version::LATEST, Some(Diagnostic::warning(Code::BcfVersion, message))));
            }
            _ => {
                let message =
                    format!("the control file has version {name}; polybib reads 3.8, 3.9, 3.10 and 3.11");
                let hint = "biblatex 3.17 to 3.22 write those; if you have one of them, run LaTeX again";
                return Err(Diagnostic::fatal(Code::BcfVersion, message).with_hint(hint));
            }
        };
        Ok((version, None))
    }

    /// The version of the .bbl format.
    pub(super) fn bbl_format(self) -> &'static str {
        if self >= Version::V3_11 { "3.3" } else { "3.2" }
    }
}
