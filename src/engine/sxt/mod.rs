//! Streaming XML transducers: rules that see each node once going down and once going up, so that a
//! document of any length is transformed in memory bounded by its depth.

mod body;
mod faults;
mod feed;
mod input;
mod load;
mod loops;
mod outline;
mod pattern;
mod rules;
mod run;
mod syntax;
#[cfg(test)]
mod tests;
mod writer;

pub(crate) use rules::Transducer;
pub(crate) use run::Run;
