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
mod sine;

use std::ops::Range;

use crate::{Function, Isa, Number, Outcome};
use kernel::Kernels;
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

/// An input that [`Number::from_f64`] refuses, because it is NaN or too big.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("input {index} is NaN, or is beyond the Spectrum's largest number, about 1.7e38")]
pub struct FloatError {
    /// Where it is among the inputs.
    pub index: usize,
}

/// Any function of each of some `f64`s, which are rounded as by [`Number::from_f64`].
///
/// The value of each result goes to the same place in `results`, and NaN stands for a report. It
/// returns how many reports there were. It panics if the two slices differ in length.
///
/// ```
/// use spectrum_sin::{Function, native::batch};
///
/// let mut logs = [0.0; 2];
/// assert_eq!(batch::call_on_floats(Function::Ln, &[1.0, -1.0], &mut logs), Ok(1));
/// assert!(logs[0] == 0.0 && logs[1].is_nan());
/// ```
pub fn call_on_floats(
    function: Function,
    inputs: &[f64],
    results: &mut [f64],
) -> Result<usize, FloatError> {
    assert_eq!(inputs.len(), results.len(), "there must be a result for each input");
    let (mut batch, mut values) = (Batch::new(function, Isa::best()), Block::default());
    let (mut numbers, mut reports) = ([Number::ZERO; BLOCK], 0);
    for (block, (inputs, results)) in
        inputs.chunks(BLOCK).zip(results.chunks_mut(BLOCK)).enumerate()
    {
        let any_declined = batch.isa.run(
            #[inline(always)]
            || {
                for (value, &x) in values.0.iter_mut().zip(inputs) {
                    *value = rounding::nearest(x);
                }
                let any_declined = batch.try_kernel(&mut values);
                // The sum turns a zero with a sign into the Spectrum's, which has none.
                results.iter_mut().zip(&values.0).for_each(|(result, value)| *result = value + 0.0);
                any_declined
            },
        );
        if any_declined {
            let places = values.nans(0..inputs.len());
            for &place in &places {
                let error = FloatError { index: BLOCK * block + place };
                numbers[place] = Number::from_f64(inputs[place]).ok_or(error)?;
            }
            batch.finish(
                places,
                |place| numbers[place],
                |place, outcome| {
                    reports += usize::from(outcome.is_err());
                    results[place] = outcome.map_or(f64::NAN, Number::to_f64);
                },
            );
        }
    }
    Ok(reports)
}

/// A function, and the room in which it is worked out a block at a time.
pub(crate) struct Batch {
    function: Function,
    isa: Isa,
    kernels: Option<Box<Kernels>>,
    sheet: Sheet,
}

impl Batch {
    /// By the quickest way: the kernels first, and the model for what they decline.
    pub fn new(function: Function, isa: Isa) -> Self {
        Self { function, isa, kernels: Some(Box::default()), sheet: Sheet::new(isa) }
    }

    /// By the source that is proved, and nothing else.
    pub fn of_model(function: Function, isa: Isa) -> Self {
        Self { function, isa, kernels: None, sheet: Sheet::new(isa) }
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
    #[inline(never)]
    pub fn try_kernel(&mut self, values: &mut Block) -> bool {
        self.isa.run(
            #[inline(always)]
            || {
                match &mut self.kernels {
                    Some(kernels) => kernels.apply(self.function, values),
                    None => values.0.fill(f64::NAN),
                }
                rounding::any_nan(&values.0)
            },
        )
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
