//! Proofs that leave out the inputs which meet a quirk.

use super::patches::*;
use super::{INT, MUL, SIN, asking, is_proved, verdict};
use crate::differential::inputs::random::Random;
use crate::native::arithmetic::Primitive;
use crate::proof::{Claim, Quirk, Quirks, Verdict};
use crate::rom::{Answer, Calculator, Image};
use crate::{Number, Operator, native};

const DIV: Claim = Claim::Operator(Operator::Div);

/// The `image` with a `byte` changed at `address`.
fn mended(image: &Image, address: usize, byte: u8) -> Image {
    patched(&[(0, image.bytes()), (address, &[byte])]).unwrap()
}

#[test]
fn a_mended_quirk_is_proved_only_if_it_is_left_out() {
    for (patch, claim, quirk) in [
        ("3223=18", SIN, Quirk::Minus65536),
        ("315A=00", MUL, Quirk::Underflow),
        ("3200=DA", DIV, Quirk::DivisionBit),
    ] {
        let (image, others) =
            (written(patch), Vec::from_iter(Quirk::ALL.into_iter().filter(|&it| it != quirk)));
        assert!(is_proved(&asking(&image, None, &[quirk]), claim), "{patch}");
        let found = asking(&image, None, &others).verdicts(&[claim], 8192).unwrap().remove(0);
        assert!(matches!(found, Verdict::Differs(found) if found.quirk == Some(quirk)), "{patch}");
    }
}

#[test]
fn a_fault_on_one_other_input_is_still_found() {
    let image = mended(&before(SIN_IN_TABLE, &trap(&[victim()], &spoil(3))), 0x3223, 0x18);
    for against in [None, Some(&Image::published())] {
        let prover = asking(&image, against, &[Quirk::Minus65536]);
        let Verdict::Differs(found) = verdict(&prover, SIN) else { panic!("it does not differ") };
        assert_eq!((found.input.numbers(), found.quirk), (&[victim()][..], None));
    }
}

#[test]
fn a_quirk_that_the_reference_has_mended_is_not_left_out() {
    let prover = asking(&Image::published(), Some(&written("3223=18")), &[Quirk::Minus65536]);
    assert!(matches!(verdict(&prover, INT), Verdict::Differs(_)));
}

#[test]
fn a_fault_is_hidden_by_a_tie_only_if_the_product_is_one() {
    // 1.5 times a mantissa that ends in 1 is a tie, and times one that ends in 0 it is exact.
    let three_halves = Number::from_bits(0x81_4000_0000);
    for (last_byte, is_tie) in [(0x11, true), (0x10, false)] {
        let operands = [three_halves, Number::from_bits(0x81_0123_4500 | last_byte)];
        let image = hooked(IN_PRODUCT, &trap(&operands, &spoil(1)));
        assert_eq!(is_proved(&asking(&image, None, &[Quirk::ProductTies]), MUL), is_tie);
    }
}

#[test]
fn a_proof_that_would_leave_out_every_input_is_undecided() {
    // Both start INT by stacking the malformed -65536, truncating it and deleting it.
    let image = written("3325=003A 3A00=EFA0382336FFEF3A0238C3AF36");
    let Verdict::Undecided { reason, .. } =
        verdict(&asking(&image, Some(&image), &[Quirk::Minus65536]), INT)
    else {
        panic!("it is decided")
    };
    assert!(reason.contains("every input"), "{reason}");
}

#[test]
fn a_quotient_meets_its_quirk_exactly_where_mending_changes_it() {
    let (mut calculator, mut met) = (Calculator::new(&written("3200=DA")), 0);
    for index in 0..400 {
        let [a, b] = Random::new(18, index).pair(Operator::Div);
        let cut = native::div(a, b);
        let meets =
            Quirks::from_iter([Quirk::DivisionBit]).are_met(Primitive::Div, [a, b], cut.ok());
        let is_changed = calculator.operate(Operator::Div, a, b) != Answer::from(cut);
        assert_eq!(meets, is_changed, "{a} / {b}");
        met += u32::from(meets);
    }
    assert!(met > 20);
    // This one is not rounded at all, since it underflows to 2^-128.
    let tiny = [0x01_1000_0001, 0x81_4123_456F].map(Number::from_bits);
    let quirks = Quirks::from_iter(Quirk::ALL.into_iter().filter(|&it| it != Quirk::Underflow));
    assert!(!quirks.are_met(Primitive::Div, tiny, Some(Number::MIN_POSITIVE)));
}
