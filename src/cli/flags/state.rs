//! The flag that says what earlier work has left in the machine.

use anyhow::{Result, bail};

use crate::differential::subject::Subject;
use crate::differential::used::Used;
use crate::rom::State;
use crate::rom::address::{DONE, LINE, STKBOT, STKEND, VARIABLE};

/// The most bytes that the code which calls the ROM takes, and the most that its text does.
const CODE: u16 = 16;
const TEXT: u16 = 0x4001;

#[derive(clap::Args)]
pub struct StateFlag {
    /// Start from a used machine: a random one such as used-5, or a list of what it holds, such as
    /// mem-2=0x8100000000,below-1=0x8140000000,ix=0x1234
    #[arg(long, value_name = "STATE", value_parser = start)]
    state: Option<Start>,
}

#[derive(Clone)]
enum Start {
    Random(Used),
    Listed(State),
}

fn start(text: &str) -> Result<Start> {
    Ok(match text.starts_with("used") {
        true => Start::Random(text.parse()?),
        false => Start::Listed(text.parse()?),
    })
}

impl StateFlag {
    pub fn is_random(&self) -> bool {
        matches!(self.state, Some(Start::Random(_)))
    }

    /// The state in which `subject` is to be called. It is refused if it lists a byte that the call
    /// would write over.
    pub fn state(&self, subject: &Subject) -> Result<State> {
        let state = match &self.state {
            None => return Ok(State::default()),
            Some(Start::Random(used)) => return Ok(used.state()),
            Some(Start::Listed(state)) => state,
        };
        let (is_typed, is_expression) =
            (*subject == Subject::Typed, matches!(subject, Subject::Expression(_)));
        let operands = u16::from(!is_typed) + u16::from(subject.takes_pairs());
        let taken = [
            (STKBOT, STKEND + 2 - STKBOT, "the ends of the calculator's stack"),
            (state.top(), 5 * operands, "the operands"),
            (DONE - CODE, CODE, "the code that calls the ROM"),
            (VARIABLE, 5 * u16::from(is_expression), "the variable x"),
            (LINE, TEXT * u16::from(is_typed || is_expression), "the text"),
        ];
        for (start, length, what) in taken {
            if let Some((at, _)) = state.ram.iter().find(|(at, _)| at.wrapping_sub(start) < length)
            {
                bail!("--state sets 0x{at:04X}, which the call needs for {what}");
            }
        }
        Ok(state.clone())
    }
}
