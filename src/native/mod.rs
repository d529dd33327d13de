//! The native model: the ROM's arithmetic as mathematics, equal to it in all five bytes.
//!
//! Nothing here runs or reads the ROM. The addresses in the documentation say where to look
//! in a listing to check a step.
//!
//! ```
//! use spectrum_sin::{Number, native};
//!
//! // On a Spectrum, 1/2 - .5 is not zero.
//! let half = native::div(Number::from(1), Number::from(2))?;
//! let difference = native::sub(half, native::typed(".5")?)?;
//! assert_eq!(difference.to_f64(), 2.3283064365386963e-10);
//! # Ok::<(), spectrum_sin::Report>(())
//! ```

mod arithmetic;
#[cfg(feature = "vector")]
pub mod batch;
mod exponential;
#[cfg(feature = "cli")]
pub(crate) mod expression;
mod integer;
#[cfg(feature = "cli")]
pub(crate) mod logic;
mod print;
mod series;
pub(crate) mod tables;
mod trigonometry;
mod typed;

pub use arithmetic::{abs, add, div, mul, neg, sub};
pub use print::{Printed, print};
pub use typed::typed;
#[cfg(feature = "cli")]
pub(crate) use {series::odd_series, trigonometry::quarter_turns};

use crate::function::Stage;
use crate::{Function, Number, Operator, Outcome};

/// Watches a calculation pass through its stages.
pub(crate) trait Log {
    fn record(&mut self, stage: Stage, value: Number);

    /// Records `value` and hands it on.
    fn stage(&mut self, stage: Stage, value: Number) -> Number {
        self.record(stage, value);
        value
    }
}

/// Nobody is watching.
impl Log for () {
    fn record(&mut self, _: Stage, _: Number) {}
}

/// Applies the function that `function` names.
pub fn call(function: Function, x: Number) -> Outcome {
    call_logged(function, x, &mut ())
}

pub(crate) fn call_logged(function: Function, x: Number, log: &mut impl Log) -> Outcome {
    match function {
        Function::Sin => trigonometry::sin(x, log),
        Function::Cos => trigonometry::cos(x, log),
        Function::Tan => trigonometry::tan(x, log),
        Function::Asn => trigonometry::asn(x, log),
        Function::Acs => trigonometry::acs(x, log),
        Function::Atn => trigonometry::atn(x, log),
        Function::Ln => exponential::ln(x, log),
        Function::Exp => exponential::exp(x, log),
        Function::Sqr => exponential::sqr(x, log),
        Function::Int => integer::int(x),
    }
}

/// Applies the operator that `operator` names.
pub fn operate(operator: Operator, a: Number, b: Number) -> Outcome {
    match operator {
        Operator::Add => add(a, b),
        Operator::Sub => sub(a, b),
        Operator::Mul => mul(a, b),
        Operator::Div => div(a, b),
        Operator::Pow => pow(a, b),
    }
}

/// SIN ($37B5). Report 6 from -411771.69 to -411784.26, through [`int`]'s bug.
pub fn sin(x: Number) -> Outcome {
    call(Function::Sin, x)
}

/// COS ($37AA). Report 6 where [`sin`] gives it.
pub fn cos(x: Number) -> Outcome {
    call(Function::Cos, x)
}

/// TAN ($37DA). Report 6 where the cosine is zero.
pub fn tan(x: Number) -> Outcome {
    call(Function::Tan, x)
}

/// ASN ($3833). Report A outside -1 to 1, or 6 if x² overflows first.
pub fn asn(x: Number) -> Outcome {
    call(Function::Asn, x)
}

/// ACS ($3843). Reports as [`asn`] does.
pub fn acs(x: Number) -> Outcome {
    call(Function::Acs, x)
}

/// ATN ($37E2).
pub fn atn(x: Number) -> Outcome {
    call(Function::Atn, x)
}

/// LN ($3713). Report A unless `x` is positive.
pub fn ln(x: Number) -> Outcome {
    call(Function::Ln, x)
}

/// EXP ($36C4). Report 6 above about 88.03.
pub fn exp(x: Number) -> Outcome {
    call(Function::Exp, x)
}

/// SQR ($384A). Report A if `x` is negative.
pub fn sqr(x: Number) -> Outcome {
    call(Function::Sqr, x)
}

/// INT ($36AF): rounds down, except that from -65536 to just above -65537 it gives -1.
pub fn int(x: Number) -> Outcome {
    call(Function::Int, x)
}

/// `base ↑ power` ($3851). Report A for any negative base, and 6 for zero to a negative power.
pub fn pow(base: Number, power: Number) -> Outcome {
    exponential::pow(base, power, &mut ())
}

/// The series generator ($3449): c₀ + 2 Σ cₖ Tₖ(z), with `constants` in the ROM's order,
/// highest term first.
///
/// ```
/// use spectrum_sin::{Number, native};
///
/// let [z, c1, c0] = [3, 5, 7].map(Number::from);
/// assert_eq!(native::series(z, &[c1, c0])?, Number::from(7 + 2 * 5 * 3));
/// # Ok::<(), spectrum_sin::Report>(())
/// ```
pub fn series(z: Number, constants: &[Number]) -> Outcome {
    series::series(z, constants, &mut ())
}
