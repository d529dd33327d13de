//! Summaries of long runs, as people read them.

mod examples;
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
use crate::words::{counted, grouped, image_name, shortest};
pub use verify::suite;

/// Findings that can be told in words.
pub trait Told: Tally + Serialize {
    /// What the run set out to do, following the function's name.
    fn title(run: &Run) -> &'static str;

    /// Labelled lines, and anything after them.
    fn body(&self, run: &Run) -> String;

    /// The same for the functions of one command together.
    fn overview(summaries: &[Summary<Self>]) -> String {
        summaries.iter().map(|summary| summary.findings.body(&summary.run)).collect()
    }
}

/// Writes the summaries of a command, of which there is at least one. If it was interrupted they
/// go to standard output, so that they replace no file.
pub fn publish<T: Told>(summaries: &[Summary<T>], output: Output) -> Result<Status> {
    let is_complete = summaries.iter().all(|summary| summary.complete);
    let output = if is_complete { output } else { Output::stdout(output.format) };
    output.records(summaries, || text(summaries))?;
    Ok(match is_complete {
        true => Status::from_agreement(summaries.iter().all(Summary::all_agree)),
        false => Status::Interrupted,
    })
}

fn text<T: Told>(summaries: &[Summary<T>]) -> String {
    let [.., Summary { run, shard, complete, findings, .. }] = summaries else {
        return String::new();
    };
    let name = match summaries.len() {
        1 => printable(&run.subject.to_string()),
        count => counted(count as u64, "function"),
    };
    let mut text = format!("{HEADING}{name}: {}{HEADING:#}\n", T::title(run));
    if !complete {
        let done = grouped(summaries.iter().map(|summary| summary.findings.count()).sum());
        text += &field("status", format!("{BAD}INCOMPLETE{BAD:#}: interrupted after {done}"));
    }
    if let (Some(from), Some(to)) = (run.from, run.to) {
        text += &field("range", format!("{} to {}", with_bytes(from), with_bytes(to)));
    }
    if *shard != Shard::WHOLE {
        let total = summaries.iter().map(|summary| summary.run.total).fold(0, u64::saturating_add);
        text += &field("shard", format!("{shard}, of {} in all", grouped(total)));
    }
    text += &image_field(run.rom_name.as_deref(), &run.rom_sha256);
    for misreading in &run.misreadings {
        text += &field(
            "parser",
            format!("{BAD}DIFFERS{BAD:#}: {}", printable(&misreading.to_string())),
        );
    }
    text + &if summaries.len() == 1 { findings.body(run) } else { T::overview(summaries) }
}

pub fn image_field(name: Option<&str>, sha256: &str) -> String {
    field("ROM", printable(&image_name(name, sha256)))
}

fn with_bytes(x: Number) -> String {
    format!("{} ({x})", shortest(x))
}
