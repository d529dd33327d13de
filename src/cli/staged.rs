//! Files that appear whole or not at all.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result, anyhow, ensure};
use tempfile::TempPath;

use super::interrupt;

/// A file being written. Dropped before [`Staged::commit`], it leaves its path as it was.
pub struct Staged {
    /// As the user gave it.
    path: PathBuf,
    file: File,
    /// Where the bytes are going and where they belong. `None` for a device or a pipe,
    /// which cannot be replaced and is written directly.
    pending_move: Option<(TempPath, PathBuf)>,
}

impl Staged {
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).with_context(|| cannot_write(path))
    }

    /// Stages the file that an optional flag names, so that a bad path fails before the work.
    pub fn create_if(path: Option<&Path>) -> Result<Option<Self>> {
        path.map(Self::create).transpose()
    }

    fn open(path: &Path) -> Result<Self> {
        ensure!(
            path != Path::new("-"),
            "this flag takes a file name; for standard output give /dev/stdout"
        );
        let existing = fs::metadata(path).ok();
        if let Some(existing) = &existing {
            ensure!(!existing.is_dir(), "it is a directory; give a file name");
            ensure!(!existing.permissions().readonly(), "it is read-only; give another name");
            if !existing.is_file() {
                return Ok(Self {
                    path: path.into(),
                    file: File::create(path)?,
                    pending_move: None,
                });
            }
        }
        // Through a symbolic link, the file that it points to is the one replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        claim(&target, Use::Write)?;
        let folder = target.parent().context("it has no file name")?;
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".spectrum-sin-")
            .make_in(folder, |temporary| File::create_new(temporary))
            .map_err(advise)?
            .into_parts();
        interrupt::remove_on_stop(temporary.to_path_buf());
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { path: path.into(), file, pending_move: Some((temporary, target)) })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).with_context(|| cannot_write(&self.path))
    }

    /// Puts the file in place, once its bytes are safely on the disk.
    pub fn commit(self) -> Result<()> {
        let Some((temporary, target)) = self.pending_move else { return Ok(()) };
        let synced = self.file.sync_all();
        drop(self.file);
        synced
            .and_then(|()| Ok(temporary.persist(target)?))
            .with_context(|| cannot_write(&self.path))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Read,
    Write,
}

/// Refuses a file that the run both writes and has another use for, since one would be lost.
pub fn claim(path: &Path, usage: Use) -> Result<()> {
    static CLAIMS: Mutex<BTreeMap<PathBuf, Use>> = Mutex::new(BTreeMap::new());
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let earlier = CLAIMS.lock().ok().and_then(|mut claims| claims.insert(path, usage));
    ensure!(
        earlier.is_none_or(|earlier| [earlier, usage] == [Use::Read; 2]),
        "the run would write over a file that it also reads or writes; give another name"
    );
    Ok(())
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Adds the cure to the commonest failure to open a file.
pub fn advise(error: io::Error) -> anyhow::Error {
    match error.kind() {
        io::ErrorKind::NotFound => anyhow!("no such file or directory; check the path"),
        _ => error.into(),
    }
}

/// A file to read, or standard input if `path` is `-`, and what to call it in a message.
pub fn source(path: &Path) -> Result<(String, Box<dyn io::Read>)> {
    if path == Path::new("-") {
        return Ok(("stdin".into(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    ensure!(!path.is_dir(), "cannot read {name}: it is a directory; give a file");
    let file = claim(path, Use::Read).and_then(|()| File::open(path).map_err(advise));
    let file = file.with_context(|| format!("cannot read {name}"))?;
    Ok((name, Box::new(file)))
}
