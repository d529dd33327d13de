//! One file to a command: its flags, then its work.

mod eval;
mod rom;
mod sweep;
mod verify;

use anyhow::Result;

use super::Status;

#[derive(clap::Subcommand)]
pub enum Command {
    Eval(eval::Eval),
    Sweep(sweep::Sweep),
    Verify(verify::Verify),
    Rom(rom::Rom),
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Eval(command) => command.run(),
            Self::Sweep(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Rom(command) => command.run(),
        }
    }
}
