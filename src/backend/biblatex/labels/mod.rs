//! What a citation shows of an entry, and what tells entries apart that would look the same.
//!
//! A [`Work`] is a listed entry with its `Rules`, and the name, title and date that it is cited by. All else depends
//! on the list that it is in, and is in that list's [`Labels`]:
//!
//! 1. `unique_names` and `unique_lists` take turns to decide how much of each name, and of each list of names, must
//!    be shown. That gives how many names are `Visible`.
//! 2. `alpha` makes labels such as `Knu84`, with `widths` for those of varying length.
//! 3. `counters` numbers the works that still look alike, once they are sorted. `hash` gives names their hashes.

mod alpha;
mod counters;
mod hash;
mod ladder;
mod list;
mod rules;
mod unique_lists;
mod unique_names;
mod visible;
mod widths;
mod work;

pub(super) use counters::Counters;
pub(super) use hash::{Hash, NameHasher};
pub(super) use ladder::{Detail, Rung};
pub(super) use list::Labels;
pub(super) use rules::{UniqueList, UniqueName};
pub(super) use work::{LabelDate, Work};
