//! The constants of Microsoft's BASIC for the 6502. [`super::commodore`] has its arithmetic.
//!
//! They are for an angle in whole turns, lowest term first, in the Spectrum's own floating format.

use crate::Number;
use crate::approx::polynomial::{Form, Polynomial};
use crate::approx::real::real;

/// The 32-bit version's, which lack the last byte.
pub fn short() -> Polynomial {
    in_quarter_turns(&[0x83_490FDB00, 0x86_A55DE100, 0x87_23345800, 0x87_99266500, 0x86_1ED7FB00])
}

/// The 40-bit version's.
pub const LONG: [u64; 6] =
    [0x83_490FDAA2, 0x86_A55DE728, 0x87_2335DFE1, 0x87_99688901, 0x86_2807FBF8, 0x84_E61A2D1B];

pub fn long() -> Polynomial {
    in_quarter_turns(&LONG)
}

/// Dividing by powers of four changes only the exponents, so it adds no rounding.
fn in_quarter_turns(constants: &[u64]) -> Polynomial {
    let powers = (1..).step_by(2);
    let terms = constants
        .iter()
        .zip(powers)
        .map(|(&bits, power): (_, isize)| real(Number::from_bits(bits).to_f64()) >> (2 * power));
    Polynomial::new(Form::Powers, terms.collect())
}
