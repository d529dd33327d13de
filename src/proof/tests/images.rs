//! Images that are wrong, if only on one input.

use super::patches::*;
use super::{INT, SIN, is_proved, prover, provers, verdict};
use crate::native::arithmetic::{self, Primitive};
use crate::native::tables::HALF;
use crate::native::watched::watch;
use crate::proof::symbol::Symbol;
use crate::proof::{Claim, Counterexample, Verdict};
use crate::rom::{Answer, Calculator, Image, Routine};
use crate::{Function, Number, Report, native};

/// The operands of one of the products in the victim's sine.
fn product(place: usize) -> [Number; 2] {
    let uses = watch(victim(), |x| native::call_on(Function::Sin, x)).1.uses;
    uses.into_iter().filter(|&(primitive, _)| primitive == Primitive::Mul).nth(place).unwrap().1
}

fn at_entry(code: &[u8]) -> Image {
    before(SIN_IN_TABLE, code)
}

/// Checks that the image is wrong on the victim and right beside it, and that the proof finds
/// an input on which it is wrong.
#[track_caller]
fn assert_caught(image: &Image) {
    let is_right = |x| {
        Calculator::new(image).call(&Routine::function(Function::Sin), x)
            == Answer::from(native::sin(x))
    };
    assert!(!is_right(victim()) && is_right(Number::from_bits(victim().to_bits() + 64)));
    for prover in provers(image) {
        match verdict(&prover, SIN) {
            Verdict::Differs(Counterexample { claim, input, .. }) => {
                assert!(claim == SIN && !is_right(input.x_bytes().unwrap()));
            }
            Verdict::Undecided { reason, .. } => panic!("{reason}"),
            Verdict::Proved(_) => panic!("a false proof"),
        }
    }
}

#[test]
fn a_trap_at_the_entry_is_caught() {
    assert_caught(&at_entry(&trap(&[victim()], &spoil(3))));
}

#[test]
fn a_trap_in_one_product_is_caught() {
    assert_caught(&hooked(IN_PRODUCT, &trap(&product(6), &spoil(1))));
}

#[test]
fn a_product_that_spoils_its_neighbour_on_the_stack_is_caught() {
    assert_caught(&hooked(IN_PRODUCT, &trap(&product(6), &spoil(-4))));
}

#[test]
fn a_product_that_spoils_a_memory_is_caught() {
    // LD ($5C93),A, which is in mem-0.
    assert_caught(&hooked(IN_PRODUCT, &trap(&product(6), &[0x32, 0x93, 0x5C])));
}

#[test]
fn a_trap_in_one_round_of_the_series_is_caught() {
    let ([b1, two_z], [b2, _]) = (product(6), product(5));
    let before_the_constant = native::sub(native::mul(b1, two_z).unwrap(), b2).unwrap();
    assert_caught(&hooked(IN_SERIES, &trap(&[before_the_constant], &spoil(1))));
}

#[test]
fn a_hang_on_one_input_is_caught() {
    let jump_to_itself = [0x18, 0xFE];
    assert_caught(&at_entry(&trap(&[victim()], &jump_to_itself)));
    assert_caught(&hooked(IN_PRODUCT, &trap(&product(6), &jump_to_itself)));
}

#[test]
fn patches_that_change_no_result_are_proved() {
    // PUSH AF; PUSH HL; LD HL,$5CB0; INC (HL); POP HL; POP AF, which counts in a spare variable.
    let count = [0xF5, 0xE5, 0x21, 0xB0, 0x5C, 0x34, 0xE1, 0xF1];
    let counting = hooked(IN_PRODUCT, &[&trap(&product(6), &[0x00]), &count[..]].concat());
    // The literal re-stack goes to a RET, and leaves its work to the product that follows.
    let image = patched(&[(0, counting.bytes()), (0x3351, &[0xD9, 0x37])]).unwrap();
    assert!(provers(&image).iter().all(|prover| is_proved(prover, SIN)));
}

#[test]
fn the_operands_of_a_sum_or_a_product_may_be_exchanged() {
    // INT becomes: stk-half, exchange, the operator, end-calc; RET. The model does not exchange.
    let is_proved = |operator: u8, model: fn(Claim, [Symbol; 2]) -> Result<Symbol, Report>| {
        let image = patched(&[(0x36AF, &[0xEF, 0xA2, 0x01, operator, 0x38, 0xC9])]).unwrap();
        let mut prover = prover(&image);
        prover.model().function = model;
        matches!(verdict(&prover, INT), Verdict::Proved(_))
    };
    assert!(is_proved(0x0F, |_, [x, _]| arithmetic::add(x, HALF)));
    assert!(is_proved(0x04, |_, [x, _]| arithmetic::mul(x, HALF)));
}

#[test]
fn an_operation_that_is_wrong_only_where_the_function_never_goes_leaves_it_undecided() {
    // No product in a sine has two operands as large as these.
    let huge = [Number::from_bits(0xB0_1B5D_37A9); 2];
    let image = hooked(IN_PRODUCT, &trap(&huge, &spoil(1)));
    for prover in provers(&image) {
        let Verdict::Undecided { inside: Some(found), .. } = verdict(&prover, SIN) else {
            panic!("not undecided, or no operation is shown to differ")
        };
        assert_eq!((found.claim.subject().name(), found.input.numbers()), ("mul", &huge[..]));
    }
}
