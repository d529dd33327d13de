//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::advise;
use crate::cli::interrupt::Interrupt;
use crate::cli::is_closed_pipe;

/// A file being written. Dropped before [`Staged::commit`], it leaves its path as it was.
pub struct Staged {
    /// As the user gave it.
    path: PathBuf,
    sink: Sink,
}

enum Sink {
    /// A stream cannot be replaced, and is written directly.
    Direct(Box<dyn Write + Send>),
    Beside {
        temporary: NamedTempFile,
        target: PathBuf,
    },
}

impl Staged {
    pub(super) fn direct(path: &Path, stream: Box<dyn Write + Send>) -> Self {
        Self { path: path.into(), sink: Sink::Direct(stream) }
    }

    pub(super) fn beside(path: &Path, target: PathBuf, interrupt: &Interrupt) -> Result<Self> {
        let temporary = tempfile::Builder::new()
            .prefix(".spectrum-sin-")
            .make_in(target.parent().context("it has no file name")?, |name| File::create_new(name))
            .map_err(advise)?;
        interrupt.remove_on_stop(temporary.path().into());
        if let Ok(existing) = fs::metadata(&target) {
            temporary.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self { path: path.into(), sink: Sink::Beside { temporary, target } })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.sink {
            Sink::Direct(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
            Sink::Beside { temporary, .. } => temporary.as_file_mut().write_all(bytes),
        };
        written.with_context(|| cannot_write(&self.path))
    }

    /// The file with `bytes` as the last of it. The work is done by then, so if the file is a pipe
    /// whose reader has left, that does not change the verdict.
    pub fn holding(mut self, bytes: &[u8]) -> Result<Self> {
        match self.write(bytes) {
            Err(error) if !is_closed_pipe(&error) => Err(error),
            _ => Ok(self),
        }
    }

    /// Puts the file in place, once its bytes are safely on the disk.
    pub fn commit(self) -> Result<()> {
        let Sink::Beside { temporary, target } = self.sink else { return Ok(()) };
        let synced = temporary.as_file().sync_all();
        // On Windows this can replace a file that another program is reading, and `persist` cannot.
        let renamed = synced.and_then(|()| fs::rename(temporary.into_temp_path(), target));
        renamed.map_err(advise).with_context(|| cannot_write(&self.path))
    }
}

pub(super) fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
