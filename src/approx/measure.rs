//! A method's error: at a point, at its worst, and along a range.

use super::peak::{self, Peak};
use super::real::{HALF_PI, Real, real, sine, to_f64};
use super::sampling::{self, Cell};
use super::{Angle, Formula, Machine, Metric, Refusal, Wave};
use crate::differential::runner::Disagreement;

/// How many samples make each column of a curve: of a formula, and of a machine.
const SAMPLES_PER_COLUMN: (u64, u64) = (4, 512);

/// A method, ready to run.
pub enum Sine {
    Exact(Box<dyn Formula>),
    Rounded(Box<dyn Machine>),
}

/// The worst that a method does over a range. There is no peak if it gives no number at all.
pub struct Worst {
    pub absolute: Option<Peak>,
    pub relative: Option<Peak>,
    /// The angle nearest to zero that was seen to give no number.
    pub refused: Option<(f64, Refusal)>,
}

/// A result, and its signed error.
pub struct Value {
    /// The angle that the method was given, in radians.
    pub argument: f64,
    pub outcome: Result<(f64, f64), Refusal>,
}

/// What a method does in one column of a picture.
pub struct Column {
    /// The lowest and the highest error, if there is any result.
    pub bounds: Option<[f64; 2]>,
    pub has_refusal: bool,
}

impl Sine {
    /// At an angle that is given both exactly, in quarter turns, and as a machine takes it.
    pub fn at(&mut self, wave: Wave, quarter_turns: &Real, angle: Angle) -> Option<Value> {
        match self {
            Self::Exact(formula) => {
                let t = fold(&phase(wave, quarter_turns));
                let result = formula.exact(&t);
                let outcome = Ok((to_f64(&result), to_f64(&(result - sine(&t)))));
                Some(Value { argument: angle.radians, outcome })
            }
            Self::Rounded(machine) => machine.run(wave, &[angle]).pop().map(|sample| Value {
                argument: sample.argument,
                outcome: sample.result.map(|result| (result, result - sample.exact)),
            }),
        }
    }

    /// Over a range given in quarter turns. A machine is run about `samples` times, and
    /// `progress` is told of each few that are done.
    pub fn worst(
        &mut self,
        wave: Wave,
        range: &[Real; 2],
        samples: u64,
        progress: &dyn Fn(u64),
    ) -> Worst {
        match self {
            Self::Exact(formula) => {
                let peak = |metric| smooth_peak(formula.as_ref(), wave, metric, range);
                Worst {
                    absolute: peak(Metric::Absolute),
                    relative: peak(Metric::Relative),
                    refused: None,
                }
            }
            Self::Rounded(machine) => {
                let cells = sampling::search(
                    machine.as_mut(),
                    wave,
                    range.each_ref().map(radians),
                    samples,
                    progress,
                );
                let peak = |metric| {
                    cells.iter().filter_map(|cell| cell.peak(metric)).reduce(Peak::or_higher)
                };
                let refused = cells.iter().filter_map(|cell| cell.refused);
                let refused = refused.min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
                Worst {
                    absolute: peak(Metric::Absolute),
                    relative: peak(Metric::Relative),
                    refused,
                }
            }
        }
    }

    /// See [`Machine::fallbacks`].
    pub fn fallbacks(&mut self) -> Result<u64, Disagreement> {
        match self {
            Self::Exact(_) => Ok(0),
            Self::Rounded(machine) => machine.fallbacks(),
        }
    }

    /// A column between each two `edges`, which are in radians.
    pub fn curve(&mut self, wave: Wave, metric: Metric, edges: &[f64]) -> Vec<Column> {
        let mut cells: Vec<_> =
            edges.windows(2).map(|ends| Cell::new([ends[0], ends[1]])).collect();
        match self {
            Self::Exact(formula) => {
                let whole_turn = largest_error(formula.as_ref(), metric);
                for (cell, ends) in cells.iter_mut().zip(edges.windows(2)) {
                    for _ in 0..SAMPLES_PER_COLUMN.0 {
                        let x = cell.next_place();
                        let t = fold(&phase(wave, &(real(x) / &*HALF_PI)));
                        cell.see_error(metric, peak::error(formula.as_ref(), metric, &t), x);
                    }
                    // A few samples would miss the peaks of a column that holds them all.
                    if ends[1] - ends[0] > std::f64::consts::FRAC_PI_2 {
                        cell.see_error(metric, whole_turn, ends[0]);
                        cell.see_error(metric, -whole_turn, ends[0]);
                    }
                }
            }
            Self::Rounded(machine) => {
                let all = Vec::from_iter(0..cells.len());
                let each = SAMPLES_PER_COLUMN.1 * machine.speed();
                sampling::sample(machine.as_mut(), wave, &mut cells, &all, each, &|_| ());
            }
        }
        cells
            .iter()
            .map(|cell| Column { bounds: cell.bounds(metric), has_refusal: cell.refused.is_some() })
            .collect()
    }
}

/// The largest error of a formula over a quarter turn.
pub fn largest_error(formula: &dyn Formula, metric: Metric) -> f64 {
    peak::highest(formula, metric, [0.0, 1.0]).error
}

pub fn radians(quarter_turns: &Real) -> f64 {
    to_f64(&(quarter_turns * &*HALF_PI))
}

/// With exact reduction the error depends only on |t|, which rises or falls through each quarter
/// turn. So the quarters nearest to zero hold all that a range has.
fn smooth_peak(
    formula: &dyn Formula,
    wave: Wave,
    metric: Metric,
    [from, to]: &[Real; 2],
) -> Option<Peak> {
    let within = |angle: Real| angle.clamp(from.clone(), to.clone());
    let nearest = within(real(0)).floor();
    let quarters = [0, -1, 1, -2].map(|k| [k, k + 1].map(|edge| within(&nearest + real(edge))));
    let peaks = quarters.iter().filter(|[start, end]| start < end).map(|[start, end]| {
        let [first, last] = [start, end].map(|angle| to_f64(&fold(&phase(wave, angle))).abs());
        let Peak { error, at } = peak::highest(formula, metric, [first, last]);
        Peak { error, at: radians(&(start + real((at - first).abs()))) }
    });
    peaks.reduce(Peak::or_higher)
}

/// The angle whose sine is wanted, in quarter turns.
fn phase(wave: Wave, quarter_turns: &Real) -> Real {
    quarter_turns + real(u8::from(wave == Wave::Cos))
}

/// The angle from -1 to 1 quarter turns that has the same sine.
fn fold(quarter_turns: &Real) -> Real {
    let half_turns = (quarter_turns.clone() >> 1_isize).round();
    let t = quarter_turns - (half_turns.clone() << 1);
    if (half_turns >> 1_isize).fract() == Real::ZERO { t } else { -t }
}
