//! The few bytes of machine code that call the calculator, and the memory they run in.

use super::Image;
use super::address::{
    CALCULATOR_STACK, CHANNEL, CURCHL, DEC_TO_FP, DONE, ERR_NR, ERROR, MACHINE_STACK, MEM, MEMBOT,
    OUTPUT, PRINT_FP, STKBOT, STKEND,
};
use super::literal::Literal;
use super::packed::pack;
use crate::z80::memory::{store, word};
use crate::z80::{Call, Memory};
use crate::{Function, Number, Operator};

const RST_28: u8 = 0xEF;
const RST_18: u8 = 0xDF;
const CALL: u8 = 0xCD;
const RET: u8 = 0xC9;

/// Instructions after which a call counts as hung. The slowest function takes about a quarter.
pub(super) const BUDGET: u32 = 400_000;

/// A call into the calculator: `RST 28h`, a literal, and `end-calc`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routine {
    code: Vec<u8>,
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

    pub(super) fn operator(operator: Operator) -> Self {
        Self::calculate(operator.into(), &[])
    }

    /// Parses the number at CH_ADD, and negates it if asked to.
    pub(super) fn parser(negate: bool) -> Self {
        let [low, high] = DEC_TO_FP.to_le_bytes();
        let mut code = vec![RST_18, CALL, low, high];
        if negate {
            code.extend(Self::calculate(Literal::NEGATE, &[]).code);
        }
        Self { code }
    }

    pub(super) fn printer() -> Self {
        let [low, high] = PRINT_FP.to_le_bytes();
        Self { code: vec![CALL, low, high] }
    }

    fn calculate(literal: Literal, data: &[u8]) -> Self {
        Self { code: [&[RST_28, literal.0], data, &[Literal::END_CALC.0]].concat() }
    }

    /// The address of the first instruction.
    pub(super) fn entry(&self) -> u16 {
        DONE - self.code.len() as u16
    }

    /// How the processor is to run it: until it is done, or there is a report.
    pub(super) fn call(&self) -> Call<2> {
        let exits = [DONE, ERROR];
        Call { entry: self.entry(), sp: MACHINE_STACK, iy: ERR_NR, exits, budget: BUDGET }
    }

    /// Places the routine in `memory`, and `operands` on the calculator's stack.
    pub(super) fn load(&self, memory: &mut Memory, operands: &[Number]) {
        store(memory, self.entry(), &self.code);
        let mut end = word(memory, STKBOT);
        for operand in operands {
            store(memory, end, &operand.to_bytes());
            end += 5;
        }
        store(memory, STKEND, &end.to_le_bytes());
    }
}

/// The image, and just those system variables that the calculator needs. No boot is run.
pub(super) fn fresh_memory(image: &Image) -> Box<Memory> {
    let mut memory = Box::new([0; 0x1_0000]);
    store(&mut memory, 0, image.bytes());
    store(&mut memory, ERR_NR, &[0xFF]);
    store(&mut memory, OUTPUT, &[RET]);
    for (pointer, target) in
        [(STKBOT, CALCULATOR_STACK), (MEM, MEMBOT), (CURCHL, CHANNEL), (CHANNEL, OUTPUT)]
    {
        store(&mut memory, pointer, &target.to_le_bytes());
    }
    memory
}
