//! How a run has ended, and what was wrong in it.

use std::fmt;

use super::Checks;
use crate::explain::operation;
use crate::rom::Answer;
use crate::rom::literal::Literal;
use crate::rom::spectrum::{Place, Screen};
use crate::words::shortest;
use crate::{Number, Report};

/// A run that is over.
#[non_exhaustive]
pub struct Finished {
    /// Why it is over.
    pub ending: Ending,
    /// The statement that it had come to.
    pub place: Place,
    /// What the checks of its operations found.
    pub checks: Checks,
    /// How long it took a Spectrum, from RUN to the end.
    pub tstates: u64,
    /// The picture that it left.
    pub screen: Screen,
}

/// Why a run is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The Spectrum has given a report, which is `0 OK` if all went well.
    Report(Report),
    /// The program has wiped itself out, as NEW does.
    Reset,
    /// The console has stopped it.
    Stopped {
        /// Whether the program seemed to be waiting for a key.
        wants_key: bool,
    },
    /// It has come to an INPUT, and there is no answer left.
    NoInput,
    /// It has come to a LOAD, and there is no tape left.
    NoTape,
    /// An image that has made a mistake in reading a line has then refused it.
    Refused,
    /// The machine has come to an instruction that is not emulated, or to a report that does not exist.
    Crashed,
}

impl Finished {
    /// The report with which the program ended, if it did.
    pub fn report(&self) -> Option<Report> {
        if let Ending::Report(report) = self.ending { Some(report) } else { None }
    }

    /// Whether the program came to an end of its own.
    pub fn is_complete(&self) -> bool {
        matches!(self.ending, Ending::Report(_) | Ending::Reset)
    }

    /// The report's words, or else why there is no report. A console that stops a run is taken to
    /// have a time limit.
    pub fn message(&self) -> &'static str {
        match self.ending {
            Ending::Report(report) => report.message(),
            Ending::Reset => "The program has reset the machine",
            Ending::Stopped { wants_key: true } => {
                "Stopped while it waits for a key, which never comes"
            }
            Ending::Stopped { wants_key: false } => Self::TIME_LIMIT,
            Ending::NoInput => "Stopped at an INPUT, with no answer left to give it",
            Ending::NoTape => "Stopped at a LOAD, with no tape left to play",
            Ending::Refused => "Stopped because the ROM has misread a line and then refused it",
            Ending::Crashed => "Stopped because the machine has crashed",
        }
    }

    pub(crate) const TIME_LIMIT: &str = "Stopped by the time limit";

    /// A sentence on which operation raised the report and why, if one did.
    pub fn reason(&self) -> Option<String> {
        let is_arithmetic = self.report().is_some_and(|report| "6A".contains(report.code()));
        let (literal, operands) = self.checks.raised.as_ref().filter(|_| is_arithmetic)?;
        let shown = Vec::from_iter(operands.iter().map(|&x| shortest(x))).join(" and ");
        let why = operation::reason(*literal, operands)?;
        Some(format!("It comes from {literal} of {shown}, because {why}."))
    }
}

/// An operation on which the ROM and the model differ. It is displayed as two lines: the operation,
/// and then what each side made of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mismatch {
    /// The statement that it is in.
    pub place: Place,
    /// Whether it arose as the line was typed, when the ROM reads the line's numbers.
    pub is_at_entry: bool,
    /// What has gone wrong.
    pub operation: Culprit,
    /// The outermost literal that it is inside, if it is inside any.
    pub inside: Option<Literal>,
    /// The first of the ROM's values that differs, or how it ends. A jump has none.
    pub rom: Option<Answer>,
    /// The model's in its place.
    pub native: Option<Answer>,
}

/// What has gone wrong in a [`Mismatch`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Culprit {
    /// A literal, on these operands.
    Literal(Literal, Vec<Number>),
    /// A jump that has gone the wrong way, on this condition if it has one.
    Jump(Literal, Vec<Number>),
    /// The reading of a number that has these digits.
    Typed(String),
}

impl Culprit {
    /// The name of its literal, or `typed`.
    pub fn name(&self) -> String {
        match self {
            Self::Literal(literal, _) | Self::Jump(literal, _) => literal.to_string(),
            Self::Typed(_) => "typed".into(),
        }
    }

    /// The numbers that it was given.
    pub fn operands(&self) -> &[Number] {
        match self {
            Self::Literal(_, operands) | Self::Jump(_, operands) => operands,
            Self::Typed(_) => &[],
        }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operands = match &self.operation {
            Culprit::Typed(digits) => digits.clone(),
            other => Vec::from_iter(other.operands().iter().map(Number::to_string)).join(" and "),
        };
        let mut text = self.operation.name();
        text.extend((!operands.is_empty()).then(|| format!(" of {operands}")));
        text.extend(self.inside.map(|outer| format!(", inside {outer}")));
        text.extend(self.is_at_entry.then_some(", as the line was typed"));
        let native = self.native.map_or("nothing".into(), |native| native.to_string());
        match self.rom {
            Some(rom) => write!(f, "{text}\nROM {rom}, native {native}"),
            None => write!(f, "{text}\nthe ROM goes on at the wrong literal"),
        }
    }
}
