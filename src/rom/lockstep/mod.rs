//! The lockstep core: thousands of Z80s that share one decode.
//!
//! The machines are bit-sliced. A register is eight names of [`planes`], and a plane has one bit
//! for each lane. So loads, shifts and `EXX` only move names, arithmetic is a row of logic gates,
//! and whatever is the same in all lanes is a constant that costs no plane at all.
//!
//! Lanes at the same instruction form a [`group`]. A group splits where its lanes disagree on a
//! branch or an address, and groups merge where they meet again, which [`order`] arranges.

mod alu;
mod batch;
mod bits;
mod decode;
mod execute;
mod group;
mod op;
mod order;
mod planes;
mod program;
mod ram;
#[cfg(test)]
mod tests;
mod transpose;

use super::routine::fresh_memory;
use super::{Answer, Calculator, Core, Image, Routine};
use crate::{Isa, Number};
use batch::Batch;
use planes::Planes;
use program::Program;
use ram::Layout;

const LANES: usize = 4096;

/// Some lanes have met something that the core does not implement.
struct Beyond;

/// A Z80 that runs [`Lockstep::LANES`] calls at once, hundreds of times faster than one by one.
///
/// It executes whatever bytes the image holds. A call that meets something it does not
/// implement, such as `DAA`, is run on iz80 instead and counted.
///
/// ```
/// use spectrum_sin::rom::{Answer, Core, Image, Lockstep, Routine};
/// use spectrum_sin::{Function, Number, native};
///
/// let inputs: Vec<Number> = (1..=5000).map(Number::from).collect();
/// let mut core = Lockstep::new(&Image::published());
/// let answers = core.call_each(&Routine::function(Function::Ln), &inputs);
/// assert_eq!(answers[999], Answer::from(native::ln(inputs[999])));
/// assert_eq!(core.fallbacks(), 0);
/// ```
pub struct Lockstep {
    image: Image,
    program: Program,
    planes: Planes,
    /// Made when first needed.
    reference: Option<Calculator>,
    fallbacks: u64,
}

impl Lockstep {
    /// How many calls run at once. Fewer take about as long.
    pub const LANES: usize = LANES;

    /// A core with `image` as its ROM, on the widest vectors that the processor has.
    pub fn new(image: &Image) -> Self {
        Self::with_isa(image, Isa::best())
    }

    /// The same, on the vector instructions given.
    pub fn with_isa(image: &Image, isa: Isa) -> Self {
        Self {
            image: image.clone(),
            program: Program::new(&fresh_memory(image)),
            planes: Planes::new(isa),
            reference: None,
            fallbacks: 0,
        }
    }
}

impl Core for Lockstep {
    fn call_each(&mut self, routine: &Routine, operands: &[Number]) -> Vec<Answer> {
        let mut memory = fresh_memory(&self.image);
        routine.load(&mut memory, &[Number::ZERO]);
        let mut layout = Layout::new(memory);

        // Like operands take like paths, so they share a batch.
        let mut order = Vec::from_iter(0..operands.len());
        order.sort_unstable_by_key(|&index| operands[index].to_bits());

        let mut answers = vec![Answer::Number(Number::ZERO); operands.len()];
        for lanes in order.chunks(LANES) {
            let bytes: Vec<_> = lanes.iter().map(|&index| operands[index].to_bytes()).collect();
            let batch = Batch::new(&self.program, &mut self.planes, &mut layout);
            for (&index, answer) in lanes.iter().zip(batch.run(routine.entry(), &bytes)) {
                answers[index] = answer.unwrap_or_else(|| {
                    self.fallbacks += 1;
                    let reference =
                        self.reference.get_or_insert_with(|| Calculator::new(&self.image));
                    reference.call(routine, operands[index])
                });
            }
        }
        answers
    }

    fn fallbacks(&self) -> u64 {
        self.fallbacks
    }
}
