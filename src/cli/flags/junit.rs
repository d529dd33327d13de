//! `--junit`.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use same_file::{Handle, is_same_file};

use crate::cli::files::{Files, Staged};
use crate::cli::junit::{self, Suite, error_xml, xml};
use crate::cli::output::extension;

#[derive(clap::Args)]
pub struct JunitFlag {
    /// Also write the report as JUnit XML. If the run stops with an error, the file holds that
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

/// Puts an error's `message` in the file that `--junit` names on the command `line`, so that a CI
/// server does not go on showing an earlier run's pass.
///
/// The line is searched as it was typed, because it may be one that does not parse.
pub fn record_error(line: &[OsString], message: &str, files: &mut Files) -> Result<()> {
    let (reports, others) = split_off_reports(line);
    for path in reports.iter().filter(|path| may_hold_error(path, &others)) {
        files.create(path)?.holding(&error_xml(message)?)?.commit()?;
    }
    Ok(())
}

/// Replaces an earlier report in the file that `--junit` names, after a run that was interrupted.
/// Where there is no earlier report, none is made.
pub fn record_interrupt(line: &[OsString], files: &mut Files) -> Result<()> {
    for path in split_off_reports(line).0.iter().filter(|path| is_report(path)) {
        files.create(path)?.holding(&error_xml("the run was interrupted")?)?.commit()?;
    }
    Ok(())
}

/// Whether `path` is an ordinary file that holds a JUnit report of this tool's.
fn is_report(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(128).read_to_end(&mut start)).is_ok()
        && junit::is_ours(&start)
}

/// The values of `--junit`, and every other word that might name a file.
fn split_off_reports(line: &[OsString]) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let (mut reports, mut others, mut words) = (Vec::new(), Vec::new(), line.iter().peekable());
    while let Some(word) = words.next() {
        let is_value = |next: &&OsString| !next.as_encoded_bytes().starts_with(b"-");
        match word.to_str().and_then(|word| word.split_once('=')) {
            Some(("--junit", path)) => reports.push(path.into()),
            Some((flag, value)) if flag.starts_with('-') => others.push(value.into()),
            _ if word == "--junit" => reports.extend(words.next_if(is_value).map(PathBuf::from)),
            _ => others.push(word.into()),
        }
    }
    reports.dedup();
    (reports, others)
}

/// Whether nothing of value is lost by writing to `path`. The error may be that it is the wrong
/// name, as in `merge --junit shard-*.json`.
fn may_hold_error(path: &Path, others: &[PathBuf]) -> bool {
    let Ok(existing) = fs::metadata(path) else { return true };
    // A pipe holds no earlier report, and opening it again could wait for ever.
    if !existing.is_file() {
        return false;
    }
    let is_in_use =
        others.iter().any(|other| other.is_file() && is_same_file(path, other).unwrap_or(false))
            || Handle::stdin()
                .is_ok_and(|stdin| Handle::from_path(path).is_ok_and(|file| file == stdin));
    is_report(path) || !is_in_use && (existing.len() == 0 || extension(path) == "xml")
}
