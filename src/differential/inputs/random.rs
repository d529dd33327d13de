//! Seeded inputs. Each depends only on the seed and its index, so neither threads, shards nor
//! the machine can change it. That is why the generator is spelt out here.

use crate::Number;
use crate::differential::inputs::span::Span;
use crate::differential::profile::Profile;
use crate::number::{Float, TOP_BIT};

/// The SplitMix64 generator.
pub struct Random(u64);

impl Random {
    /// The stream for input number `index`.
    pub fn new(seed: u64, index: u64) -> Self {
        Self(Self(Self(seed).next() ^ index).next())
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ z >> 31
    }

    pub fn below(&mut self, count: u64) -> u64 {
        ((u128::from(self.next()) * u128::from(count)) >> 64) as u64
    }

    /// A quarter are any bit pattern, and the rest lie where the function is busy. An eighth
    /// have a short mantissa, which makes ties.
    pub fn anywhere(&mut self, profile: &Profile) -> Number {
        let kind = self.below(8);
        let (exponents, signed) =
            if kind < 2 { (1..=255, true) } else { (profile.busy.clone(), profile.signed) };
        let exponent = exponents.start() + self.below(exponents.len() as u64) as u8;
        let bits = self.next() as u32;
        let mantissa = if kind == 2 { bits << self.below(32) } else { bits } | TOP_BIT;
        Float { negative: signed && bits >= TOP_BIT, exponent, mantissa }.into()
    }

    /// Half are spread evenly over the span's length, and half over its representable values.
    /// Either alone would miss most of a span such as 0 to 2π.
    pub fn within(&mut self, span: Span) -> Number {
        if self.below(2) == 0 {
            return span.get(self.below(span.count()));
        }
        let (from, to) = (span.first().to_f64(), span.last().to_f64());
        let fraction = (self.next() >> 11) as f64 / (1_u64 << 53) as f64;
        Number::from_f64((from + fraction * (to - from)).clamp(from, to)).unwrap_or(span.first())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_generator_is_splitmix64() {
        let mut random = Random(0);
        assert_eq!([random.next(), random.next()], [0xE220_A839_7B1D_CDAF, 0x6E78_9E6A_A1B9_65F4]);
    }

    #[test]
    fn inputs_stay_within_their_span_and_reach_both_its_scales() {
        let span = Span::new(Number::ZERO, 6.into()).unwrap();
        let inputs: Vec<_> = (0..1000).map(|i| Random::new(7, i).within(span)).collect();
        assert!(inputs.iter().all(|&x| span.contains(x)));
        assert!(inputs.iter().filter(|x| x.to_f64() > 1.0).count() > 300);
        assert!(inputs.iter().filter(|x| x.to_f64() < 1e-6).count() > 300);
    }
}
