//! Counts of errors by their size in ulp.

use serde::{Deserialize, Serialize};

/// Bins are a quarter of an ulp wide up to 4 ulp, and double from there.
const NARROW_BINS: usize = 16;
/// The last takes everything from 2^32 ulp, where no bit is right.
pub const BINS: usize = NARROW_BINS + 31;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "Vec<Bin>", try_from = "Vec<Bin>")]
pub struct Histogram(Vec<u64>);

/// The errors of at least `from` ulp and less than `to`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bin {
    pub from: f64,
    pub to: Option<f64>,
    pub count: u64,
}

impl Bin {
    /// Its edges, as powers of two once they are large.
    pub fn label(self) -> String {
        let edge = |ulps: f64| match ulps {
            ..1000.0 => ulps.to_string(),
            _ => format!("2^{}", (ulps as u64).ilog2()),
        };
        match self.to {
            Some(to) => format!("{} to {}", edge(self.from), edge(to)),
            None => format!("{} and up", edge(self.from)),
        }
    }
}

impl Histogram {
    /// The number of the bin for an unsigned error, without a branch. NaN gives [`BINS`].
    #[inline(always)]
    pub fn bin_of(error: f64) -> u8 {
        // From 4 to 8 the top four bits of the fraction are quarters. Clearing the lower bits
        // first keeps the addition from rounding up into the next bin.
        let cut = f64::from_bits(error.to_bits() & !0xFFFF_FFFF);
        let narrow = (cut + 4.0).to_bits() >> 48 & 15;
        let wide = (error.to_bits() >> 52).wrapping_sub(1025 - NARROW_BINS as u64);
        let bin = if error < 4.0 { narrow } else { wide.min(BINS as u64 - 1) };
        (if error.is_nan() { BINS as u64 } else { bin }) as u8
    }

    pub fn add(&mut self, bin: usize, count: u64) {
        if count > 0 {
            self.0.resize(self.0.len().max(bin + 1), 0);
            self.0[bin] = self.0[bin].saturating_add(count);
        }
    }

    pub fn absorb(&mut self, other: &Self) {
        other.0.iter().enumerate().for_each(|(bin, &count)| self.add(bin, count));
    }

    /// Every bin up to the last that has anything in it.
    pub fn bins(&self) -> impl Iterator<Item = Bin> {
        let edge = |bin: usize| match bin.checked_sub(NARROW_BINS) {
            None => bin as f64 / 4.0,
            Some(doublings) => (4_u64 << doublings) as f64,
        };
        self.0.iter().enumerate().map(move |(bin, &count)| Bin {
            from: edge(bin),
            to: (bin + 1 < BINS).then(|| edge(bin + 1)),
            count,
        })
    }

    pub fn total(&self) -> u64 {
        self.0.iter().copied().fold(0, u64::saturating_add)
    }

    /// How many errors are under half an ulp.
    pub fn under_half(&self) -> u64 {
        self.0.iter().take(2).copied().fold(0, u64::saturating_add)
    }

    /// Their share of all, if there are any.
    pub fn share_under_half(&self) -> Option<f64> {
        (self.total() > 0).then(|| self.under_half() as f64 / self.total() as f64)
    }
}

impl From<Histogram> for Vec<Bin> {
    fn from(histogram: Histogram) -> Self {
        histogram.bins().collect()
    }
}

impl TryFrom<Vec<Bin>> for Histogram {
    type Error = &'static str;

    fn try_from(bins: Vec<Bin>) -> Result<Self, Self::Error> {
        let histogram = Self(bins.iter().take(BINS).map(|bin| bin.count).collect());
        if histogram.bins().eq(bins) { Ok(histogram) } else { Err("its histogram has other bins") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bin_takes_its_own_edge_and_stops_just_short_of_the_next() {
        for (number, bin) in Histogram(vec![1; BINS]).bins().enumerate() {
            let top = bin.to.map_or(f64::MAX, f64::next_down);
            assert_eq!([bin.from, top].map(Histogram::bin_of), [number as u8; 2], "{bin:?}");
        }
        assert_eq!(usize::from(Histogram::bin_of(f64::NAN)), BINS);
    }
}
