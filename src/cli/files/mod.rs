//! The files of one command. All are opened here, so that none is written over while in use.

mod destination;
mod staged;

use std::fs::File;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use same_file::Handle;

use super::interrupt::Interrupt;
use destination::Destination;
pub use staged::Staged;

pub struct Files {
    uses: Vec<(Identity, Use)>,
    interrupt: Interrupt,
}

/// What makes two names the same file.
#[derive(PartialEq, Eq)]
enum Identity {
    /// A hash of its device and its number there.
    Existing(u64),
    /// The whole path of one that does not exist yet.
    Named(PathBuf),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Read,
    Append,
    Replace,
}

impl From<Handle> for Identity {
    /// Lets go of the handle, since `merge` may read more files than can be open at once.
    fn from(handle: Handle) -> Self {
        Self::Existing(BuildHasherDefault::<DefaultHasher>::default().hash_one(handle))
    }
}

/// Something to read, and what to call it in a message.
pub struct Source {
    pub name: String,
    pub bytes: Box<dyn Read + Send>,
}

impl Files {
    pub fn new(interrupt: Interrupt) -> Self {
        Self { uses: Vec::new(), interrupt }
    }

    pub fn open(&mut self, path: &Path) -> Result<File> {
        ensure!(!path.is_dir(), "it is a directory; give a file");
        let file = File::open(path).map_err(advise)?;
        self.claim_open(file.try_clone().and_then(Handle::from_file), Use::Read)?;
        Ok(file)
    }

    /// A file, or standard input if `path` is `-`.
    pub fn source(&mut self, path: &Path) -> Result<Source> {
        if path == Path::new("-") {
            self.claim_open(Handle::stdin(), Use::Read).context("cannot read standard input")?;
            return Ok(Source { name: "stdin".into(), bytes: Box::new(io::stdin()) });
        }
        let name = path.display().to_string();
        let file = self.open(path).with_context(|| format!("cannot read {name}"))?;
        Ok(Source { name, bytes: Box::new(file) })
    }

    /// Notes that standard output is to be written.
    pub fn use_stdout(&mut self) -> Result<()> {
        self.claim_open(Handle::stdout(), Use::Append).context("cannot write standard output")
    }

    /// Stages a file. This is done before the work, so that a bad path costs nothing.
    pub fn create(&mut self, path: &Path) -> Result<Staged> {
        self.stage(path).with_context(|| staged::cannot_write(path))
    }

    pub fn create_if(&mut self, path: Option<&Path>) -> Result<Option<Staged>> {
        path.map(|path| self.create(path)).transpose()
    }

    fn stage(&mut self, path: &Path) -> Result<Staged> {
        match Destination::of(path)? {
            Destination::Stream(stream, handle) => {
                self.claim_open(handle, Use::Append)?;
                Ok(Staged::direct(path, stream))
            }
            Destination::File(target) => {
                let named = |_| Identity::Named(target.clone());
                self.claim(
                    Handle::from_path(&target).map_or_else(named, Identity::from),
                    Use::Replace,
                )?;
                Staged::beside(path, target, &self.interrupt)
            }
        }
    }

    /// Only an ordinary file has anything to lose. A terminal may well be read and written.
    fn claim_open(&mut self, handle: io::Result<Handle>, usage: Use) -> Result<()> {
        let is_ordinary = |handle: &Handle| handle.as_file().metadata().is_ok_and(|m| m.is_file());
        let ordinary = handle.ok().filter(is_ordinary);
        ordinary.map_or(Ok(()), |handle| self.claim(handle.into(), usage))
    }

    fn claim(&mut self, file: Identity, usage: Use) -> Result<()> {
        let clashes = |(other, earlier): &(Identity, Use)| {
            *other == file && (*earlier != usage || usage == Use::Replace)
        };
        ensure!(
            !self.uses.iter().any(clashes),
            "the run would write over a file that it also reads or writes; give another name"
        );
        self.uses.push((file, usage));
        Ok(())
    }
}

/// Adds the cure to the commonest failures to open a file.
fn advise(error: io::Error) -> anyhow::Error {
    const SHARING_VIOLATION: i32 = 32;
    match error.kind() {
        _ if cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION) => {
            anyhow!("another program has it open; close it there, or give another name")
        }
        io::ErrorKind::NotFound => anyhow!("no such file or directory; check the path"),
        _ => error.into(),
    }
}
