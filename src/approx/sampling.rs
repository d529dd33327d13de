//! The peaks of a machine's error, which is noise under an envelope.
//!
//! No slope leads to such a peak. So the range is cut into cells, and each round spends as many
//! samples as the last on the cells that have done worst so far. What is found really occurs, and
//! so is a lower bound.

use super::peak::Peak;
use super::{Angle, Machine, Metric, Refusal, Sample, Wave};

const EVEN_CELLS: u32 = 512;
/// More cells, eight to a binade, go down to this many binades below 1 or the largest magnitude.
const BINADES_BELOW: f64 = 32.0;
/// Each keeps half the cells of the one before.
const ROUNDS: u32 = 8;
/// How many angles a machine is given at once.
const BATCH: usize = 4096;

/// A part of the range, and what has been seen in it.
#[derive(Clone)]
pub struct Cell {
    ends: [f64; 2],
    taken: u64,
    /// The lowest and the highest signed error, by [`Metric`].
    extremes: [Option<[Signed; 2]>; 2],
    /// The refused argument that is nearest to zero.
    pub refused: Option<(f64, Refusal)>,
}

#[derive(Clone, Copy)]
struct Signed {
    error: f64,
    at: f64,
}

impl Cell {
    pub fn new(ends: [f64; 2]) -> Self {
        Self { ends, taken: 0, extremes: [None; 2], refused: None }
    }

    /// Both ends, and then steps of the golden ratio, which leave no gap wider than need be.
    pub fn next_place(&mut self) -> f64 {
        self.taken += 1;
        let fraction =
            (self.taken.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 11) as f64 / (1_u64 << 53) as f64;
        match self.taken {
            1 | 2 => self.ends[self.taken as usize - 1],
            _ => self.ends[0] + (self.ends[1] - self.ends[0]) * fraction,
        }
    }

    fn see(&mut self, sample: Sample) {
        match sample.result {
            Ok(result) => {
                self.see_error(Metric::Absolute, result - sample.exact, sample.argument);
                if sample.exact != 0.0 {
                    self.see_error(
                        Metric::Relative,
                        (result - sample.exact) / sample.exact,
                        sample.argument,
                    );
                }
            }
            Err(refusal) if self.refused.is_none_or(|(at, _)| sample.argument.abs() < at.abs()) => {
                self.refused = Some((sample.argument, refusal));
            }
            Err(_) => {}
        }
    }

    pub fn see_error(&mut self, metric: Metric, error: f64, at: f64) {
        let seen = Signed { error, at };
        let [low, high] = self.extremes[metric as usize].get_or_insert([seen; 2]);
        if error < low.error {
            *low = seen;
        } else if error > high.error {
            *high = seen;
        }
    }

    /// The lowest and the highest error.
    pub fn bounds(&self, metric: Metric) -> Option<[f64; 2]> {
        self.extremes[metric as usize].map(|extremes| extremes.map(|extreme| extreme.error))
    }

    pub fn peak(&self, metric: Metric) -> Option<Peak> {
        let [low, high] = self.extremes[metric as usize]?
            .map(|Signed { error, at }| Peak { error: error.abs(), at });
        Some(high.or_higher(low))
    }
}

/// The cells of a range, after about `samples` runs of `machine`.
pub fn search(
    machine: &mut dyn Machine,
    wave: Wave,
    [from, to]: [f64; 2],
    samples: u64,
    progress: &dyn Fn(u64),
) -> Vec<Cell> {
    let even = (0..EVEN_CELLS).map(|i| from + (to - from) * f64::from(i) / f64::from(EVEN_CELLS));
    let largest = from.abs().max(to.abs());
    let geometric = (1..=(8.0 * (libm::log2(largest).max(0.0) + BINADES_BELOW)) as u32)
        .map(|i| largest * libm::exp2(-f64::from(i) / 8.0));
    let inner = geometric.flat_map(|x| [x, -x]).filter(|&x| from < x && x < to);
    let mut edges: Vec<_> = even.chain(inner).chain([to]).collect();
    edges.sort_by(f64::total_cmp);
    let mut cells: Vec<_> = edges.windows(2).map(|ends| Cell::new([ends[0], ends[1]])).collect();

    let per_round = samples.saturating_mul(machine.speed()) / u64::from(ROUNDS);
    let mut chosen = Vec::from_iter(0..cells.len());
    for round in 1..=ROUNDS {
        sample(
            machine,
            wave,
            &mut cells,
            &chosen,
            (per_round / chosen.len() as u64).max(3),
            progress,
        );
        let worst = |metric| {
            let height = |&cell: &usize| cells[cell].peak(metric).map_or(0.0, |peak| peak.error);
            let mut order = Vec::from_iter(0..cells.len());
            order.sort_by(|a, b| height(b).total_cmp(&height(a)));
            order.into_iter().take((cells.len() >> (round + 1)).max(1))
        };
        chosen = worst(Metric::Absolute).chain(worst(Metric::Relative)).collect();
    }
    cells
}

/// Runs `machine` `each` more times in each `chosen` cell.
pub fn sample(
    machine: &mut dyn Machine,
    wave: Wave,
    cells: &mut [Cell],
    chosen: &[usize],
    each: u64,
    progress: &dyn Fn(u64),
) {
    let mut turns = chosen.iter().flat_map(|&cell| (0..each).map(move |_| cell)).peekable();
    while turns.peek().is_some() {
        let batch: Vec<_> = turns.by_ref().take(BATCH).collect();
        let angles: Vec<_> =
            batch.iter().map(|&cell| Angle::from_radians(cells[cell].next_place())).collect();
        for (cell, sample) in batch.into_iter().zip(machine.run(wave, &angles)) {
            cells[cell].see(sample);
        }
        progress(angles.len() as u64 / machine.speed());
    }
}
