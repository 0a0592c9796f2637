//! The writers, on trees of neutral elements.
