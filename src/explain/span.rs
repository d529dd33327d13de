//! The representable values, numbered in order.

use crate::Number;
use crate::number::{Float, TOP_BIT};

/// Every value from one number to another, both included.
///
/// Each value appears once: zero as itself, and the rest in the floating form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    first: i64,
    last: i64,
}

impl Span {
    /// `None` if `from` is above `to`.
    pub fn new(from: Number, to: Number) -> Option<Self> {
        let (first, last) = (rank(from), rank(to));
        (first <= last).then_some(Self { first, last })
    }

    /// `x` and the `reach` values on each side of it, as far as the format goes.
    pub fn around(x: Number, reach: i64) -> Self {
        let (x, top) = (rank(x), rank(Number::MAX));
        Self { first: (x - reach).max(-top), last: (x + reach).min(top) }
    }

    #[inline]
    pub fn first(self) -> Number {
        ranked(self.first)
    }

    #[inline]
    pub fn last(self) -> Number {
        ranked(self.last)
    }

    pub fn count(self) -> u64 {
        self.first.abs_diff(self.last) + 1
    }

    /// The value `index` places above the first.
    #[inline]
    pub fn get(self, index: u64) -> Number {
        ranked(self.first + index as i64)
    }

    /// The index of `x`, or of the end that it is past.
    pub fn nearest_index(self, x: Number) -> u64 {
        rank(x).clamp(self.first, self.last).abs_diff(self.first)
    }

    pub fn contains(self, x: Number) -> bool {
        (self.first..=self.last).contains(&rank(x))
    }

    pub fn values(self) -> impl Iterator<Item = Number> {
        (self.first..=self.last).map(ranked)
    }
}

/// How many values above zero `x` is.
fn rank(x: Number) -> i64 {
    let value = x.to_f64();
    if value == 0.0 {
        return 0;
    }
    let place = |value: f64| (value.abs().to_bits() >> crate::number::F64_SPARE_BITS) as i64;
    (place(value) - place(Number::MIN_POSITIVE.to_f64()) + 1) * value.signum() as i64
}

#[inline]
fn ranked(rank: i64) -> Number {
    let Some(place) = rank.unsigned_abs().checked_sub(1) else { return Number::ZERO };
    let exponent = (place >> 31) as u8 + 1;
    Float { negative: rank < 0, exponent, mantissa: place as u32 | TOP_BIT }.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(from: &str, to: &str) -> Span {
        Span::new(from.parse().unwrap(), to.parse().unwrap()).unwrap()
    }

    #[test]
    fn a_span_crosses_zero_and_binades_without_gaps() {
        let bytes = |span: Span| span.values().map(|x| x.to_string()).collect::<Vec<_>>();
        assert_eq!(
            bytes(Span::around(Number::ZERO, 1)),
            ["0x0180000000", "0x0000000000", "0x0100000000"]
        );
        assert_eq!(
            bytes(Span::around(1.into(), 1)),
            ["0x807FFFFFFF", "0x8100000000", "0x8100000001"]
        );
        assert_eq!(bytes(Span::around(Number::MAX, 1)), ["0xFF7FFFFFFE", "0xFF7FFFFFFF"]);
    }

    #[test]
    fn counts_include_both_ends() {
        assert_eq!(span("0.5", "1").count(), (1 << 31) + 1);
        assert_eq!(span("0x00FF000000", "-65536").count(), 1);
        assert_eq!(span("0xFFFFFFFFFF", "0xFF7FFFFFFF").count(), (255 << 32) + 1);
        assert_eq!(Span::new(2.into(), 1.into()), None);
    }
}
