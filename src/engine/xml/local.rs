//! The files that system identifiers name. Only local ones are ever read.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::cursor::XmlCursor;
use super::decode;
use crate::diagnostic::Diagnostic;
use crate::engine::tree::Text;
use crate::limits::{Limit, Limits};
use crate::source::paths::with_slashes;

/// A system identifier, with the folder of the file that holds it.
#[derive(Clone)]
pub(super) struct ExternalId {
    pub(super) identifier: String,
    pub(super) base: PathBuf,
}

pub(super) struct LoadedFile {
    pub(super) path: PathBuf,
    pub(super) text: Text,
    /// Where the content starts, after any `<?xml …?>`.
    pub(super) start: usize,
}

/// The file that a URI reference names from `folder`; `None` for anything on another machine.
pub(crate) fn local_path(reference: &str, folder: &Path) -> Option<PathBuf> {
    let path = match reference.split_once(':') {
        Some(("file", path)) => {
            from_drive_on(path.strip_prefix("//localhost").or(path.strip_prefix("//")).unwrap_or(path))
        }
        // A scheme of one letter is a Windows drive.
        Some((scheme, _)) if scheme.len() > 1 && !scheme.contains('/') => return None,
        _ => reference,
    };
    let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy();
    let is_network_share = path.bytes().take_while(|byte| matches!(byte, b'/' | b'\\')).count() > 1;
    (!is_network_share).then(|| folder.join(&*path))
}

/// On Windows, `file:///C:/a` means `C:/a`.
fn from_drive_on(path: &str) -> &str {
    if cfg!(windows) && matches!(path.as_bytes(), [b'/', _, b':', ..]) { &path[1..] } else { path }
}

/// The `file:` URI of an absolute path.
pub(super) fn file_uri(path: &Path) -> String {
    format!("file:///{}", with_slashes(path).trim_start_matches('/'))
}

impl ExternalId {
    pub(super) fn path(&self) -> Option<PathBuf> {
        local_path(&self.identifier, &self.base)
    }

    /// `None` if there is no such local file. A device or a pipe, which might never end, is not one.
    pub(super) fn load(&self, limits: &Limits) -> Result<Option<LoadedFile>, Diagnostic> {
        let most = limits.get(Limit::Expansion);
        let Some(path) = self.path().filter(|path| path.is_file()) else { return Ok(None) };
        let Ok(bytes) = read_up_to(&path, most.saturating_add(1)) else { return Ok(None) };
        if bytes.len() > most {
            return Err(
                limits.refusal(Limit::Expansion, &format!("the entity {} is too large", path.display()))
            );
        }
        let source = decode(&path.to_string_lossy(), &bytes).map_err(without_excerpt)?;
        let text = Text::from(&*String::from_utf8_lossy(source.bytes()));
        let mut cursor = XmlCursor::new(&text, 0);
        cursor.declaration().map_err(|fault| fault.at(source.place(cursor.fault_span())))?;
        Ok(Some(LoadedFile { path, start: cursor.at, text }))
    }
}

/// Removes the excerpt from a message. An input can name any file as its DTD, and must not learn what it holds.
pub(super) fn without_excerpt(mut fault: Diagnostic) -> Diagnostic {
    if let Some(place) = &mut fault.0.place {
        (place.excerpt, place.marked) = Default::default();
    }
    fault
}

fn read_up_to(path: &Path, most: usize) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
