//! Images that are wrong, if only on one input.

use super::{SIN, patched, prover, verdict};
use crate::native::arithmetic::{self, Primitive};
use crate::native::tables::HALF;
use crate::native::watched::watch;
use crate::proof::symbol::Symbol;
use crate::proof::{Claim, Counterexample, Verdict};
use crate::rom::{Answer, Calculator, Image, Routine};
use crate::{Function, Number, Report, native};

/// Unused bytes of the ROM.
const SPARE: u16 = 0x3900;
/// Instructions that a trap can take the place of. At each, HL points to a number.
const IN_PRODUCT: u16 = 0x30F0;
const IN_SERIES: u16 = 0x345A;
/// SIN's address in the calculator's table.
const SIN_IN_TABLE: usize = 0x3315;

/// PUSH HL, and INC or DEC HL so many times; INC (HL); POP HL.
fn spoil(offset: isize) -> Vec<u8> {
    let step = if offset < 0 { 0x2B } else { 0x23 };
    [&[0xE5], &vec![step; offset.unsigned_abs()][..], &[0x34, 0xE1]].concat()
}

/// The one input that springs each trap.
fn victim() -> Number {
    "80 1B 5D 37 A9".parse().unwrap()
}

/// The operands of one of the products in the victim's sine.
fn product(place: usize) -> [Number; 2] {
    let uses = watch(victim(), |x| native::call_on(Function::Sin, x)).1.uses;
    uses.into_iter().filter(|&(primitive, _)| primitive == Primitive::Mul).nth(place).unwrap().1
}

/// Code that does `harm` if these `numbers` are at HL, and otherwise changes nothing.
fn trap(numbers: &[Number], harm: &[u8]) -> Vec<u8> {
    // For each byte: LD A,(HL); INC HL; CP byte; JR NZ to the end.
    let bytes = Vec::from_iter(numbers.iter().flat_map(|number| number.to_bytes()));
    let tests = bytes.iter().enumerate().flat_map(|(done, &byte)| {
        [0x7E, 0x23, 0xFE, byte, 0x20, 6 * (bytes.len() - done - 1) as u8]
    });
    // PUSH AF; PUSH HL; the tests; POP HL; JR NZ past the harm; the harm; POP AF.
    [&[0xF5, 0xE5], &Vec::from_iter(tests)[..], &[0xE1, 0x20, harm.len() as u8], harm, &[0xF1]]
        .concat()
}

fn jump(address: u16) -> [u8; 3] {
    [0xC3, address as u8, (address >> 8) as u8]
}

/// With `code` run before the three-byte instruction at `address`.
fn hooked(address: u16, code: &[u8]) -> Image {
    let displaced = Image::published().bytes()[address.into()..][..3].to_vec();
    let code = [code, &displaced, &jump(address + 3)].concat();
    patched(&[(address.into(), &jump(SPARE)), (SPARE.into(), &code)]).unwrap()
}

fn at_entry(code: &[u8]) -> Image {
    let code = [code, &jump(0x37B5)].concat();
    patched(&[(SIN_IN_TABLE, &SPARE.to_le_bytes()), (SPARE.into(), &code)]).unwrap()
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
    match verdict(&prover(image), SIN) {
        Verdict::Differs(Counterexample { claim: SIN, input, .. }) => {
            assert!(!is_right(input.x_bytes().unwrap()));
        }
        Verdict::Differs(_) => panic!("no input to SIN was found"),
        Verdict::Undecided(reason) => panic!("{reason}"),
        Verdict::Proved => panic!("a false proof"),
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
    assert!(matches!(verdict(&prover(&image), SIN), Verdict::Proved));
}

#[test]
fn operands_may_be_exchanged_only_where_that_changes_nothing() {
    // INT becomes: stk-half, exchange, the operator, end-calc; RET. The model does not exchange.
    let is_proved = |operator: u8, model: fn(Claim, [Symbol; 2]) -> Result<Symbol, Report>| {
        let image = patched(&[(0x36AF, &[0xEF, 0xA2, 0x01, operator, 0x38, 0xC9])]).unwrap();
        let mut prover = prover(&image);
        prover.model.function = model;
        matches!(verdict(&prover, Claim::Function(Function::Int)), Verdict::Proved)
    };
    assert!(is_proved(0x0F, |_, [x, _]| arithmetic::add(x, HALF)));
    assert!(is_proved(0x04, |_, [x, _]| arithmetic::mul(x, HALF)));
    assert!(!is_proved(0x05, |_, [x, _]| arithmetic::div(x, HALF)));
}
