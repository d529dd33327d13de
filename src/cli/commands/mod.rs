//! One file to a command: its flags, then its work.

mod compare;
mod completions;
mod eval;
mod fit;
mod merge;
mod rom;
mod series;
mod survey;
mod sweep;
mod trace;
mod vectors;
mod verify;

use anyhow::Result;

use super::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    Eval(eval::Eval),
    Sweep(sweep::Sweep),
    Verify(verify::Verify),
    Vectors(vectors::Vectors),
    Survey(survey::Survey),
    Merge(merge::Merge),
    Trace(trace::Trace),
    Series(series::Series),
    Compare(compare::Compare),
    Fit(fit::Fit),
    Rom(rom::Rom),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Eval(command) => command.run(),
            Self::Sweep(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Vectors(command) => command.run(),
            Self::Survey(command) => command.run(),
            Self::Merge(command) => command.run(),
            Self::Trace(command) => command.run(),
            Self::Series(command) => command.run(),
            Self::Compare(command) => command.run(),
            Self::Fit(command) => command.run(),
            Self::Rom(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
