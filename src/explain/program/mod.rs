//! A BASIC program, run on the ROM with every operation of the calculator checked.

mod checker;
mod close_calls;
mod console;
mod doubt;
mod error;
mod file;
mod finished;
mod hidden;
mod session;
mod transcript;

pub use checker::Checks;
pub use close_calls::CloseCall;
pub use console::{Console, MOST_OUTPUT, Progress, Script};
pub use error::{ProgramError, Trouble};
pub use file::{LARGEST_FILE, ProgramFile};
pub use finished::{Culprit, Ending, Finished, Mismatch};
pub use hidden::HiddenNumber;
