//! Whole calls on the lockstep core, on the published ROM and on damaged ones.

use proptest::prelude::*;
use spectrum_sin::rom::{Answer, Calculator, Core, Fault, Image, Lockstep, Routine};
use spectrum_sin::{Function, Isa, Number, native};

use crate::patched;
use crate::strategies::{check, number, sample};

/// The calculator's ABS, which SIN's reduction calls.
const ABS: usize = 0x346A;
const INT: usize = 0x36AF;
/// Unused bytes in the published ROM.
const SPARE: usize = 0x3900;

#[test]
fn every_function_on_every_isa_equals_the_model_without_falling_back() {
    let inputs = sample(2 * Lockstep::LANES + 77, number());
    for isa in Isa::available() {
        let mut core = Lockstep::with_isa(&Image::published(), isa);
        for &function in Function::ALL {
            let answers = core.call_each(&Routine::function(function), &inputs);
            for (&x, answer) in inputs.iter().zip(answers) {
                assert_eq!(answer, native::call(function, x).into(), "{function} {x} on {isa}");
            }
            assert_eq!(core.fallbacks(), 0, "{function} on {isa}");
        }
    }
}

#[test]
fn no_operands_give_no_answers() {
    let sin = Routine::function(Function::Sin);
    assert_eq!(Lockstep::new(&Image::published()).call_each(&sin, &[]), []);
}

/// SIN on both cores, with `code` run by each ABS of a negative number. Gives the fallbacks.
fn with_trap(code: &[u8]) -> (Vec<Answer>, u64) {
    let mut bytes = patched(ABS, &[0xC3, 0x00, 0x39]);
    // INC HL; BIT 7,(HL); DEC HL; RET Z
    let trap = [&[0x23, 0xCB, 0x7E, 0x2B, 0xC8], code].concat();
    bytes[SPARE..][..trap.len()].copy_from_slice(&trap);
    let (image, sin) = (Image::from_bytes(&bytes).unwrap(), Routine::function(Function::Sin));
    let (mut core, inputs) = (Lockstep::new(&image), [1, -1, 2, -2].map(Number::from));
    let answers = core.call_each(&sin, &inputs);
    assert_eq!(answers, Calculator::new(&image).call_each(&sin, &inputs));
    assert_eq!(answers[0], native::sin(inputs[0]).into());
    (answers, core.fallbacks())
}

#[test]
fn lanes_that_hang_or_halt_leave_the_others_alone() {
    for (code, fault) in [(&[0x18, 0xFE][..], Fault::Hang), (&[0x76], Fault::Halt)] {
        let (answers, fallbacks) = with_trap(code);
        assert_eq!((answers[1], fallbacks), (Answer::Fault(fault), 0));
    }
}

#[test]
fn lanes_that_meet_something_unimplemented_finish_on_iz80_and_are_counted() {
    // CPI; DEC HL; RET
    assert_eq!(with_trap(&[0xED, 0xA1, 0x2B, 0xC9]).1, 2);
    // A call to itself, which writes more memory than the core holds.
    assert!(with_trap(&[0xCD, 0x05, 0x39]).1 >= 2);
    // LD A,$C9; LD ($6000),A; JP $6000: code that it wrote itself.
    assert_eq!(with_trap(&[0x3E, 0xC9, 0x32, 0x00, 0x60, 0xC3, 0x00, 0x60]).1, 2);
}

/// What `code` leaves in A and F on both cores, and the fallbacks. It runs in place of INT, with
/// each of `values` in A and at `(IX+0)`.
fn a_and_f_after(code: &[u8], values: &[u8]) -> (Vec<[u8; 2]>, u64) {
    // PUSH DE; PUSH HL; INC HL; INC HL; LD A,(HL); PUSH HL; POP IX
    let before = [0xD5, 0xE5, 0x23, 0x23, 0x7E, 0xE5, 0xDD, 0xE1];
    // PUSH AF; POP BC; POP HL; POP DE; LD (IX+0),B; LD (IX+1),C; RET
    let after = [0xF5, 0xC1, 0xE1, 0xD1, 0xDD, 0x70, 0x00, 0xDD, 0x71, 0x01, 0xC9];
    let (mut bytes, int) = (patched(INT, &[0xC3, 0x00, 0x39]), Routine::function(Function::Int));
    let program = [&before, code, &after].concat();
    bytes[SPARE..][..program.len()].copy_from_slice(&program);
    let image = Image::from_bytes(&bytes).unwrap();

    let inputs =
        Vec::from_iter(values.iter().map(|&a| Number::from_bytes([1, 0, a, 0, 0]).unwrap()));
    let mut core = Lockstep::new(&image);
    let answers = core.call_each(&int, &inputs);
    assert_eq!(answers, Calculator::new(&image).call_each(&int, &inputs));
    let results = answers.iter().map(|answer| answer.number().unwrap().to_bytes());
    (results.map(|[_, _, a, f, _]| [a, f]).collect(), core.fallbacks())
}

#[test]
fn instructions_that_iz80_gets_wrong_give_a_true_z80s_answers_on_both_cores() {
    // LD I,A; XOR A; SCF; LD A,I: sign, zero and flags 3 and 5 are those of I.
    let found = a_and_f_after(&[0xED, 0x47, 0xAF, 0x37, 0xED, 0x57], &[0x00, 0xA8]);
    assert_eq!(found, (vec![[0x00, 0x41], [0xA8, 0xA9]], 2));
    // LD R,A; OR A; LD A,R: three fetches later, with bit 7 as it was.
    let found = a_and_f_after(&[0xED, 0x4F, 0xB7, 0xED, 0x5F], &[0x10, 0x7D, 0xFE]);
    assert_eq!(found, (vec![[0x13, 0x00], [0x00, 0x40], [0x81, 0x80]], 3));
    // RLC (IX+0),L; LD A,L: the copy goes to L, and IX stays whole.
    let found = a_and_f_after(&[0xDD, 0xCB, 0x00, 0x05, 0x7D], &[0x81]);
    assert_eq!(found, (vec![[0x03, 0x05]], 1));
    // XOR A; BIT 0,(IX+0) in the form that names A. Flags 3 and 5 are from the address, $5Cxx.
    let found = a_and_f_after(&[0xAF, 0xDD, 0xCB, 0x00, 0x47], &[0x00, 0x01]);
    assert_eq!(found, (vec![[0x00, 0x5C], [0x00, 0x18]], 0));
}

#[test]
fn daa_is_the_same_on_both_cores_for_every_a_and_flags() {
    let values = Vec::from_iter(0..=255);
    // Each choice of carry, subtract and half carry.
    for flags in [0x00, 0x01, 0x02, 0x03, 0x10, 0x11, 0x12, 0x13] {
        // LD B,A; LD C,flags; PUSH BC; POP AF; DAA
        let (results, fallbacks) = a_and_f_after(&[0x47, 0x0E, flags, 0xC5, 0xF1, 0x27], &values);
        assert_eq!(fallbacks, 0);
        assert!(flags != 0 || results[0x9A] == [0x00, 0x55]);
    }
}

#[test]
fn rld_and_rrd_run_in_lockstep() {
    // OR A; LD A,$F0; RLD or RRD
    let turned = |opcode| a_and_f_after(&[0xB7, 0x3E, 0xF0, 0xED, opcode], &[0x12, 0x30]);
    assert_eq!(turned(0x6F), (vec![[0xF1, 0xA0], [0xF3, 0xA4]], 0));
    assert_eq!(turned(0x67), (vec![[0xF2, 0xA0], [0xF0, 0xA4]], 0));
}

#[test]
fn a_damaged_calculator_gives_the_same_answers_on_both_cores() {
    let (inputs, sin) = (sample(12, number()), Routine::function(Function::Sin));
    let address = prop_oneof![0x2F9B..0x3490_usize, 0x3783..0x37DA_usize];
    check(150, (address, any::<u8>()), |(address, byte)| {
        if let Ok(image) = Image::from_bytes(&patched(address, &[byte])) {
            let answers = Lockstep::new(&image).call_each(&sin, &inputs);
            prop_assert_eq!(answers, Calculator::new(&image).call_each(&sin, &inputs));
        }
        Ok(())
    });
}
