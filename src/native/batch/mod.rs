//! Many inputs at once, with SIN and COS on the processor's vector unit.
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

mod kernel;
mod rounding;

use crate::{Function, Isa, Number, Outcome};
pub(crate) use kernel::{BLOCK, Block, Kernel};

/// [`sin`](super::sin) of each input.
pub fn sin(inputs: &[Number]) -> Vec<Outcome> {
    call(Function::Sin, inputs)
}

/// [`cos`](super::cos) of each input.
pub fn cos(inputs: &[Number]) -> Vec<Outcome> {
    call(Function::Cos, inputs)
}

/// Any function of each input. Those with no vector kernel take the scalar path.
pub fn call(function: Function, inputs: &[Number]) -> Vec<Outcome> {
    call_with_isa(function, inputs, Isa::best())
}

/// The same, on the vector instructions given.
pub fn call_with_isa(function: Function, inputs: &[Number], isa: Isa) -> Vec<Outcome> {
    let scalar = |&x: &Number| super::call(function, x);
    let Some(mut kernel) = Kernel::of(function) else { return inputs.iter().map(scalar).collect() };
    let mut outcomes = Vec::with_capacity(inputs.len());
    let (mut values, mut results) = (Block::default(), [Number::ZERO; BLOCK]);
    for inputs in inputs.chunks(BLOCK) {
        let any_declined = isa.run(
            #[inline(always)]
            || {
                // A small integer reads as a number below the format's range, which is declined.
                for (value, x) in values.0.iter_mut().zip(inputs) {
                    *value = x.floating_to_f64();
                }
                kernel.apply(&mut values);
                for (result, &value) in results.iter_mut().zip(&values.0) {
                    *result = Number::floating_from_f64(value);
                }
                outcomes.extend(results[..inputs.len()].iter().copied().map(Ok));
                values.has_nan()
            },
        );
        if any_declined {
            let start = outcomes.len() - inputs.len();
            for (i, x) in inputs.iter().enumerate().filter(|&(i, _)| values.0[i].is_nan()) {
                outcomes[start + i] = scalar(x);
            }
        }
    }
    outcomes
}
