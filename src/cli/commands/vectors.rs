//! `vectors`: `verify`'s inputs with the ROM's answers, for other people's tests.

use std::num::NonZeroU64;

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::Number;
use crate::cli::Status;
use crate::cli::files::Files;
use crate::cli::flags::{CoreFlag, MachineFlags, PlanFlags, SubjectFlags, ThreadsFlag};
use crate::cli::output::OutputFlags;
use crate::cli::stream::{Piece, stream};
use crate::differential::inputs::plan::Plan;
use crate::differential::runner::RomSide;
use crate::differential::runs::distinct::without_repeats;
use crate::differential::subject::{Input, Reply, Subject};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin vectors --output sin.csv
  spectrum-sin vectors --fn exp --samples 500 --seed 7 --format json
  spectrum-sin vectors --fn all --output all.csv
  spectrum-sin vectors --inputs | ./my-port | spectrum-sin verify --results - --expect 10000";

/// Few enough to keep in a repository.
const SAMPLES: NonZeroU64 = NonZeroU64::new(10_000).unwrap();

/// Write out the inputs that `verify` would use, with the ROM's answers
///
/// The rows are function,x,result, in bytes, with a y if an operator is among them. They are CSV
/// unless JSON is asked for. No input is repeated. Here `all` is the arithmetic, the ten
/// functions, typed and print; name any others after it, as in --fn all,abs,lt.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("function", SubjectFlags::or_all))]
#[command(mut_arg("samples", |samples| samples.help(PlanFlags::samples_help(SAMPLES))))]
pub struct Vectors {
    /// Leave out the answers, so that a program under test cannot copy them
    #[arg(long, conflicts_with = "core")]
    inputs: bool,
    #[command(flatten)]
    plan: PlanFlags,
    #[command(flatten)]
    subject: SubjectFlags,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    core: CoreFlag,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Serialize)]
struct Vector {
    function: &'static str,
    x: String,
    /// There is such a column only if some function takes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<Option<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<Reply>,
}

impl Vectors {
    pub fn run(self, files: &mut Files) -> Result<Status> {
        let subjects = self.subject.each(Subject::RELEASED)?;
        let machine = self.machine.open(files, &subjects)?;
        ensure!(
            !self.inputs || machine.typed || machine.path.is_none(),
            "--inputs runs no ROM, so it would leave the image in --rom unused; drop one of them"
        );
        let mut reader = machine.reader();
        let span = self.plan.span(&mut reader)?;
        let plans = subjects.iter().map(|subject| self.plan.plan(subject, span, SAMPLES));
        let plans: Vec<_> = plans.collect::<Result<_>>()?;
        let mut output = self.output.open(files)?;

        let total = plans.iter().map(|plan| plan.count).fold(0, u64::saturating_add);
        let side = self.core.rom_side(&subjects[0], &machine, total);
        let (format, has_y) = (output.format, subjects.iter().any(Subject::takes_pairs));
        let new_worker = || {
            let mut runner = Some(&side).filter(|_| !self.inputs).map(RomSide::runner);
            move |(plan, inputs): (&Plan, Vec<Input>), is_first| {
                let results = runner.as_mut().map(|runner| {
                    runner.entry = (&plan.subject).into();
                    runner.run(&inputs)
                });
                let mut results = results.into_iter().flatten();
                let vectors = inputs.iter().map(|input| Vector {
                    function: plan.subject.name(),
                    x: input.parts().swap_remove(0),
                    y: has_y.then(|| input.y_bytes()),
                    result: results.next(),
                });
                Piece::new(format.encode(vectors, is_first)?, inputs.len(), runner.as_mut(), ())
            }
        };
        let jobs = plans.iter().flat_map(|plan| {
            let (mut inputs, size) = (without_repeats(plan), side.core.job_size());
            std::iter::from_fn(move || {
                let job = Vec::from_iter(inputs.by_ref().take(size));
                (!job.is_empty()).then_some(Ok((plan, job)))
            })
        });
        stream(&mut output, &self.threads, Some(total), jobs, new_worker, drop)?;
        output.finish()?;
        Ok(Status::Agree.with_misreadings(&reader))
    }
}
