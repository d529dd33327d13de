//! The few bytes of machine code that call the calculator, and the memory they run in.

use super::Image;
use super::address::{
    CALCULATOR_STACK, CHANNEL, CURCHL, DEC_TO_FP, DONE, ERR_NR, MEM, MEMBOT, OUTPUT, PRINT_FP,
    STKBOT, STKEND,
};
use crate::{Function, Number, Operator};

const RST_28: u8 = 0xEF;
const RST_18: u8 = 0xDF;
const CALL: u8 = 0xCD;
const RET: u8 = 0xC9;

const NEGATE: u8 = 0x1B;
const END_CALC: u8 = 0x38;
/// Plus the count of constants.
const SERIES: u8 = 0x80;

/// What a packed constant's exponent is offset by.
const PACKED_BIAS: u8 = 0x50;

/// Instructions after which a call counts as hung. The slowest function takes about a quarter.
pub(super) const BUDGET: u32 = 400_000;

/// The whole address space.
pub(super) type Memory = [u8; 0x1_0000];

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
        Self::literals(&[literal(function)])
    }

    /// Calls the series generator ($3449) on the operand, with `constants` highest term first.
    pub fn series(constants: &[Number]) -> Result<Self, CountError> {
        let count @ 1..=31 = constants.len() else { return Err(CountError(constants.len())) };
        let mut literals = vec![SERIES + count as u8];
        literals.extend(constants.iter().flat_map(|&constant| pack(constant)));
        Ok(Self::literals(&literals))
    }

    pub(super) fn operator(operator: Operator) -> Self {
        Self::literals(&[match operator {
            Operator::Sub => 0x03,
            Operator::Mul => 0x04,
            Operator::Div => 0x05,
            Operator::Pow => 0x06,
            Operator::Add => 0x0F,
        }])
    }

    /// Parses the number at CH_ADD, and negates it if asked to.
    pub(super) fn parser(negate: bool) -> Self {
        let [low, high] = DEC_TO_FP.to_le_bytes();
        let mut code = vec![RST_18, CALL, low, high];
        if negate {
            code.extend(Self::literals(&[NEGATE]).code);
        }
        Self { code }
    }

    pub(super) fn printer() -> Self {
        let [low, high] = PRINT_FP.to_le_bytes();
        Self { code: vec![CALL, low, high] }
    }

    fn literals(literals: &[u8]) -> Self {
        Self { code: [&[RST_28], literals, &[END_CALC]].concat() }
    }

    /// The address of the first instruction.
    pub(super) fn entry(&self) -> u16 {
        DONE - self.code.len() as u16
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

/// The literal that calls `function`.
pub(super) fn literal(function: Function) -> u8 {
    match function {
        Function::Sin => 0x1F,
        Function::Cos => 0x20,
        Function::Tan => 0x21,
        Function::Asn => 0x22,
        Function::Acs => 0x23,
        Function::Atn => 0x24,
        Function::Ln => 0x25,
        Function::Exp => 0x26,
        Function::Int => 0x27,
        Function::Sqr => 0x28,
    }
}

/// A constant as it follows a literal ($33C6). Trailing zeros are left off; the first byte
/// holds the count of mantissa bytes and, if it fits six bits, the exponent.
fn pack(constant: Number) -> Vec<u8> {
    let [exponent, mantissa @ ..] = constant.to_bytes();
    let last = mantissa.iter().rposition(|&byte| byte != 0).unwrap_or(0);
    let count = (last as u8) << 6;
    let head = match exponent.wrapping_sub(PACKED_BIAS) {
        short @ 1..=0x3F => vec![count | short],
        long => vec![count, long],
    };
    [&head, &mantissa[..=last]].concat()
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

pub(super) fn store(memory: &mut Memory, address: u16, bytes: &[u8]) {
    memory[address.into()..][..bytes.len()].copy_from_slice(bytes);
}

pub(super) fn fetch<const N: usize>(memory: &Memory, address: u16) -> [u8; N] {
    std::array::from_fn(|i| memory[usize::from(address.wrapping_add(i as u16))])
}

pub(super) fn word(memory: &Memory, address: u16) -> u16 {
    u16::from_le_bytes(fetch(memory, address))
}
