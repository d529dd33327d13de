//! The reference Z80: iz80 with a write-protected ROM, true timing and a budget.

mod timing;

use iz80::Cpu;
pub use iz80::Reg16;

use super::memory::RAM;
use super::{Call, End, IDLE_PORT, Memory};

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

    /// Runs `call`, showing `watch` the machine before each instruction and at an exit.
    pub fn run<const EXITS: usize>(
        &mut self,
        call: Call<EXITS>,
        mut watch: impl FnMut(&Self),
    ) -> End {
        let registers = self.cpu.registers();
        registers.set_pc(call.entry);
        registers.set16(Reg16::SP, call.sp);
        registers.set16(Reg16::IY, call.iy);
        let mut spent = 0;
        while spent <= call.budget {
            watch(self);
            match self.pc() {
                _ if self.cpu.is_halted() => return End::Halt,
                pc if call.ends_at(pc) => return End::Exit(pc),
                _ => spent += self.step(),
            }
        }
        End::Hang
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
    use crate::z80::memory::store;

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
        store(&mut z80.memory, 0, &[0x3D, 0x32, 0xFF, 0x3F, 0x32, 0x00, 0x40]);
        let call = Call { entry: 0, sp: 0, iy: 0, exits: [7], budget: 3 };
        assert_eq!(z80.run(call, |_| ()), End::Exit(7));
        assert_eq!(z80.memory[0x3FFF..=0x4000], [0x00, 0xFF]);
    }
}
