//! `survey`: the error on every value in a range.

use anyhow::{Context, Result};

use crate::Isa;
use crate::cli::Status;
use crate::cli::files::Files;
use crate::cli::flags::{CoreFlag, FunctionFlag, MachineFlags, PlotFlag, RangeFlags, UnitFlag};
use crate::cli::interrupt::Interrupt;
use crate::cli::long_run::LongRunFlags;
use crate::cli::output::OutputFlags;
use crate::cli::summary::publish;
use crate::differential::runner::CoreName;
use crate::differential::runs::survey::Errors;
use crate::differential::saved::{Kind, Measured, Run};
use crate::differential::subject::Subject;
use crate::plot::{self, Abscissa};
use crate::rom::Calculator;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin survey --from 0.5 --to 0.51 --plot errors.png
  spectrum-sin survey --from 1 --to 1.001 --fn sqr --format json
  spectrum-sin survey --from 0 --to 2pi --shard 3/8 --output shard-3.json";

/// Enough values to make threads' bookkeeping negligible, and few enough to stop promptly.
const JOB_SIZE: usize = 1 << 18;

/// Measure the error on every representable value in a range
///
/// The error is in ulp: units in the last place of the 32-bit mantissa. For the published ROM the
/// model is measured, which is far quicker. With another image, or with --core, the ROM is run.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("core", |core| core.help("Run the ROM on this Z80, even if it is the published one")))]
pub struct Survey {
    #[command(flatten)]
    range: RangeFlags,
    #[command(flatten)]
    function: FunctionFlag,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    long_run: LongRunFlags,
    #[command(flatten)]
    plot: PlotFlag,
    #[command(flatten)]
    unit: UnitFlag,
    #[command(flatten)]
    output: OutputFlags,
}

impl Survey {
    pub fn run(self, files: &mut Files, interrupt: &Interrupt) -> Result<Status> {
        let function = self.function.function;
        let machine = self.machine.open(files, &[Subject::Function(function)])?;
        let mut reader = machine.reader();
        let range = self.range.read(&mut reader)?;
        let span = range.context("there is nothing to survey; give --from A --to B")?.span;
        let (mut output, plot) = (self.output.open(files)?, self.plot.open(files)?);

        let run = |measured, core| Run {
            measured: Some(measured),
            misreadings: reader.misreadings,
            ..Run::new(
                Kind::Survey,
                Subject::Function(function),
                Some(span),
                span.count(),
                core,
                &machine.image,
            )
        };
        // The model stands for the published image, and for no other.
        let mut summary = if machine.image.is_published() && self.core.core.is_none() {
            let isa = Isa::best();
            self.long_run.tally(
                run(Measured::Model, CoreName::Iz80),
                JOB_SIZE,
                interrupt,
                || move |job| Ok(Errors::of_model(function, span, job, isa)),
            )?
        } else {
            let side = self.core.rom_side(&Subject::Function(function), &machine, span.count());
            let size = side.core.tally_job_size(span.count());
            self.long_run.tally(run(Measured::Rom, side.core), size, interrupt, || {
                let mut runner = side.runner();
                move |job| Ok(Errors::of_rom(function, span, job, &mut runner)?)
            })?
        };
        summary.findings.worst.confirm(function, &mut Calculator::new(&machine.image));
        let abscissa = Abscissa::of(&summary.run.subject, self.range.is_in_degrees());
        let picture = plot::survey::Survey { summary: &summary, abscissa, unit: self.unit.error };
        output.attach(plot.map(|plot| plot.draw(&picture)))?;
        publish(&[summary], output)
    }
}
