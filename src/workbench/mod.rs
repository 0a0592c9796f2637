//! The commands of `nbst` that help style developers.
//!
//! Each command has a folder or a file here. It reads styles and databases through a `Workspace`, and looks into a
//! compiled style with `outline`. It writes its findings to a [`Console`], and returns an error only if it cannot go
//! on.

mod check;
mod console;
mod explain;
mod outline;
mod preview;
mod scaffold;
mod show;
mod testing;
mod tree;
mod workspace;

pub(crate) use check::check;
pub(crate) use console::Console;
pub(crate) use explain::{Question, explain_code, explain_entry};
pub(crate) use preview::Preview;
pub(crate) use scaffold::new_style;
pub(crate) use show::show;
pub(crate) use testing::Testing;
pub(crate) use tree::tree;
