//! The two forms of a number, and what can be done to them without rounding.

use super::word::{Flag, FlagOf, Value, Word};

/// The exponent byte at which a mantissa's last bit is worth 1.
pub const WHOLE: i64 = 160;
/// The top bit of a mantissa, where the stored form keeps the sign.
pub const TOP_BIT: i64 = 1 << 31;
const MANTISSA: i64 = (1 << 32) - 1;

/// ±`mantissa` × 2^(`exponent` − 160), or zero if the exponent is 0.
#[derive(Clone, Copy)]
pub struct Float<W: Word> {
    pub negative: W::Flag,
    pub exponent: W,
    /// With its top bit set.
    pub mantissa: W,
}

impl<W: Word> Float<W> {
    /// The parts of any number, once it is [restacked](restack).
    #[inline(always)]
    pub fn of<V: Value<Word = W>>(x: V) -> Self {
        let x = restack(x);
        Self {
            negative: is_negative(x),
            exponent: exponent(x),
            mantissa: x.bits() & MANTISSA | TOP_BIT,
        }
    }

    #[inline(always)]
    pub fn is_zero(self) -> W::Flag {
        self.exponent.is(0)
    }

    #[inline(always)]
    pub fn bits(self) -> W {
        self.exponent << 32 | self.negative.either(TOP_BIT, 0) | self.mantissa & (TOP_BIT - 1)
    }
}

#[inline(always)]
pub fn exponent<V: Value>(x: V) -> V::Word {
    x.bits() >> 32
}

/// `x` with another exponent byte.
#[inline(always)]
pub fn with_exponent<V: Value>(x: V, exponent: impl Into<V::Word>) -> V {
    x.with_bits(exponent.into() << 32 | x.bits() & MANTISSA)
}

#[inline(always)]
pub fn is_small<V: Value>(x: V) -> FlagOf<V> {
    exponent(x).is(0)
}

#[inline(always)]
pub fn is_zero<V: Value>(x: V) -> FlagOf<V> {
    x.bits().is(0)
}

#[inline(always)]
pub fn is_negative<V: Value>(x: V) -> FlagOf<V> {
    !(x.bits() & TOP_BIT).is(0)
}

#[inline(always)]
pub fn is_positive<V: Value>(x: V) -> FlagOf<V> {
    !is_zero(x) & !is_negative(x)
}

/// The bits of the small-integer form of `n`, from -65536 to 65535.
#[inline(always)]
pub fn small<W: Word>(n: W) -> W {
    (n >> 16 & 0xFF) << 24 | (n & 0xFF) << 16 | n & 0xFF00
}

/// The value of a small integer.
#[inline(always)]
pub fn integer<V: Value>(x: V) -> V::Word {
    is_negative(x).either(-65536, 0) | x.bits() >> 16 & 0xFF | x.bits() & 0xFF00
}

/// Its magnitude as the ROM fetches it ($2D7F). That has only 16 bits, so the malformed -65536
/// reads as zero.
#[inline(always)]
pub fn magnitude<V: Value>(x: V) -> V::Word {
    integer(x).abs() & 0xFFFF
}

/// `x` in the floating form, unless it is zero ($3297).
#[inline(always)]
pub fn restack<V: Value>(x: V) -> V {
    let floating = || {
        let (n, negative) = (magnitude(x), is_negative(x));
        let places = n.leading_zeros() - 32;
        let float = Float { negative, exponent: -places + WHOLE, mantissa: n << places };
        n.is(0).either(0, float.bits())
    };
    x.with_bits(is_small(x).lazily(floating, || x.bits()))
}

/// `-x` ($346E).
#[inline(always)]
pub fn neg<V: Value>(x: V) -> V {
    let negated = || small(is_negative(x).either(magnitude(x), -magnitude(x)));
    x.with_bits(is_small(x).lazily(negated, || x.bits() ^ TOP_BIT))
}

/// ABS ($346A).
#[inline(always)]
pub fn abs<V: Value>(x: V) -> V {
    x.with_bits(is_small(x).lazily(|| small(magnitude(x)), || x.bits() & !TOP_BIT))
}
