//! EXP and LN, and the powers built on them.

use super::Log;
use super::arithmetic::{add, floating, is_positive, mul, sub, twice};
use super::integer::{Byte, int, to_byte};
use super::series::series;
use super::tables::{
    EXP, EXPONENT_BIAS, FIVE_HALVES, FOUR_FIFTHS, HALF, LN, LN_2, ONE, ONE_OVER_LN_2,
};
use crate::function::Stage;
use crate::number::Float;
use crate::{Number, Outcome, Report};

/// EXP ($36C4): 2ⁿ · S(2w − 1), where x / ln 2 = n + w.
pub(super) fn exp(x: Number, log: &mut impl Log) -> Outcome {
    let y = mul(x, ONE_OVER_LN_2)?;
    let n = int(y)?;
    let w = log.stage(Stage::Reduce, sub(y, n)?);
    let z = log.stage(Stage::Argument, sub(twice(w)?, ONE)?);
    scale(series(z, &EXP, log)?, to_byte(n)?)
}

/// x · 2ⁿ, by changing the exponent byte ($36F9). It underflows straight to zero.
fn scale(x: Number, n: Byte) -> Outcome {
    let Some(x) = x.as_float() else { return Ok(x) };
    let with = |exponent| Number::from(Float { exponent, ..x });
    if n.negative {
        let lowered = n.magnitude.and_then(|n| x.exponent.checked_sub(n));
        Ok(lowered.filter(|&exponent| exponent > 0).map_or(Number::ZERO, with))
    } else {
        let raised = n.magnitude.and_then(|n| x.exponent.checked_add(n));
        raised.map(with).ok_or(Report::NUMBER_TOO_BIG)
    }
}

/// LN ($3713): n ln 2 + w · S(2.5w − 0.5), where x = 2ⁿ(1 + w) and 0.8 < 1 + w ≤ 1.6.
pub(super) fn ln(x: Number, log: &mut impl Log) -> Outcome {
    let x = floating(x).filter(|x| !x.negative).ok_or(Report::INVALID_ARGUMENT)?;
    let mut n = sub(Number::small(x.exponent.into()), EXPONENT_BIAS)?;
    let mut m = Number::from(Float { exponent: 128, ..x });
    if !is_positive(sub(m, FOUR_FIFTHS)?) {
        (n, m) = (sub(n, ONE)?, twice(m)?);
    }
    let w = log.stage(Stage::Reduce, sub(sub(m, HALF)?, HALF)?);
    let z = log.stage(Stage::Argument, sub(mul(w, FIVE_HALVES)?, HALF)?);
    let sum = series(z, &LN, log)?;
    add(mul(n, LN_2)?, log.stage(Stage::Product, mul(w, sum)?))
}

/// SQR ($384A): x ↑ 0.5.
pub(super) fn sqr(x: Number, log: &mut impl Log) -> Outcome {
    pow(x, HALF, log)
}

/// The power operator ($3851): exp(power · ln base).
pub(super) fn pow(base: Number, power: Number, log: &mut impl Log) -> Outcome {
    match (base, power) {
        (Number::ZERO, Number::ZERO) => Ok(ONE),
        (Number::ZERO, _) if is_positive(power) => Ok(Number::ZERO),
        (Number::ZERO, _) => Err(Report::NUMBER_TOO_BIG),
        _ => exp(mul(power, ln(base, log)?)?, log),
    }
}
