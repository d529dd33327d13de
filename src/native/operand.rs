//! What the functions are written in terms of: one [`Value`], or a column of many.
//!
//! A function never looks inside an operand. It hands over each step, written for one value.

use super::arithmetic::Primitive;
use super::word::{Flag, FlagOf, Value};
use crate::function::Stage;
use crate::{Number, Report};

/// Values that go through a function together. Each is called a lane.
pub trait Operand: Copy + From<Number> {
    type Lane: Value;

    fn operate(primitive: Primitive, a: Self, b: Self) -> Result<Self, Report>;

    fn map(self, step: impl Fn(Self::Lane) -> Self::Lane) -> Self;

    fn combine(
        self,
        other: Self,
        step: impl Fn(Self::Lane, Self::Lane) -> Result<Self::Lane, Report>,
    ) -> Result<Self, Report>;

    /// For a branch, which all the lanes take alike.
    fn satisfies(self, test: impl Fn(Self::Lane) -> FlagOf<Self::Lane>) -> bool;

    /// See [`Value::joined`].
    #[inline(always)]
    fn as_one_step(self, work: impl Fn(Self) -> Result<Self, Report>) -> Result<Self, Report> {
        work(self)
    }

    /// Marks the end of a stage.
    fn stage(self, stage: Stage) -> Self;
}

impl<V: Value> Operand for V {
    type Lane = V;

    #[inline(always)]
    fn operate(primitive: Primitive, a: V, b: V) -> Result<V, Report> {
        V::apply(primitive, a, b)
    }

    #[inline(always)]
    fn map(self, step: impl Fn(V) -> V) -> V {
        step(self)
    }

    #[inline(always)]
    fn combine(self, other: V, step: impl Fn(V, V) -> Result<V, Report>) -> Result<V, Report> {
        step(self, other)
    }

    #[inline(always)]
    fn satisfies(self, test: impl Fn(V) -> FlagOf<V>) -> bool {
        test(self).holds()
    }

    #[inline(always)]
    fn as_one_step(self, work: impl Fn(V) -> Result<V, Report>) -> Result<V, Report> {
        self.joined(work)
    }

    #[inline(always)]
    fn stage(self, stage: Stage) -> V {
        self.note(stage);
        self
    }
}
