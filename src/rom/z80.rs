//! The reference Z80: iz80 with a write-protected ROM, true timing and a budget.

use iz80::{Cpu, Reg16};

use super::address::{DONE, ERR_NR, ERROR, MACHINE_STACK, RAM};
use super::routine::{IDLE_PORT, Memory, word};
use super::{Answer, Fault, timing};

pub struct Z80 {
    pub cpu: Cpu,
    pub memory: Box<Memory>,
    pub tstates: u64,
    /// The processor as it starts a call.
    reset_state: Vec<u8>,
}

impl Z80 {
    pub fn new(memory: Box<Memory>) -> Self {
        let mut cpu = Cpu::new_z80();
        cpu.registers().set16(Reg16::AF, 0);
        cpu.registers().set16(Reg16::IY, ERR_NR);
        cpu.registers().set16(Reg16::SP, MACHINE_STACK);
        Self { reset_state: cpu.serialize(), cpu, memory, tstates: 0 }
    }

    /// Forgets everything: registers, RAM and time.
    pub fn reset(&mut self, memory: &Memory) {
        self.cpu.deserialize(&self.reset_state).expect("iz80 reads the state that it wrote");
        self.memory.copy_from_slice(memory);
        self.tstates = 0;
    }

    pub fn pc(&self) -> u16 {
        self.cpu.immutable_registers().pc()
    }

    pub fn pair(&self, pair: Reg16) -> u16 {
        self.cpu.immutable_registers().get16(pair)
    }

    /// Runs from `entry` to [`DONE`], showing `watch` the machine before each instruction.
    ///
    /// A report or a fault ends it early, with that as the error.
    pub fn run(
        &mut self,
        entry: u16,
        budget: u32,
        mut watch: impl FnMut(&Self),
    ) -> Result<(), Answer> {
        self.cpu.registers().set_pc(entry);
        let mut spent = 0;
        while spent <= budget {
            watch(self);
            match self.pc() {
                DONE => return Ok(()),
                ERROR => {
                    let after_restart = word(&self.memory, self.pair(Reg16::SP));
                    return Err(Answer::restarted(self.memory[usize::from(after_restart)]));
                }
                _ if self.cpu.is_halted() => return Err(Answer::Fault(Fault::Halt)),
                _ => spent += self.step(),
            }
        }
        Err(Answer::Fault(Fault::Hang))
    }

    /// Executes one instruction and returns its cost against the budget.
    ///
    /// That is 1, or as many as its prefixes, since an image could hold thousands in a row.
    pub fn step(&mut self) -> u32 {
        let pc = self.pc();
        let byte = |offset: u16| self.memory[usize::from(pc.wrapping_add(offset))];
        let prefixes = (0..u16::MAX).take_while(|&i| matches!(byte(i), 0xDD | 0xFD)).count() as u16;
        let opcode = byte(prefixes);

        let before = self.cpu.cycle_count();
        self.cpu.execute_instruction(&mut Bus(&mut self.memory));
        self.tstates += timing::correct(self.cpu.cycle_count() - before, prefixes.into(), opcode);
        prefixes.max(1).into()
    }
}

struct Bus<'a>(&'a mut Memory);

impl iz80::Machine for Bus<'_> {
    fn peek(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn poke(&mut self, address: u16, value: u8) {
        if address >= RAM {
            self.0[usize::from(address)] = value;
        }
    }

    fn port_in(&mut self, _: u16) -> u8 {
        IDLE_PORT
    }

    fn port_out(&mut self, _: u16, _: u8) {}
}

#[cfg(test)]
mod tests {
    use z80emu::{Cpu as _, StkReg16, Z80NMOS, host::TsCounter};

    use super::*;
    use crate::rom::routine::store;

    struct Flat(Box<Memory>);

    impl z80emu::Io for Flat {
        type Timestamp = i32;
        type WrIoBreak = ();
        type RetiBreak = ();
    }

    impl z80emu::Memory for Flat {
        type Timestamp = i32;
        fn read_debug(&self, address: u16) -> u8 {
            self.0[usize::from(address)]
        }
    }

    fn z80emu_time(memory: Box<Memory>, af: u16, bc: u16) -> u64 {
        let (mut cpu, mut bus, mut clock) =
            (Z80NMOS::default(), Flat(memory), TsCounter::default());
        cpu.reset();
        cpu.set_reg16(StkReg16::AF, af);
        cpu.set_reg16(StkReg16::BC, bc);
        loop {
            let _ = cpu.execute_next(&mut bus, &mut clock, None::<z80emu::CpuDebugFn>);
            if !cpu.is_after_prefix() {
                return z80emu::Clock::as_timestamp(&clock) as u64;
            }
        }
    }

    #[test]
    fn every_instruction_takes_as_long_as_on_z80emu() {
        let mut z80 = Z80::new(Box::new([0; 0x1_0000]));
        let prefixes: [&[u8]; 7] =
            [&[], &[0xCB], &[0xED], &[0xDD], &[0xFD], &[0xFD, 0xCB, 1], &[0xDD, 0xFD]];
        for prefix in prefixes {
            for opcode in 0..=255 {
                // Between them these take and skip every branch and repeat.
                for (af, bc) in [(0x5500, 0x0100), (0x55FF, 0x0001)] {
                    let mut memory = Box::new([0; 0x1_0000]);
                    store(&mut memory, 0, &[prefix, &[opcode]].concat());
                    z80.reset(&memory);
                    z80.cpu.registers().set16(Reg16::AF, af);
                    z80.cpu.registers().set16(Reg16::BC, bc);
                    z80.step();
                    let expected = z80emu_time(memory, af, bc);
                    assert_eq!(z80.tstates, expected, "{prefix:02X?} {opcode:02X}");
                }
            }
        }
    }

    #[test]
    fn the_rom_is_write_protected() {
        let mut z80 = Z80::new(Box::new([0; 0x1_0000]));
        // DEC A; LD ($3FFF),A; LD ($4000),A
        store(&mut z80.memory, DONE - 7, &[0x3D, 0x32, 0xFF, 0x3F, 0x32, 0x00, 0x40]);
        z80.run(DONE - 7, 10, |_| ()).unwrap();
        assert_eq!(z80.memory[0x3FFF..=0x4000], [0x00, 0xFF]);
    }
}
