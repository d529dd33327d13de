//! What the model makes of one literal of the calculator, and why it may give a report.

use crate::native::arithmetic::truncate;
use crate::native::forms::{is_positive, restack};
use crate::native::logic::truth;
use crate::native::tables::{HALF, HALF_PI, ONE, TEN};
use crate::native::{self, quarter_turns};
use crate::rom::literal::Literal;
use crate::{Function, Number, Operator, Report};

/// The values that a literal leaves in place of its operands, from the bottom up.
pub type Results = [Option<Number>; 2];

/// What `literal` does to its `operands`, of which it has as many as [`Literal::operands`] says. `b`
/// is the caller's register B.
///
/// It is `None` for a literal that depends on more than that, or that works on strings.
pub fn model(literal: Literal, operands: &[Number], b: u8) -> Option<Result<Results, Report>> {
    let outcome = match (literal.0, operands) {
        // exchange, duplicate, and then jump-true, delete and jump, which leave nothing.
        (0x01, &[x, y]) => return Some(Ok([Some(y), Some(x)])),
        (0x31, &[x]) => return Some(Ok([Some(x); 2])),
        (0x00 | 0x02, [_]) => return Some(Ok([None; 2])),
        (0x33, []) => return Some(Ok([None; 2])),
        (0x32, &[n, m]) => return remainder_and_quotient(n, m).transpose(),
        (0x36, &[x]) => Ok(truth(x, x.is_negative())),
        (0x37, &[x]) => Ok(truth(x, is_positive(x))),
        (0x39, &[x]) => quarter_turns(x).map(|reduced| reduced.w),
        (0x3A, &[x]) => truncate(x),
        (0x3D, &[x]) => Ok(restack(x)),
        (0xA0..=0xA4, []) => {
            Ok([Number::ZERO, ONE, HALF, HALF_PI, TEN][usize::from(literal.0 - 0xA0)])
        }
        (_, &[x]) => native::call(literal.function()?, x),
        // The six comparisons share a routine, which goes by register B and not by the literal.
        (_, &[x, y]) => native::operate(
            literal.operator().filter(|it| !it.is_comparison() || b == literal.0)?,
            x,
            y,
        ),
        _ => return None,
    };
    Some(outcome.map(|result| [Some(result), None]))
}

/// n-mod-m ($36A0). It keeps m in mem-0, which INT of a negative number spoils, so such a quotient
/// is left to the checks of the literals inside it.
fn remainder_and_quotient(n: Number, m: Number) -> Result<Option<Results>, Report> {
    let ratio = native::div(n, m)?;
    if ratio.is_negative() {
        return Ok(None);
    }
    let quotient = native::int(ratio)?;
    Ok(Some([Some(native::sub(n, native::mul(m, quotient)?)?), Some(quotient)]))
}

/// Why Sinclair's arithmetic gives a report for `literal` on `operands`. It is a clause that can
/// follow "because".
pub fn reason(literal: Literal, operands: &[Number]) -> Option<&'static str> {
    const TOO_BIG: &str = "the result is above the largest number, about 1.7e38";
    let report = model(literal, operands, literal.0)?.err()?;
    let (is_invalid, is_zero) =
        (report == Report::INVALID_ARGUMENT, |at: usize| operands[at].to_f64() == 0.0);
    Some(match (literal.function(), literal.operator()) {
        (_, Some(Operator::Div)) if is_zero(1) => "it divides by zero",
        (_, Some(Operator::Pow)) if is_invalid => {
            "the ROM takes LN of the left side, which must not be negative"
        }
        (_, Some(Operator::Pow)) if is_zero(0) => {
            "for zero to a negative power the ROM divides 1 by 0"
        }
        (_, Some(operator)) if operator.is_comparison() => {
            "the ROM compares by subtracting, and the difference is too big"
        }
        (Some(Function::Ln), _) => "only a number above zero has a logarithm",
        (Some(Function::Sqr), _) => "the ROM works out x^.5 by way of LN x, and x is negative",
        (Some(Function::Asn | Function::Acs), _) if is_invalid => {
            "the ROM takes SQR (1-x*x), so x must be from -1 to 1"
        }
        (Some(Function::Asn | Function::Acs), _) => "the ROM starts with x*x, which is too big",
        (Some(Function::Tan), _) if native::sin(operands[0]).is_ok() => {
            "the ROM divides SIN by COS, and its COS is 0 here"
        }
        (Some(Function::Sin | Function::Cos | Function::Tan), _) => {
            "the angle is about -65536 turns, where the ROM's INT has a bug"
        }
        _ => TOO_BIG,
    })
}
