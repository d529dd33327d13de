//! The peaks of a formula's error, which is smooth.

use std::f64::consts::PI;

use super::real::{Real, real, sine, to_f64};
use super::{Formula, Metric};

/// Points on the first look. An error of degree 31 has 17 peaks in a quarter turn.
const GRID: u32 = 160;
/// Each narrows a bracket to 0.618 of itself, and a peak's height settles twice as fast.
const GOLDEN_STEPS: u32 = 32;
/// Peaks closer than this in height count as equal, and the first is reported.
const EQUAL: f64 = 1e-9;
/// Stands in for t = 0, where the relative error is a limit.
const NEAR_ZERO: f64 = 1e-30;

#[derive(Clone, Copy, Debug)]
pub struct Peak {
    /// Unsigned.
    pub error: f64,
    pub at: f64,
}

/// The signed error of `formula` at `t` quarter turns.
pub fn error(formula: &dyn Formula, metric: Metric, t: &Real) -> f64 {
    if metric == Metric::Relative && *t == Real::ZERO {
        return error(formula, metric, &real(NEAR_ZERO));
    }
    let exact = sine(t);
    let difference = to_f64(&(formula.exact(t) - &exact));
    if metric == Metric::Relative { difference / to_f64(&exact) } else { difference }
}

/// The largest error of `formula` for t from `from` to `to`, which may run either way.
pub fn highest(formula: &dyn Formula, metric: Metric, [from, to]: [f64; 2]) -> Peak {
    let height = |t: f64| error(formula, metric, &real(t)).abs();
    // The points crowd towards the ends, as the peaks do.
    let places = (0..=GRID)
        .map(|i| from + (to - from) * (1.0 - libm::cos(PI * f64::from(i) / f64::from(GRID))) / 2.0);
    let grid: Vec<_> = places.map(|at| Peak { error: height(at), at }).collect();
    let tallest = grid.iter().map(|point| point.error).fold(0.0, f64::max);

    let peaks = grid.iter().enumerate().filter_map(|(i, point)| {
        let (before, after) = (grid[i.saturating_sub(1)], grid[(i + 1).min(grid.len() - 1)]);
        let is_candidate = point.error >= before.error.max(after.error).max(0.9 * tallest);
        is_candidate.then(|| climb(height, [before.at, after.at]))
    });
    peaks.reduce(Peak::or_higher).unwrap_or(grid[0])
}

/// The top of `height` within a bracket, ends included, by golden-section search.
pub fn climb(height: impl Fn(f64) -> f64, [mut a, mut b]: [f64; 2]) -> Peak {
    let point = |at| Peak { error: height(at), at };
    let section = |near: f64, far: f64| point(near + (far - near) * (1.5 - 1.25_f64.sqrt()));
    let ends = [point(a), point(b)];
    let (mut left, mut right) = (section(a, b), section(b, a));
    for _ in 0..GOLDEN_STEPS {
        if left.error >= right.error {
            b = right.at;
            (left, right) = (section(a, b), left);
        } else {
            a = left.at;
            (left, right) = (right, section(b, a));
        }
    }
    // A peak at an end is flat there, and a point beside it must not win by rounding.
    let higher = |best: Peak, other: Peak| {
        if other.error - best.error > 1e-14 * other.error.abs() { other } else { best }
    };
    [ends[1], left, right].into_iter().fold(ends[0], higher)
}

impl Peak {
    pub fn or_higher(self, other: Self) -> Self {
        if other.error > self.error * (1.0 + EQUAL) { other } else { self }
    }
}
