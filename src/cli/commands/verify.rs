//! `verify`: the differential test.

use std::num::NonZeroU64;
use std::ops::Range;

use anyhow::Result;

use crate::cli::Status;
use crate::cli::bulk::BulkFlags;
use crate::cli::flags::{self, CoreFlag, FunctionFlag, RangeFlags, RomFlag, TypedFlag};
use crate::cli::output::OutputFlags;
use crate::cli::summary::publish;
use crate::differential::plan::Plan;
use crate::differential::report::{Kind, Run};
use crate::differential::verify::Findings;
use crate::rom::Routine;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin verify
  spectrum-sin verify --fn cos --from -pi --to pi --samples 100000 --seed 7
  spectrum-sin verify --from 0x8000000000 --to 0x80000FFFFF --exhaustive
  spectrum-sin verify --rom my.rom --format json";

/// Test the model against the ROM, on edge cases and then seeded random inputs
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    #[command(flatten)]
    range: RangeFlags,
    /// How many inputs to check; up to half are edge cases
    #[arg(long, value_name = "N", default_value = "1000000", value_parser = flags::count)]
    samples: NonZeroU64,
    /// Chooses the random inputs, which are the same on any machine
    #[arg(long, value_name = "S", default_value_t = 1982)]
    seed: u64,
    /// Check every representable value in the range
    #[arg(long, requires = "from", conflicts_with_all = ["samples", "seed"])]
    exhaustive: bool,
    #[command(flatten)]
    function: FunctionFlag,
    #[command(flatten)]
    typed: TypedFlag,
    #[command(flatten)]
    rom: RomFlag,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    bulk: BulkFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl Verify {
    pub fn run(self) -> Result<Status> {
        let function = self.function.function;
        let image = self.rom.image_for(function)?;
        let span = self.range.read(&mut self.typed.reader(&image))?.map(|range| range.span);
        let output = self.output.open()?;

        let plan = match span {
            Some(span) if self.exhaustive => Plan::Exhaustive(span),
            _ => Plan::sampled(function, span, self.samples, self.seed),
        };
        let (kind, seed) = match plan {
            Plan::Exhaustive(_) => (Kind::VerifyExhaustive, None),
            Plan::Sampled { seed, .. } => (Kind::VerifySampled, Some(seed)),
        };
        let side = self.core.rom_side(&image, Routine::function(function), plan.count());
        let run = Run { seed, ..Run::new(kind, function, span, plan.count(), side.core, &image) };

        let (plan, witness) = (&plan, &self.rom.witness(function));
        let report = self.bulk.tally(run, side.core.bulk_job_size(plan.count()), || {
            let mut runner = side.runner();
            move |indices: Range<u64>| Findings {
                edge_cases: plan.edge_cases(&indices),
                ..Findings::of(&plan.inputs(indices), &mut runner, witness)
            }
        })?;
        publish(&report, output)
    }
}
