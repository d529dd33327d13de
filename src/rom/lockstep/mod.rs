//! Calls into the ROM's calculator, thousands at a time, on the lockstep core.

pub mod order;
mod pairs_and_text;

use super::address::{DONE, STKBOT, STKEND};
use super::variables::fresh_memory;
use super::{Answer, Calculator, Core, Fault, Image, Routine, State};
use crate::z80::memory::addresses;
use crate::z80::{Beyond, End, Ended, Lanes};
use crate::{Isa, Number};

/// A Z80 that runs thousands of calls at once, hundreds of times faster than one by one.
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
    state: State,
    lanes: Lanes,
    /// Made when first needed.
    reference: Option<Calculator>,
    fallbacks: u64,
}

impl Lockstep {
    /// The fewest calls that make good use of the core. It runs up to four times as many at once.
    pub const LANES: usize = 4096;

    /// A core with `image` as its ROM, on the widest vectors that the processor has.
    pub fn new(image: &Image) -> Self {
        Self::with_isa(image, Isa::best())
    }

    /// The same, on the vector instructions given.
    pub fn with_isa(image: &Image, isa: Isa) -> Self {
        Self {
            image: image.clone(),
            state: State::default(),
            lanes: Lanes::new(image.processor(), &fresh_memory(image), isa),
            reference: None,
            fallbacks: 0,
        }
    }

    /// Makes every later call start from `state`, as [`Calculator::set_state`] does.
    pub fn set_state(&mut self, state: &State) {
        (self.state, self.reference) = (state.clone(), None);
    }
}

impl Core for Lockstep {
    fn call_each(&mut self, routine: &Routine, operands: &[Number]) -> Vec<Answer> {
        let bytes = |index: usize| operands[index].to_bytes();
        let order = order::of_numbers(operands);
        let address = routine.operands(&self.state);
        let answers = self.run(routine, 1, address, &order, bytes, read_plainly);
        self.completed(answers, |reference, index| reference.call(routine, operands[index]))
    }

    fn fallbacks(&self) -> u64 {
        self.fallbacks
    }
}

impl Lockstep {
    /// Runs `routine`, with room for so many `operands`, on each input in `order`. Its `bytes` go
    /// to `address`. The results are by index, and `None` where the core gave up.
    fn run<const N: usize, T: Clone>(
        &mut self,
        routine: &Routine,
        operands: usize,
        address: u16,
        order: &[usize],
        bytes: impl Fn(usize) -> [u8; N],
        read: impl Fn(End, Ended, &mut Results<T>) -> Result<(), Beyond>,
    ) -> Vec<Option<T>> {
        let mut memory = self.state.memory(&self.image);
        routine.load(&mut memory, &self.state, &[Number::ZERO; 2][..operands]);
        let below = self.state.below();
        let mut results = Results { order, below: &below, by_index: vec![None; order.len()] };
        self.lanes.run(
            routine.call(&self.image, &self.state),
            memory,
            addresses(address),
            order.len(),
            |input| bytes(order[input]),
            |end, runs| read(end, runs, &mut results),
        );
        results.by_index
    }

    /// `results`, with those that are missing worked out on iz80.
    fn completed<T>(
        &mut self,
        mut results: Vec<Option<T>>,
        on_iz80: impl Fn(&mut Calculator, usize) -> T,
    ) -> Vec<T> {
        for (index, result) in results.iter_mut().enumerate().filter(|(_, result)| result.is_none())
        {
            self.fallbacks += 1;
            let reference = self.reference.get_or_insert_with(|| {
                let mut reference = Calculator::new(&self.image);
                reference.set_state(&self.state);
                reference
            });
            *result = Some(on_iz80(reference, index));
        }
        results.into_iter().map(|result| result.expect("none is missing now")).collect()
    }
}

/// What has been read from the runs so far.
struct Results<'a, T> {
    order: &'a [usize],
    /// The bytes that lay below the operands on the calculator's stack, and must lie there still.
    below: &'a [u8],
    by_index: Vec<Option<T>>,
}

impl<T> Results<'_, T> {
    /// Keeps the result of the `input` that has this place in the order.
    #[inline(always)]
    fn put(&mut self, input: usize, result: T) {
        self.by_index[self.order[input]] = Some(result);
    }
}

fn read_plainly(end: End, runs: Ended, results: &mut Results<Answer>) -> Result<(), Beyond> {
    read_answers(end, runs, results.below, |input, answer| results.put(input, answer))
}

/// Hands `take` the answer of each of `runs`, read as [`Calculator`] reads it.
fn read_answers(
    end: End,
    mut runs: Ended,
    below: &[u8],
    mut take: impl FnMut(usize, Answer),
) -> Result<(), Beyond> {
    match end {
        End::Exit(DONE) => {
            let (bottom, end) = (runs.pointer(STKBOT)?, runs.pointer(STKEND)?);
            let top = bottom.wrapping_add(below.len() as u16);
            let fault = match end.wrapping_sub(top) {
                5 if runs.hold(bottom, below)? => None,
                5 => Some(Answer::Fault(Fault::Below)),
                _ => Some(Answer::Fault(Fault::Stack)),
            };
            runs.read(addresses(top), |input, bytes| {
                take(input, fault.unwrap_or(Answer::of(bytes)))
            })
        }
        End::Exit(_) => {
            let after_restart = runs.pointer(runs.sp())?;
            runs.read([after_restart], |input, [code]| take(input, Answer::restarted(code)))
        }
        End::Halt => runs.read([], |input, []| take(input, Answer::Fault(Fault::Halt))),
        End::Hang => runs.read([], |input, []| take(input, Answer::Fault(Fault::Hang))),
        End::Stuck => Err(Beyond),
    }
}
