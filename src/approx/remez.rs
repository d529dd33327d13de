//! The Remez exchange: the odd polynomial whose largest error against sin(πt/2) is least.

use std::f64::consts::PI;

use dashu_float::ops::Abs;

use super::Metric;
use super::peak::{climb, error, highest};
use super::polynomial::{Form, Polynomial, term_count};
use super::real::{Real, real, sine_over, to_f64};

/// Each round doubles the digits, and five are usual.
const MAX_ROUNDS: u32 = 20;
/// How closely the peaks must match in height.
const LEVEL: f64 = 1e-12;

#[derive(Debug, thiserror::Error)]
#[error(
    "the Remez exchange did not converge for degree {degree} in {rounds} rounds; \
    try --kind chebyshev"
)]
pub struct NoConvergence {
    degree: u32,
    rounds: u32,
}

pub fn minimax(degree: u32, metric: Metric) -> Result<Polynomial, NoConvergence> {
    exchange(degree, metric, MAX_ROUNDS)
}

fn exchange(degree: u32, metric: Metric, rounds: u32) -> Result<Polynomial, NoConvergence> {
    // The error is nearly a Chebyshev polynomial, so start from the peaks of one, falling from 1.
    let count = term_count(degree);
    let order = 2 * count + usize::from(metric == Metric::Absolute);
    let mut points: Vec<_> =
        (0..=count).map(|j| libm::cos(PI * j as f64 / order as f64).max(0.0)).collect();

    for _ in 0..rounds {
        let Some((polynomial, level)) = levelled(&points, metric) else { break };
        let peaks: Vec<_> = (0..=count)
            .map(|j| {
                let sign = if j % 2 == 0 { level.signum() } else { -level.signum() };
                let above = if j == 0 { 1.0 } else { points[j].midpoint(points[j - 1]) };
                let below = points.get(j + 1).map_or(0.0, |next| points[j].midpoint(*next));
                climb(|t| sign * error(&polynomial, metric, &real(t)), [below, above])
            })
            .collect();

        // No polynomial can do better than the level, so one that does no worse is the best.
        let is_level = |error: f64| error <= level.abs() * (1.0 + LEVEL);
        if peaks.iter().all(|peak| is_level(peak.error))
            && is_level(highest(&polynomial, metric, [0.0, 1.0]).error)
        {
            return Ok(polynomial);
        }
        points = peaks.iter().map(|peak| peak.at).collect();
    }
    Err(NoConvergence { degree, rounds })
}

/// The polynomial whose errors at `points` are E, -E, E and so on, and that E.
fn levelled(points: &[f64], metric: Metric) -> Option<(Polynomial, f64)> {
    // Each equation is divided by t, so that it holds at 0 too.
    let equations = points.iter().enumerate().map(|(j, &t)| {
        let (t, sign) = (real(t), real(if j % 2 == 0 { -1 } else { 1 }));
        let (square, target) = (&t * &t, sine_over(&t));
        let powers = std::iter::successors(Some(real(1)), |power| Some(power * &square));
        let weight = match metric {
            Metric::Relative => target.clone(),
            Metric::Absolute if t == Real::ZERO => return None,
            Metric::Absolute => real(1) / t,
        };
        Some(powers.take(points.len() - 1).chain([sign * weight, target]).collect())
    });
    let mut unknowns = solve(equations.collect::<Option<_>>()?)?;
    let level = to_f64(&unknowns.pop()?);
    Some((Polynomial::new(Form::Powers, unknowns), level))
}

/// Gauss-Jordan elimination. Each row ends with its right-hand side.
fn solve(mut rows: Vec<Vec<Real>>) -> Option<Vec<Real>> {
    for column in 0..rows.len() {
        let best = (column..rows.len()).max_by_key(|&row| rows[row][column].clone().abs())?;
        rows.swap(column, best);
        let pivot = Some(rows[column][column].clone()).filter(|pivot| *pivot != Real::ZERO)?;
        let unit: Vec<_> = rows[column].iter().map(|cell| cell / &pivot).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            row.iter_mut().zip(&unit).for_each(|(cell, unit)| *cell -= &factor * unit);
        }
        rows[column] = unit;
    }
    rows.into_iter().map(|mut row| row.pop()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn too_few_rounds_are_an_error_and_not_an_answer() {
        assert!(exchange(9, Metric::Relative, 1).is_err());
        assert!(exchange(9, Metric::Relative, 6).is_ok());
    }

    #[test]
    fn the_best_line_is_the_one_that_algebra_gives() {
        // at/sin(πt/2) runs from 2a/π to a, and those must be equally far from 1.
        let slope = to_f64(&minimax(1, Metric::Relative).unwrap().terms[0]);
        assert!((slope - 2.0 * PI / (PI + 2.0)).abs() < 1e-15);
    }
}
