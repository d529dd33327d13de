//! Summaries of long runs, as people read them.

mod histogram;
mod survey;
mod verify;

use anyhow::Result;
use serde::Serialize;

use super::Status;
use super::output::Output;
use super::text::{BAD, HEADING, field, printable};
use crate::Number;
use crate::differential::inputs::shard::Shard;
use crate::differential::saved::{Run, Summary};
use crate::differential::tally::Tally;
use crate::words::{grouped, shortest};
pub use verify::suite;

/// Findings that can be told in words.
pub trait Told: Tally + Serialize {
    /// What the run set out to do, following the function's name.
    fn title(run: &Run) -> &'static str;

    /// Labelled lines, and anything after them.
    fn body(&self, run: &Run) -> String;
}

/// Writes `summary`. An incomplete one goes to standard output, so that it replaces no file.
pub fn publish<T: Told>(summary: &Summary<T>, output: Output) -> Result<Status> {
    let output = if summary.complete { output } else { Output::stdout(output.format) };
    output.records(&[summary], || text(summary))?;
    Ok(match summary.complete {
        true => Status::from_agreement(summary.all_agree()),
        false => Status::Interrupted,
    })
}

pub fn text<T: Told>(summary: &Summary<T>) -> String {
    let Summary { run, shard, findings, .. } = summary;
    let mut text = format!("{HEADING}{}: {}{HEADING:#}\n", run.function, T::title(run));
    if !summary.complete {
        let done = grouped(findings.count());
        text += &field("status", format!("{BAD}INCOMPLETE{BAD:#}: interrupted after {done}"));
    }
    if let (Some(from), Some(to)) = (run.from, run.to) {
        text += &field("range", format!("{} to {}", with_bytes(from), with_bytes(to)));
    }
    if *shard != Shard::WHOLE {
        text += &field("shard", format!("{shard}, of {} in all", grouped(run.total)));
    }
    let name = printable(run.rom_name.as_deref().unwrap_or("an unknown image"));
    text += &field("ROM", format!("{name} (SHA-256 {:.8}…)", printable(&run.rom_sha256)));
    for misreading in &run.misreadings {
        text += &field(
            "parser",
            format!("{BAD}DIFFERS{BAD:#}: {}", printable(&misreading.to_string())),
        );
    }
    text + &findings.body(run)
}

fn with_bytes(x: Number) -> String {
    format!("{} ({x})", shortest(x))
}
