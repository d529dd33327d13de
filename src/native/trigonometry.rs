//! SIN, COS and TAN, and their inverses.

use super::arithmetic::{add, div, mul, sub, twice};
use super::exponential::sqr;
use super::forms::{abs, exponent, is_negative, is_positive, neg, restack};
use super::integer::int;
use super::series::odd_series;
use super::tables::{ATN, HALF, HALF_PI, ONE, ONE_OVER_TWO_PI, SIN};
use super::word::{Flag, Value, Word};
use crate::function::Stage;
use crate::{Number, Report};

/// An angle brought to within a quarter turn of zero, keeping its sine.
#[derive(Clone, Copy)]
pub struct Reduced<V> {
    /// In quarter turns, from -1 to 1.
    pub w: V,
    /// Whether it was reflected to get there, which negates its cosine.
    reflected: bool,
}

impl<V: Value> Reduced<V> {
    /// The angle whose sine is this one's cosine ($37AA).
    pub fn complement(self) -> Result<V, Report> {
        let w = sub(abs(self.w), ONE)?;
        Ok(if self.reflected { w } else { neg(w) })
    }
}

/// The argument reduction ($3783): drops whole turns, then reflects about ±π/2.
pub fn quarter_turns<V: Value>(x: V) -> Result<Reduced<V>, Report> {
    let turns = mul(restack(x), ONE_OVER_TWO_PI)?;
    let fraction = sub(turns, int(add(turns, HALF)?)?)?;
    let mut w = twice(twice(fraction)?)?;
    let excess = sub(abs(w), ONE)?;
    let reflected = is_positive(excess).holds();
    if reflected {
        let shortfall = sub(excess, ONE)?;
        w = if is_negative(w).holds() { shortfall } else { neg(shortfall) };
    }
    Ok(Reduced { w: w.stage(Stage::Reduce), reflected })
}

/// SIN ($37B5): w · S(2w² − 1), where w is the angle in quarter turns.
pub fn sin<V: Value>(x: V) -> Result<V, Report> {
    odd_series(quarter_turns(x)?.w, &SIN)
}

/// COS ($37AA): the sine of the complement.
pub fn cos<V: Value>(x: V) -> Result<V, Report> {
    odd_series(quarter_turns(x)?.complement()?.stage(Stage::Complement), &SIN)
}

/// TAN ($37DA): sin x / cos x.
pub fn tan<V: Value>(x: V) -> Result<V, Report> {
    div(sin(x)?, cos(x)?)
}

/// ATN ($37E2): the series below 1, and ±π/2 + atan(−1/x) from there.
pub fn atn<V: Value>(x: V) -> Result<V, Report> {
    let x = restack(x);
    let (offset, w) = if exponent(x).is_below(129).holds() {
        (Number::ZERO, x)
    } else {
        let w = div(V::from(neg(ONE)), x)?;
        (if is_negative(w).holds() { HALF_PI } else { neg(HALF_PI) }, w)
    };
    add(V::from(offset), odd_series(w.stage(Stage::Reduce), &ATN)?)
}

/// ASN ($3833), by the half angle: 2 atan(x / (1 + √(1 − x²))).
pub fn asn<V: Value>(x: V) -> Result<V, Report> {
    let cosine = sqr(neg(sub(mul(x, x)?, ONE)?))?;
    twice(atn(div(x, add(cosine, ONE)?)?)?)
}

/// ACS ($3843): −(asin x − π/2).
pub fn acs<V: Value>(x: V) -> Result<V, Report> {
    Ok(neg(sub(asn(x)?, HALF_PI)?))
}
