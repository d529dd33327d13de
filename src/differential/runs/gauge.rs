//! Measuring a survey's results against the true function.

use super::survey::{Errors, Worst};
use crate::Function;
use crate::differential::histogram::{BINS, Histogram};
use crate::differential::inputs::consecutive::{Consecutive, LENGTH};
use crate::differential::reference::Reference;
use crate::differential::stretch::Stretch;
use crate::explain::exact::error_ulp;
use crate::native::batch::Block;

/// Measures the results of one stretch, a block at a time.
pub struct Gauge {
    reference: Reference,
    pub found: Errors,
    exact: Block,
    errors: Block,
    /// The largest absolute error so far, at each place of a block.
    peaks: Block,
}

impl Gauge {
    pub fn new(function: Function) -> Self {
        let (exact, errors, peaks) = (Block::default(), Block::default(), Block([-1.0; LENGTH]));
        Self { reference: Reference::new(function), found: Errors::default(), exact, errors, peaks }
    }

    #[inline(always)]
    pub fn measure(&mut self, block: &Consecutive, results: &[f64; LENGTH]) {
        self.reference.along(block, &mut self.exact.0);
        measure(results, &self.exact.0, &mut self.errors.0);
        self.found.count += block.places.len() as u64;
        self.record(block, results);
        let pairs = results[block.places.clone()].iter().zip(&self.exact.0[block.places.clone()]);
        for (peak, (result, exact)) in self.peaks.0[block.places.clone()].iter_mut().zip(pairs) {
            let error = (result - exact).abs();
            *peak = if error > *peak { error } else { *peak };
        }
    }

    #[inline(always)]
    fn record(&mut self, block: &Consecutive, results: &[f64; LENGTH]) {
        let (found, Block(errors), places) = (&mut self.found, &self.errors, block.places.clone());
        found.above_one +=
            results[places.clone()].iter().filter(|result| result.abs() > 1.0).count() as u64;

        // Few bins are in use at once, and a pass over bytes for each beats a store for each error.
        let mut bins = [BINS as u8; LENGTH];
        for (bin, &error) in bins[places.clone()].iter_mut().zip(&errors[places.clone()]) {
            *bin = Histogram::bin_of(error);
        }
        let (lowest, highest) =
            bins.iter().fold((u8::MAX, 0), |(low, high), &bin| (low.min(bin), high.max(bin)));
        for bin in lowest..(highest + 1).min(BINS as u8) {
            // If the compiler sees that this is also an index, it widens every byte to match.
            let wanted = std::hint::black_box(bin);
            let count =
                |half: &[u8; LENGTH / 2]| half.iter().map(|&b| u8::from(b == wanted)).sum::<u8>();
            found.histogram.add(
                bin.into(),
                bins.as_chunks().0.iter().map(|half| u64::from(count(half))).sum(),
            );
        }

        let record = found.worst.max_error_ulp.unwrap_or(-1.0);
        let beats = |error: f64| error > record;
        if errors[places.clone()].iter().fold(false, |any, &error| any | beats(error)) {
            for place in places.filter(|&place| beats(errors[place])) {
                found.worst.keep_worse(Worst {
                    max_error_ulp: Some(errors[place]),
                    max_error_at: Some(block.number(place)),
                    ..Worst::default()
                });
            }
        }
    }

    pub fn findings(self, stretch: Stretch) -> Errors {
        let found = self.found;
        let no_result = found.reports + found.faults;
        let stretch = Stretch {
            count: found.count,
            correctly_rounded: found.histogram.under_half(),
            no_result,
            max_error_ulp: found.worst.max_error_ulp,
            max_abs_error: self
                .peaks
                .0
                .into_iter()
                .filter(|peak| (0.0..f64::INFINITY).contains(peak))
                .reduce(f64::max),
            ..stretch
        };
        let unmeasured = found.count - no_result - found.histogram.total();
        Errors { unmeasured, stretches: vec![stretch], ..found }
    }
}

/// The unsigned errors in ulp, with NaN where there is none.
#[inline(always)]
fn measure(results: &[f64; LENGTH], exact: &[f64; LENGTH], errors: &mut [f64; LENGTH]) {
    let mut all_ordinary = true;
    for i in 0..LENGTH {
        let per_ulp = f64::from_bits(
            (2 * 1023 + 31_u64).wrapping_sub(exact[i].to_bits() >> 52 & 0x7FF) << 52,
        );
        errors[i] = ((results[i] - exact[i]) * per_ulp).abs();
        all_ordinary &= (exact[i].abs() > 1e-200) & (exact[i].abs() < 1e200);
    }
    if !all_ordinary {
        for i in 0..LENGTH {
            errors[i] = error_ulp(results[i], exact[i]).map_or(f64::NAN, f64::abs);
        }
    }
}
