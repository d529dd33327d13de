//! The lockstep core against the reference, on random states that differ from lane to lane.

use std::array::from_fn;

use proptest::prelude::Rng;
use proptest::test_runner::TestRng;

use super::planes::Planes;
use super::transpose::{gather, scatter};
use super::{LANES, Lanes};
use crate::Isa;
use crate::z80::cases::{byte, opcodes, seeded};
use crate::z80::circuit::bits::{Bit, Byte, Word};
use crate::z80::circuit::execute::{Cpu, Flow};
use crate::z80::circuit::group::Group;
use crate::z80::circuit::op::{Op, Pair};
use crate::z80::circuit::program::Instruction;
use crate::z80::circuit::ram::Layout;
use crate::z80::memory::{addresses, store};
use crate::z80::{Call, End, Memory, Processor, Z80, reference};

const USED_LANES: usize = 12;
const CODE: u16 = 0x2000;
/// Ten pairs in a group's order, and then the four bytes at HL and the stack's top.
type State = [[u8; 2]; 12];

/// An instruction, and the machines that run it.
struct Case {
    memory: Box<Memory>,
    sp: u16,
    states: Vec<State>,
}

/// Registers, PC, SP, whether halted, and memory.
type Outcome = (Vec<[u8; 2]>, u16, u16, bool, Box<Memory>);

impl Case {
    fn new(code: &[u8], background: &Memory, random: &mut TestRng) -> Self {
        let mut memory = Box::new(*background);
        store(&mut memory, CODE, &from_fn::<_, 4, _>(|_| byte(random)));
        store(&mut memory, CODE, code);
        // Some bytes are the same in every lane, so that constants are tested too.
        let common: State = from_fn(|_| from_fn(|_| byte(random)));
        let varies = random.next_u32() | random.next_u32();
        let varies = if random.next_u32().is_multiple_of(4) { 0 } else { varies };
        let mut pick = |i: usize, j: usize| {
            if varies >> (2 * i + j) & 1 == 1 { byte(random) } else { common[i][j] }
        };
        let states = (0..USED_LANES).map(|_| from_fn(|i| from_fn(|j| pick(i, j)))).collect();
        Self { memory, sp: 0x8000 | random.next_u32() as u16 & 0x7FF0, states }
    }

    /// Where the last two pairs of a state go.
    fn cells(&self) -> [u16; 4] {
        let hl = u16::from_le_bytes(self.states[0][2]).clamp(0x4000, 0xFFFE);
        [hl, hl + 1, self.sp, self.sp + 1]
    }

    fn on_iz80(&self, state: &State, z80: &mut Z80) -> Outcome {
        z80.reset(&self.memory);
        let pairs = from_fn(|i| u16::from_le_bytes(state[i]));
        z80.set_state(&reference::State { pairs, pc: CODE, sp: self.sp, ..Default::default() });
        for (address, &value) in self.cells().into_iter().zip(state[10..].as_flattened()) {
            store(&mut z80.memory, address, &[value]);
        }
        z80.step();
        let reference::State { pairs, pc, sp, halted, .. } = z80.state();
        (pairs.map(u16::to_le_bytes).to_vec(), pc, sp, halted, z80.memory.clone())
    }

    fn in_lockstep(&self, instruction: &Instruction, isa: Isa) -> Vec<Outcome> {
        let (mut planes, mut layout) = (Planes::new(isa), Layout::new(self.memory.clone()));
        let words: [Word; 12] =
            from_fn(|i| scatter(&mut planes, |lane| self.states[lane.min(USED_LANES - 1)][i]));
        let mut group = Box::new(Group::new(Bit::ONE, CODE, self.sp));
        group.mask = scatter(&mut planes, |lane| [u8::from(lane < USED_LANES)])[0].bit(0);
        group.pairs.copy_from_slice(&words[..10]);
        for (address, &value) in self.cells().into_iter().zip(words[10..].as_flattened()) {
            assert!(group.ram.write(&mut layout, address, value).is_ok());
        }

        let mut outcomes = vec![None; USED_LANES];
        let mut shed = vec![group];
        while let Some(mut group) = shed.pop() {
            let mut cpu =
                Cpu { group: &mut group, gates: &mut planes, layout: &mut layout, shed: &mut shed };
            let halted = cpu.execute(instruction).ok().unwrap() == Flow::Halted;
            let in_lanes = |byte: Byte| {
                let mut values = Vec::new();
                gather(&planes, group.mask, [byte], |lane, [value]| values.push((lane, value)));
                values
            };
            let blank = (vec![[0; 2]; 10], group.pc, group.sp, halted, self.memory.clone());
            for (lane, _) in in_lanes(Byte::ZERO) {
                assert!(outcomes[lane].replace(blank.clone()).is_none());
            }
            for (i, &byte) in group.pairs.as_flattened().iter().enumerate() {
                for (lane, value) in in_lanes(byte) {
                    outcomes[lane].as_mut().unwrap().0[i / 2][i % 2] = value;
                }
            }
            for (&address, &byte) in layout.addresses.iter().zip(group.ram.bytes()) {
                for (lane, value) in in_lanes(byte) {
                    store(&mut outcomes[lane].as_mut().unwrap().4, address, &[value]);
                }
            }
        }
        outcomes.into_iter().map(Option::unwrap).collect()
    }
}

/// Calls `test` on `rounds` cases of each implemented instruction.
fn for_each_instruction(rounds: usize, mut test: impl FnMut(&Case, Instruction, &mut TestRng)) {
    let mut random = seeded();
    let background = Box::new(from_fn(|_| byte(&mut random)));
    let prefixes: [&[u8]; 7] =
        [&[], &[0xCB], &[0xED], &[0xDD], &[0xFD], &[0xDD, 0xCB, 0x85], &[0xFD, 0xCB, 3]];
    let mut implemented = 0;
    for code in opcodes(&prefixes) {
        for _ in 0..rounds {
            let case = Case::new(&code, &background, &mut random);
            let instruction = Instruction::alone(Processor::Z80N, &case.memory, CODE);
            if instruction.op != Op::Unimplemented {
                implemented += 1;
                test(&case, instruction, &mut random);
            }
        }
    }
    assert!(implemented > 1000 * rounds);
}

#[test]
fn every_instruction_does_what_it_does_on_iz80() {
    let mut isas = Vec::from_iter(Isa::available()).into_iter().cycle();
    let mut z80 = Z80::new(Processor::Z80N, Box::new([0; _]));
    for_each_instruction(4, |case, instruction, _| {
        let outcomes = case.in_lockstep(&instruction, isas.next().unwrap());
        for (state, found) in case.states.iter().zip(outcomes) {
            let (expected, op) = (case.on_iz80(state, &mut z80), instruction.op);
            assert_eq!(
                (&found.0, found.1, found.2, found.3),
                (&expected.0, expected.1, expected.2, expected.3),
                "{op:02X?} on {state:02X?}"
            );
            assert!(found.4 == expected.4, "memory after {op:02X?} on {state:02X?}");
        }
    });
}

/// What the liveness of flags rests on: those that an instruction is said not to read make no
/// difference, and any that are wanted come out right without the rest.
#[test]
fn flags_that_are_not_read_or_not_wanted_do_not_matter() {
    let (pair, f) = (Pair::Af as usize, 0);
    let mut z80 = Z80::new(Processor::Z80N, Box::new([0; _]));
    for_each_instruction(2, |case, mut instruction, random| {
        let op = instruction.op;
        instruction.wanted &= random.next_u32() as u8;
        let mut state = case.states[0];
        let (mut found, mut expected) = (case.in_lockstep(&instruction, Isa::best()).remove(0), {
            state[pair][f] ^= !op.reads();
            case.on_iz80(&state, &mut z80)
        });
        found.0[pair][f] &= instruction.wanted;
        expected.0[pair][f] &= instruction.wanted;
        assert!(found == expected, "{op:02X?} on {state:02X?}");
    });
}

#[test]
fn any_bytes_can_vary_and_any_be_read_at_any_exit() {
    const TEXT: u16 = 0x9000;
    const COPY: u16 = 0xA000;
    let mut memory = Box::new([0; _]);
    // LD HL,TEXT; LD DE,COPY; LD BC,19; LDIR; LD A,($6000); RRA; JR C,$13; NOP; NOP
    store(&mut memory, 0, &[0x21, 0x00, 0x90, 0x11, 0x00, 0xA0, 0x01, 19, 0, 0xED, 0xB0]);
    store(&mut memory, 11, &[0x3A, 0x00, 0x60, 0x1F, 0x38, 0x02]);
    let call = Call { entry: 0, sp: 0, pairs: [0; 10], exits: [0x12, 0x13, 0x14], budget: 100 };
    let mut varying: [u16; 20] = addresses(TEXT);
    varying[19] = 0x6000;
    let mut random = seeded();
    let inputs = Vec::from_iter((0..LANES + 3).map(|_| from_fn(|_| byte(&mut random))));

    let mut found = vec![None; inputs.len()];
    Lanes::new(Processor::Z80, &memory, Isa::best()).run(
        call,
        memory,
        varying,
        inputs.len(),
        |input| inputs[input],
        |end, runs| {
            runs.read::<19>(addresses(COPY), |input, copy| {
                assert_eq!(found[input].replace((end, copy)), None);
            })
        },
    );
    for ([text @ .., last], found) in inputs.into_iter().zip(found) {
        assert_eq!(found, Some((End::Exit(0x12 + u16::from(last & 1)), text)));
    }
}

#[test]
fn runs_that_differ_in_a_pointer_end_apart_and_alike() {
    let mut memory = Box::new([0; _]);
    // HALT; and a table.
    store(&mut memory, 0, &[0x76, 10, 20, 30]);
    let call = Call { entry: 0, sp: 0, pairs: [0; 10], exits: [1], budget: 1 };
    let (mut lanes, mut found) = (Lanes::new(Processor::Z80, &memory, Isa::best()), [None; 3]);
    lanes.run(
        call,
        memory,
        [0x6000],
        3,
        |input| [[3, 1, 2][input]],
        |end, mut runs| {
            let pointer = runs.pointer(0x6000)?;
            runs.read([pointer], |input, [value]| found[input] = Some((end, value)))
        },
    );
    assert_eq!(found, [30, 10, 20].map(|value| Some((End::Halt, value))));
}
