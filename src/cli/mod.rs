//! The command line. It is not part of the library's interface.

mod arguments;
mod changes;
mod commands;
mod coverage;
mod evaluation;
mod expression;
mod files;
mod flags;
mod interrupt;
mod isa;
mod junit;
mod long_run;
mod output;
mod programs;
mod progress;
mod row;
mod signals;
mod stream;
mod summary;
mod text;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser};

use crate::differential::inputs::reader::{Misreading, Reader};
use crate::differential::runner::Disagreement;
use crate::explain::ProgramError;
use crate::number::bytes;
use crate::words::counted;
use commands::Command;
use expression::BadExpression;
use files::Files;
use interrupt::Interrupt;
use text::{BAD, HEADING, printable};

const EXAMPLES: &str = "\
Examples:
  spectrum-sin eval 0.5
  spectrum-sin print '1/2-.5'
  spectrum-sin run loop.bas
  spectrum-sin sweep --from 0 --to 2pi --points 1000 --output sin.csv
  spectrum-sin verify
  spectrum-sin prove

Exit status: 0 if all agree, 1 if a difference was found, 2 for bad usage, bad input or an
I/O failure, 3 if a proof is undecided or a program was stopped, and 130 if interrupted.";

/// The ZX Spectrum's SIN, bit for bit: the real ROM on a Z80 beside an exact native model
#[derive(Parser)]
#[command(name = "spectrum-sin", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// How a command ended, as its exit code. The first three follow `diff`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Agree = 0,
    Differ = 1,
    Trouble = 2,
    Undecided = 3,
    Interrupted = 130,
}

impl Status {
    fn from_agreement(all_agree: bool) -> Self {
        if all_agree { Self::Agree } else { Self::Differ }
    }

    /// A difference all the same, if the image's parser and the model's have parted.
    fn with_misreadings(self, reader: &Reader) -> Self {
        for misreading in &reader.misreadings {
            say(format_args!("{BAD}difference:{BAD:#} {}", printable(&misreading.to_string())));
        }
        if self == Self::Agree { Self::from_agreement(reader.misreadings.is_empty()) } else { self }
    }
}

/// Runs the command in the process's arguments.
pub fn main() -> ExitCode {
    let (line, mut cli) = (Vec::from_iter(std::env::args_os()), Cli::command());
    let interrupt = Interrupt::listen();
    let unambiguous = arguments::unambiguous(line.iter().cloned(), &cli);
    let (status, message) = match cli.try_get_matches_from_mut(unambiguous) {
        Ok(matches) => match run(&cli, &matches, &interrupt) {
            Ok(status) => {
                if status == Status::Interrupted
                    && let Err(error) = flags::record_interrupt(&line, &mut Files::new(interrupt))
                {
                    complain(&error);
                }
                return ExitCode::from(status as u8);
            }
            Err(error) => {
                complain(&error);
                let is_difference = error.is::<Disagreement>() || error.is::<Misreading>();
                let status = if is_difference { Status::Differ } else { Status::Trouble };
                (status, printable(&format!("{error:#}")))
            }
        },
        Err(usage) if usage.use_stderr() => {
            let lines = Vec::from_iter(usage.render().to_string().lines().map(printable));
            let message = lines.join("\n");
            say(format_args!("{message}"));
            (Status::Trouble, message)
        }
        Err(help) => help.exit(),
    };
    // If the file cannot be written, that may well be the error which has just been told.
    if let Err(error) = flags::record_error(&line, &message, &mut Files::new(interrupt))
        && !message.contains(&printable(&format!("{error:#}")))
    {
        complain(&error);
    }
    ExitCode::from(status as u8)
}

fn run(cli: &clap::Command, matches: &ArgMatches, interrupt: &Interrupt) -> anyhow::Result<Status> {
    flags::check_needs(cli, matches)?;
    isa::choose()?;
    Cli::from_arg_matches(matches)?.command.run(&mut Files::new(interrupt.clone()), interrupt)
}

/// Writes a line to standard error, where a failure could not be reported anyway.
fn say(message: std::fmt::Arguments) {
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// Tells the user of a failure, with all its causes.
fn complain(error: &anyhow::Error) {
    say(format_args!("{BAD}error:{BAD:#} {}", printable(&format!("{error:#}"))));
    if let Some(bad) = error.downcast_ref::<BadExpression>() {
        say(format_args!("{}", bad.pointer().trim_end()));
    } else if let Some((_, line, at)) = error.downcast_ref().and_then(ProgramError::place) {
        say(format_args!("{}", expression::pointer(line, &(at..at)).trim_end()));
    }
}

/// Tells the user something that is not a failure.
fn note(message: std::fmt::Arguments) {
    say(format_args!("{HEADING}note:{HEADING:#} {}", printable(&message.to_string())));
}

/// Says how any of these numbers is taken that could be taken two ways.
fn note_doubts<'a>(texts: impl IntoIterator<Item = &'a String>) {
    for doubt in texts.into_iter().filter_map(|text| bytes::doubt(text)) {
        note(format_args!("{doubt}"));
    }
}

/// For output that has no place for the count.
fn note_fallbacks(count: u64) {
    if count > 0 {
        note(format_args!("the lockstep core handed {} to iz80", counted(count, "input")));
    }
}

/// Whether `error` is only that the reader of our output has gone, as `head` does.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe)
}
