//! What PRINT shows: eight digits, found in the calculator's own arithmetic and so not always
//! the nearest.

use core::fmt::{self, Write};

use super::forms::{exponent, restack};
use super::tables::LOG_2;
use super::typed::times_power_of_ten;
use super::{abs, int, mul, sub};
use crate::{Number, Report};

/// The most digits shown.
const DIGITS: usize = 8;
/// As in `-1.2345678E-38`.
const LONGEST: usize = 14;

/// The text that PRINT shows for a number. It derefs to a `str`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Printed {
    text: [u8; LONGEST],
    length: u8,
}

/// PRINT-FP ($2DE3): what `PRINT x` shows, to the character.
///
/// ```
/// use spectrum_sin::{Number, native};
///
/// assert_eq!(&*native::print(native::sin(Number::from(1))?), "0.84147098");
/// assert_eq!(&*native::print(native::typed("0.01")?), ".01");
/// assert_eq!(&*native::print(native::typed("-1e9")?), "-1E+9");
/// # Ok::<(), spectrum_sin::Report>(())
/// ```
pub fn print(x: Number) -> Printed {
    let mut printed = Printed::default();
    let written = match x {
        Number::ZERO => printed.write_str("0"),
        _ => {
            let decimal = Decimal::of(abs(x)).expect("scaling towards 1 cannot overflow");
            write!(printed, "{}{decimal}", if x.is_negative() { "-" } else { "" })
        }
    };
    written.expect("no number takes more room");
    printed
}

/// 0.`digits` × 10^`point`.
struct Decimal {
    digits: u32,
    point: i32,
}

impl Decimal {
    fn of(mut x: Number) -> Result<Self, Report> {
        let mut scale = 0;
        // A large number is divided down to eight or nine digits, having lost any fraction.
        while binade(x) >= 28 {
            let tens = decades(binade(x))? - 7;
            (x, scale) = (times_power_of_ten(int(x)?, tens, true)?, scale + i32::from(tens));
        }
        // A small one is multiplied up to between 1/8 and 2.5.
        if int(x)? == Number::ZERO {
            let tens = decades(binade(x) + 2)?;
            (x, scale) = (times_power_of_ten(x, tens, false)?, -i32::from(tens));
        }
        let whole = int(x)?;
        Ok(Self::rounded(whole.to_f64() as u32, fixed_point(sub(x, whole)?), scale))
    }

    /// Eight digits of (`whole` + `fraction` / 2^32) × 10^`scale`, with a half rounded up.
    fn rounded(whole: u32, fraction: u32, scale: i32) -> Self {
        let count = whole.checked_ilog10().map_or(0, |log| log + 1);
        let digits = match (DIGITS as u32).checked_sub(count).map(|more| 10_u64.pow(more)) {
            Some(unit) => {
                u64::from(whole) * unit + ((u64::from(fraction) * unit + (1 << 31)) >> 32)
            }
            None => (u64::from(whole) + 5) / 10,
        };
        let point = scale + count as i32;
        // Nines that round up leave no digit standing, and the ROM puts a 1 before them. It does
        // the same if all were zeros, which is why the malformed -65536 prints as -1E-38.
        match digits as u32 % 10_u32.pow(DIGITS as u32) {
            0 => Self { digits: 1, point: point + 1 },
            digits => Self { digits, point },
        }
    }
}

/// The ROM's layout ($2F2D): plain from .00001 to 99999999, with a 0 before the point only if a
/// digit other than 0 follows it.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut all = Printed::default();
        write!(all, "{}", self.digits)?;
        let digits = all.trim_end_matches('0');
        let with_point = |f: &mut fmt::Formatter<'_>, place: usize| match digits.get(place..) {
            None | Some("") => write!(f, "{digits:0<place$}"),
            Some(fraction) => write!(f, "{}.{fraction}", &digits[..place]),
        };
        match self.point {
            point @ -4..0 => write!(f, ".{:0<zeros$}{digits}", "", zeros = -point as usize),
            0 => write!(f, "0.{digits}"),
            point @ 1..=8 => with_point(f, point as usize),
            point => with_point(f, 1).and_then(|()| write!(f, "E{:+}", point - 1)),
        }
    }
}

/// The e for which 2^(e − 1) ≤ `x` < 2^e. Zero counts as below every other number.
fn binade(x: Number) -> i32 {
    exponent(restack(x)) as i32 - 128
}

/// LOG(2↑A) ($2DC1): |INT (`binades` · log₁₀ 2)|.
fn decades(binades: i32) -> Result<u8, Report> {
    Ok(int(mul(Number::small(binades), LOG_2)?)?.to_f64().abs() as u8)
}

/// A `fraction` below 1 in units of 2^-32, with a half rounded up ($2FDD).
fn fixed_point(fraction: Number) -> u32 {
    (fraction.to_f64() * (1_u64 << 32) as f64 + 0.5) as u32
}

impl Write for Printed {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.text[self.length.into()..].get_mut(..text.len()).ok_or(fmt::Error)?;
        room.copy_from_slice(text.as_bytes());
        self.length += text.len() as u8;
        Ok(())
    }
}

impl core::ops::Deref for Printed {
    type Target = str;

    fn deref(&self) -> &str {
        core::str::from_utf8(&self.text[..self.length.into()]).unwrap_or_default()
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Printed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}
