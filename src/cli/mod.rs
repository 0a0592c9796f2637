//! The two command lines: arguments in, exit status out. Only this folder uses clap.
//!
//! `polybib()` turns its arguments into the `Options` of a job, runs the jobs, and shows each `Outcome`. `nbst()`
//! hands each subcommand to the workbench. These and the allocator are public only so that the binaries can reach them.

mod heap;
mod manual;
mod nbst;
mod polybib;
mod values;
mod wildcards;

pub use heap::SmallBlocks;
pub use nbst::nbst;
pub use polybib::polybib;
