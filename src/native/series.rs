//! The series generator.

use super::arithmetic::{add, mul, sub, twice};
use super::operand::Operand;
use super::tables::ONE;
use crate::function::Stage;
use crate::{Number, Report};

/// The series generator ($3449), by Clenshaw's recurrence:
/// bₖ = 2z·bₖ₋₁ − bₖ₋₂ + aₖ for each constant aₖ, and the sum is bₙ − bₙ₋₂.
pub fn series<V: Operand>(z: V, constants: &[Number]) -> Result<V, Report> {
    let two_z = twice(z)?;
    let [mut b, mut b1, mut b2] = [V::from(Number::ZERO); 3];
    for &a in constants {
        (b1, b2) = (b, b1);
        b = add(sub(mul(b1, two_z)?, b2)?, a)?.stage(Stage::Round);
    }
    Ok(sub(b, b2)?.stage(Stage::Sum))
}

/// An odd function of w on -1 to 1, as w · S(2w² − 1).
pub fn odd_series<V: Operand>(w: V, constants: &[Number]) -> Result<V, Report> {
    let z = sub(twice(mul(w, w)?)?, ONE)?.stage(Stage::Argument);
    Ok(mul(w, series(z, constants)?)?.stage(Stage::Product))
}
