//! The arithmetic of Microsoft's 40-bit BASIC for the 6502.
//!
//! A stored number has the Spectrum's floating form. The accumulator has a fifth byte of mantissa
//! below that, the rounding byte. Every operation cuts its result short there, and a number is
//! rounded only when it is stored. The left operand of each is a stored number.

use crate::Number;
use crate::number::{Float, TOP_BIT};

/// The accumulator: ±`mantissa` × 2^(`exponent` − 168), with a mantissa of 40 bits or else 0.
#[derive(Clone, Copy)]
pub struct Accumulator {
    pub negative: bool,
    exponent: i32,
    mantissa: u64,
}

/// The exponent at which the last stored bit is worth 1.
const WHOLE: i32 = 160;
const ZERO: Accumulator = Accumulator { negative: false, exponent: 0, mantissa: 0 };

impl From<Number> for Accumulator {
    fn from(x: Number) -> Self {
        let (fraction, power) = libm::frexp(x.to_f64().abs());
        Self::normalised(x.is_negative(), power + 128, libm::scalbn(fraction, 40) as u64)
    }
}

impl Accumulator {
    /// A result with nothing left but its rounding byte is zero, and so is one that underflows.
    fn normalised(negative: bool, exponent: i32, mantissa: u64) -> Self {
        let places = mantissa.leading_zeros() as i32 - 24;
        match exponent - places {
            exponent @ 1.. if mantissa > 0xFF => {
                Self { negative, exponent, mantissa: mantissa << (places + 1) >> 1 }
            }
            _ => ZERO,
        }
    }

    /// As an assignment stores it, with ties away from zero. No step of SIN can overflow.
    pub fn stored(self) -> Number {
        match Self::normalised(self.negative, self.exponent, self.mantissa + 0x80) {
            Self { mantissa: 0, .. } => Number::ZERO,
            Self { negative, exponent, mantissa } => Float {
                negative,
                exponent: exponent as u8,
                mantissa: (mantissa >> 8) as u32 | TOP_BIT,
            }
            .into(),
        }
    }

    pub fn negated(self) -> Self {
        Self { negative: !self.negative && self.mantissa != 0, ..self }
    }
}

pub fn add(a: Number, b: Accumulator) -> Accumulator {
    let a = Accumulator::from(a);
    if a.mantissa == 0 || b.mantissa == 0 {
        return if a.mantissa == 0 { b } else { a };
    }
    let exponent = a.exponent.max(b.exponent);
    let [x, y] = [a, b].map(|term| term.mantissa >> (exponent - term.exponent).min(40));
    if a.negative == b.negative {
        // Comparing equal exponents sets the 6502's carry, and nothing clears it before the sum.
        let stray_carry = u64::from(a.exponent == b.exponent);
        Accumulator::normalised(a.negative, exponent, x + y + stray_carry)
    } else {
        Accumulator::normalised(
            if x > y { a.negative } else { b.negative },
            exponent,
            x.abs_diff(y),
        )
    }
}

pub fn sub(a: Number, b: Accumulator) -> Accumulator {
    add(a, b.negated())
}

/// By each byte of the accumulator in turn, the lowest first.
pub fn mul(a: Number, b: Accumulator) -> Accumulator {
    let a = Accumulator::from(a);
    let (mut product, mut follows_zero) = (0, false);
    for byte in (0..5).map(|place| b.mantissa >> (8 * place) & 0xFF) {
        // A zero byte is skipped by a shift that counts on the carry, which only a byte that is
        // not zero leaves set. So the second zero in a row halves all that has been summed.
        let places = 8 + u32::from(byte == 0 && follows_zero);
        (product, follows_zero) = ((product >> places) + byte * (a.mantissa >> 8), byte == 0);
    }
    Accumulator::normalised(a.negative != b.negative, a.exponent + b.exponent - 128, product)
}

/// The quotient has 34 bits. `b` must not be zero.
pub fn div(a: Number, b: Number) -> Accumulator {
    let [a, b] = [a, b].map(Accumulator::from);
    let quotient = (u128::from(a.mantissa) << 33) / u128::from(b.mantissa);
    let exponent = a.exponent - b.exponent + 129;
    Accumulator::normalised(a.negative != b.negative, exponent, (quotient as u64) << 6)
}

/// INT, which rounds down.
pub fn int(x: Number) -> Accumulator {
    match Accumulator::from(x) {
        whole if whole.exponent >= WHOLE => whole,
        _ => {
            Accumulator::normalised(x.is_negative(), WHOLE, (x.to_f64().floor().abs() as u64) << 8)
        }
    }
}
