//! Setting the register pairs. iz80 shows the alternates only in its serialised form.

use super::{Reg16, Z80};
use crate::z80::Pairs;

/// Where each of the [`Pairs`] is in iz80's serialised form, high byte first.
pub const PLACES: [usize; 10] = {
    use Reg16::*;
    const ALTERNATE: usize = 16;
    let (bc, de, hl, af) = (BC as usize, DE as usize, HL as usize, AF as usize);
    let (ix, iy) = (IX as usize, IY as usize);
    [bc, de, hl, af, ix, iy, ALTERNATE + bc, ALTERNATE + de, ALTERNATE + hl, ALTERNATE + af]
};

impl Z80 {
    pub(super) fn set_pairs(&mut self, pairs: Pairs) {
        let mut bytes = self.cpu.serialize();
        for (place, pair) in PLACES.into_iter().zip(pairs) {
            bytes[place..][..2].copy_from_slice(&pair.to_be_bytes());
        }
        self.cpu.deserialize(&bytes).expect("iz80 reads the state that it wrote");
    }
}
