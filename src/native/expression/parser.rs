//! Tokens to steps. An operation waits until one of no higher priority follows it.

use std::ops::Range;

use super::lexer::{Lexer, Token};
use super::{Action, MAX_NESTING, Step, SyntaxError};
use crate::{Function, Operator};

/// The ROM's priorities ($26DF, $27B0). So `-2^2` is -4, `2^3^2` is 64 and `SIN PI/2` is 0.
fn priority(action: Action) -> u8 {
    match action {
        Action::Binary(Operator::Or) => 2,
        Action::Binary(Operator::And) => 3,
        Action::Unary(Function::Not) => 4,
        Action::Binary(operator) if operator.is_comparison() => 5,
        Action::Binary(Operator::Add | Operator::Sub) => 6,
        Action::Binary(Operator::Mul | Operator::Div) => 8,
        Action::Unary(Function::Neg) => 9,
        Action::Binary(Operator::Pow) => 10,
        _ => 16,
    }
}

#[derive(Default)]
struct Parser {
    steps: Vec<Step>,
    waiting: Vec<Step>,
    /// Each open bracket: where it is, and how many operations were waiting outside it.
    brackets: Vec<(Range<usize>, usize)>,
    has_operand: bool,
}

pub fn steps(text: &str) -> Result<Vec<Step>, SyntaxError> {
    let (mut parser, mut lexer) = (Parser::default(), Lexer::new(text));
    while let Some((token, at)) = lexer.next()? {
        parser.take(token, at.clone()).map_err(|cause| SyntaxError { cause, at })?;
    }
    if !parser.has_operand {
        let cause = "it ends where a number is needed".into();
        return Err(SyntaxError { cause, at: text.len()..text.len() });
    } else if let Some((at, _)) = parser.brackets.pop() {
        return Err(SyntaxError { cause: "this bracket is never closed".into(), at });
    }
    parser.release(0);
    Ok(parser.steps)
}

impl Parser {
    fn take(&mut self, token: Token, at: Range<usize>) -> Result<(), String> {
        const PLUS: Action = Action::Binary(Operator::Add);
        const MINUS: Action = Action::Binary(Operator::Sub);
        match (self.has_operand, token) {
            (false, Token::Action(PLUS)) => {}
            (false, Token::Action(MINUS)) => {
                self.waiting.push(Step { action: Action::Unary(Function::Neg), at });
            }
            (false, Token::Action(action @ Action::Unary(_))) => {
                self.waiting.push(Step { action, at })
            }
            (false, Token::Action(Action::Binary(_)) | Token::Close) => {
                return Err("a number is needed before this".into());
            }
            (false, Token::Action(action)) => {
                self.steps.push(Step { action, at });
                self.has_operand = true;
            }
            (false, Token::Open) if self.brackets.len() == MAX_NESTING => {
                return Err(format!("brackets are nested deeper than the limit of {MAX_NESTING}"));
            }
            (false, Token::Open) => self.brackets.push((at, self.waiting.len())),
            (true, Token::Action(action @ Action::Binary(_))) => {
                self.release(priority(action));
                self.waiting.push(Step { action, at });
                self.has_operand = false;
            }
            (true, Token::Close) => {
                self.release(0);
                self.brackets.pop().ok_or("this bracket was never opened")?;
            }
            (true, _) => return Err("an operator such as * is needed before this".into()),
        }
        Ok(())
    }

    /// Does what is waiting inside the innermost bracket, down to this priority.
    fn release(&mut self, least: u8) {
        let outside = self.brackets.last().map_or(0, |&(_, outside)| outside);
        while self.waiting.len() > outside
            && let Some(step) = self.waiting.pop_if(|step| priority(step.action) >= least)
        {
            self.steps.push(step);
        }
    }
}
