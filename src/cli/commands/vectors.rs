//! `vectors`: `verify`'s inputs with the ROM's answers, for other people's tests.

use std::num::NonZeroU64;

use anyhow::Result;
use serde::Serialize;

use crate::cli::Status;
use crate::cli::files::Files;
use crate::cli::flags::{CoreFlag, PlanFlags, SubjectFlags, ThreadsFlag};
use crate::cli::output::OutputFlags;
use crate::cli::stream::{Piece, stream};
use crate::differential::inputs::plan::chunks;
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
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let subject = &self.subject.open(files)?;
        let (function, mut reader) = (subject.function, subject.reader());
        let plan = &self.plan.read(function, &mut reader, SAMPLES)?;
        let mut output = self.output.open(files)?;

        let (side, format) = (self.core.rom_side(subject, plan.count()), output.format);
        let new_worker = || {
            let mut runner = side.runner();
            move |indices, is_first| {
                let inputs = plan.inputs(indices);
                let answers = inputs.iter().zip(runner.run(&inputs));
                let vectors = answers.map(|(&x, result)| Vector { function, x, result });
                Piece::new(format.encode(vectors, is_first)?, inputs.len(), Some(&mut runner), ())
            }
        };
        let jobs = chunks(0..plan.count(), side.core.job_size()).map(Ok);
        let outcome =
            stream(&mut output, &self.threads, Some(plan.count()), jobs, new_worker, drop);
        output.finish(outcome)?;
        Ok(Status::Agree.with_misreadings(&reader))
    }
}
