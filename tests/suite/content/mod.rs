//! What the tree of an entry holds.
