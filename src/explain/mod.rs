//! The ROM and the model side by side, with the true value: what differs, and why.
//!
//! | to | use |
//! |---|---|
//! | see where an expression's error starts | [`Explanation`] |
//! | watch the calculator work out a function | [`Trace`] |
//! | find a function's error over a range | [`sweep`] |
//! | run a BASIC listing or a tape, with every operation checked | [`ProgramFile`] |
//! | test a port on the inputs where arithmetic goes wrong | [`edges`] |
//!
//! Everything here returns data. Nothing reads a file, a clock or a terminal, or starts a thread.

pub mod edges;
pub(crate) mod exact;
mod expression;
pub(crate) mod operation;
pub(crate) mod profile;
pub(crate) mod program;
pub(crate) mod span;
mod sweep;
pub(crate) mod trace;
pub(crate) mod true_value;

pub use crate::function::Stage;
pub use crate::rom::literal::Literal;
pub use crate::rom::spectrum::{Place, Screen};
pub use crate::rom::trace::Step;
pub use expression::{Explanation, Origin, OriginKind};
pub use program::{
    Checks, CloseCall, Console, Culprit, Ending, Finished, HiddenNumber, Mismatch, ProgramError,
    ProgramFile, Progress, Script,
};
pub use sweep::{Point, Sweep, sweep};
pub use trace::{Check, Checkpoint, Trace, Untraceable};
