//! The four operations, each rounding in its own way.

use crate::number::{Float, TOP_BIT};
use crate::{Number, Outcome, Report};

/// The exponent byte at which a mantissa's last bit is worth 1.
pub(super) const WHOLE: i32 = 160;

/// `a + b` ($3014).
///
/// The smaller operand is rounded to the larger one's last place *before* the addition, and
/// ties go up, not away from zero.
#[inline(always)]
pub fn add(a: Number, b: Number) -> Outcome {
    if let (Some(a), Some(b)) = (a.as_small(), b.as_small()) {
        // The range should start at -65535. This is one source of the malformed -65536.
        if (-65536..=65535).contains(&(a + b)) {
            return Ok(Number::small(a + b));
        }
    }
    let (Some(a), Some(b)) = (floating(a), floating(b)) else {
        return Ok(floating(a).or(floating(b)).map_or(Number::ZERO, Number::from));
    };

    let exponent = a.exponent.max(b.exponent);
    let aligned = |x: Float| {
        let signed = if x.negative { -i64::from(x.mantissa) } else { x.mantissa.into() };
        shift_half_up(signed, (exponent - x.exponent).min(33))
    };
    let sum = aligned(a) + aligned(b);
    let carry = u8::from(sum.unsigned_abs() > u32::MAX.into());
    let sum = shift_half_up(sum, carry);
    round(sum < 0, sum.unsigned_abs(), i32::from(exponent) + i32::from(carry))
}

/// `a - b` ($300F): `a + (-b)`.
#[inline(always)]
pub fn sub(a: Number, b: Number) -> Outcome {
    add(a, neg(b))
}

/// `a * b` ($30CA): the exact product, rounded with ties away from zero.
#[inline(always)]
pub fn mul(a: Number, b: Number) -> Outcome {
    if let (Some(a), Some(b)) = (integer(a), integer(b))
        && let Some(product @ -65535..=65535) = a.checked_mul(b)
    {
        return Ok(Number::small(product));
    }
    let (Some(a), Some(b)) = (floating(a), floating(b)) else { return Ok(Number::ZERO) };
    let product = u64::from(a.mantissa) * u64::from(b.mantissa);
    round(a.negative != b.negative, product, i32::from(a.exponent) + i32::from(b.exponent) - WHOLE)
}

/// `a / b` ($31AF). Report 6 if `b` is zero.
///
/// The ROM works out 33 bits of quotient and loses the 34th (it jumps to the wrong place at
/// $31FF). So when `a` has the smaller mantissa, and the first bit is 0, nothing is left to
/// round with and the result is cut short.
pub fn div(a: Number, b: Number) -> Outcome {
    let b = floating(b).ok_or(Report::NUMBER_TOO_BIG)?;
    let Some(a) = floating(a) else { return Ok(Number::ZERO) };
    let quotient = (u64::from(a.mantissa) << 32) / u64::from(b.mantissa);
    let exponent = i32::from(a.exponent) - i32::from(b.exponent) + WHOLE - 32;
    round(a.negative != b.negative, quotient, exponent)
}

/// `-x` ($346E).
#[inline(always)]
pub fn neg(x: Number) -> Number {
    match x.as_float() {
        Some(float) => Float { negative: !float.negative, ..float }.into(),
        None => Number::small(-integer(x).unwrap_or(0)),
    }
}

/// ABS ($346A).
pub fn abs(x: Number) -> Number {
    if x.is_negative() { neg(x) } else { x }
}

/// `x + x`, which is how the ROM doubles.
#[inline(always)]
pub(super) fn twice(x: Number) -> Outcome {
    add(x, x)
}

pub(super) fn is_positive(x: Number) -> bool {
    x != Number::ZERO && !x.is_negative()
}

/// A small integer as the ROM fetches it ($2D7F). The magnitude has only 16 bits, so the
/// malformed -65536 reads as zero.
#[inline(always)]
pub(super) fn integer(x: Number) -> Option<i32> {
    x.as_small().map(|n| n % 65536)
}

/// Any number in the floating form ($3297), or `None` for zero.
#[inline(always)]
pub(super) fn floating(x: Number) -> Option<Float> {
    x.as_float().or_else(|| {
        let n = integer(x).filter(|&n| n != 0)?;
        let zeros = n.unsigned_abs().leading_zeros();
        let exponent = (WHOLE as u32 - zeros) as u8;
        Some(Float { negative: n < 0, exponent, mantissa: n.unsigned_abs() << zeros })
    })
}

/// `x`, converted to the floating form unless it is zero.
pub(super) fn restack(x: Number) -> Number {
    floating(x).map_or(Number::ZERO, Number::from)
}

/// `value / 2^places`, with ties toward +∞ ($2FDD).
#[inline(always)]
fn shift_half_up(value: i64, places: u8) -> i64 {
    (value + (1 << places >> 1)) >> places
}

/// ±`magnitude` × 2^(`exponent` − 160), normalised and rounded half away from zero ($3155).
#[inline(always)]
fn round(negative: bool, magnitude: u64, exponent: i32) -> Outcome {
    if magnitude == 0 {
        return Ok(Number::ZERO);
    }
    let zeros = magnitude.leading_zeros();
    let (exponent, mantissa) = match exponent + 32 - zeros as i32 {
        ..0 => return Ok(Number::ZERO),
        // Anything in the binade below the range becomes 2^-128.
        0 => (1, TOP_BIT),
        exponent => {
            let rounded = ((magnitude << zeros >> 31) + 1) >> 1;
            (exponent + (rounded >> 32) as i32, rounded as u32 | TOP_BIT)
        }
    };
    let exponent = u8::try_from(exponent).map_err(|_| Report::NUMBER_TOO_BIG)?;
    Ok(Float { negative, exponent, mantissa }.into())
}
