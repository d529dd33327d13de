//! Seeded inputs. Each depends only on the seed and its index, so neither threads, shards nor
//! the machine can change it. That is why the generator is spelt out here.

use crate::explain::profile::{PRINT, Profile};
use crate::explain::span::Span;
use crate::number::{Float, TOP_BIT};
use crate::{Number, Operator};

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
        scaled(self.next(), count)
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

    /// Operands of either form. The second is mostly near enough in size for their bits to meet.
    pub fn pair(&mut self, operator: Operator) -> [Number; 2] {
        let (signed, near) = if operator == Operator::Pow { (false, 5) } else { (true, 34) };
        let x = self.operand(&Profile { signed, ..PRINT });
        let centre = if operator == Operator::Pow { 128 } else { x.to_bytes()[0].max(1) };
        let near = if self.below(4) == 0 { 1 } else { near };
        let busy = centre.saturating_sub(near).max(1)..=centre.saturating_add(near);
        [x, self.operand(&Profile { busy, ..PRINT })]
    }

    /// As [`Random::anywhere`], but an eighth are small integers.
    pub fn operand(&mut self, profile: &Profile) -> Number {
        match self.below(8) {
            0 => Number::small((self.next() as i32 >> 15) >> self.below(16)),
            _ => self.anywhere(profile),
        }
    }

    /// A decimal of up to twenty digits, a third of them with a power of ten.
    pub fn decimal(&mut self) -> String {
        let mut digits = |most: u64| {
            let count = self.below(most + 1).min(self.below(most + 1) + 2);
            String::from_iter((0..count).map(|_| char::from(b'0' + self.below(10) as u8)))
        };
        let mut text = match (digits(10), digits(10)) {
            (whole, fraction) if fraction.is_empty() => format!("{whole:0>1}"),
            (whole, fraction) => format!("{whole}.{fraction}"),
        };
        if self.below(3) == 0 {
            text += &format!("E{}", self.below(91) as i64 - 45);
        }
        if self.below(8) == 0 { format!("-{text}") } else { text }
    }

    /// Half are spread evenly over the span's length, and half over its representable values.
    /// Either alone would miss most of a span such as 0 to 2π.
    #[inline]
    pub fn within(&mut self, span: Span) -> Number {
        let (is_by_value, draw) = (self.below(2) == 0, self.next());
        let by_value = span.get(scaled(draw, span.count()));
        let (from, to) = (span.first().to_f64(), span.last().to_f64());
        let fraction = (draw >> 11) as f64 / (1_u64 << 53) as f64;
        let by_length = Number::from_f64((from + fraction * (to - from)).clamp(from, to));
        std::hint::select_unpredictable(is_by_value, by_value, by_length.unwrap_or(span.first()))
    }
}

/// A `draw` as a number below `count`.
fn scaled(draw: u64, count: u64) -> u64 {
    ((u128::from(draw) * u128::from(count)) >> 64) as u64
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
