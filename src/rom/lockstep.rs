//! Calls into the ROM's calculator, thousands at a time, on the lockstep core.

use super::address::{CALCULATOR_STACK, DONE, STKEND};
use super::routine::fresh_memory;
use super::{Answer, Calculator, Core, Fault, Image, Routine};
use crate::z80::memory::addresses;
use crate::z80::{Beyond, End, Ended, LANES, Lanes};
use crate::{Isa, Number};

/// A Z80 that runs [`Lockstep::LANES`] calls at once, hundreds of times faster than one by one.
///
/// It executes whatever bytes the image holds. A call that meets something it does not
/// implement, such as `CPIR`, is run on iz80 instead and counted.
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
    lanes: Lanes,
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
            lanes: Lanes::new(&fresh_memory(image), isa),
            reference: None,
            fallbacks: 0,
        }
    }
}

impl Core for Lockstep {
    fn call_each(&mut self, routine: &Routine, operands: &[Number]) -> Vec<Answer> {
        let mut memory = fresh_memory(&self.image);
        routine.load(&mut memory, &[Number::ZERO]);

        // Like operands take like paths, so they share a batch.
        let mut order = Vec::from_iter(0..operands.len());
        order.sort_unstable_by_key(|&index| operands[index].to_bits());
        let inputs = Vec::from_iter(order.iter().map(|&index| operands[index].to_bytes()));

        let mut answers = vec![None; operands.len()];
        self.lanes.run(
            routine.call(),
            memory,
            addresses(CALCULATOR_STACK),
            &inputs,
            |end, runs| {
                read_answers(end, runs, |input, answer| answers[order[input]] = Some(answer))
            },
        );

        let mut fall_back = |x| {
            self.fallbacks += 1;
            self.reference.get_or_insert_with(|| Calculator::new(&self.image)).call(routine, x)
        };
        let answers = answers.into_iter().zip(operands);
        answers.map(|(answer, &x)| answer.unwrap_or_else(|| fall_back(x))).collect()
    }

    fn fallbacks(&self) -> u64 {
        self.fallbacks
    }
}

/// Hands `take` the answer of each of `runs`, read as [`Calculator`] reads it.
fn read_answers(
    end: End,
    mut runs: Ended,
    mut take: impl FnMut(usize, Answer),
) -> Result<(), Beyond> {
    match end {
        End::Exit(DONE) => {
            let ([low, high], [a, b, c, d, e]) = (addresses(STKEND), addresses(CALCULATOR_STACK));
            runs.read([low, high, a, b, c, d, e], |input, [low, high, result @ ..]| {
                take(input, Answer::returned(u16::from_le_bytes([low, high]), result));
            })
        }
        End::Exit(_) => {
            let after_restart = runs.pointer(runs.sp())?;
            runs.read([after_restart], |input, [code]| take(input, Answer::restarted(code)))
        }
        End::Halt => runs.read([], |input, []| take(input, Answer::Fault(Fault::Halt))),
        End::Hang => runs.read([], |input, []| take(input, Answer::Fault(Fault::Hang))),
    }
}
