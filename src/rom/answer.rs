//! What comes back from a call into a ROM.

use std::fmt;

use crate::{Number, Outcome, Report};

/// How a call into the ROM ended.
///
/// It is displayed as five bytes (`0x7F757743A3`), a report (`error:6`) or a fault
/// (`fault:hang`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The calculator returned this number.
    Number(Number),
    /// The Spectrum stopped with this report.
    Report(Report),
    /// The image misbehaved. The published ROM never does.
    Fault(Fault),
}

/// A way in which an image can fail to answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It used up its instruction budget.
    #[error("it loops without end")]
    Hang,
    /// It executed `HALT`, and no interrupt will come.
    #[error("it halts the processor")]
    Halt,
    /// It returned without exactly one value in place of its operands on the calculator's stack.
    #[error("it does not leave one value on the calculator's stack")]
    Stack,
    /// It returned bytes that are not a number.
    #[error("it returns the malformed bytes {0:02X?}")]
    Malformed([u8; 5]),
    /// It raised a report where none can be, or one that no Spectrum has.
    #[error("it stops with an unexpected report")]
    StrayReport,
    /// PRINT returned without having printed anything.
    #[error("it prints nothing to the current channel")]
    Silent,
    /// It came to one of the Z80N's instructions for the Next's hardware.
    #[error("it uses a Z80N instruction for the Next's hardware, which is not emulated")]
    Hardware,
    /// It changed a value that lay below its operands on the calculator's stack.
    #[error("it changes a value below its operands on the calculator's stack")]
    Below,
}

impl Answer {
    /// The number, if there is one.
    pub fn number(self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Five bytes from the calculator's stack.
    #[inline]
    pub(crate) fn of(bytes: [u8; 5]) -> Self {
        Number::from_bytes(bytes).map_or(Self::Fault(Fault::Malformed(bytes)), Self::Number)
    }

    /// The answer of a routine that reached `RST 8` followed by `byte`.
    pub(crate) fn restarted(byte: u8) -> Self {
        Report::from_restart(byte).map_or(Self::Fault(Fault::StrayReport), Self::Report)
    }
}

impl From<Outcome> for Answer {
    fn from(outcome: Outcome) -> Self {
        outcome.map_or_else(Self::Report, Self::Number)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Number(number) => number.fmt(f),
            Self::Report(report) => f.pad(&format!("error:{}", report.code())),
            Self::Fault(Fault::Hang) => f.pad("fault:hang"),
            Self::Fault(Fault::Halt) => f.pad("fault:halt"),
            Self::Fault(Fault::Stack) => f.pad("fault:stack"),
            Self::Fault(Fault::StrayReport) => f.pad("fault:report"),
            Self::Fault(Fault::Silent) => f.pad("fault:silent"),
            Self::Fault(Fault::Hardware) => f.pad("fault:hardware"),
            Self::Fault(Fault::Below) => f.pad("fault:below"),
            Self::Fault(Fault::Malformed([e, a, b, c, d])) => {
                f.pad(&format!("0x{e:02X}{a:02X}{b:02X}{c:02X}{d:02X}"))
            }
        }
    }
}
