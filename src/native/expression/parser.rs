//! Tokens to steps. An operation waits until one of no higher priority follows it.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::lexer::{Lexer, Token};
use super::{Action, MAX_LENGTH, MAX_NESTING, Mistake, Step, SyntaxError};
use crate::{Function, Operator};

/// An operation that waits for its last operand. A thousand may, so it is kept small.
#[derive(Clone, Copy)]
enum Operation {
    Unary(Function),
    Binary(Operator),
}

impl Operation {
    /// The ROM's priorities ($26DF, $27B0). So `-2^2` is -4, `2^3^2` is 64 and `SIN PI/2` is 0.
    fn priority(self) -> u8 {
        match self {
            Self::Binary(Operator::Or) => 2,
            Self::Binary(Operator::And) => 3,
            Self::Unary(Function::Not) => 4,
            Self::Binary(operator) if operator.is_comparison() => 5,
            Self::Binary(Operator::Add | Operator::Sub) => 6,
            Self::Binary(Operator::Mul | Operator::Div) => 8,
            Self::Unary(Function::Neg) => 9,
            Self::Binary(Operator::Pow) => 10,
            _ => 16,
        }
    }
}

struct Parser<F> {
    take_step: F,
    /// Each with where it is in the text.
    waiting: ArrayVec<(Operation, Range<u16>), MAX_LENGTH>,
    /// Each open bracket: where it is, and how many operations were waiting outside it.
    brackets: ArrayVec<(usize, usize), MAX_NESTING>,
    has_operand: bool,
}

/// Hands `take_step` the steps of `text`, in the order in which they are to be done.
pub fn parse(text: &str, take_step: impl FnMut(Step)) -> Result<(), SyntaxError> {
    let error = |at, mistake| SyntaxError::new(text, at, mistake);
    if let Some((at, _)) = text.char_indices().nth(MAX_LENGTH) {
        return Err(error(at..text.len(), Mistake::TooLong));
    }
    let (waiting, brackets, mut lexer) = (ArrayVec::new(), ArrayVec::new(), Lexer::new(text));
    let mut parser = Parser { take_step, waiting, brackets, has_operand: false };
    while let Some((token, at)) = lexer.next()? {
        parser.take(token, at.clone()).map_err(|mistake| error(at, mistake))?;
    }
    if !parser.has_operand {
        return Err(error(text.len()..text.len(), Mistake::EarlyEnd));
    } else if let Some((at, _)) = parser.brackets.pop() {
        return Err(error(at..at + 1, Mistake::Unclosed));
    }
    parser.release(0);
    Ok(())
}

impl<F: FnMut(Step)> Parser<F> {
    fn take(&mut self, token: Token, at: Range<usize>) -> Result<(), Mistake> {
        const PLUS: Action = Action::Binary(Operator::Add);
        const MINUS: Action = Action::Binary(Operator::Sub);
        match (self.has_operand, token) {
            (false, Token::Action(PLUS)) => {}
            (false, Token::Action(MINUS)) => self.wait(Operation::Unary(Function::Neg), at),
            (false, Token::Action(Action::Unary(function))) => {
                self.wait(Operation::Unary(function), at)
            }
            (false, Token::Action(Action::Binary(_)) | Token::Close) => {
                return Err(Mistake::NoOperand);
            }
            (false, Token::Action(action)) => {
                (self.take_step)(Step { action, at });
                self.has_operand = true;
            }
            (false, Token::Open) => {
                let bracket = (at.start, self.waiting.len());
                self.brackets.try_push(bracket).map_err(|_| Mistake::TooDeep)?;
            }
            (true, Token::Action(Action::Binary(operator))) => {
                self.release(Operation::Binary(operator).priority());
                self.wait(Operation::Binary(operator), at);
                self.has_operand = false;
            }
            (true, Token::Close) => {
                self.release(0);
                self.brackets.pop().ok_or(Mistake::Unopened)?;
            }
            (true, _) => return Err(Mistake::NoOperator),
        }
        Ok(())
    }

    fn wait(&mut self, operation: Operation, at: Range<usize>) {
        self.waiting.push((operation, at.start as u16..at.end as u16));
    }

    /// Does what is waiting inside the innermost bracket, down to this priority.
    fn release(&mut self, least: u8) {
        let outside = self.brackets.last().map_or(0, |&(_, outside)| outside);
        while let [.., (operation, at)] = &self.waiting[outside..]
            && operation.priority() >= least
        {
            let action = match *operation {
                Operation::Unary(function) => Action::Unary(function),
                Operation::Binary(operator) => Action::Binary(operator),
            };
            (self.take_step)(Step { action, at: at.start.into()..at.end.into() });
            self.waiting.pop();
        }
    }
}
