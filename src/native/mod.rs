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

pub(crate) mod arithmetic;
#[cfg(feature = "vector")]
pub mod batch;
mod exponential;
pub(crate) mod expression;
pub(crate) mod forms;
mod integer;
pub(crate) mod logic;
mod operand;
mod print;
mod series;
pub(crate) mod tables;
mod trigonometry;
mod typed;
#[cfg(feature = "explain")]
pub(crate) mod watched;
pub(crate) mod word;

#[cfg(feature = "parse")]
pub use expression::Expression;
pub use expression::{SyntaxError, evaluate, is_decimal};
pub use print::{Printed, print};
pub use typed::typed;
pub(crate) use {series::odd_series, trigonometry::quarter_turns};

use crate::{Function, Number, Operator, Outcome, Report};
use operand::Operand;

/// Applies the function that `function` names.
pub fn call(function: Function, x: Number) -> Outcome {
    call_on(function, x)
}

pub(crate) fn call_on<V: Operand>(function: Function, x: V) -> Result<V, Report> {
    match function {
        Function::Sin => trigonometry::sin(x),
        Function::Cos => trigonometry::cos(x),
        Function::Tan => trigonometry::tan(x),
        Function::Asn => trigonometry::asn(x),
        Function::Acs => trigonometry::acs(x),
        Function::Atn => trigonometry::atn(x),
        Function::Ln => exponential::ln(x),
        Function::Exp => exponential::exp(x),
        Function::Sqr => exponential::sqr(x),
        Function::Int => integer::int(x),
        Function::Abs => Ok(x.map(forms::abs)),
        Function::Sgn => Ok(x.map(logic::sgn)),
        Function::Neg => Ok(x.map(forms::neg)),
        Function::Not => Ok(x.map(logic::not)),
    }
}

/// Applies the operator that `operator` names.
pub fn operate(operator: Operator, a: Number, b: Number) -> Outcome {
    operate_on(operator, a, b)
}

pub(crate) fn operate_on<V: Operand>(operator: Operator, a: V, b: V) -> Result<V, Report> {
    match operator {
        Operator::Add => arithmetic::add(a, b),
        Operator::Sub => arithmetic::sub(a, b),
        Operator::Mul => arithmetic::mul(a, b),
        Operator::Div => arithmetic::div(a, b),
        Operator::Pow => exponential::pow(a, b),
        Operator::And => a.combine(b, |a, b| Ok(logic::and(a, b))),
        Operator::Or => a.combine(b, |a, b| Ok(logic::or(a, b))),
        Operator::Eq => logic::equal(a, b),
        Operator::Ne => Ok(logic::equal(a, b)?.map(logic::not)),
        Operator::Lt => logic::greater(b, a),
        Operator::Le => Ok(logic::greater(a, b)?.map(logic::not)),
        Operator::Gt => logic::greater(a, b),
        Operator::Ge => Ok(logic::greater(b, a)?.map(logic::not)),
    }
}

/// `a + b` ($3014).
///
/// The smaller operand is rounded to the larger one's last place *before* the addition, and
/// ties go up, not away from zero.
pub fn add(a: Number, b: Number) -> Outcome {
    arithmetic::add(a, b)
}

/// `a - b` ($300F): `a + (-b)`.
pub fn sub(a: Number, b: Number) -> Outcome {
    add(a, neg(b))
}

/// `a * b` ($30CA): the exact product, rounded with ties away from zero.
pub fn mul(a: Number, b: Number) -> Outcome {
    arithmetic::mul(a, b)
}

/// `a / b` ($31AF), which is cut and not rounded when `a` has the smaller mantissa. Report 6 if
/// `b` is zero.
pub fn div(a: Number, b: Number) -> Outcome {
    arithmetic::div(a, b)
}

/// `-x` ($346E).
pub fn neg(x: Number) -> Number {
    forms::neg(x)
}

/// ABS ($346A).
pub fn abs(x: Number) -> Number {
    forms::abs(x)
}

/// SGN ($3492): -1, 0 or 1.
pub fn sgn(x: Number) -> Number {
    logic::sgn(x)
}

/// NOT ($3501): 1 if `x` is zero, and otherwise 0.
pub fn not(x: Number) -> Number {
    logic::not(x)
}

/// `a AND b` ($3524): 0 if `b` is zero, and otherwise `a`.
pub fn and(a: Number, b: Number) -> Number {
    logic::and(a, b)
}

/// `a OR b` ($351B): `a` if `b` is zero, and otherwise 1.
pub fn or(a: Number, b: Number) -> Number {
    logic::or(a, b)
}

/// `a = b` ($353B): 1 if `a - b` is zero, and otherwise 0.
///
/// Every comparison rests on a subtraction, so it gives report 6 if that overflows, and the order
/// of the operands can matter:
///
/// ```
/// use spectrum_sin::{Number, native};
///
/// let (quotient, typed) = (native::div(1.into(), 2.into())?, native::typed(".5")?);
/// assert_eq!(native::eq(typed, quotient)?, Number::from(1));
/// assert_eq!(native::eq(quotient, typed)?, Number::from(0));
/// # Ok::<(), spectrum_sin::Report>(())
/// ```
pub fn eq(a: Number, b: Number) -> Outcome {
    operate(Operator::Eq, a, b)
}

/// `a <> b`: the opposite of [`eq`].
pub fn ne(a: Number, b: Number) -> Outcome {
    operate(Operator::Ne, a, b)
}

/// `a < b`: 1 if `b - a` is positive, and otherwise 0.
pub fn lt(a: Number, b: Number) -> Outcome {
    operate(Operator::Lt, a, b)
}

/// `a <= b`: the opposite of [`gt`].
pub fn le(a: Number, b: Number) -> Outcome {
    operate(Operator::Le, a, b)
}

/// `a > b`: 1 if `a - b` is positive, and otherwise 0.
pub fn gt(a: Number, b: Number) -> Outcome {
    operate(Operator::Gt, a, b)
}

/// `a >= b`: the opposite of [`lt`].
pub fn ge(a: Number, b: Number) -> Outcome {
    operate(Operator::Ge, a, b)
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

/// INT ($36AF): rounds down, except that it is wrong between -65537 and -65535, and gives -1 for -65536.
pub fn int(x: Number) -> Outcome {
    call(Function::Int, x)
}

/// `base ↑ power` ($3851). Report A for any negative base, and 6 for zero to a negative power.
pub fn pow(base: Number, power: Number) -> Outcome {
    exponential::pow(base, power)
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
    series::series(z, constants)
}
