//! Compiles and runs .bst styles.
