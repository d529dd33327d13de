//! EXP and LN, and the powers built on them.

use super::arithmetic::{add, mul, sub, twice};
use super::forms::{exponent, is_positive, is_zero, restack, small, with_exponent};
use super::integer::{Byte, int, to_byte};
use super::series::series;
use super::tables::{
    EXP, EXPONENT_BIAS, FIVE_HALVES, FOUR_FIFTHS, HALF, LN, LN_2, ONE, ONE_OVER_LN_2,
};
use super::word::{Flag, Value, Word};
use crate::Report;
use crate::function::Stage;

/// EXP ($36C4): 2ⁿ · S(2w − 1), where x / ln 2 = n + w.
pub fn exp<V: Value>(x: V) -> Result<V, Report> {
    let y = mul(restack(x), ONE_OVER_LN_2)?;
    let n = int(y)?;
    let w = sub(y, n)?.stage(Stage::Reduce);
    let z = sub(twice(w)?, ONE)?.stage(Stage::Argument);
    scale(series(z, &EXP)?, to_byte(n)?)
}

/// x · 2ⁿ, by changing the exponent byte ($36F9). It underflows straight to zero.
fn scale<V: Value>(x: V, Byte { negative, magnitude: n }: Byte<V::Word>) -> Result<V, Report> {
    let exponent = exponent(x) + negative.either(-n, n);
    if !exponent.is_below(256).holds() {
        return Err(Report::NUMBER_TOO_BIG);
    }
    let underflows = negative & exponent.is_below(1);
    Ok(x.with_bits(underflows.either(0, with_exponent(x, exponent).bits())))
}

/// LN ($3713): n ln 2 + w · S(2.5w − 0.5), where x = 2ⁿ(1 + w) and 0.8 < 1 + w ≤ 1.6.
pub fn ln<V: Value>(x: V) -> Result<V, Report> {
    let x = restack(x);
    if !is_positive(x).holds() {
        return Err(Report::INVALID_ARGUMENT);
    }
    let mut n = sub(x.with_bits(small(exponent(x))), EXPONENT_BIAS)?;
    let mut m = with_exponent(x, 128);
    if !is_positive(sub(m, FOUR_FIFTHS)?).holds() {
        (n, m) = (sub(n, ONE)?, with_exponent(x, 129));
    }
    let w = sub(sub(m, HALF)?, HALF)?.stage(Stage::Reduce);
    let z = sub(mul(w, FIVE_HALVES)?, HALF)?.stage(Stage::Argument);
    add(mul(n, LN_2)?, mul(w, series(z, &LN)?)?.stage(Stage::Product))
}

/// SQR ($384A): x ↑ 0.5.
pub fn sqr<V: Value>(x: V) -> Result<V, Report> {
    pow(x, HALF.into())
}

/// The power operator ($3851): exp(power · ln base).
pub fn pow<V: Value>(base: V, power: V) -> Result<V, Report> {
    if !is_zero(base).holds() {
        exp(mul(power, ln(base)?)?)
    } else if is_zero(power).holds() {
        Ok(ONE.into())
    } else if is_positive(power).holds() {
        Ok(base)
    } else {
        Err(Report::NUMBER_TOO_BIG)
    }
}
