//! Numeric BASIC expressions, parsed with the ROM's priorities and worked out on the model.

mod lexer;
mod parser;

use std::ops::Range;

use super::{call, operate};
use crate::{Function, Number, Operator, Outcome};

/// The most characters in an expression.
pub const MAX_LENGTH: usize = 1000;
/// The most brackets open at once.
pub const MAX_NESTING: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    text: String,
    /// In the order in which they are done, each taking its operands from those before.
    steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub action: Action,
    /// Where its own word, sign or number is in the text.
    pub at: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Constant(Constant, Outcome),
    /// The variable x.
    Variable,
    Unary(Function),
    Binary(Operator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Decimal,
    Pi,
    /// BIN, and RND, whose values follow from SEED being 0.
    Exact,
}

/// Why some text is no expression.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct SyntaxError {
    pub cause: String,
    /// Where in the text.
    pub at: Range<usize>,
}

impl Expression {
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        if let Some((at, _)) = text.char_indices().nth(MAX_LENGTH) {
            let cause = format!("it is longer than the limit of {MAX_LENGTH} characters");
            return Err(SyntaxError { cause, at: at..text.len() });
        }
        Ok(Self { text: text.into(), steps: parser::steps(text)? })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where x first stands, if it does.
    pub fn variable(&self) -> Option<Range<usize>> {
        self.steps.iter().find(|step| step.action == Action::Variable).map(|step| step.at.clone())
    }

    pub fn uses(&self, function: Function) -> bool {
        self.steps.iter().any(|step| step.action == Action::Unary(function))
    }

    /// Whether its last step makes a truth value, as that of `1/2=.5` does.
    pub fn is_logical(&self) -> bool {
        self.steps.last().is_some_and(|step| match step.action {
            Action::Unary(function) => function == Function::Not,
            Action::Binary(operator) => Operator::LOGIC.contains(&operator),
            _ => false,
        })
    }

    pub fn evaluate(&self, x: Number) -> Outcome {
        // The ROM reads every number as it checks the line, before it works anything out.
        for step in &self.steps {
            if let Action::Constant(_, Err(report)) = step.action {
                return Err(report);
            }
        }
        self.fold(|step, operands| step.action.apply(operands, x))
    }

    /// The value of the last step, where `work` makes each step's from those of its operands.
    pub fn fold<T, E>(&self, mut work: impl FnMut(&Step, &[T]) -> Result<T, E>) -> Result<T, E> {
        let mut stack = Vec::new();
        for step in &self.steps {
            let first = stack.len() - step.action.arity();
            let value = work(step, &stack[first..])?;
            stack.truncate(first);
            stack.push(value);
        }
        Ok(stack.pop().expect("the parser leaves one value"))
    }
}

impl Action {
    fn arity(self) -> usize {
        match self {
            Self::Constant(..) | Self::Variable => 0,
            Self::Unary(_) => 1,
            Self::Binary(_) => 2,
        }
    }

    pub fn apply(self, operands: &[Number], x: Number) -> Outcome {
        let [a, b] = [0, 1].map(|place| operands.get(place).copied().unwrap_or_default());
        match self {
            Self::Constant(_, value) => value,
            Self::Variable => Ok(x),
            Self::Unary(function) => call(function, a),
            Self::Binary(operator) => operate(operator, a, b),
        }
    }
}
