//! `verify`: the differential test.

use std::num::NonZeroU64;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::cli::files::{Files, Source};
use crate::cli::flags::{self, CoreFlag, JunitFlag, ListFlags, PlanFlags, Subject, SubjectFlags};
use crate::cli::interrupt::Interrupt;
use crate::cli::long_run::LongRunFlags;
use crate::cli::output::OutputFlags;
use crate::cli::summary::{publish, suite};
use crate::cli::{Status, progress};
use crate::differential::inputs::plan::Plan;
use crate::differential::inputs::shard::Shard;
use crate::differential::pipeline::in_order;
use crate::differential::runner::CoreName;
use crate::differential::runs::findings::{Closeness, Findings};
use crate::differential::runs::{results, verify};
use crate::differential::saved::{Kind, Run, Seed, Summary};
use crate::differential::tally::Tally;
use crate::lists::{Column, Row, Wanted};
use crate::words::{counted, grouped};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin verify
  spectrum-sin verify --fn cos --from -pi --to pi --samples 100000 --seed 7
  spectrum-sin verify --from 0x8000000000 --to 0x80000FFFFF --exhaustive
  spectrum-sin verify --rom my.rom --junit report.xml
  spectrum-sin verify --results mine.csv --tolerance 4";

const SAMPLES: NonZeroU64 = NonZeroU64::new(1_000_000).unwrap();

/// Test the model, or your own results, against the ROM
///
/// The model is tested on edge cases and then on seeded random inputs.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("samples", |samples| samples.help(PlanFlags::samples_help(SAMPLES))))]
pub struct Verify {
    #[command(flatten)]
    plan: PlanFlags,
    /// Check the x,result pairs in this list in place of the model; - is standard input
    #[arg(long, value_name = "FILE", id = "list")]
    #[arg(conflicts_with_all = ["from", "to", "samples", "seed", "exhaustive", "shard"])]
    results: Option<PathBuf>,
    /// Accept results within this many ulp, or units in the ROM's last place [default: exact]
    #[arg(long, value_name = "ULP", requires = "list", value_parser = tolerance)]
    tolerance: Option<f64>,
    /// Fail unless the list has exactly this many rows, as when its writer died part way
    #[arg(long, value_name = "N", requires = "list", value_parser = flags::count)]
    expect: Option<NonZeroU64>,
    /// The column of the list that holds the results [default: result]
    #[arg(long, value_name = "NAME|N", requires = "list")]
    result_column: Option<Column>,
    #[command(flatten)]
    list: ListFlags,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    long_run: LongRunFlags,
    #[command(flatten)]
    junit: JunitFlag,
    #[command(flatten)]
    output: OutputFlags,
}

fn tolerance(text: &str) -> Result<f64> {
    let ulps = text.parse().unwrap_or(f64::NAN);
    ensure!(ulps.is_finite() && ulps >= 0.0, "give a number of ulp from 0 up, as in 4 or 0.5");
    Ok(ulps)
}

impl Verify {
    pub fn run(self, files: &mut Files, interrupt: &Interrupt) -> Result<Status> {
        let subject = self.subject.open(files)?;
        let source = self.results.as_deref().map(|path| files.source(path)).transpose()?;
        let (mut output, junit) = (self.output.open(files)?, self.junit.open(files)?);
        let mut summary = match source {
            Some(source) => self.check_results(source, &subject, interrupt)?,
            None => self.check_model(&subject, interrupt)?,
        };
        for example in summary.findings.examples_mut() {
            example.reproduce = subject.reproduce(example);
        }
        let junit = junit.filter(|_| summary.complete);
        output.attach(junit.map(|junit| junit.write(suite(&summary))))?;
        publish(&summary, output)
    }

    fn check_model(&self, subject: &Subject, interrupt: &Interrupt) -> Result<Summary<Findings>> {
        let (function, mut reader) = (subject.function, subject.reader());
        let plan = &self.plan.read(function, &mut reader, SAMPLES)?;
        let (kind, span, seed) = match *plan {
            Plan::Exhaustive(span) => (Kind::VerifyExhaustive, Some(span), None),
            Plan::Sampled { span, seed, .. } => (Kind::VerifySampled, span, Some(seed)),
        };
        let side = self.core.rom_side(subject, plan.count());
        let run = Run {
            seed: Seed(seed),
            misreadings: reader.misreadings,
            ..Run::new(kind, function, span, plan.count(), side.core, &side.image)
        };
        self.long_run.tally(run, side.core.tally_job_size(plan.count()), interrupt, || {
            let mut runner = side.runner();
            move |indices: Range<u64>| {
                let edge_cases = plan.edge_cases(&indices);
                Ok(Findings {
                    edge_cases,
                    ..verify::check(function, &plan.inputs(indices), &mut runner)
                })
            }
        })
    }

    fn check_results(
        &self,
        Source { name, bytes }: Source,
        subject: &Subject,
        interrupt: &Interrupt,
    ) -> Result<Summary<Findings>> {
        let closeness =
            Closeness { file: name.clone(), tolerance_ulp: self.tolerance, ..Closeness::default() };
        let findings = Findings { closeness: Some(closeness), ..Findings::default() };
        let run = Run::new(
            Kind::VerifyResults,
            subject.function,
            None,
            0,
            CoreName::Iz80,
            &subject.image,
        );
        let mut summary = Summary::new(run, Shard::WHOLE, true, findings);

        let bytes = Box::new(interrupt.ending_text(bytes).context("cannot start a thread")?);
        let outcome = self.add_results(Source { name: name.clone(), bytes }, subject, &mut summary);
        let rows = summary.findings.checked;
        // A list that has been cut off may well seem wrong.
        summary.complete = !interrupt.is_requested();
        if summary.complete {
            outcome?;
            let expected = self.expect.map_or(rows, NonZeroU64::get);
            ensure!(
                rows == expected,
                "{name} has {}, and --expect is {}; check the program that wrote it",
                counted(rows, "row"),
                grouped(expected)
            );
        }
        summary.run.total = rows;
        Ok(summary)
    }

    fn add_results(
        &self,
        source: Source,
        subject: &Subject,
        summary: &mut Summary<Findings>,
    ) -> Result<()> {
        let wanted =
            Wanted { has_results: true, result: self.result_column.clone(), ..Wanted::default() };
        let mut list = self.list.open(source, wanted)?;
        let side = self.core.rom_side(subject, list.rows_in_sight);
        summary.run.core = side.core;
        if let Some(closeness) = &mut summary.findings.closeness {
            closeness.result_column = Some(list.result_column());
        }
        let new_worker = || {
            let (mut reader, mut runner) = (subject.reader(), side.runner());
            move |rows: Vec<Row>| {
                results::check(subject.function, &rows, self.tolerance, &mut reader, &mut runner)
            }
        };
        let (bar, jobs) =
            (progress::bar(self.expect.map(NonZeroU64::get)), list.batches(side.core.job_size()));
        in_order(self.long_run.threads.count(), jobs, new_worker, |found| {
            summary.findings.absorb(found);
            bar.set_position(summary.findings.checked);
            Ok(())
        })?;
        drop(bar);
        ListFlags::tell(&mut list);
        Ok(())
    }
}
