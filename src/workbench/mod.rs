//! The commands for style developers. Each tells a [`Console`] what it finds, and gives an error only for
//! what ends it.

mod console;
mod desk;
mod tree;

pub(crate) use console::Console;
pub(crate) use tree::tree;
