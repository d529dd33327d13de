//! SIN, COS and TAN, and their inverses.

use super::Log;
use super::arithmetic::{abs, add, div, is_positive, mul, neg, restack, sub, twice};
use super::exponential::sqr;
use super::integer::int;
use super::series::odd_series;
use super::tables::{ATN, HALF, HALF_PI, ONE, ONE_OVER_TWO_PI, SIN};
use crate::function::Stage;
use crate::{Number, Outcome, Report};

/// An angle brought to within a quarter turn of zero, keeping its sine.
#[derive(Clone, Copy)]
pub(crate) struct Reduced {
    /// In quarter turns, from -1 to 1.
    pub w: Number,
    /// Whether it was reflected to get there, which negates its cosine.
    reflected: bool,
}

impl Reduced {
    /// The angle whose sine is this one's cosine ($37AA).
    pub fn complement(self) -> Outcome {
        let w = sub(abs(self.w), ONE)?;
        Ok(if self.reflected { w } else { neg(w) })
    }
}

/// The argument reduction ($3783): drops whole turns, then reflects about ±π/2.
pub(crate) fn quarter_turns(x: Number) -> Result<Reduced, Report> {
    let turns = mul(x, ONE_OVER_TWO_PI)?;
    let fraction = sub(turns, int(add(turns, HALF)?)?)?;
    let w = twice(twice(fraction)?)?;
    let excess = sub(abs(w), ONE)?;
    if !is_positive(excess) {
        return Ok(Reduced { w, reflected: false });
    }
    let shortfall = sub(excess, ONE)?;
    Ok(Reduced { w: if w.is_negative() { shortfall } else { neg(shortfall) }, reflected: true })
}

/// SIN ($37B5): w · S(2w² − 1), where w is the angle in quarter turns.
pub(super) fn sin(x: Number, log: &mut impl Log) -> Outcome {
    let w = log.stage(Stage::Reduce, quarter_turns(x)?.w);
    odd_series(w, &SIN, log)
}

/// COS ($37AA): the sine of the complement.
pub(super) fn cos(x: Number, log: &mut impl Log) -> Outcome {
    let angle = quarter_turns(x)?;
    log.record(Stage::Reduce, angle.w);
    let w = log.stage(Stage::Complement, angle.complement()?);
    odd_series(w, &SIN, log)
}

/// TAN ($37DA): sin x / cos x.
pub(super) fn tan(x: Number, log: &mut impl Log) -> Outcome {
    div(sin(x, log)?, cos(x, log)?)
}

/// ATN ($37E2): the series below 1, and ±π/2 + atan(−1/x) from there.
pub(super) fn atn(x: Number, log: &mut impl Log) -> Outcome {
    let x = restack(x);
    let (offset, w) = if x.to_f64().abs() < 1.0 {
        (Number::ZERO, x)
    } else {
        let w = div(neg(ONE), x)?;
        (if w.is_negative() { HALF_PI } else { neg(HALF_PI) }, w)
    };
    let w = log.stage(Stage::Reduce, w);
    add(offset, odd_series(w, &ATN, log)?)
}

/// ASN ($3833), by the half angle: 2 atan(x / (1 + √(1 − x²))).
pub(super) fn asn(x: Number, log: &mut impl Log) -> Outcome {
    let cosine = sqr(neg(sub(mul(x, x)?, ONE)?), log)?;
    twice(atn(div(x, add(cosine, ONE)?)?, log)?)
}

/// ACS ($3843): −(asin x − π/2).
pub(super) fn acs(x: Number, log: &mut impl Log) -> Outcome {
    Ok(neg(sub(asn(x, log)?, HALF_PI)?))
}
