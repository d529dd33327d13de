//! The Spectrum's error reports.

use core::fmt;

/// The report with which a Spectrum stops, such as `6 Number too big`.
///
/// ```
/// use spectrum_sin::{Number, Report, native};
///
/// let report = native::ln(Number::ZERO).unwrap_err();
/// assert_eq!(report, Report::INVALID_ARGUMENT);
/// assert_eq!(report.code(), 'A');
/// assert_eq!(report.to_string(), "A Invalid argument");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Report(u8);

/// Reports run from 0 to 9 and on from A to R.
const RADIX: u32 = 28;

impl Report {
    /// Report 6: an overflow, or a division by zero.
    pub const NUMBER_TOO_BIG: Self = Self(6);
    /// Report A: an argument outside the function's domain.
    pub const INVALID_ARGUMENT: Self = Self(10);
    /// Report C: text that is not a number.
    pub const NONSENSE_IN_BASIC: Self = Self(12);

    /// The report with this code, from `'0'` to `'9'` and `'A'` to `'R'`.
    pub fn from_code(code: char) -> Option<Self> {
        code.to_digit(RADIX).map(|number| Self(number as u8))
    }

    /// The report that an error restart raises: the byte after `RST 8` is one less.
    #[cfg(feature = "rom")]
    pub(crate) fn from_restart(byte: u8) -> Option<Self> {
        let number = byte.wrapping_add(1);
        (u32::from(number) < RADIX).then_some(Self(number))
    }

    /// Its number, from 0 to 27.
    #[cfg(feature = "vector")]
    #[inline(always)]
    pub(crate) fn to_bits(self) -> u8 {
        self.0
    }

    #[cfg(feature = "vector")]
    #[inline(always)]
    pub(crate) fn from_bits(number: u8) -> Self {
        Self(number)
    }

    /// The character that a Spectrum prints first: `'6'`, `'A'` and so on.
    pub fn code(self) -> char {
        char::from(if self.0 < 10 { b'0' + self.0 } else { b'A' + self.0 - 10 })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = match *self {
            Self::NUMBER_TOO_BIG => " Number too big",
            Self::INVALID_ARGUMENT => " Invalid argument",
            Self::NONSENSE_IN_BASIC => " Nonsense in BASIC",
            _ => "",
        };
        write!(f, "{}{message}", self.code())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Report({self})")
    }
}

impl core::error::Error for Report {}
