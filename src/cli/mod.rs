//! The two command lines. Public only so that the binaries can reach them; not part of the library's interface.

mod nbst;

pub use nbst::nbst;
