//! Where the planes of a batch are kept: end to end, and each only as wide as the batch.

use super::plane::View;
use super::{LANES, STEP};
use crate::z80::circuit::bits::Bit;

/// The words of a cache line. Each plane starts on one, so that no vector straddles two.
const LINE: usize = 8;

#[derive(Default)]
pub struct Store {
    words: Vec<u64>,
    /// How many words come before the first whole line.
    start: usize,
    /// How wide the batch is, in [`STEP`]s.
    steps: u8,
    planes: usize,
}

impl Store {
    /// Leaves only the plane of zeros, for a new batch of at least so many `lanes`.
    pub fn clear(&mut self, lanes: usize) {
        (self.steps, self.planes) = (lanes.clamp(1, LANES).div_ceil(STEP) as u8, 0);
        let zeros = self.grow();
        self.open(zeros, []).0.fill(0);
    }

    pub fn planes(&self) -> usize {
        self.planes
    }

    /// How many words a plane has.
    #[inline(always)]
    pub fn width(&self) -> usize {
        usize::from(self.steps) * (STEP / 64)
    }

    /// Adds a plane, which may hold anything, and gives its number.
    pub fn grow(&mut self) -> usize {
        let used = self.start..self.place(self.planes);
        self.planes += 1;
        self.words.resize(self.words.len().max(self.place(self.planes) + LINE), 0);
        self.start = self.words.as_ptr().addr().wrapping_neg() / size_of::<u64>() % LINE;
        if self.start != used.start {
            self.words.copy_within(used, self.start);
        }
        self.planes - 1
    }

    #[inline(always)]
    pub fn view(&self, bit: Bit) -> View<'_> {
        View::new(&self.words[self.place(bit.plane())..][..self.width()], bit.is_inverted())
    }

    /// A `plane` to write, and some `inputs` to read from the others.
    #[inline(always)]
    pub fn open<const N: usize>(
        &mut self,
        plane: usize,
        inputs: [Bit; N],
    ) -> (&mut [u64], [View<'_>; N]) {
        let (start, stride, width) = (self.start, self.stride(), self.width());
        let (below, rest) = self.words[start..].split_at_mut(plane * stride);
        let (out, above) = rest.split_at_mut(stride);
        let mut views = [View::new(&[], false); N];
        for (view, input) in views.iter_mut().zip(inputs) {
            let side = if input.plane() < plane { &*below } else { &*above };
            let skipped = if input.plane() < plane { 0 } else { plane + 1 };
            let words = &side[(input.plane() - skipped) * stride..][..width];
            *view = View::new(words, input.is_inverted());
        }
        (&mut out[..width], views)
    }

    /// A spare line after each plane keeps them from all falling in the same sets of the cache.
    #[inline(always)]
    fn stride(&self) -> usize {
        self.width() + LINE
    }

    #[inline(always)]
    fn place(&self, plane: usize) -> usize {
        self.start + plane * self.stride()
    }
}
