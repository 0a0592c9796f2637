//! Writes results so that a failure or a kill leaves the earlier file or the whole new one.

use std::fs::{self, File};
use std::io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::in_use::{is_in_use, when_free};
use super::stdout::Stdout;
use crate::diagnostic::{Code, Diagnostic};

/// The kernel's own bound on a chain of symbolic links.
const MOST_LINKS: usize = 40;

/// Replaces the content of `path`, keeping its permissions and any symbolic link that leads to it.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    replace(path, bytes).map_err(|error| cannot_write(&path.to_string_lossy(), &error))
}

/// As [`write_file`], after making the folders that `path` lies in.
pub(crate) fn write_with_folders(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder).map_err(|error| cannot_write(&folder.to_string_lossy(), &error))?;
    write_file(path, bytes)
}

pub(crate) fn write_stdout(bytes: &[u8]) -> Result<(), Diagnostic> {
    let mut out = Stdout::lock();
    written("standard output", out.write_all(bytes).and_then(|()| out.flush()))
}

/// Turns a failure to write `name` into a message. A reader that has gone away, as `head` does, is no fault.
pub(crate) fn written(name: &str, outcome: io::Result<()>) -> Result<(), Diagnostic> {
    match outcome {
        Err(error) if !is_closed_pipe(&error) => Err(cannot_write(name, &error)),
        _ => Ok(()),
    }
}

fn is_closed_pipe(error: &io::Error) -> bool {
    const PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == io::ErrorKind::BrokenPipe
        || (cfg!(windows) && error.raw_os_error() == Some(PIPE_NOT_CONNECTED))
}

pub(crate) fn cannot_write(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::fatal(Code::FileUnwritable, format!("cannot write {name}: {}", reason(error)))
}

/// The system's words, without the error's number and the name of any temporary file.
pub(crate) fn reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_owned()
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Opening it first refuses a read-only file, which a rename would replace without asking.
    let mut earlier = match when_free(|| File::options().write(true).open(path)) {
        Ok(file) => file,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return rename_into(&link_target(path), bytes, None);
        }
        Err(error) => return Err(error),
    };
    // A device is written as it is. On Windows, `NUL` has no metadata at all.
    let Some(metadata) = earlier.metadata().ok().filter(fs::Metadata::is_file) else {
        return earlier.write_all(bytes);
    };
    // Most runs of a build change nothing. Make still wants to see a new time.
    let unchanged = metadata.len() == bytes.len() as u64 && starts_with(path, bytes).unwrap_or(false);
    if unchanged && earlier.set_modified(SystemTime::now()).is_ok() {
        return Ok(());
    }
    drop(earlier);
    match rename_into(&link_target(path), bytes, Some(&metadata)) {
        Err(error) if forbids_only_renaming(&error) => when_free(|| fs::write(path, bytes)),
        outcome => outcome,
    }
}

/// A file can be written but not replaced if its folder is read-only, if it is mounted by itself, or on Windows
/// if another program has it open.
fn forbids_only_renaming(error: &io::Error) -> bool {
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy) || is_in_use(error)
}

/// Compares piece by piece, since memory for a copy of a large file would cost more than reading it does.
fn starts_with(path: &Path, bytes: &[u8]) -> io::Result<bool> {
    const PIECE: usize = 1 << 15;
    let (mut file, mut found) = (File::open(path)?, vec![0; bytes.len().min(PIECE)]);
    for expected in bytes.chunks(PIECE) {
        file.read_exact(&mut found[..expected.len()])?;
        if found[..expected.len()] != *expected {
            return Ok(false);
        }
    }
    Ok(true)
}

fn rename_into(path: &Path, bytes: &[u8], earlier: Option<&fs::Metadata>) -> io::Result<()> {
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut temporary =
        tempfile::Builder::new().prefix(".polybib").make_in(path.with_file_name("."), create)?;
    if let Some(earlier) = earlier {
        // Only root may give a file away; for others it is theirs already, or at least its group is.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(temporary.as_file(), Some(earlier.uid()), Some(earlier.gid()))
                .or_else(|_| fchown(temporary.as_file(), None, Some(earlier.gid())));
        }
        temporary.as_file().set_permissions(earlier.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    let mut temporary = temporary.into_temp_path();
    when_free(|| fs::rename(&temporary, path))?;
    temporary.disable_cleanup(true);
    Ok(())
}

/// Where the links from `path` end, whether or not a file is there yet.
fn link_target(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| fs::read_link(link).ok().map(|target| link.with_file_name(target));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last().unwrap_or_default()
}
