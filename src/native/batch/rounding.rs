//! The ROM's rounding, done on `f64`s without a branch.
//!
//! An `f64` holds a Spectrum number with 21 bits to spare. Where those are too few to be sure of
//! a result it becomes NaN, which every later step passes on.

use crate::number::F64_SPARE_BITS;

const SPARE: u64 = (1 << F64_SPARE_BITS) - 1;
const HALF_PLACE: u64 = 1 << (F64_SPARE_BITS - 1);
const EXPONENT: u64 = 0x7FF << 52;

/// Adding this rounds a value to a whole number.
pub const TO_WHOLE: f64 = 1.5 * power_of_two(52);

pub const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// `value` if `sure`, and otherwise NaN.
#[inline(always)]
pub fn only_if(sure: bool, value: f64) -> f64 {
    if sure { value } else { f64::NAN }
}

#[inline(always)]
pub fn any_nan(values: &[f64]) -> bool {
    values.iter().fold(0, |nans, value| nans | u64::from(value.is_nan())) != 0
}

/// The power of two at the foot of the binade of `x`.
#[inline(always)]
pub fn binade(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & EXPONENT)
}

#[inline(always)]
pub fn larger_binade(a: f64, b: f64) -> f64 {
    let (a, b) = (binade(a), binade(b));
    if a > b { a } else { b }
}

/// Any `f64` rounded to 32 bits, with ties to even, unless it is near the top of the range.
#[inline(always)]
pub fn nearest(x: f64) -> f64 {
    let bits = x.to_bits().wrapping_add(HALF_PLACE - 1 + (x.to_bits() >> F64_SPARE_BITS & 1));
    only_if(x.abs() < power_of_two(126), f64::from_bits(bits & !SPARE))
}

/// An exact product rounded to 32 bits, with ties away from zero.
#[inline(always)]
pub fn round_product(product: f64) -> f64 {
    f64::from_bits(product.to_bits().wrapping_add(HALF_PLACE) & !SPARE)
}

/// `a * b`. A product that looks like a tie may only have been rounded into one.
#[inline(always)]
pub fn mul(a: f64, b: f64) -> f64 {
    let product = a * b;
    only_if(product.to_bits().wrapping_add(HALF_PLACE) & SPARE != 0, round_product(product))
}

/// `a * b`, ties and all. It takes twice as long.
#[inline(always)]
pub fn mul_any(a: f64, b: f64) -> f64 {
    // With `a` cut to 21 bits, both parts of the product are exact.
    let (product, high) = (a * b, f64::from_bits(a.to_bits() & !0xFFFF_FFFF));
    let lost = (high * b - product) + (a - high) * b;
    round_product(f64::from_bits(product.to_bits() - u64::from(lost * product < 0.0)))
}

/// `a / b`, which is cut and not rounded when `a` has the smaller mantissa. A quotient that looks
/// exact may only have been rounded into that, and one far from 1 may be out of range.
#[inline(always)]
pub fn div(a: f64, b: f64) -> f64 {
    let (quotient, fraction) = (a / b, |x: f64| (x.to_bits() << 12 >> 12) as i64);
    let bits = quotient.to_bits();
    let half = if fraction(a) < fraction(b) { 0 } else { HALF_PLACE };
    let is_ordinary = (quotient.abs() > power_of_two(-126)) & (quotient.abs() < power_of_two(126));
    only_if(
        is_ordinary & (bits & (HALF_PLACE - 1) != 0),
        f64::from_bits(bits.wrapping_add(half) & !SPARE),
    )
}

/// The largest whole number that is not above `x`. Not every instruction set has this of its own.
#[inline(always)]
pub fn floor(x: f64) -> f64 {
    let nearest = (x + TO_WHOLE) - TO_WHOLE;
    if nearest > x { nearest - 1.0 } else { nearest }
}

/// Adding this rounds a value to the last place of a number in `binade`, with ties to even.
#[inline(always)]
fn shifter(binade: f64) -> f64 {
    binade * (1.5 * power_of_two(F64_SPARE_BITS as i32))
}

/// Adding this first sends ties up, if the value has at most 19 bits past that place.
#[inline(always)]
fn nudge(binade: f64) -> f64 {
    binade * power_of_two(-51)
}

/// `x` rounded to the last place of a number in `binade`, with ties going up.
#[inline(always)]
pub fn align(x: f64, binade: f64) -> f64 {
    x + nudge(binade) + shifter(binade) - shifter(binade)
}

/// `x + constant`, where the constant is the larger and the sum does not carry.
#[inline(always)]
pub fn plus(x: f64, constant: f64) -> f64 {
    let binade = binade(constant);
    x + nudge(binade) + shifter(binade) - (shifter(binade) - constant)
}

/// `x - 1`, for `x` from 0 to 2. Its lowest spare bit is enough to send a tie up.
#[inline(always)]
pub fn less_one(x: f64) -> f64 {
    f64::from_bits(x.to_bits() | 1) + shifter(1.0) - (shifter(1.0) + 1.0)
}

/// `a + b`, for exponents at most 19 apart and a `b` with the sign and the binade of `like`.
#[inline(always)]
pub fn add(a: f64, b: f64, like: f64) -> f64 {
    // Aligning the sum is aligning the smaller operand.
    let sum = align(a + b, larger_binade(a, like));
    // After a carry there is a 33rd bit, and it too rounds up, not away from zero. Only like signs
    // carry, so the sum has `b`'s.
    f64::from_bits(sum.to_bits().wrapping_add(HALF_PLACE - u64::from(like < 0.0)) & !SPARE)
}

/// `a + b` for any two, as long as it neither overflows nor underflows. It takes twice as long.
#[inline(always)]
pub fn add_any(a: f64, b: f64) -> f64 {
    // One is rounded as it joins the shifter, and the other is in place already.
    let raised = |x: f64| x + x.abs() * power_of_two(-45);
    let shifter = shifter(larger_binade(a, b));
    let sum = (shifter + raised(a) + raised(b) - shifter).to_bits();
    f64::from_bits(sum.wrapping_add(HALF_PLACE - (sum >> 63)) & !SPARE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Number, native};

    /// Short mantissas make ties, and full ones make carries.
    #[test]
    fn sums_products_and_quotients_of_any_two_are_the_models() {
        let mantissas =
            (0..32).flat_map(|bit| [1 << bit, !(1 << bit), u32::MAX << bit, 0x6A09_E667 >> bit]);
        let number =
            |exponent: u64, mantissa: u32| Number::from_bits(exponent << 32 | u64::from(mantissa));
        for (a, b) in mantissas.clone().flat_map(|a| mantissas.clone().map(move |b| (a, b))) {
            for (a, b) in (0x70..0x94).map(|exponent| (number(0x71, a), number(exponent, b))) {
                let [x, y] = [a, b].map(Number::to_f64);
                assert_eq!(
                    Ok(Number::floating_from_f64(add_any(x, y))),
                    native::add(a, b),
                    "{a} + {b}"
                );
                assert_eq!(
                    Ok(Number::floating_from_f64(mul_any(x, y))),
                    native::mul(a, b),
                    "{a} * {b}"
                );
                let quotient = native::div(a, b).map(Number::to_f64);
                assert!(div(x, y).is_nan() || Ok(div(x, y)) == quotient, "{a} / {b}");
            }
        }
    }
}
