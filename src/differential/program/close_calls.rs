//! *Close calls*: decisions of a program that would have gone the other way but for the last few
//! bits of a number.

use std::collections::VecDeque;
use std::fmt;

use crate::differential::exact::error_ulp;
use crate::rom::address::{MEM, MEMBOT};
use crate::rom::literal::Literal;
use crate::rom::watcher::{Fetched, memory};
use crate::words::{DIGITS, decimal, shortest};
use crate::z80::Z80;
use crate::z80::memory::{fetch, word};
use crate::{Function, Number, Operator, native};

/// Two numbers are close if they are within so many units in the last place.
const FEW_UNITS: f64 = 256.0;
/// For INT or a loop, the gap must be this small a part of a whole step.
const SMALL_PART: f64 = 1e-4;
/// How many remnants are remembered.
const REMNANTS: usize = 16;
const GREATER_0: Literal = Literal(0x37);

pub enum CloseCall {
    /// A comparison whose outcome is not what it would be for equal numbers.
    Comparison { operator: Operator, operands: [Number; 2], is_true: bool },
    /// INT of a number that is only just below a whole one.
    Int { x: Number, result: Number },
    /// A loop whose variable has only just passed its limit.
    Loop { name: char, value: Number, limit: Number },
}

#[derive(Default)]
pub struct Detector {
    /// The latest *remnants*, which are what is left when two close numbers cancel. One that is
    /// later tested may well have been meant to be zero.
    remnants: VecDeque<Number>,
}

impl Detector {
    /// Looks at an operation of the program's own, which has given this `result`.
    pub fn see(
        &mut self,
        z80: &Z80,
        fetched: Fetched,
        operands: &[Number],
        result: Number,
    ) -> Option<CloseCall> {
        match (fetched.literal.operator(), operands) {
            (Some(Operator::Add | Operator::Sub), &[x, _]) => {
                let is_remnant =
                    units(x.to_f64() + result.to_f64(), x.to_f64()).is_some_and(is_few);
                if is_remnant && !is_whole(result) && !self.remnants.contains(&result) {
                    self.remnants.truncate(REMNANTS - 1);
                    self.remnants.push_front(result);
                }
                None
            }
            (Some(operator), &[x, y]) if operator.is_comparison() => {
                let is_close = !(is_whole(x) && is_whole(y)) && self.are_close(x, y);
                let is_decisive = is_close && native::operate(operator, x, x) != Ok(result);
                is_decisive.then_some(CloseCall::Comparison {
                    operator,
                    operands: [x, y],
                    is_true: result != Number::ZERO,
                })
            }
            (_, &[x]) if fetched.is_indirect && fetched.literal == Function::Int.into() => {
                let above = Number::from_f64(x.to_f64().ceil())?;
                let is_close = above.to_f64() - x.to_f64() < SMALL_PART && self.are_close(x, above);
                is_close.then_some(CloseCall::Int { x, result })
            }
            _ if fetched.literal == GREATER_0 && result != Number::ZERO => loop_end(z80),
            _ => None,
        }
    }

    fn are_close(&self, x: Number, y: Number) -> bool {
        let is_remnant = |a, b: Number| b == Number::ZERO && self.remnants.contains(&a);
        units(x.to_f64(), y.to_f64()).is_some_and(is_few) || is_remnant(x, y) || is_remnant(y, x)
    }
}

/// NEXT and FOR point MEM at the loop's variable, its limit and its step, and end the loop if
/// `greater-0` finds the variable past the limit.
fn loop_end(z80: &Z80) -> Option<CloseCall> {
    let address = Some(word(&z80.memory, MEM)).filter(|&address| address != MEMBOT)?;
    let [value, limit, step] = [0, 1, 2].map(|number| Number::from_bytes(memory(z80, number)).ok());
    let ([letter], value, limit) = (fetch(&z80.memory, address.wrapping_sub(1)), value?, limit?);
    let gap = (value.to_f64() - limit.to_f64()).abs();
    let is_close = gap < SMALL_PART * step?.to_f64().abs() && !(is_whole(value) && is_whole(limit));
    is_close.then_some(CloseCall::Loop { name: char::from(0x60 | letter & 0x1F), value, limit })
}

/// How many units in the last place of `other` lie between `value` and it.
fn units(value: f64, other: f64) -> Option<f64> {
    error_ulp(value, other).map(f64::abs).filter(|_| other != 0.0)
}

fn is_few(units: f64) -> bool {
    units > 0.0 && units <= FEW_UNITS
}

/// Whole numbers below 2^32 are exact, so a difference between two of them is a real one.
fn is_whole(x: Number) -> bool {
    x.to_f64().fract() == 0.0 && x.to_f64().abs() < 2_f64.powi(32)
}

impl CloseCall {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Comparison { .. } => "comparison",
            Self::Int { .. } => "int",
            Self::Loop { .. } => "loop",
        }
    }

    /// The value that was tested, and the one that it was so near.
    pub fn values(&self) -> [Number; 2] {
        match *self {
            Self::Comparison { operands, .. } => operands,
            Self::Int { x, .. } => [x, Number::from_f64(x.to_f64().ceil()).unwrap_or(x)],
            Self::Loop { value, limit, .. } => [value, limit],
        }
    }
}

/// As a sentence, without its capital.
impl fmt::Display for CloseCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [value, other] = self.values();
        let (x, y) = (value.to_f64(), other.to_f64());
        let gap = match units(x, y).filter(|_| x != 0.0) {
            Some(units) if units <= 1.0 => "one unit".into(),
            Some(units) => format!("{units:.0} units"),
            None => decimal((x - y).abs(), 3),
        };
        let (side, value, other) =
            (if x > y { "above" } else { "below" }, decimal(x, DIGITS), shortest(other));
        match self {
            Self::Comparison { operator, is_true, .. } => {
                write!(
                    f,
                    "{value} {} {other} was {is_true}, the left being {gap} {side}",
                    sign(*operator)
                )
            }
            Self::Int { result, .. } => {
                write!(f, "INT {value} gave {}, being {gap} {side} {other}", shortest(*result))
            }
            Self::Loop { name, .. } => {
                write!(f, "the loop stopped because {name} was {gap} {side} {other}, at {value}")
            }
        }
    }
}

fn sign(comparison: Operator) -> &'static str {
    match comparison {
        Operator::Ne => "<>",
        Operator::Lt => "<",
        Operator::Le => "<=",
        Operator::Gt => ">",
        Operator::Ge => ">=",
        _ => "=",
    }
}
