//! Findings that add up.

/// They add up over the jobs of a run and over its shards.
pub trait Tally: Default {
    /// How many inputs they cover.
    fn count(&self) -> u64;

    /// Adds the findings for the inputs that come next.
    fn absorb(&mut self, next: Self);

    fn all_agree(&self) -> bool;
}

/// Adds each amount to its count. Those read from a file can be anything.
pub fn add_up<const N: usize>(counts: [(&mut u64, u64); N]) {
    for (count, amount) in counts {
        *count = count.saturating_add(amount);
    }
}
