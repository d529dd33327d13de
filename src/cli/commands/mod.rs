//! One file to a command: its flags, then its work.

mod compare;
mod completions;
mod diff;
mod eval;
mod fit;
mod merge;
mod print;
mod prove;
mod rom;
mod run;
mod series;
mod survey;
mod sweep;
mod trace;
mod vectors;
mod verify;

use anyhow::Result;

use super::Status;
use super::files::Files;
use super::interrupt::Interrupt;

#[derive(clap::Subcommand)]
pub enum Command {
    Eval(eval::Eval),
    Print(print::Print),
    Run(run::Run),
    Sweep(sweep::Sweep),
    Verify(verify::Verify),
    Prove(prove::Prove),
    Diff(diff::Diff),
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
    pub fn run(self, files: &mut Files, interrupt: &Interrupt) -> Result<Status> {
        match self {
            Self::Eval(command) => command.run(files),
            Self::Print(command) => command.run(files),
            Self::Run(command) => command.run(files, interrupt),
            Self::Sweep(command) => command.run(files),
            Self::Verify(command) => command.run(files, interrupt),
            Self::Prove(command) => command.run(files, interrupt),
            Self::Diff(command) => command.run(files, interrupt),
            Self::Vectors(command) => command.run(files),
            Self::Survey(command) => command.run(files, interrupt),
            Self::Merge(command) => command.run(files),
            Self::Trace(command) => command.run(files),
            Self::Series(command) => command.run(files),
            Self::Compare(command) => command.run(files),
            Self::Fit(command) => command.run(files),
            Self::Rom(command) => command.run(files),
            Self::Completions(command) => command.run(),
        }
    }
}
