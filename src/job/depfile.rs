//! A Make rule that names every file a result was made from.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::paths::with_slashes;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Target,
    Prerequisite,
}

/// Each input also gets a rule of its own, so that Make goes on when one is deleted.
pub(super) fn rule(target: &Path, inputs: &[PathBuf]) -> Result<Vec<u8>, Diagnostic> {
    let mut text = escaped(target, Side::Target)?;
    text.push(b':');
    for input in inputs {
        text.push(b' ');
        text.extend(escaped(input, Side::Prerequisite)?);
    }
    text.push(b'\n');
    for input in inputs {
        text.extend(escaped(input, Side::Target)?);
        text.extend(b":\n");
    }
    Ok(text)
}

fn escaped(path: &Path, side: Side) -> Result<Vec<u8>, Diagnostic> {
    let portable = path.to_str().map(with_slashes);
    let name = portable.as_ref().map_or(path.as_os_str().as_encoded_bytes(), String::as_bytes);
    if name.iter().any(u8::is_ascii_control) || name.ends_with(b"\\") {
        return Err(Diagnostic::error(
            Code::DepfileName,
            format!("Make has no way to write the file name {path:?}"),
        ));
    }
    let mut text = Vec::new();
    for (at, &byte) in name.iter().enumerate() {
        let spelling: &[u8] = match (byte, side) {
            (b'$', _) => b"$$",
            // Make for Windows knows the colon of a drive.
            (b':', _) if cfg!(windows) && at == 1 => b":",
            // Make looks for these before it looks at backslashes, but not in what a function returns.
            (b'=', _) => b"$(strip =)",
            (b';', _) => b"$(strip \\;)",
            (b' ' | b'#' | b':' | b'*' | b'?' | b'[', _)
            | (b'%', Side::Target)
            | (b'|', Side::Prerequisite) => {
                text.extend(name[..at].iter().rev().take_while(|&&before| before == b'\\'));
                &[b'\\', byte]
            }
            _ => &[byte],
        };
        text.extend_from_slice(spelling);
    }
    Ok(text)
}
