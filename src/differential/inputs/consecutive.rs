//! Blocks of consecutive values, and the true function along them.

use std::ops::Range;

use crate::Number;
use crate::differential::inputs::span::Span;
use crate::native::batch::BLOCK;
use crate::number::F64_SPARE_BITS;

/// How many values share their leading mantissa bits and so form a block.
pub const LENGTH: usize = BLOCK;

/// Where a parabola through the ends and the middle is checked. Both are near its worst places.
const CHECKS: [usize; 2] = [LENGTH / 5, LENGTH - LENGTH / 5];

/// Evenly spaced values, in order of magnitude, of which `places` are wanted.
///
/// A value is in the same block however a run is split, so its reference value is the same too.
pub struct Consecutive {
    first: f64,
    step: f64,
    pub places: Range<usize>,
}

/// 0, 1, 2 and so on: loading them is quicker than converting them.
const PLACES: [f64; LENGTH] = {
    let (mut places, mut place) = ([0.0; LENGTH], 0);
    while place < LENGTH {
        places[place] = place as f64;
        place += 1;
    }
    places
};

impl Consecutive {
    /// The blocks that make up these `indices` of `span`.
    pub fn cover(span: Span, mut indices: Range<u64>) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let x = span.get(indices.clone().next()?).to_f64();
            let left = (indices.end - indices.start).min(LENGTH as u64) as usize;
            let place = (x.to_bits() >> F64_SPARE_BITS) as usize % LENGTH;
            let places = match x {
                ..0.0 => (place + 1).saturating_sub(left)..place + 1,
                0.0 => 0..1,
                _ => place..LENGTH.min(place + left),
            };
            indices.start += places.len() as u64;
            let step = f64::from_bits(x.to_bits() >> 52 << 52) / f64::from(1_u32 << 31);
            Some(Self { first: x - place as f64 * step, step, places })
        })
    }

    pub fn number(&self, place: usize) -> Number {
        if self.first == 0.0 { Number::ZERO } else { Number::floating_from_f64(self.value(place)) }
    }

    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        self.places.clone().map(|place| self.number(place))
    }

    fn value(&self, place: usize) -> f64 {
        self.first + place as f64 * self.step
    }

    #[inline(always)]
    pub fn values(&self, values: &mut [f64; LENGTH]) {
        for (value, place) in values.iter_mut().zip(PLACES) {
            *value = self.first + place * self.step;
        }
    }

    /// The true `function` at the wanted places, to within 2^-49 of its size: under 1e-5 ulp.
    ///
    /// A block is so short that a parabola nearly always fits, which saves most of the calls.
    #[inline(always)]
    pub fn exact(&self, function: fn(f64) -> f64, exact: &mut [f64; LENGTH]) {
        const HALF: f64 = (LENGTH / 2) as f64;
        let at = |place| function(self.value(place));
        let [start, middle, end] = [0, LENGTH / 2, LENGTH].map(at);
        let (rise, fall) = (end - middle, start - middle);
        let (slope, curve) = ((rise - fall) / (2.0 * HALF), (rise + fall) / (2.0 * HALF * HALF));
        for (exact, place) in exact.iter_mut().zip(PLACES) {
            *exact = middle + (place - HALF) * (slope + (place - HALF) * curve);
        }

        let is_level = rise.abs().max(fall.abs()) <= middle.abs() / 256.0;
        let fits =
            |place: usize| (exact[place] - at(place)).abs() <= middle.abs() * 2.0 * f64::EPSILON;
        if !(is_level && CHECKS.into_iter().all(fits)) {
            self.places.clone().for_each(|place| exact[place] = at(place));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Function;
    use crate::differential::exact::{error_ulp, exact};
    use crate::differential::inputs::edges::of_function;
    use crate::differential::profile::profile;

    #[test]
    fn blocks_hold_each_value_once() {
        for centre in [0.0, 1.0, -1.0, -0.3] {
            let span = Span::around(Number::from_f64(centre).unwrap(), 700);
            let blocks = Consecutive::cover(span, 3..1300);
            let mut values: Vec<_> =
                blocks.flat_map(|s| s.places.clone().map(move |p| s.value(p))).collect();
            values.sort_by(f64::total_cmp);
            assert!(values.into_iter().eq((3..1300).map(|index| span.get(index).to_f64())));
        }
    }

    #[test]
    fn the_reference_is_good_to_a_hundred_thousandth_of_an_ulp() {
        let mut reference = [0.0; LENGTH];
        for &function in Function::ALL {
            for x in of_function(function, 3000) {
                for block in Consecutive::cover(Span::around(x, 0), 0..1) {
                    let block = Consecutive { places: 0..LENGTH, ..block };
                    block.exact(profile(function).exact, &mut reference);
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
