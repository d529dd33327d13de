//! The series generator.

use super::Log;
use super::arithmetic::{add, mul, sub, twice};
use super::tables::ONE;
use crate::function::Stage;
use crate::{Number, Outcome};

/// The series generator ($3449), by Clenshaw's recurrence:
/// bₖ = 2z·bₖ₋₁ − bₖ₋₂ + aₖ for each constant aₖ, and the sum is bₙ − bₙ₋₂.
pub(super) fn series(z: Number, constants: &[Number], log: &mut impl Log) -> Outcome {
    let two_z = twice(z)?;
    let [mut b, mut b1, mut b2] = [Number::ZERO; 3];
    for &a in constants {
        (b1, b2) = (b, b1);
        b = log.stage(Stage::Round, add(sub(mul(b1, two_z)?, b2)?, a)?);
    }
    Ok(log.stage(Stage::Sum, sub(b, b2)?))
}

/// An odd function of w on -1 to 1, as w · S(2w² − 1).
pub(crate) fn odd_series(w: Number, constants: &[Number], log: &mut impl Log) -> Outcome {
    let z = log.stage(Stage::Argument, sub(twice(mul(w, w)?)?, ONE)?);
    let sum = series(z, constants, log)?;
    Ok(log.stage(Stage::Product, mul(w, sum)?))
}
