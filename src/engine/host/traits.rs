//! The two traits that a host implements.

use super::extensions::Extensions;
use super::origin::Origin;
use super::text::StyleText;
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::engine::tree::{Forest, NodeId, Parts};

/// Reads a file when a run first needs it.
pub(crate) type ReadLater = Box<dyn FnOnce() -> Result<StyleText, Diagnostic>>;

/// Supplies a style's files while the style is being loaded.
pub(crate) trait Host {
    fn extensions(&self) -> &'static Extensions;

    /// The file that `href` names in an `import` or an `include` of the file `importer`.
    fn find_import(&self, href: &str, importer: &Origin) -> Result<Origin, Diagnostic>;

    /// The nbst or XSLT text of a main style or of an imported file. Faults that leave it usable go to `report`.
    fn read(&self, origin: &Origin, report: &mut Report) -> Result<StyleText, Diagnostic>;

    /// For a file that is included for one language: a way to read it only if a run reaches that language.
    /// None has it read at once.
    ///
    /// Such a file is never checked. It must hold only templates, and they must not call `last()` on the list of
    /// their caller, since the caller's loop may have begun before the file is read.
    fn read_later(&self, origin: &Origin) -> Option<ReadLater>;
}

/// An input that the host builds as a tree, part by part, as a style reads it.
pub(crate) trait HostDocument: Parts {
    /// Where the text behind `node` was typed, for a style's warning about that node.
    fn place_of(&self, forest: &mut Forest, node: NodeId) -> Option<Place>;

    /// Moves the messages about the parts read so far to `report`.
    fn report_messages(&self, report: &mut Report);

    /// How much of the input has been read, in words.
    fn statistics(&self) -> String;
}
