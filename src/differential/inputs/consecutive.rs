//! Blocks of consecutive values.

use std::ops::Range;

use crate::Number;
use crate::explain::span::Span;
use crate::native::batch::BLOCK;
use crate::number::F64_SPARE_BITS;

/// How many values share their leading mantissa bits and so form a block.
pub const LENGTH: usize = BLOCK;

/// Evenly spaced values, in order of magnitude, of which `places` are wanted.
///
/// A value is in the same block however a run is split, so its reference value is the same too.
pub struct Consecutive {
    pub first: f64,
    pub step: f64,
    pub places: Range<usize>,
}

/// 0, 1, 2 and so on: loading them is quicker than converting them.
pub const PLACES: [f64; LENGTH] = {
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

    #[inline]
    pub fn number(&self, place: usize) -> Number {
        // The places are the last bits of the mantissa.
        let first = Number::floating_from_f64(self.first).to_bits();
        Number::from_bits(if first == 0 { 0 } else { first + place as u64 })
    }

    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        self.places.clone().map(|place| self.number(place))
    }

    #[inline(always)]
    pub fn value(&self, place: usize) -> f64 {
        self.first + place as f64 * self.step
    }

    #[inline(always)]
    pub fn values(&self, values: &mut [f64; LENGTH]) {
        for (value, place) in values.iter_mut().zip(PLACES) {
            *value = self.first + place * self.step;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
}
