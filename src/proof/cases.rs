//! A primitive's operands, split into cases by their forms.
//!
//! Within one case, the circuits of the ROM and the model have far more in common than they do over
//! all operands at once, which makes them far easier to prove equal.

use std::sync::Arc;

use super::explore::Explorer;
use super::logic::graph::Wire;
use super::logic::{Logic, Possible, SHEET, Terms};
use super::numbers::{self, usual};
use super::obstacle::Obstacle;
use super::symbol::{Symbol, Wires};
use crate::differential::inputs::edges::edge_cases;
use crate::differential::inputs::random::Random;
use crate::differential::subject::Subject;
use crate::native::arithmetic::{Primitive, fits_small_form};
use crate::native::forms::{is_small, magnitude};
use crate::native::word::{FlagOf, Value, Word};
use crate::{Number, Operator};

/// How many sheets of patterns a case has.
pub const SHEETS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Floating,
    /// A small integer other than zero.
    Small,
    /// Zero, or the malformed -65536, which the ROM reads as zero.
    Zero,
}

#[derive(Clone, Copy)]
pub struct Case {
    forms: [Form; 2],
    /// Whether the product of two small integers is a small integer too. Other cases have `None`.
    fits: Option<bool>,
}

impl Case {
    pub fn all_of(primitive: Primitive) -> Vec<Self> {
        let forms = [Form::Floating, Form::Small, Form::Zero];
        let seconds = if primitive == Primitive::Truncate { &forms[2..] } else { &forms };
        let pairs =
            forms.into_iter().flat_map(|first| seconds.iter().map(move |&second| [first, second]));
        let cases = pairs.flat_map(|forms| match (primitive, forms) {
            (Primitive::Mul, [Form::Small, Form::Small]) => {
                vec![Self { forms, fits: Some(false) }, Self { forms, fits: Some(true) }]
            }
            _ => vec![Self { forms, fits: None }],
        });
        cases.collect()
    }

    /// Whether these operands are in this case.
    pub fn holds<V: Value>(self, [a, b]: [V; 2]) -> FlagOf<V> {
        let has = |x: V, form| match form {
            Form::Floating => !is_small(x),
            Form::Small => is_small(x) & !magnitude(x).is(0),
            Form::Zero => is_small(x) & magnitude(x).is(0),
        };
        let forms = has(a, self.forms[0]) & has(b, self.forms[1]);
        match self.fits {
            Some(true) => forms & fits_small_form(a, b),
            Some(false) => forms & !fits_small_form(a, b),
            None => forms,
        }
    }

    /// For each pattern, operands in this case that are as like some of the `samples` as can be.
    pub fn draw(self, samples: &[[Number; 2]]) -> Vec<[Number; 2]> {
        let drawn = (0..SHEETS * SHEET).map(|pattern| {
            let mut random = Random::new(1, pattern as u64);
            let mut attempt = || {
                let sample = samples[random.below(samples.len() as u64) as usize];
                [0, 1].map(|side| match self.forms[side] {
                    Form::Floating => sample[side],
                    Form::Small => Number::small((random.next() as i32 >> 15) >> random.below(16)),
                    Form::Zero => Number::small(-65536 * random.below(2) as i32),
                })
            };
            (0..100).map(|_| attempt()).find(|&operands| self.holds(operands)).unwrap_or_default()
        });
        drawn.collect()
    }
}

/// Operands for `primitive`, of which half are edge cases and half are random.
pub fn samples(primitive: Primitive) -> Vec<[Number; 2]> {
    let operator = if primitive == Primitive::Mul { Operator::Mul } else { Operator::Add };
    let edges = edge_cases(&Subject::Operator(operator), None, 4000);
    let edges = edges.iter().filter_map(|input| input.numbers().try_into().ok());
    edges.chain((0..4000).map(|index| Random::new(2, index).pair(operator))).collect()
}

/// Proves that any well-formed operands are in one of the `cases`. Truncation takes one operand, so
/// its second is always zero.
pub fn check_cover(
    primitive: Primitive,
    cases: &[Case],
    terms: &Arc<Terms>,
) -> Result<(), Obstacle> {
    let explorer = Explorer::new(Logic::new(terms.clone(), 1));
    let mut operands: [Wires; 2] =
        [0, 1].map(|side| numbers::fresh(&mut explorer.logic(), |pattern| usual(side, pattern)));
    if primitive == Primitive::Truncate {
        operands[1] = numbers::wires(Number::ZERO);
    }
    let operands = operands.each_ref().map(|wires| Symbol::unsigned(wires, &explorer));
    let outside: Vec<Wire> = cases.iter().map(|case| !case.holds(operands).wire).collect();
    match explorer.logic().possible(&outside) {
        Possible::No => Ok(()),
        Possible::Yes(_) => Err(Obstacle::new("the cases do not cover all operands")),
        Possible::Unknown => Err(Obstacle::unfinished(terms)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::tests::terms;

    #[test]
    fn the_cases_cover_all_operands_and_none_can_be_left_out() {
        let (all, terms) = (Case::all_of(Primitive::Mul), Arc::new(terms()));
        assert!(check_cover(Primitive::Mul, &all, &terms).is_ok());
        for missing in 0..all.len() {
            let rest = [&all[..missing], &all[missing + 1..]].concat();
            assert!(check_cover(Primitive::Mul, &rest, &terms).is_err(), "{missing}");
        }
    }
}
