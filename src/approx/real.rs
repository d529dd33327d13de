//! Real numbers with precision to spare.

use std::sync::LazyLock;

use dashu_float::{FBig, round::mode::HalfEven};
use dashu_ratio::Relaxed;

use crate::Number;

/// The best polynomial of degree 31 is good to 133 bits, and solving for it loses about 40 more.
const BITS: usize = 256;

pub type Real = FBig<HalfEven>;

pub static HALF_PI: LazyLock<Real> = LazyLock::new(|| Real::pi(BITS) >> 1);

/// A finite `value`, exactly.
pub fn real(value: impl Into<f64>) -> Real {
    let value = Real::try_from(value.into()).expect("only finite values are converted");
    value.with_precision(BITS).value()
}

pub fn from_ratio(ratio: &Relaxed) -> Real {
    ratio.to_float(BITS).value().with_precision(BITS).value()
}

pub fn to_f64(value: &Real) -> f64 {
    if *value == Real::ZERO { 0.0 } else { value.to_f64().value() }
}

/// In scientific notation, to `digits` significant digits.
pub fn to_decimal(value: &Real, digits: usize) -> String {
    format!("{:.*e}", digits - 1, value.clone().with_base_and_precision::<10>(digits).value())
}

/// The nearest five-byte value, if it is not too big.
pub fn to_number(value: &Real) -> Option<Number> {
    Number::from_ratio(&Relaxed::try_from(value.clone()).ok()?)
}

/// sin(πt/2): the sine of an angle in quarter turns.
pub fn sine(t: &Real) -> Real {
    t.sin_unit(4)
}

/// sin(πt/2) / t, which is even and smooth.
pub fn sine_over(t: &Real) -> Real {
    if *t == Real::ZERO { HALF_PI.clone() } else { sine(t) / t }
}
