//! Whole numbers, and the -65536 bug.

use super::arithmetic::{add, sub, truncate};
use super::forms::{is_negative, is_small, is_zero, magnitude};
use super::tables::{HALF, ONE};
use super::word::{Flag, Value, Word};
use crate::Report;

/// INT ($36AF): truncates, then steps down if a negative number had a fraction.
///
/// The malformed -65536 counts as zero in both subtractions, so `INT -65536` is -1.
pub fn int<V: Value>(x: V) -> Result<V, Report> {
    let whole = truncate(x)?;
    if is_negative(x).holds() && !is_zero(sub(x, whole)?).holds() {
        sub(whole, ONE)
    } else {
        Ok(whole)
    }
}

/// A number as FP-TO-A ($2DD5) leaves it in a register.
pub struct Byte<W: Word> {
    pub negative: W::Flag,
    /// 256 if it does not fit.
    pub magnitude: W,
}

/// Rounds `x` to a whole number and takes its sign and magnitude.
pub fn to_byte<V: Value>(x: V) -> Result<Byte<V::Word>, Report> {
    let whole = if is_small(x).holds() { x } else { int(add(x, HALF)?)? };
    let magnitude = is_small(whole).either(magnitude(whole).at_most(256), 256);
    Ok(Byte { negative: is_negative(whole), magnitude })
}
