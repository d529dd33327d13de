//! The ROM's decimal parser.

use super::integer::{Byte, nearest_whole};
use super::tables::{ONE, TEN};
use super::{add, div, mul, neg};
use crate::{Number, Outcome, Report};

/// The bytes that a Spectrum makes of a typed decimal ($2C9B), a leading minus being a negation.
///
/// Each digit costs a rounding or more, so this is often not the nearest value. Report 6 if
/// it overflows on the way, as any power of ten past ±63 does; report C if the text is not
/// one whole number. As on a Spectrum, spaces may stand anywhere but after a digit of the
/// whole part or of the power.
///
/// ```
/// use spectrum_sin::native;
///
/// assert_eq!(native::typed("0.5")?.to_bytes(), [0x7F, 0x7F, 0xFF, 0xFF, 0xFF]);
/// assert_eq!(native::typed("2e38").unwrap_err().code(), '6');
/// # Ok::<(), spectrum_sin::Report>(())
/// ```
pub fn typed(text: &str) -> Outcome {
    typed_with(text, &['-'])
}

/// The same, where each of `minuses` counts as a minus sign.
pub(super) fn typed_with(text: &str, minuses: &[char]) -> Outcome {
    let mut text = Cursor(text.trim_start_matches(' '));
    let negative = text.sign(minuses);
    let mut value = text.significand()?;
    if text.take(&['e', 'E']) {
        let divide = text.sign(minuses);
        text.expect_digit()?;
        let power @ ..128 = Byte::of(nearest_whole(text.whole_number()?)?).magnitude else {
            return Err(Report::NUMBER_TOO_BIG);
        };
        value = times_power_of_ten(value, power as u8, divide)?;
    }
    if !text.0.trim_start_matches(' ').is_empty() {
        return Err(Report::NONSENSE_IN_BASIC);
    }
    Ok(if negative { neg(value) } else { value })
}

/// E-TO-FP ($2D4F): multiplies or divides by 10, 10², 10⁴… for each bit of `power`.
pub(super) fn times_power_of_ten(mut value: Number, mut power: u8, divide: bool) -> Outcome {
    let mut factor = TEN;
    loop {
        if power & 1 == 1 {
            value = if divide { div(value, factor)? } else { mul(value, factor)? };
        }
        power >>= 1;
        if power == 0 {
            return Ok(value);
        }
        factor = mul(factor, factor)?;
    }
}

/// The text still to be read.
struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    fn significand(&mut self) -> Outcome {
        let starts_with_point = self.0.starts_with('.');
        if !starts_with_point {
            self.expect_digit()?;
        }
        let mut value = self.whole_number()?;
        if self.take(&['.']) {
            if starts_with_point {
                self.expect_digit()?;
            }
            // The place value is divided down from 1, and already 0.1 has lost a bit.
            let mut place = ONE;
            while let Some(digit) = self.digit() {
                place = div(place, TEN)?;
                value = add(value, mul(digit, place)?)?;
                self.skip_spaces();
            }
        }
        Ok(value)
    }

    /// INT-TO-FP ($2D3B).
    fn whole_number(&mut self) -> Outcome {
        let mut value = Number::ZERO;
        while let Some(digit) = self.digit() {
            value = add(digit, mul(value, TEN)?)?;
        }
        Ok(value)
    }

    /// Takes a sign if there is one, and says whether it was a minus.
    fn sign(&mut self, minuses: &[char]) -> bool {
        !self.take(&['+']) && self.take(minuses)
    }

    fn digit(&mut self) -> Option<Number> {
        let digit = self.0.chars().next()?.to_digit(10)?;
        self.0 = &self.0[1..];
        Some(Number::small(digit as i32))
    }

    fn expect_digit(&self) -> Result<(), Report> {
        Cursor(self.0).digit().map(drop).ok_or(Report::NONSENSE_IN_BASIC)
    }

    /// Takes one of `marks` and the spaces after it, if one is next.
    fn take(&mut self, marks: &[char]) -> bool {
        let Some(rest) = self.0.strip_prefix(marks) else { return false };
        self.0 = rest;
        self.skip_spaces();
        true
    }

    fn skip_spaces(&mut self) {
        self.0 = self.0.trim_start_matches(' ');
    }
}
