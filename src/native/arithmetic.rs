//! The four operations on which all else is built, each rounding in its own way.

use super::forms::{
    Float, TOP_BIT, WHOLE, integer, is_negative, is_small, magnitude, neg, restack, small,
};
use super::operand::Operand;
use super::word::{Flag, FlagOf, Value, Word};
use crate::{Number, Report};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Add,
    Mul,
    Div,
    /// It ignores its second operand.
    Truncate,
}

impl Primitive {
    #[inline(always)]
    pub fn define<V: Value>(self, a: V, b: V) -> Result<V, Report> {
        match self {
            Self::Add => sum(a, b),
            Self::Mul => product(a, b),
            Self::Div => quotient(a, b),
            Self::Truncate => Ok(whole_part(a)),
        }
    }
}

#[inline(always)]
pub fn add<V: Operand>(a: V, b: impl Into<V>) -> Result<V, Report> {
    V::operate(Primitive::Add, a, b.into())
}

/// `a - b` ($300F): `a + (-b)`.
#[inline(always)]
pub fn sub<V: Operand>(a: V, b: impl Into<V>) -> Result<V, Report> {
    add(a, b.into().map(neg))
}

/// `x + x`, which is how the ROM doubles.
#[inline(always)]
pub fn twice<V: Operand>(x: V) -> Result<V, Report> {
    add(x, x)
}

#[inline(always)]
pub fn mul<V: Operand>(a: V, b: impl Into<V>) -> Result<V, Report> {
    V::operate(Primitive::Mul, a, b.into())
}

#[inline(always)]
pub fn div<V: Operand>(a: V, b: impl Into<V>) -> Result<V, Report> {
    V::operate(Primitive::Div, a, b.into())
}

#[inline(always)]
pub fn truncate<V: Operand>(x: V) -> Result<V, Report> {
    V::operate(Primitive::Truncate, x, Number::ZERO.into())
}

/// Addition ($3014). The smaller operand is rounded to the larger one's last place *before* the
/// sum, and ties go up, not away from zero.
#[inline(always)]
fn sum<V: Value>(a: V, b: V) -> Result<V, Report> {
    // The range should start at -65535. This is one source of the malformed -65536.
    if (is_small(a) & is_small(b)).holds()
        && (integer(a) + integer(b)).is_within(-65536, 65535).holds()
    {
        return Ok(a.with_bits(small(integer(a) + integer(b))));
    }
    let (x, y) = (Float::of(a), Float::of(b));
    if (x.is_zero() | y.is_zero()).holds() {
        return Ok(a.with_bits(restack(a).bits() | restack(b).bits()));
    }
    let exponent = x.exponent.at_least(y.exponent);
    let aligned = |x: Float<V::Word>| {
        shift_half_up(
            x.negative.either(-x.mantissa, x.mantissa),
            (exponent - x.exponent).at_most(33),
        )
    };
    let sum = aligned(x) + aligned(y);
    let carry = sum.abs() >> 32 & 1;
    let sum = shift_half_up(sum, carry);
    round(a, sum.is_below(0), sum.abs(), exponent + carry)
}

/// Multiplication ($30CA): the exact product, rounded with ties away from zero.
#[inline(always)]
fn product<V: Value>(a: V, b: V) -> Result<V, Report> {
    if (is_small(a) & is_small(b)).holds() && fits_small_form(a, b).holds() {
        let n = magnitude(a).times(magnitude(b), 0);
        return Ok(a.with_bits(small((is_negative(a) ^ is_negative(b)).either(-n, n))));
    }
    let (x, y) = (Float::of(a), Float::of(b));
    if (x.is_zero() | y.is_zero()).holds() {
        return Ok(a.with_bits(0.into()));
    }
    let exponent = x.exponent + y.exponent - WHOLE + 30;
    round(a, x.negative ^ y.negative, x.mantissa.times(y.mantissa, 30), exponent)
}

/// Whether the product of two small integers is one too.
#[inline(always)]
pub fn fits_small_form<V: Value>(a: V, b: V) -> FlagOf<V> {
    magnitude(a).times(magnitude(b), 16).is(0)
}

/// Division ($31AF).
///
/// The ROM works out 33 bits of quotient and loses the 34th (it jumps to the wrong place at
/// $31FF). So when `a` has the smaller mantissa, and the first bit is 0, nothing is left to
/// round with and the result is cut short.
fn quotient<V: Value>(a: V, b: V) -> Result<V, Report> {
    let (x, y) = (Float::of(a), Float::of(b));
    if y.is_zero().holds() {
        return Err(Report::NUMBER_TOO_BIG);
    } else if x.is_zero().holds() {
        return Ok(a.with_bits(0.into()));
    }
    let exponent = x.exponent - y.exponent + WHOLE - 32;
    round(a, x.negative ^ y.negative, x.mantissa.over(y.mantissa), exponent)
}

/// Truncation ($3214) drops the fraction.
#[inline(always)]
fn whole_part<V: Value>(x: V) -> V {
    if is_small(x).holds() {
        return x;
    }
    let float = Float::of(x);
    let places = (-float.exponent + WHOLE).at_least(0).at_most(32);
    let whole = float.mantissa >> places;
    let n = float.negative.either(-whole, whole);
    // The ROM goes out of its way to include -65536, which the form cannot hold.
    let floating = || Float { mantissa: whole << places, ..float }.bits();
    x.with_bits(n.is_within(-65536, 65535).lazily(|| small(n), floating))
}

/// `value / 2^places`, with ties toward +∞ ($2FDD).
#[inline(always)]
fn shift_half_up<W: Word>(value: W, places: W) -> W {
    (((value << 1) >> places) + 1) >> 1
}

/// ±`magnitude` × 2^(`exponent` − 160), normalised and rounded half away from zero ($3155).
/// The magnitude has at most 34 bits, and the result is in the same calculation as `like`.
#[inline(always)]
fn round<V: Value>(
    like: V,
    negative: FlagOf<V>,
    magnitude: V::Word,
    exponent: V::Word,
) -> Result<V, Report> {
    let zeros = magnitude.leading_zeros();
    let exponent = exponent + 32 - zeros;
    if (magnitude.is(0) | exponent.is_below(1)).holds() {
        // Anything in the binade below the range becomes 2^-128.
        let least = Float::<V::Word> { negative, exponent: 1.into(), mantissa: TOP_BIT.into() };
        return Ok(like.with_bits((!magnitude.is(0) & exponent.is(0)).either(least.bits(), 0)));
    }
    let mantissa = ((magnitude << (zeros - 30)) + 2) >> 2;
    let exponent = exponent + (mantissa >> 32 & 1);
    if exponent.is_below(256).holds() {
        Ok(like.with_bits(Float { negative, exponent, mantissa }.bits()))
    } else {
        Err(Report::NUMBER_TOO_BIG)
    }
}
