//! The polybib command: flags, logs, file search and builds.
