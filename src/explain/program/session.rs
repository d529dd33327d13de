//! Entering or loading a program, and running it, as a person at the keyboard would.

use std::vec;

use super::checker::Checker;
use super::error::Trouble;
use super::transcript::Transcript;
use super::{Console, Ending, Finished, Progress};
use crate::basic::keywords::token;
use crate::basic::listing::{Line, Listing};
use crate::basic::stored;
use crate::basic::tape::{Block, Program};
use crate::basic::tokeniser::{self, Names};
use crate::rom::Image;
use crate::rom::spectrum::{Event, Place, Spectrum, Wanted};
use crate::rom::watcher::Watcher;

/// A program that has read the keyboard within so many T-states is taken to be waiting for a key.
const LATELY: u64 = 3_500_000;

pub enum Source<'a> {
    Listing(&'a Listing),
    Tape(&'a Program<'a>),
}

/// Enters or loads the program on a machine that has just booted, and runs it.
pub fn run(image: &Image, source: Source, console: &mut dyn Console) -> Result<Finished, Trouble> {
    let (spectrum, watcher) =
        Spectrum::boot(image).zip(Watcher::new(image)).ok_or(Trouble::Image)?;
    let tape = Vec::new().into_iter();
    let mut session =
        Session { spectrum, watcher, checker: Checker::default(), tape, began: None, console };
    let (stop, start) = match source {
        Source::Listing(listing) => {
            let mut stops = listing.lines.iter().filter_map(|line| session.enter(line).transpose());
            let stop = stops.next().transpose()?;
            let numerals = stored::numerals(session.spectrum.program()).unwrap_or_default();
            numerals.iter().for_each(|numeral| session.checker.checks.check_typed(numeral));
            (stop, None)
        }
        Source::Tape(program) => (session.load(program)?, program.start),
    };
    let (began, typing) = (session.spectrum.tstates(), session.checker.typing.take());
    session.began = Some(began);
    let ending = stop.map_or_else(|| session.execute(start), Ok)?;
    let Session { spectrum, checker, .. } = session;
    let place = typing
        .filter(|_| stop.is_some())
        .map_or(spectrum.place(), |line| Place { line, statement: 1 });
    Ok(Finished {
        ending,
        place,
        checks: checker.checks,
        tstates: spectrum.tstates() - began,
        screen: spectrum.screen(),
    })
}

struct Session<'a> {
    spectrum: Spectrum,
    watcher: Watcher,
    checker: Checker,
    /// The blocks that have not been played yet.
    tape: vec::IntoIter<Block>,
    /// The T-state at which RUN was typed, once it has been.
    began: Option<u64>,
    console: &'a mut dyn Console,
}

impl Session<'_> {
    /// The next event that needs more than the tape or the clock, or else why the run is over.
    fn next(&mut self) -> Result<Event, Ending> {
        loop {
            let event = self.spectrum.resume(|z80| self.watcher.see(z80, &mut self.checker));
            let tstates = self.began.map_or(0, |began| self.spectrum.tstates() - began);
            if !self.console.goes_on(&Progress {
                spectrum: &self.spectrum,
                checks: &self.checker.checks,
                tstates,
            }) {
                let since = self.spectrum.keyboard_read.map(|then| self.spectrum.tstates() - then);
                return Err(Ending::Stopped {
                    wants_key: since.is_some_and(|since| since < LATELY),
                });
            }
            match event {
                Event::Tick => {}
                Event::Tape => {
                    let block = self.tape.next().ok_or(Ending::NoTape)?;
                    self.spectrum.load(block.flag, &block.data);
                }
                Event::Stuck | Event::Report(None) => return Err(Ending::Crashed),
                event => return Ok(event),
            }
        }
    }

    /// Types a line of a listing. There is an ending only if the run is stopped meanwhile.
    fn enter(&mut self, line: &Line) -> Result<Option<Ending>, Trouble> {
        (self.checker.typing, self.checker.checks.raised) = (Some(line.number), None);
        let earlier = self.checker.checks.mismatches;
        self.spectrum.type_line(&line.typed());
        let event = self.next();
        // A line that is only a number deletes the line of that number.
        let mut stored = stored::lines(self.spectrum.program()).flatten();
        let is_stored =
            stored.any(|(number, _)| number == line.number) || line.tokens.bytes.is_empty();
        let (offset, cause) = match event {
            Err(ending) => return Ok(Some(ending)),
            Ok(Event::Editor(_)) if is_stored => return Ok(None),
            Ok(_) if self.checker.checks.mismatches > earlier => return Ok(Some(Ending::Refused)),
            Ok(Event::Rejected(offset)) if self.checker.checks.raised.is_some() => {
                (offset, "this number is too big for it")
            }
            Ok(Event::Rejected(offset)) => {
                (offset, line.slip(offset).unwrap_or("its syntax check stops here"))
            }
            Ok(Event::Report(Some(report))) if report.code() != '4' => {
                (0, "it does not take it for a line of a program")
            }
            Ok(_) => (0, "it has no room left for the program"),
        };
        Err(line.flaw(offset, format!("the ROM rejects line {}: {cause}", line.number)).into())
    }

    /// Has the ROM load a program from its tape.
    fn load(&mut self, program: &Program) -> Result<Option<Ending>, Trouble> {
        self.tape = program.tape().into_iter();
        self.spectrum.type_line(&[token("LOAD"), b'"', b'"']);
        loop {
            match self.next() {
                Err(ending) => return Ok(Some(ending)),
                Ok(Event::Editor(_)) => return Ok(None),
                Ok(Event::Report(Some(report))) if report.code() != '0' => {
                    return Err(Trouble::Load(report));
                }
                Ok(Event::Rejected(_)) => return Err(Trouble::Image),
                Ok(_) => {}
            }
        }
    }

    /// Runs the program. If it has a `start`, it keeps the variables that were saved with it.
    fn execute(&mut self, start: Option<u16>) -> Result<Ending, Trouble> {
        let go_to = |line: u16| {
            [&[token("CLS"), b':', token("GO TO")], line.to_string().as_bytes()].concat()
        };
        self.spectrum.type_line(&start.map_or(vec![token("RUN")], go_to));
        let (mut transcript, mut answer) = (Transcript::default(), String::new());
        loop {
            let event = match self.next() {
                Ok(event) => event,
                Err(ending) => return Ok(ending),
            };
            let is_refused = match event {
                Event::Report(Some(report)) => return Ok(Ending::Report(report)),
                Event::Editor(Wanted::Command) => return Ok(Ending::Reset),
                Event::Editor(wanted) => {
                    let prompt = Transcript::of(&std::mem::take(&mut self.spectrum.prompt));
                    let Some(given) = self.console.answer(&prompt) else {
                        return Ok(Ending::NoInput);
                    };
                    answer = given;
                    typed(&answer, wanted).map(|bytes| self.spectrum.type_line(&bytes)).is_none()
                }
                Event::Printed(byte) => {
                    transcript.next(byte).into_iter().for_each(|text| self.console.print(text));
                    false
                }
                _ => true,
            };
            if is_refused {
                return Err(Trouble::Answer { line: self.spectrum.place().line, answer });
            }
        }
    }
}

/// The keys to press in order to give `answer` to an INPUT, if there are any.
fn typed(answer: &str, wanted: Wanted) -> Option<Vec<u8>> {
    match wanted {
        Wanted::Number if answer.trim().is_empty() => None,
        Wanted::Number => {
            tokeniser::expression(answer.trim(), &mut Names::default()).map(|it| it.bytes).ok()
        }
        Wanted::String => tokeniser::plain(&answer.replace(['"', '“', '”', '„'], "\"\"")).ok(),
        Wanted::Line | Wanted::Command => tokeniser::plain(answer).ok(),
    }
}
