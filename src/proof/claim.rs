//! What the prover can be asked about.

use crate::differential::subject::{Input, Subject};
use crate::native::arithmetic::Primitive;
use crate::native::word::Value;
use crate::rom::Routine;
use crate::{Function, Number, Operator, Report, native};

/// A function or an operator, of which it is claimed that the image always gets it right. The
/// parser and PRINT work on text, so no claim can be made about them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Function(Function),
    Operator(Operator),
}

impl Claim {
    pub fn about(subject: &Subject) -> Option<Self> {
        match *subject {
            Subject::Function(function) => Some(Self::Function(function)),
            Subject::Operator(operator) => Some(Self::Operator(operator)),
            _ => None,
        }
    }

    /// The simplest claim that hands its operands to `primitive`.
    pub(super) fn nearest(primitive: Primitive) -> Self {
        match primitive {
            Primitive::Add => Self::Operator(Operator::Add),
            Primitive::Mul => Self::Operator(Operator::Mul),
            Primitive::Div => Self::Operator(Operator::Div),
            Primitive::Truncate => Self::Function(Function::Int),
        }
    }

    pub fn subject(self) -> Subject {
        match self {
            Self::Function(function) => Subject::Function(function),
            Self::Operator(operator) => Subject::Operator(operator),
        }
    }

    /// How many operands it takes.
    pub fn arity(self) -> usize {
        1 + usize::from(matches!(self, Self::Operator(_)))
    }

    /// 2 if it needs a product, which is the hardest lemma, 1 if it needs a quotient, and else 0.
    pub(super) fn difficulty(self) -> usize {
        let needs = |operator| {
            let (subject, part) = (self.subject(), Subject::Operator(operator));
            subject == part || subject.rests_on(&part)
        };
        if needs(Operator::Mul) { 2 } else { needs(Operator::Div).into() }
    }

    /// The input that has as many of these operands as it takes.
    pub(super) fn input(self, [a, b]: [Number; 2]) -> Input {
        match self {
            Self::Function(_) => Input::Number(a),
            Self::Operator(_) => Input::Pair([a, b]),
        }
    }

    pub fn routine(self) -> Routine {
        match self {
            Self::Function(function) => Routine::function(function),
            Self::Operator(operator) => Routine::operator(operator),
        }
    }

    pub(super) fn model<V: Value>(self, [a, b]: [V; 2]) -> Result<V, Report> {
        match self {
            Self::Function(function) => native::call_on(function, a),
            Self::Operator(operator) => native::operate_on(operator, a, b),
        }
    }
}
