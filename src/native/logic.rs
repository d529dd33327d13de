//! Signs, comparisons and truth. Any number but zero counts as true.
//!
//! A comparison ($353B) subtracts one operand from the other and looks at the sign of the
//! difference. The difference is rounded, and it may overflow. Equality is not even symmetrical:
//! `.5=1/2` is true on a Spectrum, and `1/2=.5` is false.

use super::arithmetic::sub;
use super::forms::{is_negative, is_positive, is_zero, small};
use super::operand::Operand;
use super::word::{Flag, FlagOf, Value};
use crate::Report;

/// SGN ($3492).
#[inline(always)]
pub fn sgn<V: Value>(x: V) -> V {
    x.with_bits(is_negative(x).either(small(-1), truth(x, !is_zero(x)).bits()))
}

/// NOT ($3501).
#[inline(always)]
pub fn not<V: Value>(x: V) -> V {
    truth(x, is_zero(x))
}

/// AND ($3524): `a` if `b` is true, and otherwise 0.
#[inline(always)]
pub fn and<V: Value>(a: V, b: V) -> V {
    a.with_bits(is_zero(b).either(0, a.bits()))
}

/// OR ($351B): 1 if `b` is true, and otherwise `a`.
#[inline(always)]
pub fn or<V: Value>(a: V, b: V) -> V {
    a.with_bits(is_zero(b).either(a.bits(), small(1)))
}

/// `a = b`: whether `a - b` is zero.
pub fn equal<V: Operand>(a: V, b: V) -> Result<V, Report> {
    Ok(sub(a, b)?.map(not))
}

/// `a > b`: whether `a - b` is positive.
pub fn greater<V: Operand>(a: V, b: V) -> Result<V, Report> {
    Ok(sub(a, b)?.map(|difference| truth(difference, is_positive(difference))))
}

/// 1 if `holds`, and otherwise 0, as a value in the same calculation as `like`.
#[inline(always)]
pub fn truth<V: Value>(like: V, holds: FlagOf<V>) -> V {
    like.with_bits(holds.either(small(1), 0))
}
