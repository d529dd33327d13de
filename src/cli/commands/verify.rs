//! `verify`: the differential test.

use std::num::NonZeroU64;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::cli::flags::{CoreFlag, ListFlags, PlanFlags, Subject, SubjectFlags};
use crate::cli::junit::JunitFlag;
use crate::cli::long_run::LongRunFlags;
use crate::cli::output::OutputFlags;
use crate::cli::summary::publish;
use crate::cli::{Status, progress};
use crate::differential::inputs::plan::Plan;
use crate::differential::inputs::reader::unmask_minus;
use crate::differential::inputs::shard::Shard;
use crate::differential::pipeline::in_order;
use crate::differential::runs::results::{Claimed, Spread};
use crate::differential::runs::verify::Findings;
use crate::differential::saved::{Kind, Run, Saved, Tally};
use crate::lists::{Column, Row, Wanted};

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
    /// Accept results within this many units of the ROM's last place [default: exact]
    #[arg(long, value_name = "ULP", requires = "list", value_parser = tolerance)]
    tolerance: Option<f64>,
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
    let ulps = unmask_minus(text).parse().unwrap_or(f64::NAN);
    ensure!(ulps.is_finite() && ulps >= 0.0, "give a number of ulp from 0 up, as in 4 or 0.5");
    Ok(ulps)
}

impl Verify {
    pub fn run(self) -> Result<Status> {
        let subject = self.subject.open()?;
        let (mut output, junit) = (self.output.open()?, self.junit.open()?);
        let report = match &self.results {
            Some(path) => self.check_results(path, &subject)?,
            None => self.check_model(&subject)?,
        };
        output.attach(junit.map(|junit| junit.write(&report)))?;
        publish(&report, output)
    }

    fn check_model(&self, subject: &Subject) -> Result<Saved<Findings>> {
        let function = subject.function;
        let plan = &self.plan.read(subject, SAMPLES)?;
        let (kind, span, seed) = match *plan {
            Plan::Exhaustive(span) => (Kind::VerifyExhaustive, Some(span), None),
            Plan::Sampled { span, seed, .. } => (Kind::VerifySampled, span, Some(seed)),
        };
        let side = self.core.rom_side(subject, plan.count());
        let run =
            Run { seed, ..Run::new(kind, function, span, plan.count(), side.core, &side.image) };

        let witness = &subject.witness();
        self.long_run.tally(run, side.core.tally_job_size(plan.count()), || {
            let mut runner = side.runner();
            move |indices: Range<u64>| Findings {
                edge_cases: plan.edge_cases(&indices),
                ..Findings::of(&plan.inputs(indices), &mut runner, witness)
            }
        })
    }

    fn check_results(&self, path: &Path, subject: &Subject) -> Result<Saved<Findings>> {
        let function = subject.function;
        let (name, source) = crate::cli::staged::source(path)?;
        let wanted =
            Wanted { has_results: true, result: self.result_column.clone(), ..Wanted::default() };
        let mut list = self.list.open(&name, source, wanted)?;
        let side = self.core.rom_side(subject, list.rows_in_sight);
        let terms = &Spread {
            file: list.name().into(),
            tolerance_ulp: self.tolerance,
            ..Spread::default()
        };

        let witness = &subject.witness();
        let new_worker = || {
            let (mut reader, mut runner) = (subject.reader(), side.runner());
            move |rows: Vec<Row>| {
                let claims: Result<Vec<_>> = rows
                    .iter()
                    .map(|row| {
                        Claimed::read(row, function, &mut reader)
                            .with_context(|| row.place.to_string())
                    })
                    .collect();
                Ok(terms.clone().check(&claims?, &mut runner, witness))
            }
        };
        let (bar, mut findings) = (progress::bar(None), Findings::default());
        in_order(
            self.long_run.threads.count(),
            list.batches(side.core.job_size()),
            new_worker,
            |found| {
                findings.absorb(found);
                bar.set_position(findings.checked);
                Ok(())
            },
        )?;
        let run =
            Run::new(Kind::VerifyResults, function, None, findings.checked, side.core, &side.image);
        Ok(Saved::new(run, Shard::WHOLE, true, findings))
    }
}
