//! Why a program cannot be read or run.

use super::LARGEST_FILE;
use crate::Report;
use crate::basic::listing::{Flaw, ListingError};
use crate::basic::tape::TapeError;

/// Why a program cannot be read or run. Its message names the cause and the place.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct ProgramError(pub(crate) Trouble);

impl ProgramError {
    /// If the fault is in a listing: the line of the file, counting from 1, the text of that line,
    /// and the offset of the fault in that text.
    pub fn place(&self) -> Option<(usize, &str, usize)> {
        match &self.0 {
            Trouble::Line(flaw) | Trouble::Listing(ListingError::Flaw(flaw)) => {
                Some((flaw.line.row, &flaw.line.text, flaw.at))
            }
            _ => None,
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error("it is larger than the limit of {} MiB", LARGEST_FILE >> 20)]
    TooLarge,
    #[error(transparent)]
    Listing(#[from] ListingError),
    #[error(transparent)]
    Tape(#[from] TapeError),
    #[error("the tape has no BASIC program")]
    NoProgram,
    #[error("only a tape has programs to choose from, and this is a listing")]
    NotATape,
    #[error("the tape has {count} programs: {list}; choose one")]
    Unchosen { count: usize, list: String },
    #[error("the tape has no such program; it has {list}")]
    Unknown { list: String },
    #[error("several programs have that name; choose one by its number, from {list}")]
    Namesakes { list: String },
    #[error(
        "this image cannot run a program here, because it does not have Sinclair's editor at $0F2C, or does not print or fetch its literals as Sinclair's does"
    )]
    Image,
    #[error(transparent)]
    Line(#[from] Flaw),
    #[error("the ROM cannot load the program: {} {}", .0.code(), .0.message())]
    Load(Report),
    #[error("the INPUT in line {line} does not accept {answer:?}")]
    Answer { line: u16, answer: String },
}
