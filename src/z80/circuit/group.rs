//! Lanes that are at the same instruction, and the state of their machines.

use std::ops::{Index, IndexMut};

use super::Gates;
use super::bits::{Bit, Byte, Word, constant, known};
use super::op::{Pair, Reg};
use super::order::{Calls, Rank};
use super::ram::{Layout, Ram};

/// Where BC', DE', HL' and AF' start in the register file, in pairs.
pub const ALTERNATE: usize = 6;

/// Groups move between lists far more often than they are made, so they stay boxed.
pub type Groups<Mask> = Vec<Box<Group<Mask>>>;

/// Its values mean something only in the lanes of `mask`. So gates work on all lanes alike, and
/// the mask costs nothing until a branch or a merge.
#[derive(Clone)]
pub struct Group<Mask> {
    pub mask: Mask,
    pub pc: u16,
    /// Lanes with different stack pointers are never in one group.
    pub sp: u16,
    /// BC, DE, HL, AF, IX and IY, and then the alternates.
    pub pairs: [Word; ALTERNATE + 4],
    pub ram: Ram,
    pub calls: Calls,
    /// The fewest and the most instructions that any of its lanes can have run.
    pub spent: [u32; 2],
}

impl<Mask> Group<Mask> {
    /// With its registers zero.
    pub fn new(mask: Mask, pc: u16, sp: u16) -> Self {
        let (pairs, ram, calls) = ([constant(0); _], Ram::default(), Calls::default());
        Self { mask, pc, sp, pairs, ram, calls, spent: [0, 0] }
    }

    #[inline]
    pub fn rank(&self) -> Rank {
        self.calls.rank(self.pc, self.sp)
    }

    #[inline]
    pub fn pair(&self, pair: Pair) -> Word {
        if pair == Pair::Sp { constant(self.sp) } else { self.pairs[pair as usize] }
    }

    /// Swaps these pairs with their alternates.
    #[inline]
    pub fn exchange<const N: usize>(&mut self, pairs: [Pair; N]) {
        for pair in pairs {
            self.pairs.swap(pair as usize, ALTERNATE + pair as usize);
        }
    }

    /// Moves the stack pointer, and says whether that ended a call.
    #[inline]
    pub fn raise_stack(&mut self, sp: u16) -> bool {
        self.sp = sp;
        let alternate_hl = &self.pairs[ALTERNATE + Pair::Hl as usize];
        self.calls.unwind(sp, || known(*alternate_hl))
    }

    /// Turns `bit` into a constant in every register, given that it is 1 in all these lanes.
    pub fn assume(&mut self, bit: Bit) {
        for byte in self.pairs.as_flattened_mut() {
            *byte = byte.assuming(bit);
        }
    }

    /// Takes in the lanes of `other`, which has the same rank. Only `live` flags are kept.
    pub fn merge(
        &mut self,
        mut other: Self,
        live: u8,
        layout: &Layout,
        gates: &mut impl Gates<Mask = Mask>,
    ) {
        let (mask, is_other) = gates.join(&self.mask, &other.mask);
        other[Reg::F] = other[Reg::F].over(self[Reg::F], live);
        let registers = self.pairs.as_flattened_mut().iter_mut().zip(other.pairs.as_flattened());
        for (mine, &theirs) in registers {
            if *mine != theirs {
                *mine = gates.select(is_other, theirs, *mine);
            }
        }
        self.ram.blend(other.ram, is_other, self.sp, layout, gates);
        self.mask = mask;
        self.spent = [self.spent[0].min(other.spent[0]), self.spent[1].max(other.spent[1])];
    }

    /// Its registers and its RAM.
    pub fn bytes(&self) -> impl Iterator<Item = Byte> {
        self.pairs.as_flattened().iter().chain(self.ram.bytes()).copied()
    }
}

impl<Mask> Index<Reg> for Group<Mask> {
    type Output = Byte;

    fn index(&self, reg: Reg) -> &Byte {
        &self.pairs.as_flattened()[reg as usize]
    }
}

impl<Mask> IndexMut<Reg> for Group<Mask> {
    fn index_mut(&mut self, reg: Reg) -> &mut Byte {
        &mut self.pairs.as_flattened_mut()[reg as usize]
    }
}
