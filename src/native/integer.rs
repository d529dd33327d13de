//! Whole numbers, and the -65536 bug.

use super::arithmetic::{WHOLE, add, integer, sub};
use super::tables::{HALF, ONE};
use crate::number::Float;
use crate::{Number, Outcome, Report};

/// INT ($36AF): truncates, then steps down if a negative number had a fraction.
///
/// The malformed -65536 counts as zero in both subtractions, so `INT -65536` is -1.
pub(super) fn int(x: Number) -> Outcome {
    let whole = truncate(x);
    if !x.is_negative() || sub(x, whole)? == Number::ZERO { Ok(whole) } else { sub(whole, ONE) }
}

/// Drops the fraction ($3214).
fn truncate(x: Number) -> Number {
    let Some(float) = x.as_float() else { return x };
    match x.to_f64() as i32 {
        // The ROM goes out of its way to include -65536, which the form cannot hold.
        whole @ -65536..=65535 => Number::small(whole),
        _ => {
            let fraction_bits = (WHOLE - i32::from(float.exponent)).max(0);
            Float { mantissa: float.mantissa >> fraction_bits << fraction_bits, ..float }.into()
        }
    }
}

/// A number as FP-TO-A ($2DD5) leaves it in a register.
pub(super) struct Byte {
    pub negative: bool,
    /// `None` if it is above 255.
    pub magnitude: Option<u8>,
}

/// Rounds `x` to a whole number and takes its sign and magnitude.
pub(super) fn to_byte(x: Number) -> Result<Byte, Report> {
    let whole = if x.as_small().is_some() { x } else { int(add(x, HALF)?)? };
    let magnitude = integer(whole).and_then(|n| u8::try_from(n.abs()).ok());
    Ok(Byte { negative: whole.is_negative(), magnitude })
}
