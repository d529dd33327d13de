//! Where results go, and in which format.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use serde::Serialize;
use serde_json::Value;

use super::coverage::Omissions;
use super::files::{Files, Staged};
use super::text::{QUIET, indented, printable};
use super::{is_closed_pipe, note};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Csv,
    Json,
}

impl Format {
    fn of(path: &Path) -> Self {
        match extension(path).as_str() {
            "csv" => Self::Csv,
            "json" | "jsonl" | "ndjson" => Self::Json,
            "" | "txt" | "text" | "log" | "out" => Self::Text,
            other => {
                note(format_args!(
                    "writing text, since .{other} is not .csv or .json; see --format"
                ));
                Self::Text
            }
        }
    }

    /// Flat `rows` as JSON lines or else as CSV, which may start with its header.
    pub fn encode<T: Serialize>(
        self,
        rows: impl IntoIterator<Item = T>,
        header: bool,
    ) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if self == Self::Json {
            for row in rows {
                serde_json::to_writer(&mut bytes, &row)?;
                bytes.push(b'\n');
            }
        } else {
            let mut csv = csv::WriterBuilder::new().has_headers(header).from_writer(&mut bytes);
            rows.into_iter().try_for_each(|row| csv.serialize(row))?;
            csv.flush()?;
        }
        Ok(bytes)
    }
}

/// The extension of `path` in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

#[derive(clap::Args)]
pub struct OutputFlags {
    /// The format; json is one object a line [default: by --output's extension, or text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,

    /// Write to this file, which is put in place only when complete
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputFlags {
    pub fn open(&self, files: &mut Files) -> Result<Output> {
        let path = self.output.as_deref().filter(|&path| path != Path::new("-"));
        let format = self.format.or_else(|| path.map(Format::of)).unwrap_or(Format::Text);
        if path.is_none() {
            files.use_stdout()?;
        }
        Ok(Output { file: files.create_if(path)?, ..Output::stdout(format) })
    }
}

/// A file, or else standard output.
pub struct Output {
    pub format: Format,
    file: Option<Staged>,
    /// Other files that the run has written, which take their places only if this does.
    companions: Vec<Staged>,
    omissions: Option<Omissions>,
    /// What the text format ends with, after those.
    pub last_words: String,
}

impl Output {
    pub fn stdout(format: Format) -> Self {
        Self {
            format,
            file: None,
            companions: Vec::new(),
            omissions: None,
            last_words: String::new(),
        }
    }

    /// Has [`Self::records`] say what the run left out: below the text of a pass, and in the other
    /// formats as the key `not_covered`.
    pub fn leave_out(&mut self, omissions: Option<Omissions>) {
        self.omissions = omissions;
    }

    /// Has a written file put in place when this output is finished.
    pub fn attach(&mut self, companion: Option<Result<Staged>>) -> Result<()> {
        self.companions.extend(companion.transpose()?);
        Ok(())
    }

    /// Text keeps its colours only on a terminal that wants them.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let styled = self.format == Format::Text && bytes.contains(&0x1B);
        match &mut self.file {
            Some(file) if styled => file.write(&anstream::adapter::strip_bytes(bytes).into_vec()),
            Some(file) => file.write(bytes),
            None => {
                let written = match styled {
                    true => anstream::stdout().write_all(bytes),
                    false => io::stdout().write_all(bytes),
                };
                written.and_then(|()| io::stdout().flush()).context("cannot write the output")
            }
        }
    }

    /// Writes without tearing a progress bar that shares the terminal.
    pub fn write_under(&mut self, bar: &ProgressBar, bytes: &[u8]) -> Result<()> {
        if self.file.is_none() && io::stdout().is_terminal() {
            return bar.suspend(|| self.write(bytes));
        }
        self.write(bytes)
    }

    /// Puts this output's file in place, and then any that are attached to it.
    pub fn finish(self) -> Result<()> {
        self.file.into_iter().chain(self.companions).try_for_each(Staged::commit)
    }

    /// Writes all of `records` and finishes. `text` is how they look in the text format.
    pub fn records<T: Serialize>(self, records: &[T], text: impl FnOnce() -> String) -> Result<()> {
        let not_covered = self.omissions.as_ref().map(|omissions| &*omissions.sentence);
        let records = records.iter().map(|record| Record { record, not_covered });
        let bytes = match self.format {
            Format::Text => {
                let omissions = self.omissions.iter().filter(|omissions| omissions.is_pass);
                let footnotes = omissions.map(|omissions| {
                    format!("\n{QUIET}{}{QUIET:#}\n", indented(&omissions.sentence).trim_end())
                });
                (text() + &String::from_iter(footnotes) + &self.last_words).into_bytes()
            }
            Format::Csv => nested_csv(records)?,
            Format::Json => self.format.encode(records, true)?,
        };
        self.whole(&bytes)
    }

    /// Writes `bytes` and finishes. The work is done, so a reader that has left is no failure.
    pub fn whole(mut self, bytes: &[u8]) -> Result<()> {
        match self.write(bytes) {
            Err(error) if !is_closed_pipe(&error) => Err(error),
            _ => self.finish(),
        }
    }
}

/// A command's own record, and the keys that any may be given.
#[derive(Serialize)]
struct Record<'a, T> {
    #[serde(flatten)]
    record: &'a T,
    #[serde(skip_serializing_if = "Option::is_none")]
    not_covered: Option<&'a str>,
}

/// CSV of records that may hold lists or a user's text. A list becomes JSON in one cell.
fn nested_csv(records: impl Iterator<Item = impl Serialize>) -> Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    for (index, record) in records.enumerate() {
        let record = serde_json::to_value(record)?;
        let record = record.as_object().context("a record has no keys")?;
        if index == 0 {
            csv.write_record(record.keys())?;
        }
        csv.write_record(record.values().map(|value| match value {
            Value::Null => String::new(),
            Value::String(text) => inert(text),
            other => other.to_string(),
        }))?;
    }
    Ok(csv.into_inner()?)
}

/// `text` such that a spreadsheet will not run it as a formula.
fn inert(text: &str) -> String {
    let formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    format!("{}{}", if formula { "'" } else { "" }, printable(text))
}
