//! Mismatches sorted by kind, so that a common one cannot hide a rare one.

use serde::{Deserialize, Serialize};

use super::subject::{Input, Reply, Subject};
use crate::explain::exact::error_ulp;
use crate::explain::profile::profile;
use crate::native::expression::Action;
use crate::rom::Answer;
use crate::{Function, Number, Operator};

/// The most ulp that rounding in another way is likely to account for.
const FEW_ULP: f64 = 16.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cause {
    Large,
    LastBits,
    Report,
    Fault,
    OtherForm,
    Digits,
    Layout,
    NotANumber,
    Truth,
    UsedMachine,
    Disguised,
    // The rest are the ROM's quirks.
    #[serde(rename = "minus-65536")]
    Minus65536,
    Underflow,
    AdditionRounding,
    ProductTies,
    DivisionBit,
    ParserDrift,
}

impl Cause {
    /// Why a `rival` did not give what Sinclair's arithmetic does.
    pub fn of(subject: &Subject, input: &Input, sinclair: &Reply, rival: &Reply) -> Self {
        let is_fault = |reply: &Reply| matches!(reply, Reply::Answer(Answer::Fault(_)));
        let is_text = |reply: &Reply| matches!(reply, Reply::Printed(_));
        let is_junk = |reply: &Reply| is_text(reply) && reply.value().is_none();
        let (Some(expected), Some(found)) = (sinclair.value(), rival.value()) else {
            return match () {
                _ if is_fault(sinclair) || is_fault(rival) => Self::Fault,
                _ if is_junk(sinclair) || is_junk(rival) => Self::NotANumber,
                _ if meets_minus_65536(subject, input) => Self::Minus65536,
                _ => Self::Report,
            };
        };
        let within = |ulp, a, b| error_ulp(a, b).is_some_and(|error| error.abs() <= ulp);
        let is_nearest = || subject.exact(input).is_some_and(|exact| within(0.5, found, exact));
        let is_tiny = expected.abs().max(found.abs()) < 16.0 * Number::MIN_POSITIVE.to_f64();
        let is_rounding = found != expected && within(FEW_ULP, found, expected);
        match subject {
            _ if !is_rounding && meets_minus_65536(subject, input) => Self::Minus65536,
            _ if is_text(sinclair) && found == expected => Self::Layout,
            _ if found == expected => Self::OtherForm,
            _ if subject.is_logical() => Self::Truth,
            _ if is_text(sinclair) => Self::Digits,
            _ if is_tiny && !is_rounding => Self::Underflow,
            Subject::Operator(Operator::Add | Operator::Sub) if is_nearest() => {
                Self::AdditionRounding
            }
            Subject::Operator(Operator::Mul) if is_nearest() => Self::ProductTies,
            Subject::Operator(Operator::Div) if is_nearest() => Self::DivisionBit,
            Subject::Typed if is_nearest() => Self::ParserDrift,
            _ if is_rounding => Self::LastBits,
            _ => Self::Large,
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Large => "more than 16 ulp apart",
            Self::LastBits => "within 16 ulp, as from another way of rounding",
            Self::Report => "one side stops with a report that the other does not give",
            Self::Fault => "one side gives no answer, or bytes that are no number",
            Self::OtherForm => "the same value, in the other of the two forms",
            Self::Digits => "other digits are printed",
            Self::Layout => "the same value is printed in another way",
            Self::NotANumber => "the text is not a number as PRINT shows one, nor a report",
            Self::Truth => "the two sides give different truth values",
            Self::UsedMachine => "right on a fresh machine, and wrong on a used one",
            Self::Disguised => "hidden bytes far from their digits, an old trick to save memory",
            Self::Minus65536 => "the -65536 quirk: Sinclair's small form of it reads as 0",
            Self::Underflow => "the underflow quirk: Sinclair's stops at 2^-128 before 0",
            Self::AdditionRounding => "the addition quirk: Sinclair's rounds first, with ties up",
            Self::ProductTies => "a tie, which Sinclair's product sends away from zero",
            Self::DivisionBit => "the division quirk: Sinclair's loses its rounding bit",
            Self::ParserDrift => "the parser's quirk: Sinclair's rounds at every digit",
        }
    }
}

/// Whether the malformed -65536 goes in, comes out, or arises on the way.
fn meets_minus_65536(subject: &Subject, input: &Input) -> bool {
    // What INT is given. But for INT itself, the ROM will have rounded that.
    let margin = if *subject == Subject::Function(Function::Int) { 0.0 } else { 1e-4 };
    let is_in_window = |value: f64| (value + 65536.0).abs() < 1.0 + margin;
    input.numbers().contains(&Number::small(-65536))
        || match (subject, input.numbers()) {
            (Subject::Function(function), [x]) => profile(*function).period.is_some_and(|period| {
                let rounds = matches!(function, Function::Sin | Function::Cos | Function::Tan);
                is_in_window(x.to_f64() / period + if rounds { 0.5 } else { 0.0 })
            }),
            (Subject::Operator(Operator::Pow), [x, y]) => {
                is_in_window(y.to_f64() * libm::log2(x.to_f64()))
            }
            (Subject::Operator(_), _) => {
                subject.model(input).number() == Some(Number::small(-65536))
            }
            (Subject::Expression(expression), &[x]) => {
                let mut meets = false;
                let _ = expression.fold(|step, operands| {
                    meets |= match (step.action, operands) {
                        (Action::Unary(function), &[a]) => {
                            meets_minus_65536(&Subject::Function(function), &Input::Number(a))
                        }
                        (Action::Binary(operator), &[a, b]) => {
                            meets_minus_65536(&Subject::Operator(operator), &Input::Pair([a, b]))
                        }
                        _ => false,
                    };
                    step.action.apply(operands, x)
                });
                meets
            }
            _ => false,
        }
}
