//! SIN and COS as short loops over a block, which the compiler turns into vector code.
//!
//! This is the model again, by hand and in `f64`s, less every case that the sizes of SIN's
//! constants rule out. That makes it several times as fast as the model's own columns.
//! The loops are kept short so that the processor can overlap several passes of each.

use super::rounding::{
    TO_WHOLE, add, add_any, align, floor, larger_binade, less_one, mul, mul_any, only_if, plus,
    power_of_two, round_product,
};
use super::{BLOCK, Block};
use crate::native::tables::{ONE_OVER_TWO_PI, SIN};

/// Past this angle the fraction of a turn has few bits, and ties are too common to leave to the model.
const FAR: f64 = power_of_two(18);

/// Replaces each angle by its sine or its cosine, or by NaN to leave it to the model.
#[inline(always)]
pub fn apply(is_cosine: bool, values: &mut [f64; BLOCK], scratch: &mut [Block; 4]) {
    // Either way is right for any angle, so the first can choose for the block.
    let is_far = values[0].abs() > FAR;
    values.iter_mut().for_each(|x| *x = turns(*x));
    match is_far {
        false => values.iter_mut().for_each(|turns| *turns = quarter_turns(*turns)),
        true => values.iter_mut().for_each(|turns| *turns = far_quarter_turns(*turns)),
    }
    match is_cosine {
        false => values.iter_mut().for_each(|w| *w = reflect(*w)),
        true => values.iter_mut().for_each(|w| *w = complement(*w)),
    }
    match is_far {
        false => odd_series(values, scratch, mul),
        true => odd_series(values, scratch, mul_any),
    }
}

/// The angle in whole turns, if it is clear of underflow and of INT's bug.
#[inline(always)]
fn turns(x: f64) -> f64 {
    let turns = mul(x, ONE_OVER_TWO_PI.floating_to_f64());
    only_if((turns.abs() >= power_of_two(-126)) & ((turns + 65536.0).abs() > 2.0), turns)
}

/// The angle less its whole turns, from -2 to 2.
#[inline(always)]
fn quarter_turns(turns: f64) -> f64 {
    let whole = (turns + TO_WHOLE) - TO_WHOLE;
    let binade = larger_binade(turns, whole);
    let fraction = align(turns - whole, binade);
    // Near half a turn the ROM's own rounding picks the whole number.
    only_if(fraction.abs() < 0.5 - binade * power_of_two(-29), 4.0 * fraction)
}

/// The same at greater length, with the ROM's own rounding.
#[inline(always)]
fn far_quarter_turns(turns: f64) -> f64 {
    let fraction = add_any(turns, -floor(add_any(turns, 0.5)));
    only_if((fraction.abs() <= 0.5) & (turns.abs() < power_of_two(31)), 4.0 * fraction)
}

/// The angle from -1 to 1 with the same sine. Both subtractions are exact here.
#[inline(always)]
fn reflect(w: f64) -> f64 {
    if w.abs() > 1.0 { 2.0_f64.copysign(w) - w } else { w }
}

/// The angle from -1 to 1 whose sine is the cosine of `w`.
#[inline(always)]
fn complement(w: f64) -> f64 {
    -less_one(w.abs())
}

/// w · S(2w² − 1). Each constant outweighs the rest of its round, so it sets the sign, the binade
/// and the last place of that round's b.
#[inline(always)]
fn odd_series(w: &mut [f64; BLOCK], scratch: &mut [Block; 4], mul: impl Fn(f64, f64) -> f64) {
    let a = |k: usize| SIN[k].floating_to_f64();
    let [two_z, mut b, mut b1, mut b2] = scratch.each_mut().map(|Block(values)| values);
    for i in 0..BLOCK {
        let z = less_one(2.0 * mul(w[i], w[i]));
        // A smaller z would put the terms of a round too far apart for `add`.
        two_z[i] = only_if(z.abs() > power_of_two(-22), 2.0 * z);
    }
    for i in 0..BLOCK {
        // The first constant has seven bits, so this product is exact.
        (b[i], b1[i]) = (plus(round_product(a(0) * two_z[i]), a(1)), a(0));
    }
    for k in 2..SIN.len() {
        (b, b1, b2) = (b2, b, b1);
        for i in 0..BLOCK {
            b[i] = plus(add(mul(b1[i], two_z[i]), -b2[i], -a(k - 2)), a(k));
        }
    }
    for i in 0..BLOCK {
        w[i] = mul(w[i], b[i] + align(-b2[i], 1.0));
    }
}
