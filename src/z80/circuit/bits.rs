//! Names for bits and bytes that may differ from lane to lane.
//!
//! Moving, shifting and inverting them changes only names, and touches no lane.

use std::array::from_fn;
use std::ops::Not;

/// One bit in every lane: the number of a plane, and whether to read it inverted.
///
/// Plane 0 is all zeros, which makes the two constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bit(u16);

impl Bit {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    /// How many planes can be named.
    pub const PLANES: usize = 0x7FFF;

    pub fn in_plane(plane: u16) -> Self {
        Self(plane << 1)
    }

    #[inline(always)]
    pub fn plane(self) -> usize {
        usize::from(self.0 >> 1)
    }

    #[inline(always)]
    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    /// Its value, if it is a constant.
    pub fn known(self) -> Option<bool> {
        (self.plane() == 0).then_some(self.is_inverted())
    }

    /// A constant if it is `bit` or its inverse, given that `bit` is 1.
    #[inline(always)]
    fn assuming(self, bit: Self) -> Self {
        if self.0 ^ bit.0 <= 1 { Self(self.0 ^ bit.0 ^ 1) } else { self }
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u16::from(invert))
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

/// Eight [`Bit`]s, the lowest first.
#[derive(Clone, Copy, Debug, Eq)]
#[repr(align(16))]
pub struct Byte(pub [Bit; 8]);

/// The low byte and the high byte.
pub type Word = [Byte; 2];

/// The place of the inversion mark in each of four packed names.
const MARKS: u64 = 0x0001_0001_0001_0001;
const ALL_MARKS: u128 = (MARKS as u128) << 64 | MARKS as u128;

impl Byte {
    pub const ZERO: Self = Self([Bit::ZERO; 8]);

    /// Stands for a value that was not kept. It names no plane.
    pub const FORGOTTEN: Self = Self([Bit(u16::MAX); 8]);
    /// Stands for a byte of RAM that still has its first value, which is not known. It names no
    /// plane either.
    pub const UNTOUCHED: Self = Self([Bit(u16::MAX - 1); 8]);

    /// Whether it is one of those two.
    #[inline(always)]
    pub fn is_missing(self) -> bool {
        self.0[0].plane() == Bit::PLANES
    }

    /// The eight names as one integer, so that they shift and compare together.
    #[inline(always)]
    fn packed(self) -> u128 {
        u128::from_le(pulp::cast(self.0.map(|bit| bit.0.to_le())))
    }

    #[inline(always)]
    fn unpack(names: u128) -> Self {
        Self(pulp::cast::<u128, [u16; 8]>(names.to_le()).map(|name| Bit(u16::from_le(name))))
    }

    /// Its value, if all its bits are constants.
    #[inline]
    pub fn known(self) -> Option<u8> {
        // The multiplication gathers bits 0, 16, 32 and 48 at 48 to 51.
        let names = self.packed();
        let marks = names as u64 | ((names >> 64) as u64) << 4;
        let value = marks.wrapping_mul(0x0001_0002_0004_0008) >> 48;
        (names & !ALL_MARKS == 0).then_some(value as u8)
    }

    #[inline(always)]
    pub fn bit(&self, index: u8) -> Bit {
        self.0[usize::from(index & 7)]
    }

    #[inline]
    pub fn with_bit(self, index: u8, bit: Bit) -> Self {
        Self([bit; 8]).over(self, 1 << index)
    }

    /// The bits of `self` where `mask` has a 1, and those of `other` elsewhere.
    #[inline]
    pub fn over(self, other: Self, mask: u8) -> Self {
        Self(from_fn(|i| if u16::from(mask) & 1 << i == 0 { other.0[i] } else { self.0[i] }))
    }

    /// Inverted where `mask` has a 1.
    #[inline]
    pub fn flipped(self, mask: u8) -> Self {
        Self::unpack(self.packed() ^ Self::from(mask).packed())
    }

    #[inline]
    pub fn shifted_left(self, incoming: Bit) -> Self {
        Self(from_fn(|i| if i == 0 { incoming } else { self.0[i - 1] }))
    }

    #[inline]
    pub fn shifted_right(self, incoming: Bit) -> Self {
        Self(from_fn(|i| if i == 7 { incoming } else { self.0[i + 1] }))
    }

    /// With every use of the plane of `bit` made a constant, given that `bit` is 1.
    #[inline(always)]
    pub fn assuming(self, bit: Bit) -> Self {
        Self(from_fn(|i| self.0[i].assuming(bit)))
    }
}

impl PartialEq for Byte {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.packed() == other.packed()
    }
}

impl From<u8> for Byte {
    #[inline]
    fn from(value: u8) -> Self {
        Self(from_fn(|i| Bit::from(u16::from(value) & 1 << i != 0)))
    }
}

impl Not for Byte {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.flipped(0xFF)
    }
}

#[inline]
pub fn constant(value: u16) -> Word {
    value.to_le_bytes().map(Byte::from)
}

#[inline]
pub fn known([low, high]: Word) -> Option<u16> {
    Some(u16::from_le_bytes([low.known()?, high.known()?]))
}
