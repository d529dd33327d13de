//! `merge`: the reports of a run's shards as one.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use crate::cli::Status;
use crate::cli::coverage::Omissions;
use crate::cli::files::{Files, Source};
use crate::cli::flags::{JunitFlag, PlotFlag, UnitFlag};
use crate::cli::output::OutputFlags;
use crate::cli::summary::{publish, suite};
use crate::differential::runs::survey::Errors;
use crate::differential::saved::Kind;
use crate::differential::saved::merge::merge;
use crate::differential::saved::read::Opened;
use crate::lists::read_text;
use crate::plot::survey::Survey;
use crate::plot::{Abscissa, Unit};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin merge shard-1.json shard-2.json
  spectrum-sin merge shards/*.json --output whole.json";

/// The most text read from one file: room for thousands of reports.
const LARGEST_FILE: usize = 16 << 20;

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
    unit: UnitFlag,
    #[command(flatten)]
    junit: JunitFlag,
    #[command(flatten)]
    output: OutputFlags,
}

impl Merge {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let mut shards = Vec::new();
        for path in &self.reports {
            let Source { name, bytes } = files.source(path)?;
            shards.extend(Opened::all_in(&name, &read_text(&name, bytes, LARGEST_FILE)?)?);
        }
        let is_survey = shards.iter().all(|shard| shard.run.kind == Kind::Survey);
        let (mut output, plot, junit) =
            (self.output.open(files)?, self.plot.open(files)?, self.junit.open(files)?);
        if is_survey {
            ensure!(junit.is_none(), "a survey has no tests to report; drop --junit");
            let summaries = merge::<Errors>(shards)?;
            let (summary, unit) = (&summaries[0], self.unit.error);
            ensure!(
                unit == Unit::Ulp || !summary.findings.stretches.is_empty(),
                "these reports were saved without absolute errors; drop --error, or survey again"
            );
            let picture =
                Survey { summary, abscissa: Abscissa::of(&summary.run.subject, false), unit };
            output.attach(plot.map(|plot| plot.draw(&picture)))?;
            return publish(&summaries, output);
        }
        ensure!(plot.is_none(), "only a survey has a picture; drop --plot");
        let summaries = merge(shards)?;
        let suites =
            || Vec::from_iter(summaries.iter().map(|summary| suite(summary, Duration::ZERO)));
        output.attach(junit.map(|junit| junit.write(&suites())))?;
        output.leave_out(Omissions::of_run(&summaries));
        publish(&summaries, output)
    }
}
