//! An expression that has been parsed once, to be worked out many times.

use std::ops::Range;

use super::{Action, Evaluator, Mistake, Step, SyntaxError, parser};
use crate::{Function, Number, Operator, Outcome};

/// A numeric BASIC expression, as [`evaluate`](super::evaluate) takes, which may also have the
/// variable x.
///
/// ```
/// use spectrum_sin::native::{self, Expression};
///
/// let degrees = Expression::parse("SIN (x*PI/180)")?;
/// assert_eq!(&*native::print(degrees.evaluate(30.into())?), "0.5");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    text: String,
    /// In the order in which they are done, each taking its operands from those before.
    steps: Vec<Step>,
}

impl Expression {
    /// Reads `text`, in any letter case.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        let mut steps = Vec::new();
        parser::parse(text, |step| steps.push(step))?;
        Ok(Self { text: text.into(), steps })
    }

    /// Reads `text` as [`parse`](Self::parse) does, but refuses an x, which would have no value.
    pub fn parse_constant(text: &str) -> Result<Self, SyntaxError> {
        let expression = Self::parse(text)?;
        match expression.variable() {
            Some(at) => Err(SyntaxError::new(text, at, Mistake::NoValue)),
            None => Ok(expression),
        }
    }

    /// The text that it was read from.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of the text in which x first stands, if it does.
    pub fn variable(&self) -> Option<Range<usize>> {
        self.steps.iter().find(|step| step.action == Action::Variable).map(|step| step.at.clone())
    }

    /// What the model makes of it, when the variable has the value `x`.
    pub fn evaluate(&self, x: Number) -> Outcome {
        let mut evaluator = Evaluator::new(x);
        self.steps.iter().for_each(|step| evaluator.take(step.action));
        evaluator.finish()
    }

    pub(crate) fn uses(&self, function: Function) -> bool {
        self.steps.iter().any(|step| step.action == Action::Unary(function))
    }

    /// Whether its last step makes a truth value, as that of `1/2=.5` does.
    pub(crate) fn is_logical(&self) -> bool {
        self.steps.last().is_some_and(|step| match step.action {
            Action::Unary(function) => function == Function::Not,
            Action::Binary(operator) => Operator::LOGIC.contains(&operator),
            _ => false,
        })
    }

    /// The value of the last step, where `work` makes each step's from those of its operands.
    pub(crate) fn fold<T, E>(
        &self,
        mut work: impl FnMut(&Step, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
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
