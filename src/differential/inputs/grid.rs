//! Evenly spaced points.

use std::num::NonZeroU64;

use anyhow::{Context, Result, ensure};
use dashu_ratio::Relaxed;

use super::reader::Reading;
use crate::Number;
use crate::explain::span::Span;

/// A range that runs upwards.
pub struct Range {
    /// The ends as five bytes, and exactly as written.
    pub ends: [(Reading, Relaxed); 2],
    pub span: Span,
}

/// The points start + i · step, each worked out from the numbers as written and rounded once.
/// So the fourth step of 0.1 is the same 0.3 that `eval` reads, and ten of them reach 1.
pub struct Grid {
    start: Relaxed,
    step: Relaxed,
    /// The start and the step as `f64`s.
    rough: (f64, f64),
    /// An end given as bytes keeps its form.
    ends: [Reading; 2],
    pub count: u64,
}

impl Grid {
    pub fn with_points(range: Range, points: NonZeroU64) -> Result<Self> {
        let steps = points.get() - 1;
        ensure!(
            steps == 0 || range.span.count() > 1,
            "the range is empty: both ends are {}; widen it, or give --points 1",
            range.span.first().to_f64()
        );
        let step = (&range.ends[1].1 - &range.ends[0].1) / Relaxed::from(steps.max(1));
        Ok(Self::new(range, step, points.get()))
    }

    pub fn with_step(range: Range, step: Relaxed) -> Result<Self> {
        ensure!(step > Relaxed::ZERO, "the step must be above zero; try 0.01, or use --points");
        let steps = ((&range.ends[1].1 - &range.ends[0].1) / &step).trunc();
        let count = u64::try_from(steps.max(0.into()) + 1);
        let count = count.ok().context("the step gives more than 2^64 points; make it larger")?;
        Ok(Self::new(range, step, count))
    }

    fn new(range: Range, step: Relaxed, count: u64) -> Self {
        let [(first, start), (to, end)] = range.ends;
        let reached = &start + &step * Relaxed::from(count - 1);
        let last = if reached == end {
            to
        } else {
            Number::from_ratio(&reached).map_or(to, Reading::from)
        };
        let rough = (start.to_f64().value(), step.to_f64().value());
        Self { start, step, rough, ends: [first, last], count }
    }

    pub fn is_whole(&self) -> bool {
        self.start.fract().is_zero() && self.step.fract().is_zero()
    }

    pub fn point(&self, index: u64) -> Reading {
        if index == 0 || index == self.count - 1 {
            return self.ends[usize::from(index > 0)];
        }
        // `f64` settles it unless the point is within that arithmetic's error of a tie.
        let (start, offset) = (self.rough.0, self.rough.1 * index as f64);
        let doubt = (start.abs() + offset.abs()) * 4.0 * f64::EPSILON;
        let [low, high] = [-doubt, doubt].map(|error| Number::from_f64(start + offset + error));
        let exactly = || Number::from_ratio(&(&self.start + &self.step * Relaxed::from(index)));
        low.filter(|_| low == high).or_else(exactly).map_or(self.ends[1], Reading::from)
    }
}
