//! The instructions that the core implements, in decoded form.

use crate::z80::next::Added;

/// Bit numbers in F.
pub mod flag {
    pub const CARRY: u8 = 0;
    pub const SUBTRACT: u8 = 1;
    /// Or overflow.
    pub const PARITY: u8 = 2;
    pub const HALF: u8 = 4;
    pub const ZERO: u8 = 6;
    pub const SIGN: u8 = 7;

    /// As a set of flags: bits 3 and 5, which mostly copy the result's.
    pub const UNDOCUMENTED: u8 = 0x28;
    pub const ALL: u8 = 0xFF;
}

/// A register. Each pair has its low byte first, and the numbers index the register file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reg {
    C,
    B,
    E,
    D,
    L,
    H,
    F,
    A,
    IxLow,
    IxHigh,
    IyLow,
    IyHigh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pair {
    Bc,
    De,
    Hl,
    Af,
    Ix,
    Iy,
    Sp,
}

/// An eight-bit operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Reg(Reg),
    Immediate(u8),
    /// `(HL)`, `(IX+d)` and the like.
    At(Pair, i8),
    Absolute(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Always,
    /// This flag has this value.
    Flag(u8, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alu {
    Add,
    Adc,
    Sub,
    Sbc,
    And,
    Xor,
    Or,
    Cp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    Rlc,
    Rrc,
    Rl,
    Rr,
    Sla,
    Sra,
    Sll,
    Srl,
}

/// The way that `INC` and `DEC`, or `LDI` and `LDD`, go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

/// An instruction. Destinations come first, as in Zilog's mnemonics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Nop,
    Load(Place, Place),
    LoadPair(Pair, u16),
    FetchPair(Pair, u16),
    StorePair(u16, Pair),
    LoadSp(Pair),
    Push(Pair),
    Pop(Pair),
    ExchangeTop(Pair),
    ExchangeDeHl,
    ExchangeAf,
    Exx,
    /// `LDI`, `LDD`, `LDIR` or `LDDR`.
    Copy {
        direction: Direction,
        repeat: bool,
    },

    Alu(Alu, Place),
    Count(Direction, Place),
    CountPair(Direction, Pair),
    AddPair(Pair, Pair),
    /// `ADC HL,rr` or `SBC HL,rr`.
    CarryPair {
        subtract: bool,
        pair: Pair,
    },
    Shift(Shift, Place),
    /// The one-byte rotations of A, which leave three flags alone.
    RotateA(Shift),
    Test(u8, Place),
    /// `SET` or `RES`.
    Assign(u8, bool, Place),
    /// `RLD` or `RRD`.
    RotateDigits {
        left: bool,
    },
    Daa,
    Cpl,
    Neg,
    Scf,
    Ccf,

    Jump(Condition, u16),
    JumpTo(Pair),
    Djnz(u16),
    Call(Condition, u16),
    Return(Condition),
    Halt,
    /// `IN A,(n)`.
    Input,
    /// `OUT (n),A`, to any port but the one for the border and the speaker.
    Output,
    /// On a Z80N.
    Added(Added),
    /// Ports by way of C, interrupt state, searches and a few undocumented forms.
    Unimplemented,
}

impl Op {
    /// The set of flags that it reads.
    pub fn reads(self) -> u8 {
        use Shift::{Rl, Rr};
        match self {
            Self::Push(Pair::Af) | Self::ExchangeAf => flag::ALL,
            Self::Alu(Alu::Adc | Alu::Sbc, _)
            | Self::CarryPair { .. }
            | Self::Shift(Rl | Rr, _)
            | Self::RotateA(Rl | Rr)
            | Self::Ccf => 1 << flag::CARRY,
            Self::Daa => 1 << flag::CARRY | 1 << flag::SUBTRACT | 1 << flag::HALF,
            Self::Jump(Condition::Flag(flag, _), _)
            | Self::Call(Condition::Flag(flag, _), _)
            | Self::Return(Condition::Flag(flag, _)) => 1 << flag,
            _ => 0,
        }
    }

    /// The set of flags that it writes.
    pub fn writes(self) -> u8 {
        const MINOR: u8 = 1 << flag::HALF | 1 << flag::SUBTRACT | flag::UNDOCUMENTED;
        match self {
            Self::Pop(Pair::Af)
            | Self::ExchangeAf
            | Self::Alu(..)
            | Self::CarryPair { .. }
            | Self::Shift(..)
            | Self::Added(Added::Test(_))
            | Self::Neg => flag::ALL,
            Self::Added(Added::AddA(_)) => 1 << flag::CARRY,
            Self::Count(..) | Self::Test(..) | Self::RotateDigits { .. } => !(1 << flag::CARRY),
            Self::Daa => !(1 << flag::SUBTRACT),
            Self::AddPair(..) | Self::RotateA(_) | Self::Scf | Self::Ccf => {
                MINOR | 1 << flag::CARRY
            }
            Self::Copy { .. } => MINOR | 1 << flag::PARITY,
            Self::Cpl => MINOR,
            _ => 0,
        }
    }
}
