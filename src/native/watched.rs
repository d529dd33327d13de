//! The model, telling what it does as it goes.

use std::cell::RefCell;

use super::arithmetic::Primitive;
use super::word::Value;
use crate::function::Stage;
use crate::{Number, Outcome, Report};

#[derive(Default)]
pub struct Log {
    pub stages: Vec<(Stage, Number)>,
    pub uses: Vec<(Primitive, [Number; 2])>,
}

/// A number that comes from the input, and so has a log, or else a constant.
#[derive(Clone, Copy)]
pub struct Watched<'a>(Number, Option<&'a RefCell<Log>>);

/// The outcome of `work` on `x`, and how it came about.
pub fn watch(x: Number, work: impl FnOnce(Watched) -> Result<Watched, Report>) -> (Outcome, Log) {
    let log = RefCell::default();
    let outcome = work(Watched(x, Some(&log))).map(|Watched(result, _)| result);
    (outcome, log.into_inner())
}

impl From<Number> for Watched<'_> {
    fn from(constant: Number) -> Self {
        Self(constant, None)
    }
}

impl Value for Watched<'_> {
    type Word = i64;

    fn bits(self) -> i64 {
        self.0.bits()
    }

    fn with_bits(self, bits: i64) -> Self {
        Self(self.0.with_bits(bits), self.1)
    }

    #[inline(never)]
    fn apply(primitive: Primitive, a: Self, b: Self) -> Result<Self, Report> {
        let log = a.1.or(b.1).inspect(|log| log.borrow_mut().uses.push((primitive, [a.0, b.0])));
        Ok(Self(primitive.define(a.0, b.0)?, log))
    }

    fn note(self, stage: Stage) {
        self.1.inspect(|log| log.borrow_mut().stages.push((stage, self.0)));
    }
}
