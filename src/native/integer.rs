//! Whole numbers, and the -65536 bug.

use super::arithmetic::{add, sub, truncate};
use super::forms::{is_negative, is_small, is_zero, magnitude};
use super::operand::Operand;
use super::tables::{HALF, ONE};
use super::word::{Flag, Value, Word};
use crate::Report;

/// INT ($36AF): truncates, then steps down if a negative number had a fraction.
///
/// The malformed -65536 counts as zero in both subtractions, so `INT -65536` is -1.
pub fn int<V: Operand>(x: V) -> Result<V, Report> {
    x.as_one_step(|x| {
        let whole = truncate(x)?;
        let has_fraction = x.satisfies(is_negative) && !sub(x, whole)?.satisfies(is_zero);
        if has_fraction { sub(whole, ONE) } else { Ok(whole) }
    })
}

/// How the ROM rounds a number before it puts it in a register ($2DA2).
pub fn nearest_whole<V: Operand>(x: V) -> Result<V, Report> {
    x.as_one_step(|x| if x.satisfies(is_small) { Ok(x) } else { int(add(x, HALF)?) })
}

/// A number as FP-TO-A ($2DD5) leaves it in a register.
pub struct Byte<W: Word> {
    pub negative: W::Flag,
    /// 256 if it does not fit.
    pub magnitude: W,
}

impl<W: Word> Byte<W> {
    /// The sign and the magnitude of a [`nearest_whole`] number.
    #[inline(always)]
    pub fn of<V: Value<Word = W>>(whole: V) -> Self {
        let magnitude = is_small(whole).either(magnitude(whole).at_most(256), 256);
        Self { negative: is_negative(whole), magnitude }
    }
}
