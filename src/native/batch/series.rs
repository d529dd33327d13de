//! The series of any function, by hand and in `f64`s. It is most of each function's work.

use super::rounding::{add_any, mul, only_if, power_of_two, round_product};
use super::{BLOCK, Block};
use crate::Number;

/// Replaces each value of z by the sum there, or by NaN to leave it to the model.
///
/// The `constants` must be one of the model's tables. With those nothing overflows or underflows,
/// and the first has so few bits that its product is exact.
#[inline(always)]
pub fn sum(values: &mut [f64; BLOCK], constants: &[Number], scratch: &mut [Block; 4]) {
    let a = |k: usize| constants[k].floating_to_f64();
    let [two_z, mut b, mut b1, mut b2] = scratch.each_mut().map(|Block(values)| values);
    let (first, second) = (a(0), a(1));
    for i in 0..BLOCK {
        let size = values[i].abs();
        two_z[i] = only_if((size > power_of_two(-40)) & (size < 2.0), 2.0 * values[i]);
        (b[i], b1[i]) = (add_any(round_product(first * two_z[i]), second), first);
    }
    for constant in (2..constants.len()).map(a) {
        (b, b1, b2) = (b2, b, b1);
        round(b, b1, b2, two_z, constant);
    }
    for i in 0..BLOCK {
        values[i] = add_any(b[i], -b2[i]);
    }
}

#[inline(always)]
fn round(b: &mut [f64], b1: &[f64], b2: &[f64], two_z: &[f64], constant: f64) {
    // Short loops let the processor overlap several passes of each.
    b.iter_mut().zip(b1).zip(two_z).for_each(|((b, &b1), &two_z)| *b = mul(b1, two_z));
    b.iter_mut().zip(b2).for_each(|(b, &b2)| *b = add_any(*b, -b2));
    b.iter_mut().for_each(|b| *b = add_any(*b, constant));
}
