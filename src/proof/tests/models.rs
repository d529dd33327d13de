//! Models that are wrong, if only on one input.

use super::{INT, prover, verdict};
use crate::Report;
use crate::native::word::{Flag, Value, Word};
use crate::proof::Verdict;
use crate::proof::reference::Model;
use crate::proof::symbol::Symbol;
use crate::rom::Image;

const VICTIM: i64 = 0x8C_1B5D_37A9;

fn is_victim(x: Symbol<'_>) -> <Symbol<'_> as Word>::Flag {
    x.is(VICTIM)
}

fn is_proved(change: impl FnOnce(&mut Model)) -> bool {
    let mut prover = prover(&Image::published());
    change(prover.model());
    matches!(verdict(&prover, INT), Verdict::Proved(_))
}

#[test]
fn a_function_that_is_wrong_on_one_input_is_not_proved() {
    assert!(!is_proved(|model| {
        model.function = |claim, [x, y]| Ok(claim.model([x, y])? ^ is_victim(x).either(256, 0));
    }));
    assert!(!is_proved(|model| {
        model.function = |claim, [x, y]| match is_victim(x).holds() {
            true => Err(Report::INVALID_ARGUMENT),
            false => claim.model([x, y]),
        };
    }));
}

#[test]
fn nothing_is_lost_where_branches_are_joined() {
    assert!(is_proved(|model| {
        model.function = |claim, [x, y]| {
            let same = x.joined(|x| Ok(if is_victim(x).holds() { VICTIM.into() } else { x }))?;
            claim.model([same, y])
        };
    }));
    assert!(!is_proved(|model| {
        model.function = |claim, [x, y]| {
            x.joined(|x| Ok(claim.model([x, y])? ^ if is_victim(x).holds() { 256 } else { 0 }))
        };
    }));
    assert!(!is_proved(|model| {
        model.function = |claim, [x, y]| {
            let stop = |x| if is_victim(x).holds() { Err(Report::INVALID_ARGUMENT) } else { Ok(x) };
            claim.model([x.joined(stop)?, y])
        };
    }));
    assert!(!is_proved(|model| {
        model.function = |claim, [x, y]| {
            let _ = x.joined(|x| Ok(x | is_victim(x).either(1 << 40, 0)));
            claim.model([x, y])
        };
    }));
}

#[test]
fn a_primitive_that_is_wrong_on_one_input_is_not_proved() {
    assert!(!is_proved(|model| {
        model.primitive =
            |primitive, [a, b]| Ok(primitive.define(a, b)? ^ is_victim(a).either(256, 0));
    }));
}

/// The five bytes are right in both, but the integers that ship would not be the wires' values.
#[test]
fn a_model_that_breaks_the_rules_of_its_words_is_not_proved() {
    assert!(!is_proved(|model| {
        model.function = |claim, [x, y]| Ok(claim.model([x, y])? | is_victim(x).either(1 << 40, 0));
    }));
    assert!(!is_proved(|model| {
        model.function = |claim, [x, y]| {
            let _ = x.times(1.into(), 0);
            claim.model([x, y])
        };
    }));
}
