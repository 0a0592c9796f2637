//! Language identity, fallback, collation and case.
