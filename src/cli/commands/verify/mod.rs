//! `verify`: the differential test.

mod expect;
mod results;
mod tape;

use std::num::NonZeroU64;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::cli::coverage::Omissions;
use crate::cli::files::{Files, Source};
use crate::cli::flags::{
    self, CoreFlag, JunitFlag, ListFlags, Machine, MachineFlags, PlanFlags, SubjectFlags,
};
use crate::cli::interrupt::Interrupt;
use crate::cli::long_run::LongRunFlags;
use crate::cli::output::OutputFlags;
use crate::cli::summary::{publish, suite};
use crate::cli::text::shell_word;
use crate::cli::{Status, programs};
use crate::differential::runs::findings::{Example, Findings, Side};
use crate::differential::runs::verify::{check, job_size};
use crate::differential::saved::{Kind, Run, Seed, Summary, find_lowest_failures};
use crate::differential::subject::Subject;
use crate::lists::Column;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin verify
  spectrum-sin verify --fn cos --from -pi --to pi --samples 100000 --seed 7
  spectrum-sin verify --from 0x8000000000 --to 0x80000FFFFF --exhaustive
  spectrum-sin verify --fn all --rom my.rom --junit report.xml
  spectrum-sin verify --expr 'SQR (x*x)'
  spectrum-sin verify --results mine.csv --tolerance 4
  spectrum-sin verify --results game.tap";

const SAMPLES: NonZeroU64 = NonZeroU64::new(1_000_000).unwrap();

/// Test the model, or your own results, against the ROM
///
/// The model is tested on edge cases and then on seeded random inputs. With --results, `all` means
/// the same seventeen functions as in `vectors`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("function", SubjectFlags::or_all))]
#[command(mut_arg("samples", |samples| samples.help(PlanFlags::samples_help(SAMPLES))))]
pub struct Verify {
    #[command(flatten)]
    plan: PlanFlags,
    /// Check this list of x,result in place of the model; - is standard input. It may have a y,
    /// and with no --fn a function column. Given a tape, check the hidden bytes of its numbers
    #[arg(long, value_name = "FILE", id = "list")]
    #[arg(conflicts_with_all = ["from", "to", "samples", "seed", "exhaustive", "shard"])]
    results: Option<PathBuf>,
    /// Accept results within this many ulp, or units in the ROM's last place [default: exact]
    #[arg(long, value_name = "ULP", value_parser = tolerance)]
    tolerance: Option<f64>,
    /// The results are as PRINT shows them, and are compared as text
    #[arg(long, conflicts_with = "tolerance")]
    printed: bool,
    /// Fail unless the list has exactly this many distinct inputs, which catches a program that
    /// died part way or repeats itself
    #[arg(long, value_name = "N", value_parser = flags::count)]
    expect: Option<NonZeroU64>,
    /// The column of the list that holds the results [default: result]
    #[arg(long, value_name = "NAME|N")]
    result_column: Option<Column>,
    #[command(flatten)]
    list: ListFlags,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    machine: MachineFlags,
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

/// What was found for one function, and how long that took.
type Timed = (Summary<Findings>, Duration);

impl Verify {
    pub fn run(self, files: &mut Files, interrupt: &Interrupt) -> Result<Status> {
        let all = if self.results.is_some() { Subject::RELEASED } else { &Subject::ALL };
        let subjects = self.subject.each(all)?;
        let machine = self.machine.open(files, &subjects)?;
        let source = self.results.as_deref().map(|path| files.source(path)).transpose()?;
        let (mut output, junit) = (self.output.open(files)?, self.junit.open(files)?);
        let found = match source {
            Some(Source { name, bytes }) => {
                let bytes =
                    Box::new(interrupt.ending_text(bytes).context("cannot start a thread")?);
                match programs::sniffed(Source { name, bytes })? {
                    (source, true) => self.check_tape(source, &subjects, &machine, interrupt)?,
                    (source, false) => self.check_results(source, subjects, &machine, interrupt)?,
                }
            }
            None => self.check_model(&subjects, &machine, interrupt)?,
        };

        let (mut summaries, times): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        find_lowest_failures(&mut summaries);
        for Summary { run, findings, .. } in &mut summaries {
            for example in findings.examples_mut() {
                example.reproduce = reproduce(example, &run.subject, &machine);
            }
        }
        let junit = junit.filter(|_| summaries.iter().all(|summary| summary.complete));
        let suites = || {
            Vec::from_iter(summaries.iter().zip(times).map(|(summary, time)| suite(summary, time)))
        };
        output.attach(junit.map(|junit| junit.write(&suites())))?;
        output.leave_out(Omissions::of_run(&summaries));
        publish(&summaries, output)
    }

    fn check_model(
        &self,
        subjects: &[Subject],
        machine: &Machine,
        interrupt: &Interrupt,
    ) -> Result<Vec<Timed>> {
        let mut reader = machine.reader();
        let span = self.plan.span(&mut reader)?;
        let mut found: Vec<Timed> = Vec::new();
        for subject in subjects {
            if found.last().is_some_and(|(summary, _)| !summary.complete) {
                break;
            }
            let (started, plan) = (Instant::now(), &self.plan.plan(subject, span, SAMPLES)?);
            let kind =
                if plan.seed.is_some() { Kind::VerifySampled } else { Kind::VerifyExhaustive };
            let side = self.core.rom_side(subject, machine, plan.count);
            let run = Run {
                seed: Seed(plan.seed),
                misreadings: reader.misreadings.clone(),
                among: among(subjects),
                ..Run::new(kind, subject.clone(), span, plan.count, side.core, &side.image)
            };
            let summary = self.long_run.tally(run, job_size(plan, side.core), interrupt, || {
                let mut runner = side.runner();
                move |indices| Ok(check(plan, indices, &mut runner))
            })?;
            found.push((summary, started.elapsed()));
        }
        Ok(found)
    }
}

/// For [`Run::among`].
fn among(subjects: &[Subject]) -> Vec<String> {
    subjects.iter().filter(|_| subjects.len() > 1).map(|subject| subject.name().into()).collect()
}

/// A command that shows `example` again.
fn reproduce(
    Example { input, side, .. }: &Example,
    subject: &Subject,
    machine: &Machine,
) -> String {
    let x = Vec::from_iter(input.parts().iter().map(|part| shell_word(part))).join(" ");
    let command = match side {
        // The parser's own subject takes only decimals.
        _ if input.to_string().starts_with("BIN") => {
            return format!("spectrum-sin print {x}{}", machine.flag());
        }
        Side::Vector { .. } => format!("sweep --from {x} --to {x} --points 1"),
        Side::Lockstep { .. } => format!("eval {x} --core lockstep"),
        Side::Model { state: Some(used), .. } => format!("eval {x} --state {used}"),
        Side::Model { .. } | Side::Results { .. } => format!("eval {x}"),
    };
    format!("spectrum-sin {command}{}{}", SubjectFlags::flag(subject), machine.flag())
}
