//! The bundled styles and the writers.
