//! Signs, comparisons and truth. Any number but zero is true.

use super::forms::is_positive;
use super::sub;
use super::tables::ONE;
use crate::{Number, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

/// The comparisons ($353B), by the sign of a difference.
///
/// That is rounded, and may overflow. It is not even symmetrical: `.5=1/2` but not `1/2=.5`.
pub fn compare(comparison: Comparison, a: Number, b: Number) -> Outcome {
    Ok(truth(match comparison {
        Comparison::Greater => is_positive(sub(a, b)?),
        Comparison::Less => is_positive(sub(b, a)?),
        Comparison::AtMost => !is_positive(sub(a, b)?),
        Comparison::AtLeast => !is_positive(sub(b, a)?),
        Comparison::Equal => sub(a, b)? == Number::ZERO,
        Comparison::Unequal => sub(a, b)? != Number::ZERO,
    }))
}

/// SGN ($3492).
pub fn sgn(x: Number) -> Number {
    if x.is_negative() { Number::small(-1) } else { truth(x != Number::ZERO) }
}

/// NOT ($3501).
pub fn not(x: Number) -> Number {
    truth(x == Number::ZERO)
}

/// AND ($3524): `a` if `b` is true, and otherwise 0.
pub fn and(a: Number, b: Number) -> Number {
    if b == Number::ZERO { b } else { a }
}

/// OR ($351B): 1 if `b` is true, and otherwise `a`.
pub fn or(a: Number, b: Number) -> Number {
    if b == Number::ZERO { a } else { ONE }
}

pub fn truth(holds: bool) -> Number {
    if holds { ONE } else { Number::ZERO }
}
