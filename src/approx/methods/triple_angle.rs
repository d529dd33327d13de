//! Hart's identity: shrink the angle until it is its own sine, then triple it back by
//! sin 3x = s(3 − 4s²).

use crate::approx::Formula;
use crate::approx::real::{HALF_PI, Real, real, to_number};
use crate::native::{mul, sub};
use crate::{Number, Outcome};

pub struct TripleAngle {
    steps: u32,
    /// From quarter turns to radians, and down by 3 for each step.
    shrink: Real,
    rounded_shrink: Number,
}

impl TripleAngle {
    pub fn new(steps: u32) -> Self {
        let shrink = (0..steps).fold(HALF_PI.clone(), |shrink, _| shrink / 3);
        Self { steps, rounded_shrink: to_number(&shrink).unwrap_or_default(), shrink }
    }
}

impl Formula for TripleAngle {
    fn exact(&self, t: &Real) -> Real {
        (0..self.steps).fold(t * &self.shrink, |s, _| &s * (real(3) - ((&s * &s) << 2)))
    }

    fn on_spectrum(&self, t: Number) -> Outcome {
        let triple = |s, _| mul(s, sub(3.into(), mul(4.into(), mul(s, s)?)?)?);
        (0..self.steps).try_fold(mul(t, self.rounded_shrink)?, triple)
    }
}
