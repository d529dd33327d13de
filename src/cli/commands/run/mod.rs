//! `run`: a BASIC program on the ROM, with every operation of the calculator checked.

mod answers;
mod console;
mod record;
mod text;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use crate::basic::listing::{Listing, ListingError};
use crate::basic::tape::{Program, Tape};
use crate::cli::coverage::Omissions;
use crate::cli::files::Files;
use crate::cli::flags::{self, Machine, PlotFlag, RomFlag};
use crate::cli::interrupt::Interrupt;
use crate::cli::output::OutputFlags;
use crate::cli::programs::{read_whole, sniffed, tell_unread};
use crate::cli::{Status, note};
use crate::differential::program::{self, RunError, Source};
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
        let cannot_run = || format!("cannot run {name}");
        if is_tape {
            let tape = Tape::read(&bytes).with_context(cannot_run)?;
            tell_unread(&tape);
            let programs = tape.programs().with_context(cannot_run)?;
            let program = self.chosen(&programs).with_context(cannot_run)?;
            return self.execute(&name, Source::Tape(program), files, interrupt);
        }
        ensure!(
            self.program.is_none(),
            "--program picks a program on a tape, and {name} is a listing"
        );
        let listing = Listing::read(&bytes).map_err(|error| match error {
            ListingError::Flaw(flaw) => anyhow::Error::from(flaw),
            other => other.into(),
        });
        let listing = listing.with_context(cannot_run)?;
        tell_oddities(&listing);
        self.execute(&name, Source::Listing(&listing), files, interrupt)
    }

    fn chosen<'a>(&self, programs: &'a [Program<'a>]) -> Result<&'a Program<'a>> {
        ensure!(!programs.is_empty(), "the tape has no BASIC program");
        let numbered = || (1_usize..).zip(programs);
        let list = || {
            Vec::from_iter(numbered().map(|(number, it)| format!("{number} '{}'", it.name)))
                .join(", ")
        };
        let Some(wanted) = &self.program else {
            return match programs {
                [only] => Ok(only),
                _ => bail!(
                    "the tape has {} programs: {}; choose one with --program",
                    programs.len(),
                    list()
                ),
            };
        };
        let by_number = numbered().find(|(number, _)| wanted.parse() == Ok(*number));
        let by_name = Vec::from_iter(
            programs.iter().filter(|it| it.name.eq_ignore_ascii_case(wanted.trim())),
        );
        match (by_number, &by_name[..]) {
            (Some((_, program)), _) | (None, &[program]) => Ok(program),
            (None, []) => bail!("--program {wanted} is not on the tape, which has {}", list()),
            _ => bail!(
                "several programs are called {wanted}; give --program a number from {}",
                list()
            ),
        }
    }

    fn execute(
        &self,
        name: &str,
        source: Source,
        files: &mut Files,
        interrupt: &Interrupt,
    ) -> Result<Status> {
        let machine =
            Machine { image: self.rom.image(files)?, typed: false, path: self.rom.rom.clone() };
        let answers = Answers::open(self.input.as_deref(), self.file == Path::new("-"), files)?;
        let (mut output, plot) = (self.output.open(files)?, self.plot.open(files)?);

        let mut terminal = Terminal::new(&mut output, answers, self.time_limit, interrupt);
        let outcome = program::run(&machine.image, source, &mut terminal);
        let printout = terminal.finish()?;
        let outcome = outcome.map_err(|error| match error {
            RunError::Line(flaw) => anyhow::Error::from(flaw),
            other => other.into(),
        });
        let outcome = outcome.with_context(|| format!("cannot run {name}"))?;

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
}

/// Says what has been made of a listing that a Spectrum would not have listed so.
fn tell_oddities(listing: &Listing) {
    if listing.is_unnumbered && listing.lines.len() > 1 {
        note(format_args!("the listing has no line numbers, so its lines are numbered from 1"));
    }
    let mut numbers = Vec::from_iter(listing.lines.iter().map(|line| line.number));
    numbers.sort_unstable();
    if let Some(pair) = numbers.windows(2).find(|pair| pair[0] == pair[1]) {
        note(format_args!(
            "there is more than one line {}, and the last replaces the others",
            pair[0]
        ));
    }
}
