//! The streaming XML reader.
