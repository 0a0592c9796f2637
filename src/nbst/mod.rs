//! The nbst and XSLT 1.0 engine.

mod bibliographic;
