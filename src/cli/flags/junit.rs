//! `--junit`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;

use crate::cli::files::{Files, Staged};
use crate::cli::junit::{Suite, xml};

#[derive(clap::Args)]
pub struct JunitFlag {
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

/// The file, opened before the work so that a bad name costs nothing.
pub struct Junit {
    file: Staged,
    opened: Instant,
}

impl JunitFlag {
    pub fn open(&self, files: &mut Files) -> Result<Option<Junit>> {
        let file = files.create_if(self.junit.as_deref())?;
        Ok(file.map(|file| Junit { file, opened: Instant::now() }))
    }
}

impl Junit {
    pub fn write(self, suites: &[Suite]) -> Result<Staged> {
        self.file.holding(&xml(suites, self.opened.elapsed())?)
    }
}
