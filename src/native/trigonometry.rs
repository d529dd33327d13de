//! SIN, COS and TAN, and their inverses.

use super::arithmetic::{add, div, mul, sub, twice};
use super::exponential::sqr;
use super::forms::{abs, exponent, is_negative, is_positive, neg, restack};
use super::integer::int;
use super::operand::Operand;
use super::series::odd_series;
use super::tables::{ATN, HALF, HALF_PI, ONE, ONE_OVER_TWO_PI, SIN};
use super::word::Word;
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

impl<V: Operand> Reduced<V> {
    /// The angle whose sine is this one's cosine ($37AA).
    pub fn complement(self) -> Result<V, Report> {
        let w = sub(self.w.map(abs), ONE)?;
        Ok(if self.reflected { w } else { w.map(neg) })
    }
}

/// The argument reduction ($3783): drops whole turns, then reflects about ±π/2.
pub fn quarter_turns<V: Operand>(x: V) -> Result<Reduced<V>, Report> {
    let turns = mul(x.map(restack), ONE_OVER_TWO_PI)?;
    let fraction = sub(turns, int(add(turns, HALF)?)?)?;
    let mut w = twice(twice(fraction)?)?;
    let excess = sub(w.map(abs), ONE)?;
    let reflected = excess.satisfies(is_positive);
    if reflected {
        let shortfall = sub(excess, ONE)?;
        w = if w.satisfies(is_negative) { shortfall } else { shortfall.map(neg) };
    }
    Ok(Reduced { w: w.stage(Stage::Reduce), reflected })
}

/// SIN ($37B5): w · S(2w² − 1), where w is the angle in quarter turns.
pub fn sin<V: Operand>(x: V) -> Result<V, Report> {
    odd_series(quarter_turns(x)?.w, &SIN)
}

/// COS ($37AA): the sine of the complement.
pub fn cos<V: Operand>(x: V) -> Result<V, Report> {
    odd_series(quarter_turns(x)?.complement()?.stage(Stage::Complement), &SIN)
}

/// TAN ($37DA): sin x / cos x.
pub fn tan<V: Operand>(x: V) -> Result<V, Report> {
    div(sin(x)?, cos(x)?)
}

/// ATN ($37E2): the series below 1, and ±π/2 + atan(−1/x) from there.
pub fn atn<V: Operand>(x: V) -> Result<V, Report> {
    let x = x.map(restack);
    let (offset, w) = if x.satisfies(|x| exponent(x).is_below(129)) {
        (Number::ZERO, x)
    } else {
        let w = div(V::from(neg(ONE)), x)?;
        (if w.satisfies(is_negative) { HALF_PI } else { neg(HALF_PI) }, w)
    };
    add(V::from(offset), odd_series(w.stage(Stage::Reduce), &ATN)?)
}

/// ASN ($3833), by the half angle: 2 atan(x / (1 + √(1 − x²))).
pub fn asn<V: Operand>(x: V) -> Result<V, Report> {
    let cosine = sqr(sub(mul(x, x)?, ONE)?.map(neg))?;
    twice(atn(div(x, add(cosine, ONE)?)?)?)
}

/// ACS ($3843): −(asin x − π/2).
pub fn acs<V: Operand>(x: V) -> Result<V, Report> {
    Ok(sub(asn(x)?, HALF_PI)?.map(neg))
}
