//! Calls into the ROM's calculator, one at a time, on iz80.

use super::address::{CH_ADD, CURSOR, DONE, LINE, STKBOT, STKEND};
use super::{Answer, Core, Fault, Image, Routine, State, line};
use crate::z80::memory::{fetch, store, word};
use crate::z80::{Call, End, Memory, Reg16, Z80};
use crate::{Number, Operator};

/// The ROM's calculator on the reference core, iz80.
///
/// Every call starts from the same registers and RAM, so none can affect the next.
pub struct Calculator {
    image: Image,
    state: State,
    /// The memory of that state.
    memory: Box<Memory>,
    z80: Z80,
}

impl Calculator {
    /// A fresh machine with `image` as its ROM.
    pub fn new(image: &Image) -> Self {
        let (state, memory) = (State::default(), State::default().memory(image));
        let z80 = Z80::new(image.processor(), memory.clone());
        Self { image: image.clone(), state, memory, z80 }
    }

    /// Makes every later call start from `state`. What a call needs for itself, such as its
    /// operands, is put over that.
    pub fn set_state(&mut self, state: &State) {
        (self.state, self.memory) = (state.clone(), state.memory(&self.image));
    }

    /// Runs `routine` on `x`.
    pub fn call(&mut self, routine: &Routine, x: Number) -> Answer {
        self.call_watched(routine, &[x], |_| ())
    }

    /// Applies `operator` to `a` and `b`.
    pub fn operate(&mut self, operator: Operator, a: Number, b: Number) -> Answer {
        self.call_watched(&Routine::operator(operator), &[a, b], |_| ())
    }

    /// What the ROM's parser makes of a decimal, a leading minus being a negation.
    ///
    /// Text that is not one whole number, or is longer than 16K, gives report C.
    pub fn typed(&mut self, text: &str) -> Answer {
        line::typed(text).map_or(line::NONSENSE, |typed| self.parsed(&typed))
    }

    /// The same for the bytes of a line, which end with ENTER. They may start with BIN.
    pub(crate) fn parsed(&mut self, typed: &[u8]) -> Answer {
        let routine = Routine::parser(&self.image, typed.len());
        self.load(&routine, &[]);
        store(&mut self.z80.memory, LINE, typed);
        match self.run(routine.call(&self.image, &self.state), |_| ()) {
            Ok(()) if line::is_read(typed, word(&self.z80.memory, CH_ADD)) => self.result(),
            Ok(()) => line::NONSENSE,
            Err(stop) => stop,
        }
    }

    /// What `PRINT x` shows.
    pub fn print(&mut self, x: Number) -> Result<String, Fault> {
        let routine = Routine::printer(&self.image);
        self.load(&routine, &[x]);
        self.run(routine.call(&self.image, &self.state), |_| ()).map_err(line::print_fault)?;
        if !self.keeps_below() {
            return Err(Fault::Below);
        }
        let memory = &self.z80.memory;
        line::printed(&memory[LINE.into()..], word(memory, CURSOR)).unwrap_or(Err(Fault::Hang))
    }

    /// Why the parser cannot be called, if it makes a number of not even the plainest decimals.
    pub(crate) fn parser_failure(&mut self) -> Option<String> {
        let answers = ["1", "22", "0.5"].map(|text| self.typed(text));
        let outcome = match answers[0] {
            _ if answers.iter().any(|answer| answer.number().is_some()) => return None,
            Answer::Fault(fault) => fault.to_string(),
            _ => "it does not read it as a number".into(),
        };
        let address = self.image.parser();
        Some(format!("the image's parser cannot be called at ${address:04X}: given 1, {outcome}"))
    }

    /// Runs `routine` on any number of operands.
    pub(crate) fn call_with(&mut self, routine: &Routine, operands: &[Number]) -> Answer {
        self.call_watched(routine, operands, |_| ())
    }

    /// The image that it runs.
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// How many T-states the last call took, with no contention and no interrupts.
    pub fn tstates(&self) -> u64 {
        self.z80.tstates
    }

    pub(crate) fn call_watched(
        &mut self,
        routine: &Routine,
        operands: &[Number],
        watch: impl FnMut(&Z80),
    ) -> Answer {
        self.load(routine, operands);
        match self.run(routine.call(&self.image, &self.state), watch) {
            Ok(()) => self.result(),
            Err(stop) => stop,
        }
    }

    fn load(&mut self, routine: &Routine, operands: &[Number]) {
        self.z80.reset(&self.memory);
        routine.load(&mut self.z80.memory, &self.state, operands);
    }

    /// A report or a fault ends the run early, with that as the error.
    fn run(&mut self, call: Call<2>, watch: impl FnMut(&Z80)) -> Result<(), Answer> {
        match self.z80.run(call, watch) {
            End::Exit(DONE) => Ok(()),
            End::Exit(_) => {
                let memory = &self.z80.memory;
                let [code] = fetch(memory, word(memory, self.z80.pair(Reg16::SP)));
                Err(Answer::restarted(code))
            }
            End::Halt => Err(Answer::Fault(Fault::Halt)),
            End::Hang => Err(Answer::Fault(Fault::Hang)),
            End::Stuck => Err(Answer::Fault(Fault::Hardware)),
        }
    }

    fn result(&self) -> Answer {
        let memory = &self.z80.memory;
        let top = word(memory, STKBOT).wrapping_add(5 * self.state.depth);
        match word(memory, STKEND).wrapping_sub(top) {
            5 if self.keeps_below() => Answer::of(fetch(memory, top)),
            5 => Answer::Fault(Fault::Below),
            _ => Answer::Fault(Fault::Stack),
        }
    }

    /// Whether the values below the operands are as they were. VAL moves the whole stack, so they
    /// are looked for wherever its bottom now is.
    fn keeps_below(&self) -> bool {
        let memory = &self.z80.memory;
        memory[word(memory, STKBOT).into()..].starts_with(&self.state.below())
    }
}

impl Core for Calculator {
    fn call_each(&mut self, routine: &Routine, operands: &[Number]) -> Vec<Answer> {
        operands.iter().map(|&x| self.call(routine, x)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Function;
    use crate::rom::routine::BUDGET;
    use crate::rom::variables::{AS_BOOTED, fresh_memory};
    use crate::z80::Processor;

    /// Where a Spectrum waits for a key, once it has shown its copyright message.
    const WAIT_KEY: u16 = 0x15D4;

    fn booted() -> Z80 {
        let mut memory = Box::new([0xA5; 0x1_0000]);
        store(&mut memory, 0, Image::published().bytes());
        let mut z80 = Z80::new(Processor::Z80, memory);
        let boot = Call { entry: 0, sp: 0, pairs: [0; 10], exits: [WAIT_KEY], budget: 2_000_000 };
        assert_eq!(z80.run(boot, |_| ()), End::Exit(WAIT_KEY));
        assert!(z80.memory[0x50E0..0x5800].iter().any(|&pixels| pixels != 0));
        z80
    }

    #[test]
    fn a_booted_machine_gives_the_same_answers_in_the_same_time() {
        let mut calculator = Calculator::new(&Image::published());
        let mut spectrum = Calculator { z80: booted(), ..Calculator::new(&Image::published()) };
        let (registers, state) = (spectrum.z80.state(), State::default());
        for &function in Function::ALL {
            for value in [0.0, 0.5, -0.75, 3.0, 1e-30, -411_780.0, -65536.0, 1e30] {
                let (routine, x) = (Routine::function(function), Number::from_f64(value).unwrap());
                // Nothing is reset between calls but the registers.
                spectrum.z80.tstates = 0;
                routine.load(&mut spectrum.z80.memory, &state, &[x]);
                let call = routine.call(&spectrum.image, &state);
                let stop = spectrum
                    .run(Call { sp: registers.sp, pairs: registers.pairs, ..call }, |_| ())
                    .err();
                let memory = &spectrum.z80.memory;
                let answer = stop.unwrap_or(Answer::of(fetch(memory, word(memory, STKBOT))));
                assert_eq!(answer, calculator.call(&routine, x), "{function} {value}");
                assert_eq!(spectrum.tstates(), calculator.tstates(), "{function} {value}");
            }
        }
    }

    #[test]
    fn the_system_variables_that_are_not_ours_to_place_are_as_after_a_boot() {
        let (booted, fresh) = (booted().memory, fresh_memory(&Image::published()));
        for (address, value) in AS_BOOTED {
            assert_eq!([word(&booted, address), word(&fresh, address)], [value; 2], "{address:X}");
        }
    }

    #[test]
    fn sin_passes_through_the_reduction_and_the_series_generator() {
        let mut visited: Vec<u16> = Vec::new();
        let sin = Routine::function(Function::Sin);
        Calculator::new(&Image::published()).call_watched(&sin, &[1.into()], |z80| {
            visited.extend([0x0028, 0x37B5, 0x3783, 0x3449].iter().filter(|&&pc| pc == z80.pc()));
        });
        visited.dedup();
        assert_eq!(visited, [0x0028, 0x37B5, 0x0028, 0x3783, 0x0028, 0x3449]);
    }

    #[test]
    fn the_slowest_function_is_far_inside_the_budget() {
        let mut instructions = 0;
        let acs = Routine::function(Function::Acs);
        let x = Number::from_f64(-0.7).unwrap();
        Calculator::new(&Image::published()).call_watched(&acs, &[x], |_| instructions += 1);
        assert!((BUDGET / 8..BUDGET / 3).contains(&instructions), "{instructions}");
    }
}
