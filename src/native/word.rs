//! What the model's arithmetic is written in terms of, so that its one source can be run on
//! integers, watched at work, or built into the prover's logic graph.

use core::ops::{Add, BitAnd, BitOr, BitXor, Neg, Not, Shl, Shr, Sub};

use super::arithmetic::Primitive;
use crate::function::Stage;
use crate::{Number, Report};

/// The operators of a signed 64-bit integer, with `Right` on their right.
pub trait Operators<Right>:
    Sized
    + Add<Right, Output = Self>
    + Sub<Right, Output = Self>
    + BitAnd<Right, Output = Self>
    + BitOr<Right, Output = Self>
    + BitXor<Right, Output = Self>
    + Shl<Right, Output = Self>
    + Shr<Right, Output = Self>
{
}

/// An `i64`, or something that stands for one. The model never lets it overflow.
pub trait Word: Copy + From<i64> + Operators<Self> + Operators<i64> + Neg<Output = Self> {
    type Flag: Flag<Self>;

    fn is(self, other: impl Into<Self>) -> Self::Flag;
    fn is_below(self, other: impl Into<Self>) -> Self::Flag;
    fn leading_zeros(self) -> Self;
    /// ⌊`self` × `other` / 2^`places`⌋, for two numbers from 0 to below 2^32.
    fn times(self, other: Self, places: u32) -> Self;
    /// ⌊`self` × 2^32 / `other`⌋, for two numbers from 2^31 to below 2^32.
    fn over(self, other: Self) -> Self;

    #[inline(always)]
    fn abs(self) -> Self {
        self.is_below(0).either(-self, self)
    }

    #[inline(always)]
    fn at_most(self, most: impl Into<Self> + Copy) -> Self {
        self.is_below(most).either(self, most)
    }

    #[inline(always)]
    fn at_least(self, least: impl Into<Self> + Copy) -> Self {
        self.is_below(least).either(least, self)
    }

    #[inline(always)]
    fn is_within(self, least: i64, most: i64) -> Self::Flag {
        !self.is_below(least) & self.is_below(most + 1)
    }
}

/// A `bool`, or something that stands for one.
pub trait Flag<W>:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// For a branch. The prover goes down each way in turn.
    fn holds(self) -> bool;
    /// A choice that is no branch.
    fn either(self, yes: impl Into<W>, no: impl Into<W>) -> W;

    /// The same, where it is worth not working out the one that is not chosen.
    fn lazily(self, yes: impl FnOnce() -> W, no: impl FnOnce() -> W) -> W {
        self.either(yes(), no())
    }
}

/// A [`Number`], or something that stands for one.
pub trait Value: Copy + From<Number> {
    type Word: Word;

    /// The five bytes as one integer.
    fn bits(self) -> Self::Word;
    /// Another value in the same calculation as this one.
    fn with_bits(self, bits: Self::Word) -> Self;

    /// Every use of a primitive comes through here.
    #[inline(always)]
    fn apply(primitive: Primitive, a: Self, b: Self) -> Result<Self, Report> {
        primitive.define(a, b)
    }

    /// `work` on this value. The prover brings its branches together again at its end, which saves
    /// going through all that follows once for each of them.
    #[inline(always)]
    fn joined(self, work: impl Fn(Self) -> Result<Self, Report>) -> Result<Self, Report> {
        work(self)
    }

    /// Every value that ends a stage comes through here.
    #[inline(always)]
    fn note(self, _: Stage) {}
}

pub type FlagOf<V> = <<V as Value>::Word as Word>::Flag;

impl Operators<i64> for i64 {}

impl Word for i64 {
    type Flag = bool;

    #[inline(always)]
    fn is(self, other: impl Into<Self>) -> bool {
        self == other.into()
    }

    #[inline(always)]
    fn is_below(self, other: impl Into<Self>) -> bool {
        self < other.into()
    }

    #[inline(always)]
    fn leading_zeros(self) -> Self {
        i64::leading_zeros(self).into()
    }

    #[inline(always)]
    fn times(self, other: Self, places: u32) -> Self {
        ((self as u64 * other as u64) >> places) as Self
    }

    #[inline(always)]
    fn over(self, other: Self) -> Self {
        (((self as u64) << 32) / other as u64) as Self
    }
}

impl Flag<i64> for bool {
    #[inline(always)]
    fn holds(self) -> bool {
        self
    }

    #[inline(always)]
    fn either(self, yes: impl Into<i64>, no: impl Into<i64>) -> i64 {
        core::hint::select_unpredictable(self, yes.into(), no.into())
    }

    #[inline(always)]
    fn lazily(self, yes: impl FnOnce() -> i64, no: impl FnOnce() -> i64) -> i64 {
        if self { yes() } else { no() }
    }
}

impl Value for Number {
    type Word = i64;

    #[inline(always)]
    fn bits(self) -> i64 {
        self.to_bits() as i64
    }

    #[inline(always)]
    fn with_bits(self, bits: i64) -> Self {
        Self::from_bits(bits as u64)
    }
}
