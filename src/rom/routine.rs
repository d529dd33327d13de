//! The few bytes of machine code that call the calculator.

use super::address::{
    CALCULATOR_STACK, DONE, ERROR, LINE, MACHINE_STACK, STKBOT, STKEND, VARIABLE,
};
use super::literal::Literal;
use super::{Image, State};
use crate::number::packed::pack;
use crate::z80::memory::store;
use crate::z80::{Call, Memory, Pair};
use crate::{Function, Number, Operator};

pub(crate) const RST_28: u8 = 0xEF;
const CALL: u8 = 0xCD;
pub(super) const ENTER: u8 = 0x0D;

/// Every call is over as soon as the processor reaches one of these addresses.
pub(crate) const EXITS: [u16; 2] = [DONE, ERROR];

/// Instructions after which a call counts as hung. The slowest function takes about a quarter.
pub(crate) const BUDGET: u32 = 400_000;
/// The parser divides, multiplies and adds for each digit.
const BUDGET_PER_DIGIT: u32 = 10_000;
/// Lines up to this long, with their ENTER, have the same budget and can run in lockstep.
pub(super) const USUAL_LINE: usize = 160;

/// A call into the calculator: `RST 28h`, a literal, and `end-calc`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routine {
    code: Vec<u8>,
    budget: u32,
    /// What register B must hold, for a literal that shares its routine with others and looks
    /// there to learn which it is.
    pub(crate) b: Option<u8>,
    /// Tokens for the scanner. With these, the operand is the variable x.
    expression: Option<Vec<u8>>,
}

/// A count of constants that the series generator's literal cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the series generator takes 1 to 31 constants, not {0}")]
pub struct CountError(usize);

impl Routine {
    /// Calls a function on the operand.
    pub fn function(function: Function) -> Self {
        Self::calculate(function.into(), &[])
    }

    /// Calls the series generator ($3449) on the operand, with `constants` highest term first.
    pub fn series(constants: &[Number]) -> Result<Self, CountError> {
        let literal = Literal::series(constants.len()).ok_or(CountError(constants.len()))?;
        Ok(Self::calculate(literal, &Vec::from_iter(constants.iter().copied().flat_map(pack))))
    }

    pub(crate) fn operator(operator: Operator) -> Self {
        let literal = Literal::from(operator);
        Self { b: operator.is_comparison().then_some(literal.0), ..Self::calculate(literal, &[]) }
    }

    /// Parses the signed number in the line, which has this many characters.
    pub(super) fn parser(image: &Image, length: usize) -> Self {
        let [low, high] = image.parser().to_le_bytes();
        // RST 18h; CP '-'; PUSH AF; CALL Z,NEXT-CHAR; CALL DEC-TO-FP; POP AF; JR NZ,done
        let read = [0xDF, 0xFE, b'-', 0xF5, 0xCC, 0x20, 0x00, CALL, low, high, 0xF1, 0x20, 3];
        let code = [&read, &Self::function(Function::Neg).code[..]].concat();
        Self { budget: BUDGET + BUDGET_PER_DIGIT * length.max(USUAL_LINE) as u32, ..Self::of(code) }
    }

    /// Has VAL check and then evaluate an expression, in which x is the operand.
    #[cfg(feature = "explain")]
    pub(crate) fn expression(text: &str) -> Self {
        let tokens = crate::basic::tokeniser::numeric(text);
        // LD B,val: the literal looks there to tell VAL from VAL$.
        let code = [&[0x06, Literal::VAL.0], &Self::calculate(Literal::VAL, &[]).code[..]].concat();
        let operations = tokens.iter().filter(|byte| !byte.is_ascii_digit()).count() as u32;
        let budget = BUDGET * (1 + operations) + BUDGET_PER_DIGIT * tokens.len() as u32;
        Self { code, budget, b: None, expression: Some(tokens) }
    }

    /// Runs the calculator on these `literals`, which must end with `end-calc`, and with `b` in
    /// register B.
    pub(crate) fn code(literals: &[u8], b: u8) -> Self {
        Self { budget: 10 * BUDGET, b: Some(b), ..Self::of([&[RST_28], literals].concat()) }
    }

    pub(super) fn printer(image: &Image) -> Self {
        let [low, high] = image.printer().to_le_bytes();
        Self::of(vec![CALL, low, high])
    }

    pub(super) fn calculate(literal: Literal, data: &[u8]) -> Self {
        Self::of([&[RST_28, literal.0], data, &[Literal::END_CALC.0]].concat())
    }

    fn of(code: Vec<u8>) -> Self {
        Self { code, budget: BUDGET, b: None, expression: None }
    }

    /// The address of the first instruction.
    pub(crate) fn entry(&self) -> u16 {
        DONE - self.code.len() as u16
    }

    /// How the processor is to run it: from `state`, until it is done or there is a report.
    pub(crate) fn call(&self, image: &Image, state: &State) -> Call<2> {
        let mut pairs = state.pairs;
        pairs[Pair::Iy as usize] = image.iy();
        if let Some(b) = self.b {
            pairs[Pair::Bc as usize] = u16::from_be_bytes([b, pairs[Pair::Bc as usize] as u8]);
        }
        Call { entry: self.entry(), sp: MACHINE_STACK, pairs, exits: EXITS, budget: self.budget }
    }

    /// Where the operands go.
    pub(crate) fn operands(&self, state: &State) -> u16 {
        if self.expression.is_some() { VARIABLE } else { state.top() }
    }

    /// Places the routine and its `operands` in the `memory` of a machine that is in `state`.
    pub(crate) fn load(&self, memory: &mut Memory, state: &State, operands: &[Number]) {
        store(memory, self.entry(), &self.code);
        let mut stacked = Vec::from_iter(operands.iter().flat_map(|operand| operand.to_bytes()));
        if let Some(tokens) = &self.expression {
            store(memory, VARIABLE, &stacked);
            store(memory, LINE, tokens);
            // A string is stacked as its address and its length.
            stacked =
                [&[0][..], &LINE.to_le_bytes(), &(tokens.len() as u16).to_le_bytes()].concat();
        }
        store(memory, state.top(), &stacked);
        store(memory, STKBOT, &CALCULATOR_STACK.to_le_bytes());
        store(memory, STKEND, &(state.top() + stacked.len() as u16).to_le_bytes());
    }
}
