//! Whole calls on the lockstep core, on the published ROM and on damaged ones.

use proptest::prelude::*;
use spectrum_sin::rom::{Answer, Calculator, Core, Fault, Image, Lockstep, Routine};
use spectrum_sin::{Function, Isa, Number, native};

use crate::patched;
use crate::strategies::{check, number, sample};

/// The calculator's ABS, which SIN's reduction calls.
const ABS: usize = 0x346A;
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
    // DAA; RET
    assert_eq!(with_trap(&[0x27, 0xC9]).1, 2);
    // A call to itself, which writes more memory than the core holds.
    assert!(with_trap(&[0xCD, 0x05, 0x39]).1 >= 2);
    // LD A,$C9; LD ($6000),A; JP $6000: code that it wrote itself.
    assert_eq!(with_trap(&[0x3E, 0xC9, 0x32, 0x00, 0x60, 0xC3, 0x00, 0x60]).1, 2);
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
