//! The reference Z80: iz80, with its [`corrections`], true [`timing`] and a budget.

mod bus;
mod control;
mod corrections;
mod next;
mod pairs;
#[cfg(test)]
mod state;
#[cfg(test)]
mod tests;
mod timing;

use iz80::Cpu;
pub use iz80::Reg16;

use super::{Call, End, Memory, Processor};
use bus::Bus;
use corrections::Refresh;
#[cfg(test)]
pub use state::State;

pub struct Z80 {
    cpu: Cpu,
    processor: Processor,
    refresh: Refresh,
    /// See [`End::Stuck`].
    is_stuck: bool,
    pub memory: Box<Memory>,
    pub tstates: u64,
    /// The processor as it starts a call.
    reset_state: Vec<u8>,
}

impl Z80 {
    pub fn new(processor: Processor, memory: Box<Memory>) -> Self {
        let mut cpu = Cpu::new_z80();
        cpu.registers().set16(Reg16::AF, 0);
        Self {
            reset_state: cpu.serialize(),
            cpu,
            processor,
            refresh: Refresh::default(),
            is_stuck: false,
            memory,
            tstates: 0,
        }
    }

    /// Forgets everything: registers, RAM and time.
    pub fn reset(&mut self, memory: &Memory) {
        self.cpu.deserialize(&self.reset_state).expect("iz80 reads the state that it wrote");
        (self.refresh, self.is_stuck) = (Refresh::default(), false);
        self.memory.copy_from_slice(memory);
        self.tstates = 0;
    }

    pub fn pc(&self) -> u16 {
        self.cpu.immutable_registers().pc()
    }

    pub fn pair(&self, pair: Reg16) -> u16 {
        self.cpu.immutable_registers().get16(pair)
    }

    /// Runs `call`, showing `watch` the machine before each instruction and at an exit.
    pub fn run<const EXITS: usize>(
        &mut self,
        call: Call<EXITS>,
        mut watch: impl FnMut(&Self),
    ) -> End {
        self.set_pairs(call.pairs);
        let registers = self.cpu.registers();
        registers.set_pc(call.entry);
        registers.set16(Reg16::SP, call.sp);
        for _ in 0..=call.budget {
            watch(self);
            match self.pc() {
                _ if self.cpu.is_halted() => return End::Halt,
                _ if self.is_stuck => return End::Stuck,
                pc if call.ends_at(pc) => return End::Exit(pc),
                _ => self.step(),
            }
        }
        End::Hang
    }

    /// Executes one instruction. A prefix that does nothing is an instruction of its own.
    #[inline(always)]
    pub fn step(&mut self) {
        self.refresh.tick();
        self.tstates += match self.memory[usize::from(self.pc())] {
            0xDD | 0xFD => self.indexed(),
            0xED => self.extended(),
            0xCB => {
                self.refresh.tick();
                self.execute()
            }
            opcode => timing::plain(self.execute(), opcode),
        };
    }

    /// Leaves the instruction at PC to iz80, and gives its count of T-states.
    #[inline]
    fn execute(&mut self) -> u64 {
        timing::count(&mut self.cpu, &mut Bus(&mut self.memory))
    }
}
