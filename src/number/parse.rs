//! Decimals, angles and bytes, read exactly and rounded once.

use std::str::FromStr;
use std::sync::LazyLock;

use dashu_float::{FBig, round::mode::HalfEven};
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use super::{BytesError, F64_SPARE_BITS, Number, bytes};

/// The longest number read, in bytes of text. The longest exact decimal of a Spectrum
/// number has 161.
pub(crate) const MAX_LENGTH: usize = 2000;

/// Powers of ten are clamped to this, which is out of range whatever the digits.
const MAX_POWER_OF_TEN: i64 = 2 * MAX_LENGTH as i64;

/// How many bits of π an angle is worked out with.
const PI_BITS: usize = 192;

/// Why some text is not a [`Number`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// It is not a decimal, an angle or five bytes.
    #[error("write a decimal (0.5), an angle (pi/4, 30deg) or five bytes (0x7F757743A3)")]
    Syntax,
    /// It is NaN or infinite.
    #[error("the Spectrum has no NaN or infinity; write a finite number")]
    NotFinite,
    /// Its magnitude is above [`Number::MAX`].
    #[error("it is too big; the Spectrum's numbers end at about 1.7e38")]
    TooBig,
    /// It is not zero, but nearer to zero than to [`Number::MIN_POSITIVE`].
    #[error("it is too small; the Spectrum's numbers start at about 2.9e-39, so write 0")]
    TooSmall,
    /// It is an angle divided by zero.
    #[error("it divides by zero; give the angle another divisor")]
    ZeroDivisor,
    /// It starts with `0x` but does not go on with ten hexadecimal digits.
    #[error("five bytes take exactly ten hexadecimal digits, as in 0x7F757743A3")]
    ByteCount,
    /// It is a list of bytes, but not of five, or of six that start with BASIC's marker.
    #[error("a list of bytes takes five from 0 to 255, or the marker 14 and then five")]
    ByteList,
    /// It is a list of bytes that could be decimal or hexadecimal.
    #[error(
        "these bytes could be decimal or hexadecimal; drop the leading zeros, or put $ before each"
    )]
    Radix,
    /// It starts with `packed:`, but does not go on with exactly one packed constant.
    #[error(
        "a packed constant has as many bytes as its first one says, as in packed:F1 38 AA 3B 29"
    )]
    Packed,
    /// It is five bytes that no Spectrum makes.
    #[error("no Spectrum makes these bytes: {0}")]
    Bytes(#[from] BytesError),
    /// It is longer than any number needs to be.
    #[error("it is longer than the limit of {MAX_LENGTH} characters; use fewer digits")]
    TooLong,
}

/// A number as it was written, before any rounding.
#[derive(Clone, Debug)]
pub(crate) enum Written {
    Bytes(Number),
    Decimal(Relaxed),
    /// A multiple of π.
    HalfTurns(Relaxed),
}

impl Written {
    /// The value; for an angle, in radians and good to [`PI_BITS`].
    pub fn value(&self) -> Relaxed {
        match self {
            Self::Bytes(number) => number.to_ratio(),
            Self::Decimal(value) => value.clone(),
            Self::HalfTurns(multiple) => multiple * &*PI,
        }
    }

    /// The nearest five-byte value.
    pub fn nearest(&self) -> Result<Number, ParseError> {
        if let Self::Bytes(number) = self {
            return Ok(*number);
        }
        let value = self.value();
        match Number::from_ratio(&value) {
            None => Err(ParseError::TooBig),
            Some(Number::ZERO) if !value.is_zero() => Err(ParseError::TooSmall),
            Some(number) => Ok(number),
        }
    }
}

impl FromStr for Written {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if text.len() > MAX_LENGTH {
            return Err(ParseError::TooLong);
        } else if let Some(bytes) = bytes::read_usual(text) {
            return Ok(Self::Bytes(Number::from_bytes(bytes)?));
        }
        let text = text.trim().to_lowercase().replace(['−', '–'], "-");
        if let Some(bytes) = bytes::read(&text) {
            return Ok(Self::Bytes(Number::from_bytes(bytes?)?));
        }
        let (negative, body) = split_sign(&text);
        let signed = |value: Relaxed| if negative { -value } else { value };
        if matches!(body, "nan" | "inf" | "infinity" | "∞") {
            Err(ParseError::NotFinite)
        } else if let Some(multiple) = half_turns(body) {
            Ok(Self::HalfTurns(signed(multiple?)))
        } else {
            Ok(Self::Decimal(signed(decimal(body)?)))
        }
    }
}

/// Whether `text` is written as a number, be it in range or not.
pub(crate) fn is_value(text: &str) -> bool {
    !matches!(text.parse::<Written>(), Err(ParseError::Syntax | ParseError::TooLong))
}

/// Reads a decimal (`-1e-3`), an angle (`3pi/2`, `30deg`) or bytes (`0x7F757743A3`,
/// `$7F,$75,$77,$43,$A3`, `127,117,119,67,163` and the like).
///
/// Decimals and angles give the nearest value, ties to even. For the bytes that a Spectrum
/// makes of a decimal, which often differ, see [`native::typed`](crate::native::typed).
///
/// ```
/// let x: spectrum_sin::Number = "pi/2".parse()?;
/// assert_eq!(x.to_string(), "0x81490FDAA2");
/// # Ok::<(), spectrum_sin::ParseError>(())
/// ```
impl FromStr for Number {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if let Some(bytes) = bytes::read_usual(text) {
            return Ok(Self::from_bytes(bytes)?);
        }
        usual_decimal(text).map_or_else(|| text.parse::<Written>()?.nearest(), |(_, x)| Ok(x))
    }
}

/// The value of a plain decimal and the nearest number to it, if an `f64` is sure to give that.
///
/// Rounding twice goes wrong only when the first rounding lands on a tie of the second.
pub(crate) fn usual_decimal(text: &str) -> Option<(f64, Number)> {
    const TIE: u64 = 1 << (F64_SPARE_BITS - 1);
    let value: f64 = Some(text).filter(|text| text.len() <= MAX_LENGTH)?.parse().ok()?;
    let is_sure = match value {
        0.0 => !text.contains(|c| matches!(c, '1'..='9')),
        _ => value.abs() >= Number::MIN_POSITIVE.to_f64() && value.to_bits() % (2 * TIE) != TIE,
    };
    Number::from_f64(value).filter(|_| is_sure).map(|nearest| (value + 0.0, nearest))
}

impl Number {
    /// The nearest number, on the terms of [`Number::from_f64`].
    pub(crate) fn from_ratio(value: &Relaxed) -> Option<Self> {
        if value.is_zero() {
            return Some(Self::ZERO);
        }
        let (top, bottom) = (value.numerator().unsigned_abs(), value.denominator());
        let binade = top.bit_len() as isize - bottom.bit_len() as isize;
        if binade.abs() > 200 {
            return (binade < 0).then_some(Self::ZERO);
        }
        // Forty-odd bits, the last of them set if any were cut, round as the whole would.
        let shift = 44 - binade;
        let (quotient, rest) = match usize::try_from(shift) {
            Ok(left) => (top << left).div_rem(bottom),
            Err(_) => top.div_rem(bottom << shift.unsigned_abs()),
        };
        let sticky = u64::try_from(quotient).ok()? | u64::from(!rest.is_zero());
        let magnitude = sticky as f64 * f64::from_bits(((1023 - shift) as u64) << 52);
        Self::from_f64(if *value < Relaxed::ZERO { -magnitude } else { magnitude })
    }

    pub(crate) fn to_ratio(self) -> Relaxed {
        Relaxed::try_from(self.to_f64()).expect("every Spectrum number is finite")
    }
}

/// π, to [`PI_BITS`].
pub(crate) static PI: LazyLock<Relaxed> = LazyLock::new(|| {
    let (significand, exponent) = FBig::<HalfEven>::pi(PI_BITS).into_repr().into_parts();
    Relaxed::from_parts(significand, UBig::ONE << exponent.unsigned_abs())
});

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// `30deg` or `3*pi/2` as a multiple of π; `None` if the text is no angle.
fn half_turns(text: &str) -> Option<Result<Relaxed, ParseError>> {
    if let Some(degrees) = text.strip_suffix("deg").or_else(|| text.strip_suffix('°')) {
        return Some(decimal(degrees.trim_end()).map(|degrees| degrees / Relaxed::from(180)));
    }
    let (before, after) = text.split_once("pi").or_else(|| text.split_once('π'))?;
    Some(multiple_of_pi(before.trim_end(), after.trim_start()))
}

fn multiple_of_pi(before: &str, after: &str) -> Result<Relaxed, ParseError> {
    let factor = match before {
        "" => Relaxed::ONE,
        _ => decimal(before.strip_suffix('*').unwrap_or(before).trim_end())?,
    };
    if after.is_empty() {
        return Ok(factor);
    }
    let divisor = decimal(after.strip_prefix('/').ok_or(ParseError::Syntax)?.trim_start())?;
    if divisor.is_zero() { Err(ParseError::ZeroDivisor) } else { Ok(factor / divisor) }
}

/// An unsigned decimal, with or without a point and a power of ten.
fn decimal(text: &str) -> Result<Relaxed, ParseError> {
    let (digits, power) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let (power_is_negative, power) = split_sign(power);
    let digits = [whole, fraction].concat();
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    if !is_digits(&digits) || !is_digits(power) {
        return Err(ParseError::Syntax);
    }

    let digits: IBig = digits.parse().map_err(|_| ParseError::Syntax)?;
    let power = power.parse().unwrap_or(i64::MAX).min(MAX_POWER_OF_TEN);
    let power = if power_is_negative { -power } else { power } - fraction.len() as i64;
    let scale = UBig::from(10_u8).pow(power.unsigned_abs() as usize);
    Ok(if power < 0 { Relaxed::from_parts(digits, scale) } else { (digits * scale).into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each decimal is a tie between two numbers, or is moved from one by less than an `f64` can see.
    #[test]
    fn the_quick_way_gives_what_the_exact_way_does() {
        let ties = (1..2000).map(|n| {
            f64::from_bits(f64::from(n).powi(n % 23 - 11).to_bits() >> 21 << 21 | 1 << 20)
        });
        let texts = ties.flat_map(|tie| {
            [format!("{tie:.200}"), format!("{tie:.200}1"), format!("{tie:.9e}"), format!("-{tie}")]
        });
        let odd = [
            "0",
            "-0.0",
            "0e99",
            "1e-400",
            "2e-39",
            "1e-39",
            "1.7014118346e38",
            "inf",
            "NaN",
            "+.5",
            "8040000000",
        ];
        for text in texts.chain(odd.map(String::from)) {
            assert_eq!(text.parse(), text.parse::<Written>().and_then(|it| it.nearest()), "{text}");
        }
    }
}
