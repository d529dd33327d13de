//! Many inputs at once, on the processor's vector unit.
//!
//! The results are those of the scalar functions, bit for bit.
//!
//! ```
//! use spectrum_sin::{Number, native};
//!
//! let inputs: Vec<Number> = (1..1000).filter_map(|i| Number::from_f64(i as f64 / 7.0)).collect();
//! let sines = native::batch::sin(&inputs);
//! assert_eq!(sines[500], native::sin(inputs[500]));
//! ```

mod column;
mod kernel;
mod rounding;
mod series;
mod sheet;

use std::ops::Range;

use crate::{Function, Isa, Number, Outcome};
use kernel::Kernel;
use sheet::Sheet;

/// Enough values to hide the latency of each step, and few enough to stay in the nearest cache.
pub(crate) const BLOCK: usize = 256;

/// Values, aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Block<T = f64>(pub [T; BLOCK]);

impl<T: Copy + Default> Default for Block<T> {
    #[inline(always)]
    fn default() -> Self {
        Self([T::default(); BLOCK])
    }
}

impl Block {
    /// Those of `places` that hold a NaN.
    pub fn nans(&self, places: Range<usize>) -> Vec<usize> {
        let (mut nans, mut count) = (Vec::from_iter(places.clone()), 0);
        if !self.0[places.clone()].iter().fold(true, |all, value| all & value.is_nan()) {
            for place in places {
                nans[count] = place;
                count += usize::from(self.0[place].is_nan());
            }
            nans.truncate(count);
        }
        nans
    }
}

/// [`sin`](super::sin) of each input.
pub fn sin(inputs: &[Number]) -> Vec<Outcome> {
    call(Function::Sin, inputs)
}

/// [`cos`](super::cos) of each input.
pub fn cos(inputs: &[Number]) -> Vec<Outcome> {
    call(Function::Cos, inputs)
}

/// Any function of each input.
pub fn call(function: Function, inputs: &[Number]) -> Vec<Outcome> {
    call_with_isa(function, inputs, Isa::best())
}

/// The same, on the vector instructions given.
pub fn call_with_isa(function: Function, inputs: &[Number], isa: Isa) -> Vec<Outcome> {
    Batch::new(function, isa).outcomes(inputs)
}

/// A function, and the room in which it is worked out a block at a time.
pub(crate) struct Batch {
    function: Function,
    isa: Isa,
    kernel: Option<Kernel>,
    sheet: Sheet,
}

impl Batch {
    /// By the quickest way: the kernels first, and the model for what they decline.
    pub fn new(function: Function, isa: Isa) -> Self {
        Self { function, isa, kernel: Kernel::of(function), sheet: Sheet::with_kernel(isa) }
    }

    /// By the source that is proved, and nothing else.
    #[cfg(feature = "cli")]
    pub fn of_model(function: Function, isa: Isa) -> Self {
        Self { function, isa, kernel: None, sheet: Sheet::new(isa) }
    }

    pub fn outcomes(&mut self, inputs: &[Number]) -> Vec<Outcome> {
        let mut outcomes = Vec::with_capacity(inputs.len());
        let (mut values, mut results) = (Block::default(), [Number::ZERO; BLOCK]);
        for inputs in inputs.chunks(BLOCK) {
            let start = outcomes.len();
            let any_declined = self.isa.run(
                #[inline(always)]
                || {
                    // A small integer reads as a number below the format's range, which is declined.
                    for (value, x) in values.0.iter_mut().zip(inputs) {
                        *value = x.floating_to_f64();
                    }
                    let any_declined = self.try_kernel(&mut values);
                    for (result, &value) in results.iter_mut().zip(&values.0) {
                        *result = Number::floating_from_f64(value);
                    }
                    outcomes.extend(results[..inputs.len()].iter().copied().map(Ok));
                    any_declined
                },
            );
            if any_declined {
                let outcomes = &mut outcomes[start..];
                let take = |place: usize, outcome| outcomes[place] = outcome;
                self.finish(values.nans(0..inputs.len()), |place| inputs[place], take);
            }
        }
        outcomes
    }

    /// Replaces each value by its result, or by NaN to leave it to the model. Says if any is left.
    #[inline(always)]
    pub fn try_kernel(&mut self, values: &mut Block) -> bool {
        match &mut self.kernel {
            Some(kernel) => kernel.apply(values),
            None => values.0.fill(f64::NAN),
        }
        rounding::any_nan(&values.0)
    }

    /// Hands `take` each of some `places` and the model's outcome for its `input`, in no order.
    pub fn finish(
        &mut self,
        mut places: Vec<usize>,
        input: impl Fn(usize) -> Number,
        mut take: impl FnMut(usize, Outcome),
    ) {
        self.sheet.call(self.function, &mut places, &input, &mut take);
    }
}
