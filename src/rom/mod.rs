//! The real ROM, running on a Z80.
//!
//! ```
//! use spectrum_sin::rom::{Answer, Calculator, Image, Routine};
//! use spectrum_sin::{Function, Number, native};
//!
//! let mut spectrum = Calculator::new(&Image::published());
//! let one = Number::from(1);
//! let answer = spectrum.call(&Routine::function(Function::Sin), one);
//! assert_eq!(answer, Answer::from(native::sin(one)));
//! assert_eq!(spectrum.tstates(), 137_437);
//! assert_eq!(spectrum.print(native::sin(one)?)?, "0.84147098");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod address;
mod answer;
mod calculator;
pub(crate) mod code;
pub(crate) mod footprint;
mod image;
pub(crate) mod layout;
mod line;
pub(crate) mod literal;
mod lockstep;
pub(crate) mod routine;
pub(crate) mod spectrum;
mod state;
pub(crate) mod trace;
pub(crate) mod variables;
pub(crate) mod watcher;

pub use crate::z80::Processor;
pub use answer::{Answer, Fault};
pub use calculator::Calculator;
pub use image::{Image, ImageError};
pub use lockstep::Lockstep;
pub(crate) use lockstep::order;
pub use routine::{CountError, Routine};
pub use state::{State, StateError};

use crate::Number;

/// A Z80 that runs the ROM on many operands.
pub trait Core {
    /// The answer of `routine` for each operand, in order. Every call starts from the same
    /// [`State`] and ends within an instruction budget.
    fn call_each(&mut self, routine: &Routine, operands: &[Number]) -> Vec<Answer>;

    /// How many calls so far it has had to hand to the reference core.
    fn fallbacks(&self) -> u64 {
        0
    }
}
