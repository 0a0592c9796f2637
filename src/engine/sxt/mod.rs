//! Streaming XML transducers: rules that see each node once going down and once going up, so that a
//! document of any length is transformed in memory bounded by its depth.
//!
//! [`Transducer::load`] reads a `.sxt` file into a small tree (`file`), checks its rules (`load`, `body`, `syntax`,
//! `loops`) and files them by mode and node name (`rules`). A [`Run`] then takes the input's events. It keeps only the
//! current node and its ancestors (`input`), picks one rule for each visit (`pattern`), and sends that rule's actions
//! to the next sink (`writer`).

mod body;
mod checker;
mod file;
mod ignored;
mod input;
mod load;
mod loops;
mod pattern;
mod rules;
mod run;
mod syntax;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use rules::Transducer;
pub(crate) use run::Run;
