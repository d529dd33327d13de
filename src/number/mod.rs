//! The five-byte value, and the reports that stand in for one.

#[cfg(feature = "parse")]
pub(crate) mod bytes;
#[cfg(any(feature = "parse", feature = "rom"))]
pub(crate) mod packed;
#[cfg(feature = "parse")]
pub(crate) mod parse;
mod report;

use core::fmt;

#[cfg(feature = "parse")]
pub use parse::ParseError;
pub use report::Report;

/// What a calculation gives: a number, or the report that stops the program.
pub type Outcome = Result<Number, Report>;

/// A number as the Spectrum stores it, in one of two forms.
///
/// | form | bytes | value |
/// |---|---|---|
/// | floating | `ee mm mm mm mm` | ±0.1mmm… × 2^(ee − 128), the sign in place of the leading 1 |
/// | small integer | `00 ss ll hh 00` | `hhll`, less 65536 when `ss` is `FF` |
///
/// Equality compares bytes, so the two forms of 1 differ. It is displayed as its bytes.
///
/// ```
/// use spectrum_sin::Number;
///
/// let half = Number::from_bytes([0x80, 0, 0, 0, 0])?;
/// assert_eq!(half.to_f64(), 0.5);
/// assert_eq!(Number::from_f64(-2.0).unwrap().to_string(), "0x00FFFEFF00");
/// # Ok::<(), spectrum_sin::BytesError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Number(u64);

/// Five bytes that no Spectrum makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("after an exponent of 00, the second byte must be 00 or FF and the last must be 00")]
pub struct BytesError;

/// A floating-form number in parts: ±`mantissa` × 2^(`exponent` − 160).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Float {
    pub negative: bool,
    /// From 1 to 255.
    pub exponent: u8,
    /// With its top bit set.
    pub mantissa: u32,
}

/// The top bit of a mantissa, where the stored form keeps the sign.
pub(crate) const TOP_BIT: u32 = 1 << 31;

/// What to add to a Spectrum exponent to get an `f64`'s.
pub(crate) const F64_REBIAS: u64 = 1023 - 129;
/// How many more mantissa bits an `f64` has.
pub(crate) const F64_SPARE_BITS: u32 = 53 - 32;

impl Number {
    /// Zero, which has only the small-integer form.
    pub const ZERO: Self = Self(0);
    /// The largest number, about 1.7e38.
    pub const MAX: Self = Self(0xFF_7FFF_FFFF);
    /// The smallest positive number, 2^-128.
    pub const MIN_POSITIVE: Self = Self(0x01_0000_0000);

    /// The number with these bytes, exponent first.
    ///
    /// `00 FF 00 00 00`, the malformed -65536, is accepted because the ROM makes it.
    #[inline]
    pub const fn from_bytes(bytes: [u8; 5]) -> Result<Self, BytesError> {
        match bytes {
            [1..=0xFF, ..] | [0, 0 | 0xFF, _, _, 0] => {
                let [e, a, b, c, d] = bytes;
                Ok(Self(u64::from_be_bytes([0, 0, 0, e, a, b, c, d])))
            }
            _ => Err(BytesError),
        }
    }

    /// The five bytes, exponent first.
    #[inline]
    pub const fn to_bytes(self) -> [u8; 5] {
        let [_, _, _, bytes @ ..] = self.0.to_be_bytes();
        bytes
    }

    /// The nearest number, ties to even, in the small-integer form where that holds it.
    ///
    /// A magnitude too small for the format gives zero; one too large, or NaN, gives `None`.
    #[inline]
    pub fn from_f64(value: f64) -> Option<Self> {
        let magnitude = value.abs();
        if magnitude < Self::MIN_POSITIVE.to_f64() {
            let nearer_zero = magnitude <= Self::MIN_POSITIVE.to_f64() / 2.0;
            let least = Float { negative: value < 0.0, exponent: 1, mantissa: TOP_BIT };
            return Some(if nearer_zero { Self::ZERO } else { least.into() });
        }
        let bits = magnitude.to_bits();
        let odd = (bits >> F64_SPARE_BITS) & 1;
        let rounded = (bits + (1 << (F64_SPARE_BITS - 1)) - 1 + odd) >> F64_SPARE_BITS;
        let exponent = u8::try_from((rounded >> 31) - F64_REBIAS).ok()?;
        let float = Float { negative: value < 0.0, exponent, mantissa: rounded as u32 | TOP_BIT };
        Some(Self::from(float).prefer_small())
    }

    /// The value, exactly: an `f64` holds every Spectrum number.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.as_small() {
            Some(n) => n.into(),
            None => self.floating_to_f64(),
        }
    }

    /// The value of a number in the floating form, without a branch.
    #[inline(always)]
    pub(crate) const fn floating_to_f64(self) -> f64 {
        let sign = (self.0 & TOP_BIT as u64) << 32;
        let exponent = ((self.0 >> 32) + F64_REBIAS) << 52;
        let fraction = (self.0 & !TOP_BIT as u64) << F64_SPARE_BITS;
        f64::from_bits(sign | exponent | fraction)
    }

    /// The reverse, for zero or a value that the floating form holds exactly.
    #[inline(always)]
    pub(crate) fn floating_from_f64(value: f64) -> Self {
        let magnitude = value.abs().to_bits().wrapping_sub(F64_REBIAS << 52);
        let (exponent, fraction) =
            (magnitude >> 52, magnitude >> F64_SPARE_BITS & u64::from(!TOP_BIT));
        let bits = exponent << 32 | value.to_bits() >> 63 << 31 | fraction;
        Self(if value == 0.0 { 0 } else { bits })
    }

    /// A constant, written as its five bytes in hexadecimal.
    #[inline(always)]
    pub(crate) const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The five bytes as one integer.
    #[inline(always)]
    pub(crate) const fn to_bits(self) -> u64 {
        self.0
    }

    /// The small-integer form of `n`, from -65536 to 65535.
    pub(crate) const fn small(n: i32) -> Self {
        let [low, high, sign, _] = n.to_le_bytes();
        Self(u32::from_be_bytes([sign, low, high, 0]) as u64)
    }

    /// The value, if this is in the small-integer form.
    #[inline(always)]
    pub(crate) const fn as_small(self) -> Option<i32> {
        if self.0 >> 32 != 0 {
            return None;
        }
        let [sign, low, high, _] = (self.0 as u32).to_be_bytes();
        Some(i32::from_le_bytes([low, high, sign, sign]))
    }

    pub(crate) const fn is_negative(self) -> bool {
        self.0 as u32 & TOP_BIT != 0
    }

    /// The same value, in the small-integer form if it is whole and within ±65535.
    fn prefer_small(self) -> Self {
        // No such value has more than sixteen significant bits.
        if self.0 as u16 != 0 {
            return self;
        }
        let value = self.to_f64();
        let whole = value as i32;
        if f64::from(whole) == value && value.abs() <= 65535.0 { Self::small(whole) } else { self }
    }
}

impl From<Float> for Number {
    fn from(Float { negative, exponent, mantissa }: Float) -> Self {
        let signed = mantissa & !TOP_BIT | u32::from(negative) << 31;
        Self(u64::from(exponent) << 32 | u64::from(signed))
    }
}

impl From<i16> for Number {
    fn from(n: i16) -> Self {
        Self::small(n.into())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = *b"0x0000000000";
        for (place, digit) in text[2..].iter_mut().rev().enumerate() {
            *digit = b"0123456789ABCDEF"[(self.0 >> (4 * place)) as usize & 15];
        }
        f.pad(core::str::from_utf8(&text).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({:?})", self.to_f64())
    }
}
