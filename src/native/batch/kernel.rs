//! SIN and COS as short loops over a block, which the compiler turns into vector code.
//!
//! This is the scalar model again, less every case that the sizes of SIN's constants rule out.
//! The loops are kept short so that the processor can overlap several passes of each.

use super::rounding::{
    add, align, larger_binade, less_one, mul, only_if, plus, power_of_two, round_product,
};
use crate::Function;
use crate::native::tables::{ONE_OVER_TWO_PI, SIN};

/// Enough values to hide the latency of each step, and few enough to stay in the nearest cache.
pub const BLOCK: usize = 256;

/// Values, aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Block(pub [f64; BLOCK]);

impl Default for Block {
    #[inline(always)]
    fn default() -> Self {
        Self([0.0; BLOCK])
    }
}

impl Block {
    #[inline(always)]
    pub fn has_nan(&self) -> bool {
        self.0.iter().fold(0, |nans, value| nans | u64::from(value.is_nan())) != 0
    }
}

/// A function's vector form, and the room that it works in.
pub struct Kernel {
    is_cosine: bool,
    scratch: [Block; 4],
}

impl Kernel {
    pub fn exists_for(function: Function) -> bool {
        matches!(function, Function::Sin | Function::Cos)
    }

    pub fn of(function: Function) -> Option<Self> {
        let is_cosine = function == Function::Cos;
        Self::exists_for(function).then(|| Self { is_cosine, scratch: Default::default() })
    }

    /// Replaces each value by its result, or by NaN to leave it to the scalar model.
    #[inline(always)]
    pub fn apply(&mut self, Block(values): &mut Block) {
        values.iter_mut().for_each(|x| *x = turns(*x));
        values.iter_mut().for_each(|turns| *turns = quarter_turns(*turns));
        match self.is_cosine {
            false => values.iter_mut().for_each(|w| *w = reflect(*w)),
            true => values.iter_mut().for_each(|w| *w = complement(*w)),
        }
        odd_series(values, &mut self.scratch);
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
    const TO_WHOLE: f64 = 1.5 * power_of_two(52);
    let whole = (turns + TO_WHOLE) - TO_WHOLE;
    let binade = larger_binade(turns, whole);
    let fraction = align(turns - whole, binade);
    // Near half a turn the ROM's own rounding picks the whole number.
    only_if(fraction.abs() < 0.5 - binade * power_of_two(-29), 4.0 * fraction)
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
fn odd_series(w: &mut [f64; BLOCK], scratch: &mut [Block; 4]) {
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
        // Zero has no floating form.
        w[i] = only_if(w[i] != 0.0, mul(w[i], b[i] + align(-b2[i], 1.0)));
    }
}
