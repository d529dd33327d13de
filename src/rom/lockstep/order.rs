//! The order in which inputs are run. Like inputs take like paths, so they should share a batch.

use crate::Number;

/// Into how many bins numbers are sorted. There are far fewer batches, and within one the order
/// does not matter.
const BINS: usize = 1 << 12;

/// The indices of `numbers`, roughly in the order of their bytes.
pub fn of_numbers(numbers: &[Number]) -> Vec<usize> {
    let keys = || numbers.iter().map(|x| x.to_bits());
    let mut order = Vec::from_iter(0..numbers.len());
    let (least, most) = keys().fold((u64::MAX, 0), |(a, b), key| (a.min(key), b.max(key)));
    let places =
        (u64::BITS - most.saturating_sub(least).leading_zeros()).saturating_sub(BINS.ilog2());
    let bins = || keys().map(|key| ((key - least) >> places) as usize);
    if bins().is_sorted() {
        return order;
    }
    let mut starts = vec![0; BINS + 1];
    bins().for_each(|bin| starts[bin + 1] += 1);
    (1..BINS).for_each(|bin| starts[bin] += starts[bin - 1]);
    for (index, bin) in bins().enumerate() {
        order[starts[bin]] = index;
        starts[bin] += 1;
    }
    order
}

/// Indices in the order of their `keys`.
pub fn by_key<Key: Ord>(keys: impl Iterator<Item = Key>) -> Vec<usize> {
    let mut order = Vec::from_iter(keys.zip(0..));
    order.sort_unstable();
    order.into_iter().map(|(_, index)| index).collect()
}
