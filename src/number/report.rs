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

#[rustfmt::skip]
const MESSAGES: [&str; RADIX as usize] = [
    "OK", "NEXT without FOR", "Variable not found", "Subscript wrong", "Out of memory",
    "Out of screen", "Number too big", "RETURN without GOSUB", "End of file", "STOP statement",
    "Invalid argument", "Integer out of range", "Nonsense in BASIC", "BREAK - CONT repeats",
    "Out of DATA", "Invalid file name", "No room for line", "STOP in INPUT", "FOR without NEXT",
    "Invalid I/O device", "Invalid colour", "BREAK into program", "RAMTOP no good", "Statement lost",
    "Invalid stream", "FN without DEF", "Parameter error", "Tape loading error",
];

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
    pub(crate) fn from_restart(byte: u8) -> Option<Self> {
        let number = byte.wrapping_add(1);
        (u32::from(number) < RADIX).then_some(Self(number))
    }

    /// Its number, from 0 to 27.
    #[inline(always)]
    pub(crate) fn to_bits(self) -> u8 {
        self.0
    }

    #[inline(always)]
    pub(crate) fn from_bits(number: u8) -> Self {
        Self(number)
    }

    /// The words that a Spectrum prints after the code, such as `Number too big`.
    pub fn message(self) -> &'static str {
        MESSAGES[usize::from(self.0)]
    }

    /// The character that a Spectrum prints first: `'6'`, `'A'` and so on.
    pub fn code(self) -> char {
        char::from(if self.0 < 10 { b'0' + self.0 } else { b'A' + self.0 - 10 })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NUMBER_TOO_BIG | Self::INVALID_ARGUMENT | Self::NONSENSE_IN_BASIC => {
                write!(f, "{} {}", self.code(), self.message())
            }
            // Other images number their reports differently, so no more is said of these.
            _ => write!(f, "{}", self.code()),
        }
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Report({self})")
    }
}

impl core::error::Error for Report {}
