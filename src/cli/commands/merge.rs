//! `merge`: the reports of a run's shards as one.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::cli::Status;
use crate::cli::flags::PlotFlag;
use crate::cli::junit::JunitFlag;
use crate::cli::output::OutputFlags;
use crate::cli::summary::{Summary, publish};
use crate::differential::runs::survey::Errors;
use crate::differential::runs::verify::Findings;
use crate::differential::saved::merge::{check_same_run, merge};
use crate::differential::saved::{FORMAT_VERSION, Kind, Run, Saved};
use crate::lists::read_text;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin merge shard-1.json shard-2.json
  spectrum-sin merge shards/*.json --output whole.json";

/// The most text read from one file: room for thousands of reports.
const LARGEST_FILE: usize = 16 << 20;

const NOT_A_REPORT: &str = "it is not a report; save one with --format json from verify or survey";

/// Join the JSON reports of a run's shards into one report
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Merge {
    /// Reports from `verify` or `survey`, in any order; - is standard input
    #[arg(required = true, value_name = "REPORT")]
    reports: Vec<PathBuf>,
    #[command(flatten)]
    plot: PlotFlag,
    #[command(flatten)]
    junit: JunitFlag,
    #[command(flatten)]
    output: OutputFlags,
}

/// A report whose findings are still to be read.
struct Opened {
    name: String,
    run: Run,
    json: Value,
}

impl Merge {
    pub fn run(self) -> Result<Status> {
        let mut reports = Vec::new();
        for path in &self.reports {
            reports.extend(open(path)?);
        }
        let first = reports.first().context("there are no reports to merge")?;
        for other in &reports {
            check_same_run((&first.name, &first.run), (&other.name, &other.run))?;
        }
        let (mut output, plot, junit) =
            (self.output.open()?, self.plot.open()?, self.junit.open()?);
        if first.run.kind == Kind::Survey {
            ensure!(junit.is_none(), "a survey has no tests to report; drop --junit");
            let report = join::<Errors>(reports)?;
            output.attach(plot.map(|plot| plot.draw(&report)))?;
            return publish(&report, output);
        }
        ensure!(plot.is_none(), "only a survey has a picture; drop --plot");
        let report = join::<Findings>(reports)?;
        output.attach(junit.map(|junit| junit.write(&report)))?;
        publish(&report, output)
    }
}

fn join<T: Summary + DeserializeOwned>(reports: Vec<Opened>) -> Result<Saved<T>> {
    let shards = reports.into_iter().map(|Opened { name, json, .. }| {
        let saved = serde_json::from_value(json).with_context(|| damaged(&name))?;
        Ok((name, saved))
    });
    merge(shards.collect::<Result<_>>()?)
}

/// The reports in a file, which may have several or be laid out over many lines.
fn open(path: &Path) -> Result<Vec<Opened>> {
    let (name, source) = crate::cli::staged::source(path)?;
    let text = read_text(&name, source, LARGEST_FILE)?;
    ensure!(!text.trim().is_empty(), "{name} is empty; run its shard again");
    let reports = serde_json::Deserializer::from_str(&text).into_iter().map(|json| {
        let json: Value = json.with_context(|| format!("{name}: {NOT_A_REPORT}"))?;
        let version =
            json["format_version"].as_u64().with_context(|| format!("{name}: {NOT_A_REPORT}"))?;
        ensure!(
            version == u64::from(FORMAT_VERSION),
            "{name} has format version {version}, and this release reads version \
            {FORMAT_VERSION}; upgrade spectrum-sin"
        );
        let run = Run::deserialize(&json).with_context(|| damaged(&name))?;
        Ok(Opened { name: name.clone(), run, json })
    });
    reports.collect()
}

fn damaged(name: &str) -> String {
    format!("{name} is damaged")
}
