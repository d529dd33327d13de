//! `run`: a BASIC program on the ROM, with every operation of the calculator checked.

mod answers;
mod console;
mod record;
mod text;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, anyhow};

use crate::cli::Status;
use crate::cli::coverage::Omissions;
use crate::cli::files::Files;
use crate::cli::flags::{self, Machine, PlotFlag, RomFlag};
use crate::cli::interrupt::Interrupt;
use crate::cli::output::OutputFlags;
use crate::cli::programs::{read_program, read_whole, sniffed};
use crate::explain::program::{ProgramError, Trouble};
use crate::plot::screen::Screenshot;
use crate::rom::Image;
use answers::Answers;
use console::Terminal;
use record::Record;

const EXAMPLES: &str = "\
Exit status: 0 if the program ended and every operation agreed with the model, 1 on a mismatch,
2 on bad input, and 3 if the program was stopped before its end.

Examples:
  spectrum-sin run loop.bas
  echo 'FOR i=0 TO 1 STEP .1: PRINT i: NEXT i' | spectrum-sin run -
  spectrum-sin run curve.tap --plot screen.png
  spectrum-sin run quiz.bas --input answers.txt --rom my.rom";

const UNCHECKED: &str = "This run has checked each operation on its own operands. It does not cover the \
    code that calls them, such as that of NEXT, RND or PRINT, nor operations on strings, PEEK, IN or USR.";

/// Run a BASIC program on the ROM, check its arithmetic, and show its close calls
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("plot", |flag| flag.help("Also draw the screen as the run ends, in a .svg or .png file")))]
pub struct Run {
    /// A listing, a TAP or TZX tape, or a +3DOS file, of up to 8 MiB; - is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Which program to run, on a tape that has several: its name, or its number from 1
    #[arg(long, value_name = "NAME|N")]
    program: Option<String>,
    /// Answer each INPUT with the next line of this file [default: standard input]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Stop the program after this many seconds of real time, not the Spectrum's
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = flags::seconds)]
    time_limit: Duration,
    #[command(flatten)]
    rom: RomFlag,
    #[command(flatten)]
    plot: PlotFlag,
    #[command(flatten)]
    output: OutputFlags,
}

impl Run {
    pub fn run(self, files: &mut Files, interrupt: &Interrupt) -> Result<Status> {
        let (source, is_tape) = sniffed(files.source(&self.file)?)?;
        let (name, bytes) = (source.name.clone(), read_whole(source)?);
        let cannot_run = |error| self.advised(error).context(format!("cannot run {name}"));
        let file = read_program(&bytes, is_tape).map_err(cannot_run)?;
        let machine =
            Machine { image: self.rom.image(files)?, typed: false, path: self.rom.rom.clone() };
        let answers = Answers::open(self.input.as_deref(), self.file == Path::new("-"), files)?;
        let (mut output, plot) = (self.output.open(files)?, self.plot.open(files)?);

        let mut terminal = Terminal::new(&mut output, answers, self.time_limit, interrupt);
        let outcome = file.run(self.program.as_deref(), &machine.image, &mut terminal);
        let printout = terminal.finish()?;
        let outcome = outcome.map_err(cannot_run)?;

        let record = Record::new(&outcome, printout, &machine, interrupt.is_requested());
        let titles = vec![format!("The screen of {name}"), text::ending(&record)];
        output
            .attach(plot.map(|plot| plot.draw(&Screenshot { titles, screen: &outcome.screen })))?;
        let is_other = machine.image.sha256() != Image::published().sha256();
        let is_pass = record.mismatches == 0;
        output.leave_out(is_other.then(|| Omissions { sentence: UNCHECKED.into(), is_pass }));
        output.records(&[&record], || text::report(&record))?;
        Ok(match (record.mismatches, record.complete) {
            (0, true) => Status::Agree,
            (0, false) => Status::Undecided,
            _ => Status::Differ,
        })
    }

    /// The library's `error`, with the flag that it is about.
    fn advised(&self, error: ProgramError) -> anyhow::Error {
        match (&error.0, &self.program) {
            (Trouble::Unchosen { .. }, _) => anyhow!("{error} with --program"),
            (
                Trouble::NotATape | Trouble::Unknown { .. } | Trouble::Namesakes { .. },
                Some(choice),
            ) => {
                anyhow!("--program {choice}: {error}")
            }
            _ => error.into(),
        }
    }
}
