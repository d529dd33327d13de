//! EXP and LN, and the powers built on them.

use super::arithmetic::{add, mul, sub, twice};
use super::forms::{exponent, is_positive, is_zero, restack, small, with_exponent};
use super::integer::{Byte, int, nearest_whole};
use super::operand::Operand;
use super::series::series;
use super::tables::{
    EXP, EXPONENT_BIAS, FIVE_HALVES, FOUR_FIFTHS, HALF, LN, LN_2, ONE, ONE_OVER_LN_2,
};
use super::word::{Flag, Value, Word};
use crate::Report;
use crate::function::Stage;

/// EXP ($36C4): 2ⁿ · S(2w − 1), where x / ln 2 = n + w.
pub fn exp<V: Operand>(x: V) -> Result<V, Report> {
    let y = mul(x.map(restack), ONE_OVER_LN_2)?;
    let n = int(y)?;
    let w = sub(y, n)?.stage(Stage::Reduce);
    let z = sub(twice(w)?, ONE)?.stage(Stage::Argument);
    series(z, &EXP)?.combine(nearest_whole(n)?, scale)
}

/// x · 2ⁿ, by changing the exponent byte ($36F9). It underflows straight to zero.
#[inline(always)]
fn scale<V: Value>(x: V, n: V) -> Result<V, Report> {
    let Byte { negative, magnitude: n } = Byte::of(n);
    let exponent = exponent(x) + negative.either(-n, n);
    if !exponent.is_below(256).holds() {
        return Err(Report::NUMBER_TOO_BIG);
    }
    let underflows = negative & exponent.is_below(1);
    Ok(x.with_bits(underflows.either(0, with_exponent(x, exponent).bits())))
}

/// LN ($3713): n ln 2 + w · S(2.5w − 0.5), where x = 2ⁿ(1 + w) and 0.8 < 1 + w ≤ 1.6.
pub fn ln<V: Operand>(x: V) -> Result<V, Report> {
    let x = x.map(restack);
    if !x.satisfies(is_positive) {
        return Err(Report::INVALID_ARGUMENT);
    }
    let mut n = sub(x.map(|x| x.with_bits(small(exponent(x)))), EXPONENT_BIAS)?;
    let mut m = x.map(|x| with_exponent(x, 128));
    if !sub(m, FOUR_FIFTHS)?.satisfies(is_positive) {
        (n, m) = (sub(n, ONE)?, x.map(|x| with_exponent(x, 129)));
    }
    let w = sub(sub(m, HALF)?, HALF)?.stage(Stage::Reduce);
    let z = sub(mul(w, FIVE_HALVES)?, HALF)?.stage(Stage::Argument);
    add(mul(n, LN_2)?, mul(w, series(z, &LN)?)?.stage(Stage::Product))
}

/// SQR ($384A): x ↑ 0.5.
pub fn sqr<V: Operand>(x: V) -> Result<V, Report> {
    pow(x, HALF.into())
}

/// The power operator ($3851): exp(power · ln base).
pub fn pow<V: Operand>(base: V, power: V) -> Result<V, Report> {
    if !base.satisfies(is_zero) {
        exp(mul(power, ln(base)?)?)
    } else if power.satisfies(is_zero) {
        Ok(ONE.into())
    } else if power.satisfies(is_positive) {
        Ok(base)
    } else {
        Err(Report::NUMBER_TOO_BIG)
    }
}
