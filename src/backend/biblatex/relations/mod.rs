//! What entries take from one another.
//!
//! `resolve` has the order of the steps, which decides much: a related entry is copied before it has inherited
//! anything, and a set takes the fields of its first member before that has those of its `crossref`.

mod crossref;
mod inherited;
mod related;
mod resolve;
mod sets;
mod xdata;

pub(super) use resolve::{resolve_all, resolve_for_database};
