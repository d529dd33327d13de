//! How far each of a program's numbers may be from what exact arithmetic would have given.
//!
//! That distance is the number's *doubt*. Each operation adds its own rounding to what its operands
//! bring. A variable holds only five bytes, so a number's doubt is looked up by its bytes, in a table
//! of recent results whose size is fixed.

use crate::explain::exact;
use crate::rom::literal::Literal;
use crate::{Function, Number, Operator};

const SLOTS: usize = 4096;
/// A unit in the last place is at most this part of a number.
const UNIT: f64 = 1.0 / (1_u64 << 31) as f64;
/// How many units the ROM's LN and EXP may be out by between them, and how many its parser may.
const FOR_A_FUNCTION: f64 = 6.0;
const FOR_A_DECIMAL: f64 = 2.0;
/// A doubt is never taken to be more than this part of the numbers that it arose from. The sum of
/// all that could go wrong would otherwise grow without limit in a long iteration.
const MOST: f64 = 1.0 / (1 << 16) as f64;

pub struct Doubts(Box<[Option<(Number, f64)>; SLOTS]>);

impl Default for Doubts {
    fn default() -> Self {
        Self(Box::new([None; SLOTS]))
    }
}

impl Doubts {
    /// The doubt of `x`. One that is not a recent result is taken to have been typed.
    pub fn of(&self, x: Number) -> f64 {
        match self.0[slot(x)] {
            _ if x.to_bytes()[0] == 0 => 0.0,
            Some((other, doubt)) if other == x => doubt,
            _ if is_whole(x.to_f64()) => 0.0,
            _ => FOR_A_DECIMAL * UNIT * x.to_f64().abs(),
        }
    }

    /// Whether `x` and `y` differ, but by no more than their doubts.
    pub fn are_close(&self, x: Number, y: Number) -> bool {
        let gap = (x.to_f64() - y.to_f64()).abs();
        gap > 0.0 && gap <= self.of(x) + self.of(y)
    }

    /// Works out the doubt of the `result` that `literal` has given.
    pub fn record(&mut self, literal: Literal, operands: &[Number], result: Number) {
        let part = |at: usize| operands.get(at).map_or((0.0, 0.0), |&x| (x.to_f64(), self.of(x)));
        let ((x, dx), (y, dy), size) = (part(0), part(1), result.to_f64().abs());
        let largest = size.max(x.abs()).max(y.abs());
        let rounding =
            |exact: f64, size: f64| if exact == result.to_f64() { 0.0 } else { UNIT * size };
        let doubt = match (literal.operator(), literal.function()) {
            (Some(Operator::Add), _) => dx + dy + rounding(x + y, largest),
            (Some(Operator::Sub), _) => dx + dy + rounding(x - y, largest),
            (Some(Operator::Mul), _) => dx * y.abs() + dy * x.abs() + rounding(x * y, size),
            (Some(Operator::Div), _) => (dx + dy * size) / y.abs() + rounding(x / y, size),
            // The ROM takes EXP of y times LN x, which magnifies the errors of both steps.
            (Some(Operator::Pow), _) if x > 0.0 => {
                let growth = (y * x.ln()).abs() + 1.0;
                size * (dx / x * y.abs() + dy * x.ln().abs() + FOR_A_FUNCTION * UNIT * growth)
            }
            (_, Some(Function::Abs | Function::Neg)) => dx,
            (_, Some(Function::Int)) => 0.0,
            (_, Some(function)) if Function::ALL.contains(&function) => {
                let at = |x| exact::exact(function, Number::from_f64(x)?);
                let spread =
                    at(x - dx).zip(at(x + dx)).map_or(0.0, |(low, high)| (high - low).abs() / 2.0);
                let actual = at(x).map_or(0.0, |exact| (exact - result.to_f64()).abs());
                spread + actual + UNIT * size
            }
            _ => return,
        };
        self.0[slot(result)] = Some((result, doubt.min(MOST * largest)));
    }
}

fn slot(x: Number) -> usize {
    (x.to_bits().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize % SLOTS
}

fn is_whole(x: f64) -> bool {
    x.fract() == 0.0 && x.abs() < (1_u64 << 32) as f64
}
