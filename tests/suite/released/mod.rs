//! What version 0.1.0 (commit 18583b8) promised: programs, builds and styles written against it keep working.
//!
//! The files in `stored/` were written for that version, and their results are its own. Nothing here may be changed
//! to make a test pass, unless a result was wrong.

mod library;
mod programs;
mod styles;
