//! Numeric BASIC expressions, parsed with the ROM's priorities and worked out on the model.
//!
//! Only [`Expression`], which keeps its steps so as to use them again, needs an allocator.

mod error;
mod lexer;
#[cfg(feature = "parse")]
mod parsed;
mod parser;
#[cfg(feature = "parse")]
mod pasted;

use core::ops::Range;

use arrayvec::ArrayVec;

use super::{call, operate};
use crate::{Function, Number, Operator, Outcome, Report};
pub use error::{Mistake, SyntaxError};
pub use lexer::is_decimal;
#[cfg(feature = "parse")]
pub use parsed::Expression;

/// The most characters in an expression.
pub const MAX_LENGTH: usize = 1000;
/// The most brackets open at once.
pub const MAX_NESTING: usize = 100;

/// One number, or one operation on the values of earlier steps.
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

/// What a numeric BASIC expression comes to, on a Spectrum that has just been switched on.
///
/// It may have `+ - * / ^`, the comparisons, AND, OR, NOT, the functions, PI, RND, BIN and
/// brackets, in up to 1,000 characters. Nothing is allocated.
///
/// ```
/// use spectrum_sin::native;
///
/// assert_eq!(&*native::print(native::evaluate("1/2-.5")??), "2.3283064E-10");
/// assert_eq!(native::evaluate("LN 0")?.unwrap_err().code(), 'A');
/// assert_eq!(native::evaluate("2*(3").unwrap_err().column(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn evaluate(text: &str) -> Result<Outcome, SyntaxError> {
    let (mut evaluator, mut variable) = (Evaluator::new(Number::ZERO), None);
    parser::parse(text, |step| {
        evaluator.take(step.action);
        if step.action == Action::Variable {
            variable.get_or_insert(step.at);
        }
    })?;
    match variable {
        Some(at) => Err(SyntaxError::new(text, at, Mistake::NoValue)),
        None => Ok(evaluator.finish()),
    }
}

/// Works steps out as they come.
struct Evaluator {
    x: Number,
    /// There is an operator between any two values in the text, so no more than this can wait.
    stack: ArrayVec<Number, { MAX_LENGTH / 2 + 1 }>,
    /// The first report from reading a number, and the first from an operation.
    unreadable: Option<Report>,
    raised: Option<Report>,
}

impl Evaluator {
    fn new(x: Number) -> Self {
        Self { x, stack: ArrayVec::new(), unreadable: None, raised: None }
    }

    fn take(&mut self, action: Action) {
        let first = self.stack.len() - action.arity();
        let outcome = action.apply(&self.stack[first..], self.x);
        let slot = if action.arity() == 0 { &mut self.unreadable } else { &mut self.raised };
        *slot = slot.or(outcome.err());
        self.stack.truncate(first);
        self.stack.push(outcome.unwrap_or_default());
    }

    /// The ROM reads every number as it checks the line, before it works anything out.
    fn finish(&self) -> Outcome {
        self.unreadable.or(self.raised).map_or(Ok(self.stack[0]), Err)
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
