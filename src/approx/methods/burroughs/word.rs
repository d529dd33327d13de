//! Eight-digit decimal floating point that never rounds, but only drops digits.
//!
//! The 205 and the 220 differ over unnormalised operands and share an overflow, but neither
//! routine meets those cases.

use std::ops::{Add, Mul, Neg, Sub};
use std::sync::LazyLock;

use super::RANGE;

/// A mantissa is below this, and when normalised at least a tenth of it.
pub const LIMIT: i64 = 100_000_000;
/// The exponent at which the last digit of a mantissa is worth 1.
pub const WHOLE: i32 = 58;

/// `mantissa` × 10^(`exponent` − 58).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    pub mantissa: i64,
    /// From 0 to 99.
    pub exponent: i32,
}

/// The nearest `f64`s to 10^0 and up. Multiplying them out would not give those.
static POWERS: LazyLock<Vec<f64>> =
    LazyLock::new(|| (0..=WHOLE + 1).flat_map(|power| format!("1e{power}").parse()).collect());

fn times_power_of_ten(value: f64, power: i32) -> f64 {
    let scale = POWERS[power.unsigned_abs() as usize];
    if power < 0 { value / scale } else { value * scale }
}

impl Word {
    const ZERO: Self = Self { mantissa: 0, exponent: 0 };

    /// The constant d.ddddddd × 10^`power`.
    pub const fn new(digits: i64, power: i32) -> Self {
        Self { mantissa: digits, exponent: power + WHOLE - 7 }
    }

    /// The nearest word, or the last in that direction.
    pub fn nearest(value: f64) -> Self {
        if value.abs() < RANGE[0] {
            return Self::ZERO;
        }
        let value = value.clamp(-RANGE[1], RANGE[1]);
        let exponent = (libm::log10(value.abs()).floor() as i32 + WHOLE - 7).max(0);
        Self::normalised(times_power_of_ten(value, WHOLE - exponent).round() as i64, exponent)
    }

    /// The `f64` that its decimal reads as.
    pub fn to_f64(self) -> f64 {
        match self.exponent - WHOLE {
            // These powers are exact, so one operation rounds correctly.
            power @ -22..=22 => times_power_of_ten(self.mantissa as f64, power),
            _ if self.mantissa == 0 => 0.0,
            power => format!("{}e{power}", self.mantissa).parse().unwrap_or(f64::NAN),
        }
    }

    /// Cuts or pads `mantissa` to eight digits. Below the range it is silently zero.
    fn normalised(mantissa: i64, exponent: i32) -> Self {
        let Some(digits) = mantissa.abs().checked_ilog10() else { return Self::ZERO };
        let excess = digits as i32 - 7;
        let mantissa = match excess {
            // The usual cases, whose constant divisors are much quicker.
            8 => mantissa / LIMIT,
            7 => mantissa / (LIMIT / 10),
            ..=0 => mantissa * 10_i64.pow(excess.unsigned_abs()),
            _ => mantissa / 10_i64.pow(excess.unsigned_abs()),
        };
        if exponent + excess < 0 {
            Self::ZERO
        } else {
            Self { mantissa, exponent: exponent + excess }
        }
    }

    /// A polynomial in `self`, by Horner's rule from the highest term.
    pub fn horner(self, first: Self, rest: &[Self]) -> Self {
        rest.iter().fold(first, |sum, &term| sum * self + term)
    }
}

/// There is no guard digit: what is shifted off the smaller operand is lost before the addition.
impl Add for Word {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let shift = (large.exponent - small.exponent).min(8).unsigned_abs();
        Self::normalised(large.mantissa + small.mantissa / 10_i64.pow(shift), large.exponent)
    }
}

impl Sub for Word {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Word {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::normalised(self.mantissa * other.mantissa, self.exponent + other.exponent - WHOLE)
    }
}

impl Neg for Word {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_lost_before_a_subtraction() {
        let less = |value| (Word::nearest(1.0) - Word::nearest(value)).to_f64();
        assert_eq!([less(0.999_999_99), less(9e-8)], [1e-7, 1.0]);
    }

    #[test]
    fn every_decade_reads_back_at_both_its_ends() {
        for text in
            (-51..=48).flat_map(|power| [format!("1e{power}"), format!("-9.9999999e{power}")])
        {
            let value = text.parse().unwrap();
            assert_eq!(Word::nearest(value).to_f64(), value);
        }
    }
}
