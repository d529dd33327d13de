//! What a path that is to be written leads to.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;

use super::advise;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub enum Destination {
    /// A device, a pipe or a stream that is open already. It is added to, and never replaced.
    Stream(Box<dyn Write + Send>, io::Result<Handle>),
    /// The whole path of an ordinary file, which need not exist, with no links in it.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> Result<Self> {
        ensure!(
            path != Path::new("-"),
            "this flag takes a file name; for standard output give /dev/stdout"
        );
        // Windows has no /dev/stdout, so that name is recognised here without opening it.
        if path == Path::new("/dev/stdout") {
            return Ok(Self::Stream(Box::new(io::stdout()), Handle::stdout()));
        } else if is_windows_device(path) {
            return Self::appended(path);
        }
        let is_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
        ensure!(!is_folder, "it is a directory; give a file name");
        let target = follow_links(path)?;
        let descriptor = target.file_name().filter(|_| is_descriptor(&target));
        let existing = fs::symlink_metadata(&target).ok();
        let is_ordinary = descriptor.is_none() && existing.as_ref().is_none_or(|m| m.is_file());

        let file = is_ordinary.then(|| Handle::from_path(&target).ok()).flatten();
        let is = |number: &str, stream: io::Result<Handle>| {
            descriptor.is_some_and(|name| name == number) || file.is_some() && file == stream.ok()
        };
        if is("1", Handle::stdout()) {
            return Ok(Self::Stream(Box::new(io::stdout()), Handle::stdout()));
        } else if is("2", Handle::stderr()) {
            return Ok(Self::Stream(Box::new(io::stderr()), Handle::stderr()));
        }
        let is_read_only = existing.is_some_and(|existing| existing.permissions().readonly());
        ensure!(!is_read_only, "it is read-only; give another name");
        if !is_ordinary {
            return Self::appended(&target);
        }
        // A file that a spreadsheet holds cannot be replaced, which is best known before the work.
        match cfg!(windows).then(|| File::options().append(true).open(&target)) {
            Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => Err(advise(error)),
            _ => Ok(Self::File(target)),
        }
    }

    fn appended(path: &Path) -> Result<Self> {
        let stream = File::options().append(true).open(path).map_err(advise)?;
        let handle = stream.try_clone().and_then(Handle::from_file);
        Ok(Self::Stream(Box::new(stream), handle))
    }
}

/// Where `path` ends, even if nothing is there yet. An open stream's name is an end.
fn follow_links(path: &Path) -> Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let (folder, name) = path.parent().zip(path.file_name()).context("it has no file name")?;
        let folder = fs::canonicalize(folder).map_err(advise)?;
        let here = folder.join(name);
        match fs::read_link(&here) {
            Ok(next) if !is_descriptor(&here) => path = folder.join(next),
            _ => return Ok(here),
        }
    }
    bail!("its symbolic links go round in a loop; give another name")
}

/// Whether `path` is such as NUL, CON or a named pipe.
fn is_windows_device(path: &Path) -> bool {
    cfg!(windows)
        && std::path::absolute(path).is_ok_and(|whole| whole.to_string_lossy().starts_with(r"\\.\"))
}

/// Whether `path` is such as /dev/fd/1, which on Linux is /proc/PID/fd/1.
fn is_descriptor(path: &Path) -> bool {
    path.parent().is_some_and(|folder| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    })
}
