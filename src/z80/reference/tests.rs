//! Every opcode under every prefix against z80emu, and the Z80N's against hg80, on random states.

use std::array::from_fn;
use std::collections::BTreeMap;

use proptest::prelude::Rng;
use proptest::test_runner::TestRng;
use z80emu::host::TsCounter;
use z80emu::{Clock, Cpu, InterruptMode, Prefix, StkReg16, Z80NMOS};

use super::{State, Z80};
use crate::z80::cases::{byte, opcodes, seeded};
use crate::z80::memory::{RAM, addresses, fetch, store};
use crate::z80::next::Added;
use crate::z80::opcode::ignores_prefix;
use crate::z80::{Call, End, IDLE_PORT, Memory, Processor};

const ROUNDS: usize = 64;
const AF: usize = 3;
const FLAGS_3_AND_5: u8 = 0x28;

const PREFIXES: [&[u8]; 13] = [
    &[],
    &[0xCB],
    &[0xED],
    &[0xDD],
    &[0xFD],
    &[0xDD, 0xCB, 0x85],
    &[0xFD, 0xCB, 0x03],
    &[0xDD, 0xED],
    &[0xFD, 0xED],
    &[0xDD, 0xDD],
    &[0xDD, 0xFD],
    &[0xFD, 0xDD],
    &[0xDD, 0xFD, 0xCB, 0x01],
];

/// The flags that `code` may leave wrong, given the flags before it. Nothing else may differ.
fn uncorrected(code: &[u8], flags: u8) -> u8 {
    match *code {
        // `SCF` and `CCF` keep these two set unless the last instruction wrote the flags.
        [0x37 | 0x3F, ..] | [0xDD | 0xFD, 0x37 | 0x3F, ..] => flags & FLAGS_3_AND_5,
        // `BIT n,(HL)` takes them from MEMPTR.
        [0xCB, opcode, ..] if opcode & 0xC7 == 0x46 => FLAGS_3_AND_5,
        _ => 0,
    }
}

/// The same memory and ports, for z80emu.
struct Board(Box<Memory>);

impl z80emu::Io for Board {
    type Timestamp = i32;
    type WrIoBreak = ();
    type RetiBreak = ();

    fn read_io(&mut self, _: u16, _: i32) -> (u8, Option<std::num::NonZeroU16>) {
        (IDLE_PORT, None)
    }
}

impl z80emu::Memory for Board {
    type Timestamp = i32;

    fn read_debug(&self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn write_mem(&mut self, address: u16, value: u8, _: i32) {
        if address >= RAM {
            self.0[usize::from(address)] = value;
        }
    }
}

/// The state after one instruction on z80emu, and its T-states.
fn on_z80emu(state: &State, memptr: u16, board: &mut Board) -> (State, u64) {
    use StkReg16::{AF, BC, DE, HL};
    let (mut cpu, mut clock) = (Z80NMOS::default(), TsCounter::default());
    for set in [&state.pairs[6..], &state.pairs[..4]] {
        cpu.exx();
        cpu.ex_af_af();
        [BC, DE, HL, AF].into_iter().zip(set).for_each(|(pair, &value)| cpu.set_reg16(pair, value));
    }
    cpu.set_index16(Prefix::Xdd, state.pairs[4]);
    cpu.set_index16(Prefix::Yfd, state.pairs[5]);
    cpu.set_pc(state.pc);
    cpu.set_sp(state.sp);
    cpu.set_i(state.i);
    cpu.set_r(state.r);
    cpu.set_iffs(state.iffs.0, state.iffs.1);
    cpu.set_im(InterruptMode::try_from(state.mode).unwrap());
    cpu.set_memptr(memptr);
    loop {
        let _halted = cpu.execute_next(board, &mut clock, None::<z80emu::CpuDebugFn>);
        if !cpu.is_after_prefix() {
            break;
        }
    }

    let main = [BC, DE, HL, AF].map(|pair| cpu.get_reg16(pair));
    let index = [Prefix::Xdd, Prefix::Yfd].map(|prefix| cpu.get_index16(prefix));
    let alternate = [BC, DE, HL, AF].map(|pair| cpu.get_alt_reg16(pair));
    let state = State {
        pairs: [&main[..], &index, &alternate].concat().try_into().unwrap(),
        // z80emu waits at a `HALT`, and iz80 after it.
        pc: cpu.get_pc().wrapping_add(cpu.is_halt().into()),
        sp: cpu.get_sp(),
        i: cpu.get_i(),
        r: cpu.get_r(),
        iffs: cpu.get_iffs(),
        mode: cpu.get_im() as u8,
        halted: cpu.is_halt(),
    };
    (state, clock.as_timestamp() as u64)
}

fn random_state(random: &mut TestRng) -> State {
    let mut word = || u16::from_le_bytes([byte(random), byte(random)]);
    let (pairs, pc, sp, [i, r]) = (from_fn(|_| word()), word(), word(), word().to_le_bytes());
    let bits = random.next_u32();
    let (iffs, mode) = ((bits & 1 != 0, bits & 2 != 0), ((bits >> 2) % 3) as u8);
    State { pairs, pc, sp, i, r, iffs, mode, halted: false }
}

#[test]
fn every_instruction_does_what_it_does_on_z80emu() {
    let mut random = seeded();
    let mut board = Board(Box::new(from_fn(|_| byte(&mut random))));
    let mut z80 = Z80::new(Processor::Z80, board.0.clone());
    let mut masks_needed: BTreeMap<u8, u16> = BTreeMap::new();
    for code in opcodes(&PREFIXES) {
        for _ in 0..ROUNDS {
            let before = random_state(&mut random);
            for (i, address) in addresses::<8>(before.pc).into_iter().enumerate() {
                let value = code.get(i).copied().unwrap_or_else(|| byte(&mut random));
                store(&mut board.0, address, &[value]);
                store(&mut z80.memory, address, &[value]);
            }
            let (mut expected, tstates) = on_z80emu(&before, random.next_u32() as u16, &mut board);

            z80.set_state(&before);
            z80.tstates = 0;
            while matches!(fetch(&z80.memory, z80.pc()), [0xDD | 0xFD, next] if ignores_prefix(next))
            {
                z80.step();
            }
            let instruction: [u8; 4] = fetch(&z80.memory, z80.pc());
            z80.step();
            let mut found = z80.state();

            let masked = u16::from(uncorrected(&instruction, before.pairs[AF] as u8));
            if masked != 0 {
                let opcode = instruction[usize::from(instruction[0] >= 0xCB)];
                *masks_needed.entry(opcode).or_default() |= found.pairs[AF] ^ expected.pairs[AF];
            }
            found.pairs[AF] |= masked;
            expected.pairs[AF] |= masked;
            assert_eq!((found, z80.tstates), (expected, tstates), "{code:02X?} on {before:04X?}");
            assert!(z80.memory == board.0, "memory after {code:02X?} on {before:04X?}");
        }
    }
    // `SCF`, `CCF` and the eight `BIT`s each need all that they are allowed.
    assert_eq!(Vec::from_iter(masks_needed.into_values()), [u16::from(FLAGS_3_AND_5); 10]);
}

impl hg80::Host for Board {
    fn read(&mut self, address: u16, _: u32) -> u8 {
        z80emu::Memory::read_debug(self, address)
    }

    fn write(&mut self, address: u16, value: u8, _: u32) {
        z80emu::Memory::write_mem(self, address, value, 0);
    }

    fn input(&mut self, _: u16, _: u32) -> u8 {
        IDLE_PORT
    }

    fn output(&mut self, _: u16, _: u8, _: u32) {}
}

#[test]
fn the_z80ns_arithmetic_does_what_it_does_on_hg80() {
    let (mut random, mut board) = (seeded(), Board(Box::new([0; _])));
    let mut z80 = Z80::new(Processor::Z80N, board.0.clone());
    let mut checked = 0;
    for opcode in (0..=255).flat_map(|opcode| [opcode; ROUNDS]) {
        let code = [0xED, opcode, byte(&mut random), byte(&mut random)];
        if Added::decode(code).is_none_or(|(added, _)| added == Added::Hardware) {
            continue;
        }
        let before = State { pc: 0x100, ..random_state(&mut random) };
        store(&mut board.0, before.pc, &code);
        store(&mut z80.memory, before.pc, &code);
        z80.set_state(&before);
        z80.tstates = 0;
        z80.step();

        let mut cpu = hg80::Cpu::new();
        cpu.reset();
        cpu.set_z80n_enabled(true);
        let r = cpu.registers_mut();
        [r.bc, r.de, r.hl, r.af, ..] = before.pairs;
        (r.pc, r.sp, r.r) = (before.pc, before.sp, before.r);
        let tstates = u64::from(cpu.step(&mut board));
        let r = cpu.registers();
        let mut expected = State { pc: r.pc, sp: r.sp, r: r.r, ..before };
        expected.pairs[..4].copy_from_slice(&[r.bc, r.de, r.hl, r.af]);
        assert_eq!((z80.state(), z80.tstates), (expected, tstates), "{code:02X?} {before:04X?}");
        assert!(z80.memory == board.0, "memory after {code:02X?} on {before:04X?}");
        checked += 1;
    }
    assert_eq!(checked, 16 * ROUNDS);
}

#[test]
fn the_rom_is_write_protected() {
    let mut z80 = Z80::new(Processor::Z80, Box::new([0; 0x1_0000]));
    // DEC A; LD ($3FFF),A; LD ($4000),A
    store(&mut z80.memory, 0, &[0x3D, 0x32, 0xFF, 0x3F, 0x32, 0x00, 0x40]);
    let call = Call { entry: 0, sp: 0, pairs: [0; 10], exits: [7], budget: 3 };
    assert_eq!(z80.run(call, |_| ()), End::Exit(7));
    assert_eq!(z80.memory[0x3FFF..=0x4000], [0x00, 0xFF]);
}

#[test]
fn a_memory_full_of_prefixes_uses_up_the_budget() {
    let mut z80 = Z80::new(Processor::Z80, Box::new([0xDD; 0x1_0000]));
    let call = Call { entry: 0, sp: 0, pairs: [0; 10], exits: [], budget: 100 };
    assert_eq!(z80.run(call, |_| ()), End::Hang);
}
