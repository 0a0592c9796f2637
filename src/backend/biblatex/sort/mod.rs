//! Which works a list has, and their order.
//!
//! `filter` chooses the works. `values` gives each a text for every column of the sorting template, and `order`
//! compares those with a collator from `collation`.

mod collation;
mod filter;
mod order;
mod row;
mod values;

pub(super) use collation::Collators;
pub(super) use order::{Sorted, sorted};
