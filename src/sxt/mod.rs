//! Streaming XML transducers.
