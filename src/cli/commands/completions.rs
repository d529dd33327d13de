//! `completions`: a script that teaches a shell the commands and flags.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::cli::output::{Format, Output};
use crate::cli::{Cli, Status};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin completions bash > ~/.local/share/bash-completion/completions/spectrum-sin
  spectrum-sin completions zsh > ~/.zfunc/_spectrum-sin
  spectrum-sin completions fish > ~/.config/fish/completions/spectrum-sin.fish";

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<Status> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut Cli::command(),
            env!("CARGO_PKG_NAME"),
            &mut script,
        );
        Output::stdout(Format::Text).whole(&script)?;
        Ok(Status::Agree)
    }
}
