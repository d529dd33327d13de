//! `survey`: the model's error on every value in a range.

use anyhow::{Context, Result};

use crate::Isa;
use crate::cli::Status;
use crate::cli::flags::PlotFlag;
use crate::cli::flags::{RangeFlags, SubjectFlags};
use crate::cli::long_run::LongRunFlags;
use crate::cli::output::OutputFlags;
use crate::cli::summary::publish;
use crate::differential::runner::CoreName;
use crate::differential::runs::survey::Errors;
use crate::differential::saved::{Kind, Run};
use crate::rom::Calculator;

const EXAMPLES: &str = "\
Examples:
  spectrum-sin survey --from 0.5 --to 0.51 --plot errors.png
  spectrum-sin survey --from 1 --to 1.001 --fn sqr --format json
  spectrum-sin survey --from 0 --to 2pi --shard 3/8 --output shard-3.json";

/// Enough values to make threads' bookkeeping negligible, and few enough to stop promptly.
const JOB_SIZE: usize = 1 << 18;

/// Measure the model's error on every representable value in a range
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Survey {
    #[command(flatten)]
    range: RangeFlags,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    long_run: LongRunFlags,
    #[command(flatten)]
    plot: PlotFlag,
    #[command(flatten)]
    output: OutputFlags,
}

impl Survey {
    pub fn run(self) -> Result<Status> {
        let subject = &self.subject.open()?;
        let function = subject.function;
        let range = self.range.read(&mut subject.reader())?;
        let span = range.context("there is nothing to survey; give --from A --to B")?.span;
        let (mut output, plot) = (self.output.open()?, self.plot.open()?);

        let run = Run::new(
            Kind::Survey,
            function,
            Some(span),
            span.count(),
            CoreName::Iz80,
            &subject.image,
        );
        let isa = Isa::best();
        let mut report = self
            .long_run
            .tally(run, JOB_SIZE, || move |job| Errors::of(function, span, job, isa))?;
        report.findings.worst.confirm(function, &mut Calculator::new(&subject.image));
        output.attach(plot.map(|plot| plot.draw(&report)))?;
        publish(&report, output)
    }
}
