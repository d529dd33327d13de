//! The instructions that the Spectrum Next's Z80N adds. On a Z80 their opcodes do nothing.

/// Which processor runs an image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Processor {
    /// Zilog's.
    #[default]
    Z80,
    /// The Spectrum Next's, with its added arithmetic.
    Z80N,
}

/// An added instruction. Only `TEST` and `ADD rr,A` change a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Added {
    /// `SWAPNIB`
    SwapDigits,
    /// `MIRROR`
    Mirror,
    /// `TEST n`: the flags of `AND n`.
    Test(u8),
    /// `BSLA DE,B` and its kin, which move DE by the low five bits of B.
    Barrel(Barrel),
    /// `MUL D,E`
    Multiply,
    /// `ADD rr,A`, which clears the carry.
    AddA(Target),
    /// `ADD rr,nn`
    Add(Target, u16),
    /// `PUSH nn`
    Push(u16),
    /// One for the screen, the ports or the Next's own registers. Neither core runs these.
    Hardware,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Hl,
    De,
    Bc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Barrel {
    Left,
    RightSigned,
    RightWithZeros,
    RightWithOnes,
    Rotate,
}

impl Added {
    /// The one that `code` begins with, if any, and its length.
    pub fn decode(code: [u8; 4]) -> Option<(Self, u16)> {
        use Barrel::*;
        const BARRELS: [Barrel; 5] = [Left, RightSigned, RightWithZeros, RightWithOnes, Rotate];
        let [0xED, opcode, first, second] = code else { return None };
        let target = |hl: u8| [Target::Hl, Target::De, Target::Bc][usize::from(opcode - hl)];
        Some(match opcode {
            0x23 => (Self::SwapDigits, 2),
            0x24 => (Self::Mirror, 2),
            0x27 => (Self::Test(first), 3),
            0x28..=0x2C => (Self::Barrel(BARRELS[usize::from(opcode - 0x28)]), 2),
            0x30 => (Self::Multiply, 2),
            0x31..=0x33 => (Self::AddA(target(0x31)), 2),
            0x34..=0x36 => (Self::Add(target(0x34), u16::from_le_bytes([first, second])), 4),
            0x8A => (Self::Push(u16::from_be_bytes([first, second])), 4),
            0x90..=0x95 | 0x98 | 0xA4 | 0xA5 | 0xAC | 0xB4 | 0xB6 | 0xB7 | 0xBC => {
                (Self::Hardware, 2)
            }
            _ => return None,
        })
    }
}

impl Barrel {
    /// Sixteen `bits`, the lowest first, moved by the count in `b`. They may be of any kind.
    pub fn moved<Bit: Copy + From<bool>>(self, bits: [Bit; 16], b: u8) -> [Bit; 16] {
        let places = usize::from(b & 31);
        let right = |i: usize, incoming| bits.get(i + places).copied().unwrap_or(incoming);
        std::array::from_fn(|i| match self {
            Self::Left => i.checked_sub(places).map_or(false.into(), |from| bits[from]),
            Self::RightSigned => right(i, bits[15]),
            Self::RightWithZeros => right(i, false.into()),
            Self::RightWithOnes => right(i, true.into()),
            Self::Rotate => bits[(i + 32 - places) % 16],
        })
    }
}
