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
use super::uses::Domain;
use crate::differential::inputs::edges::edge_cases;
use crate::differential::inputs::random::Random;
use crate::differential::subject::Subject;
use crate::native::arithmetic::{Primitive, fits_small_form};
use crate::native::forms::{Float, is_small, magnitude};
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
    /// Five bytes that are no number.
    Malformed,
}

/// Which of the three low bytes of a mantissa are zero, with a bit for each from the lowest.
#[derive(Clone, Copy)]
pub struct ZeroBytes(pub u8);

impl ZeroBytes {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(Self)
    }

    /// For each byte: how far up the mantissa it lies, and whether it is zero.
    fn each(self) -> [(i64, bool); 3] {
        [0, 1, 2].map(|byte| (8 * byte, self.0 >> byte & 1 == 1))
    }

    /// The bits of the bytes that are zero.
    fn mask(self) -> u64 {
        self.each().into_iter().map(|(place, is_zero)| u64::from(is_zero) * (0xFF << place)).sum()
    }
}

#[derive(Clone, Copy)]
pub struct Case {
    forms: [Form; 2],
    /// Whether the product of two small integers is a small integer too. Other cases have `None`.
    fits: Option<bool>,
    /// The zero bytes of each operand, if the cases are split by those.
    zeros: [Option<ZeroBytes>; 2],
}

impl Case {
    /// The cases for any bytes. A product's are also split by the zero bytes of each operand that
    /// `splits` names.
    pub fn all_of(primitive: Primitive, splits: [bool; 2]) -> Vec<Self> {
        let forms = [Form::Floating, Form::Small, Form::Zero, Form::Malformed];
        let seconds = if primitive == Primitive::Truncate { &[Form::Zero][..] } else { &forms };
        let pairs =
            forms.into_iter().flat_map(|first| seconds.iter().map(move |&second| [first, second]));
        let mut cases = Vec::from_iter(pairs.flat_map(|forms| {
            let case = |fits| Self { forms, fits, zeros: [None; 2] };
            match (primitive, forms) {
                (Primitive::Mul, [Form::Small, Form::Small]) => {
                    vec![case(Some(false)), case(Some(true))]
                }
                _ => vec![case(None)],
            }
        }));
        for side in (0..2).filter(|&side| splits[side]) {
            cases = cases.into_iter().flat_map(|case| case.split(side)).collect();
        }
        cases
    }

    /// The case of two floating operands that have these zero bytes.
    pub fn floating(zeros: [ZeroBytes; 2]) -> Self {
        Self { forms: [Form::Floating; 2], fits: None, zeros: zeros.map(Some) }
    }

    /// The same case, for the operands in the other order.
    pub fn mirrored(self) -> Self {
        let (Self { forms: [a, b], zeros: [c, d], .. }, fits) = (self, self.fits);
        Self { forms: [b, a], fits, zeros: [d, c] }
    }

    pub fn domain(self) -> Domain {
        if self.forms.contains(&Form::Malformed) { Domain::AnyBytes } else { Domain::WellFormed }
    }

    /// Whether a product in this case has two small integers for its operands, and whether it goes
    /// on to multiply mantissas.
    pub fn multiplies(self) -> (bool, bool) {
        let is_plain = |form: &Form| matches!(form, Form::Floating | Form::Small);
        (self.fits.is_some(), self.forms.iter().all(is_plain) && self.fits != Some(true))
    }

    fn split(self, side: usize) -> Vec<Self> {
        if !self.multiplies().1 {
            return vec![self];
        }
        // The two low bytes of a small integer's mantissa are always zero.
        let can_be = |zeros: &ZeroBytes| self.forms[side] == Form::Floating || zeros.0 & 3 == 3;
        let narrowed = |zeros| {
            let mut case = self;
            case.zeros[side] = Some(zeros);
            case
        };
        ZeroBytes::all().filter(can_be).map(narrowed).collect()
    }

    /// Whether these operands are in this case.
    pub fn holds<V: Value>(self, [a, b]: [V; 2]) -> FlagOf<V> {
        let has = |x: V, side: usize| {
            let sign = x.bits() >> 24;
            let is_whole = (sign.is(0) | sign.is(0xFF)) & (x.bits() & 0xFF).is(0);
            let has_form = match self.forms[side] {
                Form::Floating => !is_small(x),
                Form::Small => is_whole & !magnitude(x).is(0),
                Form::Zero => is_whole & magnitude(x).is(0),
                Form::Malformed => is_small(x) & !is_whole,
            };
            let bytes = self.zeros[side].into_iter().flat_map(ZeroBytes::each);
            bytes.fold(has_form, |all, (place, is_zero)| {
                let test = (Float::of(x).mantissa >> place & 0xFF).is(0);
                all & if is_zero { test } else { !test }
            })
        };
        let forms = has(a, 0) & has(b, 1);
        match self.fits {
            Some(true) => forms & fits_small_form(a, b),
            Some(false) => forms & !fits_small_form(a, b),
            None => forms,
        }
    }

    /// Operands whose mantissas begin with these `tops`, and have one bit set in each other byte
    /// that is not zero. They are in this case if it multiplies mantissas.
    pub fn example(self, tops: [u8; 2]) -> [Number; 2] {
        [0, 1].map(|side| {
            let low = 0x10_1010 & !self.zeros[side].map_or(0, ZeroBytes::mask);
            let mantissa = u64::from(tops[side]) << 24 | low;
            match self.forms[side] {
                Form::Small => Number::small((mantissa >> 16) as i32),
                _ => Number::from_bits(0x81 << 32 | mantissa),
            }
        })
    }

    /// New wires for operands in this case. In each pattern they are as like some of the `samples`
    /// as can be.
    pub fn operands(self, logic: &mut Logic, samples: &[[Number; 2]]) -> [Wires; 2] {
        let drawn = Vec::from_iter((0..SHEETS * SHEET).map(|pattern| self.draw(pattern, samples)));
        [0, 1].map(|side| match self.forms[side] {
            Form::Malformed => numbers::any_bytes(logic, |pattern| drawn[pattern][side]),
            _ => numbers::fresh(logic, |pattern| drawn[pattern][side]),
        })
    }

    fn draw(self, pattern: usize, samples: &[[Number; 2]]) -> [Number; 2] {
        let mut random = Random::new(1, pattern as u64);
        let mut attempt = || {
            let sample = samples[random.below(samples.len() as u64) as usize];
            [0, 1].map(|side| match self.forms[side] {
                Form::Floating => Number::from_bits(
                    sample[side].to_bits() & !self.zeros[side].map_or(0, ZeroBytes::mask),
                ),
                Form::Small => Number::small((random.next() as i32 >> 15) >> random.below(16)),
                Form::Zero => Number::small(-65536 * random.below(2) as i32),
                Form::Malformed => {
                    let kept = [0xFFFF_FFFF, 0xFF00_00FF, 0x00FF_FFFF, 0xFF00_0000];
                    Number::from_bits(random.next() & kept[random.below(4) as usize])
                }
            })
        };
        (0..100).map(|_| attempt()).find(|&operands| self.holds(operands)).unwrap_or_default()
    }
}

/// Operands for `primitive`, of which half are edge cases and half are random.
pub fn samples(primitive: Primitive) -> Vec<[Number; 2]> {
    let operator = if primitive == Primitive::Mul { Operator::Mul } else { Operator::Add };
    let edges = edge_cases(&Subject::Operator(operator), None, 4000);
    let edges = edges.iter().filter_map(|input| input.numbers().try_into().ok());
    edges.chain((0..4000).map(|index| Random::new(2, index).pair(operator))).collect()
}

/// Proves that any bytes are in one of the `cases`. Truncation takes one operand, so its second is
/// always zero.
pub fn check_cover(
    primitive: Primitive,
    cases: &[Case],
    terms: &Arc<Terms>,
) -> Result<(), Obstacle> {
    let explorer = Explorer::new(Logic::new(terms.clone(), 1));
    let mut operands: [Wires; 2] = [0, 1]
        .map(|side| numbers::any_bytes(&mut explorer.logic(), |pattern| usual(side, pattern)));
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
        let (all, terms) = (Case::all_of(Primitive::Mul, [true, false]), Arc::new(terms()));
        assert!(check_cover(Primitive::Mul, &all, &terms).is_ok());
        for missing in 0..all.len() {
            let rest = [&all[..missing], &all[missing + 1..]].concat();
            assert!(check_cover(Primitive::Mul, &rest, &terms).is_err(), "{missing}");
        }
    }
}
