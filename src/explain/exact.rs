//! True values, and errors measured against them.

use super::profile::profile;
use crate::{Function, Number, Operator};

/// The true function of `x`, where it is defined and an `f64` can hold it.
pub fn exact(function: Function, x: Number) -> Option<f64> {
    Some((profile(function).exact)(x.to_f64())).filter(|value| value.is_finite())
}

/// The true result of an operator, which may be NaN or infinite.
pub fn operate(operator: Operator, a: f64, b: f64) -> f64 {
    match operator {
        Operator::Add => a + b,
        Operator::Sub => a - b,
        Operator::Mul => a * b,
        Operator::Div => a / b,
        Operator::Pow => libm::pow(a, b),
        Operator::And if b == 0.0 => 0.0,
        Operator::Or if b != 0.0 => 1.0,
        Operator::And | Operator::Or => a,
        Operator::Eq => f64::from(a == b),
        Operator::Ne => f64::from(a != b),
        Operator::Lt => f64::from(a < b),
        Operator::Le => f64::from(a <= b),
        Operator::Gt => f64::from(a > b),
        Operator::Ge => f64::from(a >= b),
    }
}

/// What [`operate`] has lost to the rounding of an `f64`. It settles what looks like a tie.
pub fn remainder(operator: Operator, a: f64, b: f64) -> f64 {
    let rounded = operate(operator, a, b);
    match operator {
        Operator::Add if a.abs() >= b.abs() => b - (rounded - a),
        Operator::Add => a - (rounded - b),
        Operator::Sub => remainder(Operator::Add, a, -b),
        Operator::Mul => libm::fma(a, b, -rounded),
        Operator::Div => libm::fma(-rounded, b, a) / b,
        _ => 0.0,
    }
}

/// (`result` − `exact`) / 2^(e − 32), where 2^(e − 1) ≤ |`exact`| < 2^e.
///
/// Zero has no last place, so against it there is only an error of 0, or none to give.
pub fn error_ulp(result: f64, exact: f64) -> Option<f64> {
    if exact == 0.0 {
        return (result == 0.0).then_some(0.0);
    }
    let (_, e) = libm::frexp(exact);
    Some(libm::scalbn(result - exact, 32 - e)).filter(|error| error.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_ulp_belongs_to_the_exact_value() {
        let last_place_of_one = 0.5_f64.powi(31);
        assert_eq!(error_ulp(1.0 - last_place_of_one, 1.0), Some(-1.0));
        assert_eq!(error_ulp(1.0, 1.0 - last_place_of_one), Some(2.0));
        assert_eq!([error_ulp(0.0, 0.0), error_ulp(1e-9, 0.0)], [Some(0.0), None]);
    }
}
