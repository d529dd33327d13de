//! `vectors`: `verify`'s inputs with the ROM's answers, for other people's tests.

use std::num::NonZeroU64;
use std::ops::Range;

use anyhow::Result;
use serde::Serialize;

use crate::cli::flags::{CoreFlag, PlanFlags, SubjectFlags, ThreadsFlag};
use crate::cli::output::OutputFlags;
use crate::cli::{Status, progress};
use crate::differential::inputs::plan::chunks;
use crate::differential::pipeline::in_order;
use crate::rom::Answer;
use crate::{Function, Number};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin vectors --output sin.csv
  spectrum-sin vectors --fn exp --samples 500 --seed 7 --format json";

/// Few enough to keep in a repository.
const SAMPLES: NonZeroU64 = NonZeroU64::new(10_000).unwrap();

/// Write out the inputs that `verify` would use, with the ROM's answers
///
/// The rows are function,x,result, in bytes. They are CSV unless JSON is asked for.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("samples", |samples| samples.help(PlanFlags::samples_help(SAMPLES))))]
pub struct Vectors {
    #[command(flatten)]
    plan: PlanFlags,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Serialize)]
struct Vector {
    function: Function,
    x: Number,
    result: Answer,
}

impl Vectors {
    pub fn run(self) -> Result<Status> {
        let subject = &self.subject.open()?;
        let function = subject.function;
        let plan = &self.plan.read(subject, SAMPLES)?;
        let mut output = self.output.open()?;

        let (side, format) = (self.core.rom_side(subject, plan.count()), output.format);
        let new_worker = || {
            let mut runner = side.runner();
            move |indices: Range<u64>| {
                let inputs = plan.inputs(indices.clone());
                let answers = inputs.iter().zip(runner.run_or_fail(&inputs)?);
                let vectors = answers.map(|(&x, result)| Vector { function, x, result });
                Ok((indices.end, format.encode(vectors, indices.start == 0)?))
            }
        };
        let (jobs, bar) =
            (chunks(0..plan.count(), side.core.job_size()), progress::bar(Some(plan.count())));
        let outcome = in_order(self.threads.count(), jobs.map(Ok), new_worker, |(done, bytes)| {
            bar.set_position(done);
            output.write_under(&bar, &bytes)
        });
        output.finish(outcome)?;
        Ok(Status::Agree)
    }
}
