//! What an expression is worth to a mathematician, and where a Spectrum parts from that.

use dashu_float::ops::Abs;
use dashu_float::{FBig, round::mode::HalfEven};

use super::profile::profile;
use crate::native::expression::{Action, Constant, Expression, Step};
use crate::number::parse::Written;
use crate::{Function, Number, Operator};

type Real = FBig<HalfEven>;

/// Enough to add the smallest Spectrum number to the largest, with as much again to spare.
const BITS: usize = 512;
/// A difference this many bits below its operands is only our own rounding, as in `.1+.2-.3`.
const NOISE: isize = 420;
/// True values are followed from the inverse of this up to it. The Spectrum's end at 1.7e38.
const LARGEST: f64 = 1e300;
/// An angle past this has too few bits left below the point.
const LARGEST_ANGLE: f64 = 1e60;

/// The true value for this `x`, where there is one, to a thousandth of an ulp.
pub fn of(expression: &Expression, x: Number) -> Option<f64> {
    rough(expression, x).or_else(|| precisely(expression, x))
}

/// The same, to the last bit of an `f64`. It is far slower.
pub fn precisely(expression: &Expression, x: Number) -> Option<f64> {
    let value = expression.fold(|step, operands| precise(expression, step, operands, x).ok_or(()));
    value.ok().map(|value| to_f64(&value))
}

/// A step that was given the true values, and did not give the true value.
#[derive(Clone)]
pub struct Departure {
    pub step: Step,
    pub value: Number,
    pub true_value: f64,
}

/// The first departure that lasts to the result, if that is a number and not the true one.
pub fn departure(expression: &Expression, x: Number) -> Option<Departure> {
    type Both = (Number, Real, Option<Departure>);
    let follow = |step: &Step, operands: &[Both]| -> Option<Both> {
        let (values, truths): (Vec<_>, Vec<_>) =
            operands.iter().map(|(value, truth, _)| (*value, truth.clone())).unzip();
        let value = step.action.apply(&values, x).ok()?;
        let truth = precise(expression, step, &truths, x)?;
        let earlier = operands.iter().find_map(|operand| operand.2.clone());
        let here = || Departure { step: step.clone(), value, true_value: to_f64(&truth) };
        let is_true = difference(&real(value.to_f64())?, &truth) == Real::ZERO;
        let departure = (!is_true).then(|| earlier.unwrap_or_else(here));
        Some((value, truth, departure))
    };
    expression.fold(|step, operands| follow(step, operands).ok_or(())).ok()?.2
}

/// In `f64`s, with a bound on the doubt in each value. `None` unless that stays negligible.
fn rough(expression: &Expression, x: Number) -> Option<f64> {
    let work = |step: &Step, operands: &[(f64, f64)]| {
        let [(a, a_doubt), (b, b_doubt)] =
            [0, 1].map(|i| operands.get(i).copied().unwrap_or_default());
        let at = |a: f64, b: f64| match step.action {
            Action::Constant(Constant::Decimal, _) => digits(expression, step).parse().ok(),
            Action::Constant(Constant::Pi, _) => Some(std::f64::consts::PI),
            Action::Constant(Constant::Exact, value) => value.ok().map(Number::to_f64),
            Action::Variable => Some(x.to_f64()),
            // A doubt in the operand, however small, can turn a truth value over.
            Action::Unary(Function::Sgn | Function::Not) => None,
            Action::Binary(operator) if Operator::LOGIC.contains(&operator) => None,
            Action::Unary(function) => Some((profile(function).exact)(a)),
            Action::Binary(operator) => Some(super::exact::operate(operator, a, b)),
        };
        let value = at(a, b).filter(|value| value.is_finite())?;
        let mut doubt =
            if step.action == Action::Variable { 0.0 } else { value.abs() * f64::EPSILON };
        for (da, db) in [(a_doubt, 0.0), (-a_doubt, 0.0), (0.0, b_doubt), (0.0, -b_doubt)] {
            doubt += if da + db == 0.0 { 0.0 } else { (at(a + da, b + db)? - value).abs() };
        }
        (doubt <= value.abs() * 2_f64.powi(-42)).then_some((value, doubt))
    };
    expression.fold(|step, operands| work(step, operands).ok_or(())).ok().map(|(value, _)| value)
}

/// One step in high precision. `None` where it is undefined or out of all proportion.
fn precise(expression: &Expression, step: &Step, operands: &[Real], x: Number) -> Option<Real> {
    let zero = Real::ZERO;
    let [a, b] = [0, 1].map(|place| operands.get(place).unwrap_or(&zero));
    let value = match step.action {
        Action::Constant(Constant::Decimal, _) => {
            digits(expression, step).parse::<Written>().ok()?.value().to_float(BITS).value()
        }
        Action::Constant(Constant::Pi, _) => Real::pi(BITS),
        Action::Constant(Constant::Exact, value) => real(value.ok()?.to_f64())?,
        Action::Variable => real(x.to_f64())?,
        Action::Unary(function) => call(function, a)?,
        Action::Binary(operator) => operate(operator, a, b)?,
    };
    let is_in_proportion =
        value == zero || (1.0 / LARGEST..LARGEST).contains(&to_f64(&value).abs());
    is_in_proportion.then(|| value.with_precision(BITS).value())
}

fn operate(operator: Operator, a: &Real, b: &Real) -> Option<Real> {
    let order = || difference(a, b).cmp(&Real::ZERO);
    match operator {
        Operator::Add => Some(difference(a, &-b)),
        Operator::Sub => Some(difference(a, b)),
        Operator::Mul => Some(a * b),
        Operator::Div => (*b != Real::ZERO).then(|| a / b),
        Operator::Pow if *a == Real::ZERO => real(libm::pow(0.0, to_f64(b))),
        Operator::Pow => {
            let sign = real(libm::pow(to_f64(&a.signum()), to_f64(b)))?;
            Some(sign * call(Function::Exp, &(b * call(Function::Ln, &a.clone().abs())?))?)
        }
        Operator::And => Some(if *b == Real::ZERO { b } else { a }.clone()),
        Operator::Or if *b == Real::ZERO => Some(a.clone()),
        Operator::Or => truth(true),
        Operator::Eq => truth(order().is_eq()),
        Operator::Ne => truth(order().is_ne()),
        Operator::Lt => truth(order().is_lt()),
        Operator::Le => truth(order().is_le()),
        Operator::Gt => truth(order().is_gt()),
        Operator::Ge => truth(order().is_ge()),
    }
}

fn call(function: Function, x: &Real) -> Option<Real> {
    let (one, size) = (real(1.0)?, to_f64(x).abs());
    // Rounding must not carry a whole number over an edge, as in `INT (.1*10)`.
    let whole = x.round().with_precision(BITS).value();
    let x = if difference(x, &whole) == Real::ZERO { &whole } else { x };
    let wave = |value: Real| if is_noise(&value, x) { Real::ZERO } else { value };
    match function {
        Function::Sin => (size < LARGEST_ANGLE).then(|| wave(x.sin())),
        Function::Cos => (size < LARGEST_ANGLE).then(|| wave(x.cos())),
        Function::Tan => operate(Operator::Div, &call(Function::Sin, x)?, &call(Function::Cos, x)?),
        Function::Asn => (x.clone().abs() <= one).then(|| x.asin()),
        Function::Acs => (x.clone().abs() <= one).then(|| x.acos()),
        Function::Atn => Some(x.atan()),
        Function::Ln => (*x > Real::ZERO).then(|| x.ln()),
        Function::Exp => (size < LARGEST.ln()).then(|| x.exp()),
        Function::Sqr => (*x >= Real::ZERO).then(|| x.sqrt()),
        Function::Int => Some(x.floor()),
        Function::Abs => Some(x.clone().abs()),
        Function::Sgn => Some(x.signum()),
        Function::Neg => Some(-x),
        Function::Not => truth(*x == Real::ZERO),
    }
}

fn truth(holds: bool) -> Option<Real> {
    real(f64::from(u8::from(holds)))
}

fn difference(a: &Real, b: &Real) -> Real {
    Some(a - b).filter(|difference| !is_noise(difference, a)).unwrap_or(Real::ZERO)
}

fn is_noise(value: &Real, beside: &Real) -> bool {
    *value == Real::ZERO || (value.clone() << NOISE).abs() < beside.clone().abs()
}

fn digits(expression: &Expression, step: &Step) -> String {
    expression.text()[step.at.clone()].replace(' ', "")
}

fn real(value: f64) -> Option<Real> {
    let finite = Real::try_from(value).ok().filter(|_| value.is_finite());
    finite.map(|value| value.with_precision(BITS).value())
}

fn to_f64(value: &Real) -> f64 {
    if *value == Real::ZERO { 0.0 } else { value.to_f64().value() }
}
