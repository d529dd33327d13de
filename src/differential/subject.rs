//! What can be put to both sides, and what goes in and comes out.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::spelling::{InputKeys, SubjectKeys};
use crate::explain::exact;
use crate::explain::true_value;
use crate::native::expression::Expression;
use crate::rom::{Answer, Fault};
use crate::{Function, Number, Operator, Outcome, Report, native};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "SubjectKeys", try_from = "SubjectKeys")]
pub enum Subject {
    Function(Function),
    Operator(Operator),
    /// The decimal parser.
    Typed,
    Print,
    /// In the variable x.
    Expression(Arc<Expression>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "InputKeys", try_from = "InputKeys")]
pub enum Input {
    Number(Number),
    Pair([Number; 2]),
    /// A decimal, for the parser.
    Text(Box<str>),
}

/// A side's result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Answer(Answer),
    Printed(Box<str>),
}

impl Subject {
    /// Every subject that has a name. Each comes after those that it [rests on](Self::rests_on).
    pub const ALL: [Self; 29] = {
        use {Function::*, Operator::*, Subject::Function as F, Subject::Operator as O};
        [
            O(Add),
            O(Sub),
            O(Mul),
            O(Div),
            F(Int),
            Self::Typed,
            Self::Print,
            F(Sin),
            F(Cos),
            F(Tan),
            F(Atn),
            F(Ln),
            F(Exp),
            O(Pow),
            F(Sqr),
            F(Asn),
            F(Acs),
            F(Abs),
            F(Sgn),
            F(Neg),
            F(Not),
            O(And),
            O(Or),
            O(Eq),
            O(Ne),
            O(Lt),
            O(Le),
            O(Gt),
            O(Ge),
        ]
    };

    /// The first seventeen of [`Self::ALL`]. Ports rely on `all` meaning just these in `vectors`
    /// and in `verify --results`, so the list must not grow.
    pub const RELEASED: &[Self] = {
        static ALL: [Subject; 29] = Subject::ALL;
        ALL.split_at(17).0
    };

    pub fn name(&self) -> &'static str {
        match self {
            Self::Function(function) => function.name(),
            Self::Operator(operator) => operator.name(),
            Self::Typed => "typed",
            Self::Print => "print",
            Self::Expression(_) => "expr",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|subject| subject.name().eq_ignore_ascii_case(name))
    }

    pub fn takes_pairs(&self) -> bool {
        matches!(self, Self::Operator(_))
    }

    /// Whether its result is a truth value, which is right or wrong and has no error in ulp.
    pub fn is_logical(&self) -> bool {
        match self {
            Self::Function(function) => *function == Function::Not,
            Self::Operator(operator) => Operator::LOGIC.contains(operator),
            Self::Expression(expression) => expression.is_logical(),
            Self::Typed | Self::Print => false,
        }
    }

    /// Whether the ROM works it out by way of `other`, so that it is wrong if that is.
    pub fn rests_on(&self, other: &Self) -> bool {
        use {Function::*, Operator::*, Subject::Function as F, Subject::Operator as O};
        let parts: &[Self] = match self {
            O(Add | Mul | Div | And | Or) | F(Abs | Sgn | Neg | Not) | Self::Expression(_) => &[],
            O(Sub) => &[O(Add)],
            F(Int) | O(Eq | Ne | Lt | Le | Gt | Ge) => &[O(Sub)],
            Self::Typed => &[O(Add), O(Mul), O(Div)],
            Self::Print => &[F(Int), O(Mul), O(Div)],
            F(Sin | Cos | Exp) => &[F(Int), O(Mul)],
            F(Tan) => &[F(Sin), F(Cos), O(Div)],
            F(Atn) => &[O(Sub), O(Mul), O(Div)],
            F(Ln) => &[O(Sub), O(Mul)],
            O(Pow) => &[F(Ln), F(Exp)],
            F(Sqr) => &[O(Pow)],
            F(Asn) => &[F(Sqr), F(Atn)],
            F(Acs) => &[F(Asn)],
        };
        parts.iter().any(|part| part == other || part.rests_on(other))
    }

    /// The model's result. An input of the wrong shape is nonsense.
    #[inline]
    pub fn model(&self, input: &Input) -> Reply {
        Reply::from(match (self, input) {
            (Self::Function(function), &Input::Number(x)) => native::call(*function, x),
            (Self::Operator(operator), &Input::Pair([x, y])) => native::operate(*operator, x, y),
            (Self::Typed, Input::Text(text)) => native::typed(text),
            (Self::Print, &Input::Number(x)) => return native::print(x).into(),
            (Self::Expression(expression), &Input::Number(x)) => expression.evaluate(x),
            _ => Err(Report::NONSENSE_IN_BASIC),
        })
    }

    /// The true value, where it is defined and an `f64` can hold it.
    pub fn exact(&self, input: &Input) -> Option<f64> {
        let value = match (self, input) {
            (Self::Function(function), &Input::Number(x)) => exact::exact(*function, x),
            (Self::Operator(operator), Input::Pair([x, y])) => {
                Some(exact::operate(*operator, x.to_f64(), y.to_f64()))
            }
            (Self::Expression(expression), &Input::Number(x)) => true_value::of(expression, x),
            _ => input.x(),
        };
        value.filter(|value| value.is_finite())
    }
}

/// As a heading.
impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expression(expression) => f.pad(expression.text().trim()),
            _ => f.pad(&self.name().to_uppercase()),
        }
    }
}

impl Input {
    pub fn numbers(&self) -> &[Number] {
        match self {
            Self::Number(x) => std::slice::from_ref(x),
            Self::Pair(pair) => pair,
            Self::Text(_) => &[],
        }
    }

    /// The value of its first or only part.
    pub fn x(&self) -> Option<f64> {
        match self {
            Self::Text(text) => text.replace(' ', "").parse().ok(),
            _ => self.numbers().first().map(|x| x.to_f64()),
        }
    }

    /// The bytes of that, which for text are the nearest.
    pub fn x_bytes(&self) -> Option<Number> {
        match self {
            Self::Text(text) => text.replace(' ', "").parse().ok(),
            _ => self.numbers().first().copied(),
        }
    }

    pub fn y_bytes(&self) -> Option<Number> {
        self.numbers().get(1).copied()
    }

    /// Each part, written so as to read back exactly.
    pub fn parts(&self) -> Vec<String> {
        match self {
            Self::Text(text) => vec![text.to_string()],
            _ => self.numbers().iter().map(Number::to_string).collect(),
        }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.parts().join(" "))
    }
}

impl Reply {
    pub fn answer(&self) -> Option<Answer> {
        match *self {
            Self::Answer(answer) => Some(answer),
            Self::Printed(_) => None,
        }
    }

    pub fn number(&self) -> Option<Number> {
        self.answer()?.number()
    }

    /// Of a number, or of the text that was printed.
    pub fn value(&self) -> Option<f64> {
        match self {
            Self::Answer(answer) => answer.number().map(Number::to_f64),
            Self::Printed(text) => text.parse().ok().filter(|value: &f64| value.is_finite()),
        }
    }
}

impl From<Outcome> for Reply {
    fn from(outcome: Outcome) -> Self {
        Self::Answer(outcome.into())
    }
}

impl From<native::Printed> for Reply {
    fn from(text: native::Printed) -> Self {
        Self::Printed((*text).into())
    }
}

impl From<Result<String, Fault>> for Reply {
    fn from(text: Result<String, Fault>) -> Self {
        text.map_or_else(
            |fault| Self::Answer(Answer::Fault(fault)),
            |text| Self::Printed(text.into()),
        )
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Answer(answer) => answer.fmt(f),
            Self::Printed(text) => f.pad(text),
        }
    }
}
