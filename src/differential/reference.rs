//! The true function along a block of consecutive values, to within 2^-49 of its size: under 1e-5
//! ulp. Calling `libm` on each would take longer than all the rest of a survey.

use std::f64::consts::PI;
use std::sync::LazyLock;

use dashu_float::{FBig, round::mode::Zero};
use dashu_int::UBig;

use super::inputs::consecutive::{Consecutive, LENGTH, PLACES};
use crate::Function;
use crate::explain::profile::profile;

/// Where a parabola through the ends and the middle is checked. Both are near its worst places.
const CHECKS: [usize; 2] = [LENGTH / 5, LENGTH - LENGTH / 5];

/// From here up, a block may take in too much of a wave for a parabola.
const LARGE_ANGLE: f64 = 64.0;

/// How many binary places of 1/π the largest angle needs.
const PLACES_OF_PI: usize = 256;
static ONE_OVER_PI: LazyLock<UBig> = LazyLock::new(|| {
    let scaled = (FBig::<Zero>::ONE << PLACES_OF_PI as isize) / FBig::<Zero>::pi(2 * PLACES_OF_PI);
    scaled.to_int().value().into_parts().1
});

pub struct Reference {
    function: Function,
    exact: fn(f64) -> f64,
    /// The size of the last step between large angles, and its [`turns`].
    step: (f64, u128),
}

impl Reference {
    pub fn new(function: Function) -> Self {
        Self { function, exact: profile(function).exact, step: (0.0, 0) }
    }

    /// Fills in the wanted places of `block`.
    #[inline(always)]
    pub fn along(&mut self, block: &Consecutive, exact: &mut [f64; LENGTH]) {
        let is_circular = matches!(self.function, Function::Sin | Function::Cos | Function::Tan);
        let is_good = match is_circular && block.first.abs() >= LARGE_ANGLE {
            true => self.by_turns(block, exact),
            false => self.by_parabola(block, exact),
        };
        if !is_good {
            block.places.clone().for_each(|place| exact[place] = (self.exact)(block.value(place)));
        }
    }

    /// A block is so short that a parabola nearly always fits. Says whether it does.
    #[inline(always)]
    fn by_parabola(&self, block: &Consecutive, exact: &mut [f64; LENGTH]) -> bool {
        const HALF: f64 = (LENGTH / 2) as f64;
        let at = |place| (self.exact)(block.value(place));
        let [start, middle, end] = [0, LENGTH / 2, LENGTH].map(at);
        let (rise, fall) = (end - middle, start - middle);
        let (slope, curve) = ((rise - fall) / (2.0 * HALF), (rise + fall) / (2.0 * HALF * HALF));
        for (exact, place) in exact.iter_mut().zip(PLACES) {
            *exact = middle + (place - HALF) * (slope + (place - HALF) * curve);
        }

        let is_level = rise.abs().max(fall.abs()) <= middle.abs() / 256.0;
        let fits =
            |place: usize| (exact[place] - at(place)).abs() <= middle.abs() * 2.0 * f64::EPSILON;
        is_level && CHECKS.into_iter().all(fits)
    }

    /// Drops the whole turns in integers. Says whether every value is far enough from a zero.
    #[inline(always)]
    fn by_turns(&mut self, block: &Consecutive, exact: &mut [f64; LENGTH]) -> bool {
        const QUARTER_TURN: u128 = 1 << 126;
        if self.step.0 != block.step.abs() {
            self.step = (block.step.abs(), turns(block.step.abs()));
        }
        let step = if block.step < 0.0 { self.step.1.wrapping_neg() } else { self.step.1 };
        let first = step.wrapping_mul(((block.first / block.step) as u32).into());
        let (ahead, mut cosines) = (first.wrapping_add(QUARTER_TURN), [0.0; LENGTH]);

        let mut is_good =
            sines(if self.function == Function::Cos { ahead } else { first }, step, exact);
        if self.function == Function::Tan {
            is_good &= sines(ahead, step, &mut cosines);
            exact.iter_mut().zip(cosines).for_each(|(sine, cosine)| *sine /= cosine);
        }
        is_good
    }
}

/// An `angle` that is a power of two, in units of 2^-128 of a turn, less its whole turns.
fn turns(angle: f64) -> u128 {
    let dropped = (PLACES_OF_PI as i32 - 127 - libm::ilogb(angle)) as usize;
    u128::try_from((&*ONE_OVER_PI >> dropped) & UBig::from(u128::MAX)).unwrap_or_default()
}

/// The sines of evenly spaced angles, in those units. Says whether all are good.
#[inline(always)]
fn sines(first: u128, step: u128, sines: &mut [f64; LENGTH]) -> bool {
    /// Added to a number, it leaves the nearest whole one in the last bits.
    const TO_WHOLE: f64 = (3_u64 << 51) as f64;
    /// The angles are good to 2^-86, so one nearer than this to a zero has too few bits left.
    const NEAREST: f64 = 1.0 / (1_u64 << 34) as f64;
    // In half turns, as two parts. The first is so short that the sums below are exact.
    let [(first, first_rest), (step, step_rest)] = [first, step].map(|angle| {
        let [high, low] = [angle >> 84, angle << 44 >> 65].map(|part| part as i64 as f64);
        (high / (1_u64 << 43) as f64, low / (1_u128 << 106) as f64)
    });
    let mut is_good = true;
    for (sine, place) in sines.iter_mut().zip(PLACES) {
        let half_turns = first + place * step;
        let whole = half_turns + TO_WHOLE;
        let t = (half_turns - (whole - TO_WHOLE)) + (first_rest + place * step_rest);
        let size = t * TAYLOR.iter().rfold(0.0, |sum, term| sum * (t * t) + term);
        *sine = f64::from_bits(size.to_bits() ^ whole.to_bits() << 63);
        is_good &= t.abs() > NEAREST;
    }
    is_good
}

/// sin(πt) / t in powers of t², as far as an `f64` can tell for t up to a half.
const TAYLOR: [f64; 11] = {
    let (mut terms, mut k) = ([PI; 11], 1);
    while k < terms.len() {
        terms[k] = -terms[k - 1] * PI * PI / (2 * k * (2 * k + 1)) as f64;
        k += 1;
    }
    terms
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explain::edges::of_function;
    use crate::explain::exact::{error_ulp, exact};
    use crate::explain::span::Span;

    #[test]
    fn the_reference_is_good_to_a_hundred_thousandth_of_an_ulp() {
        let mut reference = [0.0; LENGTH];
        for &function in Function::ALL {
            for x in of_function(function, 3000) {
                for block in Consecutive::cover(Span::around(x, 0), 0..1) {
                    let block = Consecutive { places: 0..LENGTH, ..block };
                    Reference::new(function).along(&block, &mut reference);
                    for (place, &reference) in reference.iter().enumerate() {
                        let x = block.number(place);
                        match exact(function, x) {
                            Some(exact) if exact.is_subnormal() => {}
                            Some(exact) => assert!(
                                error_ulp(reference, exact).unwrap().abs() < 1e-5,
                                "{function} {x}"
                            ),
                            None => assert!(!reference.is_finite(), "{function} {x}"),
                        }
                    }
                }
            }
        }
    }
}
