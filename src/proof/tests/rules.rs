//! For each [`Rule`] of a cut, a wrong image that would be proved without it.
//!
//! Each test puts a few bytes of its own in the place of INT, and gives the prover a model to match.

use super::patches::*;
use super::{INT, asking, is_proved, prover};
use crate::native::arithmetic::{div, truncate};
use crate::native::tables::HALF;
use crate::proof::cut::Rule;
use crate::proof::symbol::Symbol;
use crate::proof::{Claim, Quirk};
use crate::rom::Image;
use crate::{Number, Report};

/// RST 28h; truncate; end-calc; RET.
const TRUNCATES: [u8; 4] = [0xEF, 0x3A, 0x38, 0xC9];

type Function = for<'a> fn(Claim, [Symbol<'a>; 2]) -> Result<Symbol<'a>, Report>;

/// An image that has `code` for INT, and runs `hook` at the start of its truncation.
fn image(code: &[u8], hook: &[u8]) -> Image {
    let hooked = hooked(IN_TRUNCATION, hook);
    patched(&[(0, hooked.bytes()), (INT_IN_TABLE, &[0x00, 0x3A]), (0x3A00, code)]).unwrap()
}

/// Checks that the `wrong` image is proved only if `rule` is waived. Nor may it be proved against
/// an image that has the `right` code for INT, which does what the `model` does.
#[track_caller]
fn assert_needed(rule: Rule, wrong: Image, right: &[u8], model: Function) {
    let verdicts = [Some(rule), None].map(|waived| {
        let mut prover = prover(&wrong);
        (prover.rules.waived, prover.model().function) = (waived, model);
        is_proved(&prover, INT)
    });
    assert_eq!(verdicts, [true, false]);
    assert!(!is_proved(&asking(&wrong, Some(&image(right, &[])), &[]), INT));
}

#[test]
fn any_state() {
    // LD A,($5CAB); AND A; JR Z,+1; INC (HL), which does harm unless mem-5 starts with a zero.
    let hook = [0x3A, 0xAB, 0x5C, 0xA7, 0x28, 0x01, 0x34];
    assert_needed(Rule::AnyState, image(&TRUNCATES, &hook), &TRUNCATES, |_, [x, _]| truncate(x));
}

#[test]
fn returns() {
    let halt = [0x76];
    for harm in [&halt[..], &jump(0x8100)] {
        assert_needed(
            Rule::Returns,
            image(&TRUNCATES, &trap(&[victim()], harm)),
            &TRUNCATES,
            |_, [x, _]| truncate(x),
        );
    }
}

#[test]
fn outcome() {
    let hook = trap(&[victim()], &spoil(0));
    assert_needed(Rule::Outcome, image(&TRUNCATES, &hook), &TRUNCATES, |_, [x, _]| truncate(x));
}

#[test]
fn well_formed() {
    // PUSH HL; INC HL four times; SET 0,(HL); POP HL, which makes any small integer malformed.
    let code = [&[0xE5, 0x23, 0x23, 0x23, 0x23, 0xCB, 0xC6, 0xE1][..], &TRUNCATES].concat();
    let hook = trap(&[Number::from_bits(0x00_0005_0001)], &spoil(2));
    assert_needed(Rule::WellFormed, image(&code, &hook), &code, |_, [x, _]| truncate(x | 1));
}

#[test]
fn same_operands() {
    let code = [&trap(&[victim()], &spoil(0))[..], &TRUNCATES].concat();
    assert_needed(Rule::SameOperands, image(&code, &[]), &TRUNCATES, |_, [x, _]| truncate(x));
}

#[test]
fn laws() {
    // stk-half; exchange; division.
    let code = [0xEF, 0xA2, 0x01, 0x05, 0x38, 0xC9];
    assert_needed(Rule::Laws, image(&code, &[]), &[0xEF, 0xA2, 0x05, 0x38, 0xC9], |_, [x, _]| {
        div(x, HALF)
    });
}

#[test]
fn overflow() {
    // duplicate; duplicate; addition; delete.
    let code = [0xEF, 0x31, 0x31, 0x0F, 0x02, 0x38, 0xC9];
    assert_needed(Rule::Overflow, image(&code, &[]), &[0xC9], |_, [x, _]| Ok(x));
}

#[test]
fn effects() {
    // st-mem-0; truncate; delete; get-mem-0. The harm is LD ($5C93),A, which is in mem-0.
    let code = [0xEF, 0xC0, 0x3A, 0x02, 0xE0, 0x38, 0xC9];
    let hook = trap(&[victim()], &[0x32, 0x93, 0x5C]);
    assert_needed(Rule::Effects, image(&code, &hook), &code, |_, [x, _]| Ok(x));
}

#[test]
fn budget() {
    // PUSH BC; LD BC,0; then DEC BC; LD A,B; OR C; JR NZ, which takes over half of the budget.
    let delay = [0xC5, 0x01, 0x00, 0x00, 0x0B, 0x78, 0xB1, 0x20, 0xFB, 0xC1];
    let twice = [0xEF, 0x3A, 0x3A, 0x38, 0xC9];
    assert_needed(Rule::Budget, image(&twice, &delay), &twice, |_, [x, _]| truncate(truncate(x)?));
}

#[test]
fn exceptions() {
    // duplicate; truncate; delete. The model has no truncation, and so leaves no such input out.
    let code = [0xEF, 0x31, 0x3A, 0x02, 0x38, 0xC9];
    let (makes_the_quirk, halt) = (Number::from_bits(0x91_8000_0123), [0x76]);
    let wrong = image(&code, &trap(&[makes_the_quirk], &halt));
    let verdicts = [Some(Rule::Exceptions), None].map(|waived| {
        let mut prover = asking(&wrong, None, &[Quirk::Minus65536]);
        prover.rules.waived = waived;
        prover.model().function = |_, [x, _]| Ok(x);
        is_proved(&prover, INT)
    });
    assert_eq!(verdicts, [true, false]);
}
