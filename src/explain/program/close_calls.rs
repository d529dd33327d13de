//! *Close calls*: decisions of a program that exact arithmetic might have taken the other way.

use std::fmt;

use super::doubt::Doubts;
use crate::explain::exact::error_ulp;
use crate::rom::address::{MEM, MEMBOT};
use crate::rom::literal::Literal;
use crate::rom::watcher::{Fetched, memory};
use crate::words::{DIGITS, decimal};
use crate::z80::Z80;
use crate::z80::memory::{fetch, word};
use crate::{Function, Number, Operator, native};

/// For INT or a loop, the gap must also be less than this part of a whole step.
const SMALL_PART: f64 = 0.01;
const GREATER_0: Literal = Literal(0x37);
/// The address of the literal by which IF takes its condition off the stack.
const IF: u16 = 0x1CF7;

/// A decision of a program that exact arithmetic might have taken the other way.
#[derive(Clone, Copy, Debug)]
pub struct CloseCall(Decision);

#[derive(Clone, Copy, Debug)]
enum Decision {
    /// A comparison whose outcome is not what it would be for equal numbers.
    Comparison { operator: Operator, operands: [Number; 2], is_true: bool },
    /// INT of a number that is only just below a whole one.
    Int { x: Number, result: Number },
    /// A loop whose variable has only just passed its limit.
    Loop { name: char, value: Number, limit: Number },
    /// IF, NOT or SGN of a number that may have been meant to be zero.
    Zero { x: Number },
}

#[derive(Default)]
pub struct Detector(Doubts);

impl Detector {
    /// Looks at an operation of the program's own, which has given this `result` or none.
    pub fn see(
        &mut self,
        z80: &Z80,
        fetched: Fetched,
        operands: &[Number],
        result: Option<Number>,
    ) -> Option<CloseCall> {
        let (Self(doubts), literal) = (self, fetched.literal);
        let function = literal.function().filter(|_| fetched.is_indirect);
        let call = match (literal.operator(), operands, result) {
            (Some(operator), &[x, y], Some(result)) if operator.is_comparison() => {
                let is_decisive =
                    doubts.are_close(x, y) && native::operate(operator, x, x) != Ok(result);
                is_decisive.then_some(Decision::Comparison {
                    operator,
                    operands: [x, y],
                    is_true: result != Number::ZERO,
                })
            }
            (_, &[x], Some(result)) if function == Some(Function::Int) => {
                let is_close = |&above: &Number| {
                    above.to_f64() - x.to_f64() < SMALL_PART && doubts.are_close(x, above)
                };
                Number::from_f64(x.to_f64().ceil())
                    .filter(is_close)
                    .map(|_| Decision::Int { x, result })
            }
            (_, &[x], _)
                if fetched.address == IF
                    || matches!(function, Some(Function::Not | Function::Sgn)) =>
            {
                doubts.are_close(x, Number::ZERO).then_some(Decision::Zero { x })
            }
            _ if literal == GREATER_0 && result != Some(Number::ZERO) => loop_end(z80, doubts),
            _ => None,
        };
        result.into_iter().for_each(|result| doubts.record(literal, operands, result));
        call.map(CloseCall)
    }
}

/// NEXT and FOR point MEM at the loop's variable, its limit and its step, and end the loop if
/// `greater-0` finds the variable past the limit.
fn loop_end(z80: &Z80, doubts: &Doubts) -> Option<Decision> {
    let address = Some(word(&z80.memory, MEM)).filter(|&address| address != MEMBOT)?;
    let [value, limit, step] = [0, 1, 2].map(|number| Number::from_bytes(memory(z80, number)).ok());
    let ([letter], value, limit) = (fetch(&z80.memory, address.wrapping_sub(1)), value?, limit?);
    let is_near = (value.to_f64() - limit.to_f64()).abs() < SMALL_PART * step?.to_f64().abs();
    let name = char::from(0x60 | letter & 0x1F);
    (is_near && doubts.are_close(value, limit)).then_some(Decision::Loop { name, value, limit })
}

impl CloseCall {
    /// `comparison`, `int`, `loop` or `zero`.
    pub fn kind(&self) -> &'static str {
        match self.0 {
            Decision::Comparison { .. } => "comparison",
            Decision::Int { .. } => "int",
            Decision::Loop { .. } => "loop",
            Decision::Zero { .. } => "zero",
        }
    }

    /// The value that was tested, and the one that it was so near.
    pub fn values(&self) -> [Number; 2] {
        match self.0 {
            Decision::Comparison { operands, .. } => operands,
            Decision::Int { x, .. } => [x, Number::from_f64(x.to_f64().ceil()).unwrap_or(x)],
            Decision::Loop { value, limit, .. } => [value, limit],
            Decision::Zero { x } => [x, Number::ZERO],
        }
    }
}

/// As a sentence, without its capital.
impl fmt::Display for CloseCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [value, other] = self.values();
        let (x, y) = (value.to_f64(), other.to_f64());
        let gap = match error_ulp(x, y).map(f64::abs).filter(|&units| units < 1e4 && x * y != 0.0) {
            Some(units) if units <= 1.0 => "one unit".into(),
            Some(units) => format!("{units:.0} units"),
            None => decimal((x - y).abs(), 3),
        };
        let (side, value, other) =
            (if x > y { "above" } else { "below" }, decimal(x, DIGITS), decimal(y, DIGITS));
        match self.0 {
            Decision::Comparison { operator, is_true, .. } => {
                write!(
                    f,
                    "{value} {} {other} was {is_true}, the left being {gap} {side}",
                    sign(operator)
                )
            }
            Decision::Int { result, .. } => {
                write!(f, "INT {value} gave {}, being {gap} {side} {other}", result.to_f64())
            }
            Decision::Zero { .. } => {
                write!(f, "{value} was not taken for 0, though it may be only rounding")
            }
            Decision::Loop { name, .. } => {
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
