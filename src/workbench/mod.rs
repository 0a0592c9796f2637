//! The commands for style developers. Each tells a [`Console`] what it finds, and gives an error only for
//! what ends it.

mod check;
mod console;
mod explain;
mod inputs;
mod outline;
mod preview;
mod scaffold;
mod testing;
mod tree;

pub(crate) use check::check;
pub(crate) use console::Console;
pub(crate) use explain::{explain_code, explain_entry};
pub(crate) use preview::Preview;
pub(crate) use scaffold::new_style;
pub(crate) use testing::Testing;
pub(crate) use tree::tree;
