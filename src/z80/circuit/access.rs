//! How an instruction reaches its operands, in registers and in memory.

use super::bits::{Byte, Word, known};
use super::execute::Cpu;
use super::op::{Pair, Place};
use super::{Beyond, Gates, Unknown};

impl<G: Gates> Cpu<'_, G> {
    #[inline(always)]
    pub(super) fn get(&mut self, place: Place) -> Result<Byte, Beyond> {
        let address = match place {
            Place::Reg(reg) => return Ok(self.group[reg]),
            Place::Immediate(value) => return Ok(value.into()),
            Place::At(pair, offset) => self.address(pair, offset)?,
            Place::Absolute(address) => self.gates.fixed(address)?,
        };
        self.read(address)
    }

    #[inline(always)]
    pub(super) fn put(&mut self, place: Place, value: Byte) -> Result<(), Beyond> {
        let address = match place {
            Place::Reg(reg) => {
                self.group[reg] = value;
                return Ok(());
            }
            Place::Immediate(_) => return Err(Beyond),
            Place::At(pair, offset) => self.address(pair, offset)?,
            Place::Absolute(address) => self.gates.fixed(address)?,
        };
        self.group.ram.write(self.layout, address, value)
    }

    /// Where in the layout `pair` points, plus `offset`, once lanes in which it points elsewhere
    /// have been shed.
    #[inline]
    pub fn address(&mut self, pair: Pair, offset: i8) -> Result<u16, Beyond> {
        let word = self.group.pair(pair);
        if !G::IS_STRICT || known(word).is_some() {
            let address = self.settle(word).wrapping_add_signed(offset.into());
            return self.gates.fixed(address);
        }
        let (plain, is_there) = self.gates.likely_pointer(&self.group.mask, word)?;
        if !self.decide(is_there) {
            return Err(Beyond);
        }
        self.group.pairs[pair as usize] = plain;
        self.gates.target(plain, offset)
    }

    /// `pointer + step`, if the gates have a short cut to that sum.
    #[inline(always)]
    pub(super) fn moved(&mut self, pointer: Word, step: Word) -> Option<Word> {
        if G::IS_STRICT { self.gates.moved(pointer, known(step)?) } else { None }
    }

    /// The byte at an `address` in the layout.
    #[inline]
    pub fn read(&mut self, address: u16) -> Result<Byte, Beyond> {
        self.gates.visit(address);
        let byte = self.group.ram.get(self.layout, address);
        if byte.is_missing() { self.read_missing(address, byte) } else { Ok(byte) }
    }

    #[cold]
    fn read_missing(&mut self, address: u16, byte: Byte) -> Result<Byte, Beyond> {
        if byte == Byte::UNTOUCHED {
            return self.gates.untouched(address);
        }
        let byte = self.gates.unknown(Unknown::Forgotten)?;
        self.group.ram.write(self.layout, address, byte).map(|()| byte)
    }

    /// The word at a fixed `address`, once lanes that have another word there have been shed.
    #[inline]
    pub fn pointer(&mut self, address: u16) -> Result<u16, Beyond> {
        let word = self.read_word(address)?;
        Ok(self.settle(word))
    }

    /// The word at a fixed `address`.
    #[inline]
    pub fn read_word(&mut self, address: u16) -> Result<Word, Beyond> {
        let [low, high] = [address, address.wrapping_add(1)].map(Place::Absolute);
        Ok([self.get(low)?, self.get(high)?])
    }

    #[inline]
    pub fn write_word(&mut self, address: u16, [low, high]: Word) -> Result<(), Beyond> {
        self.put(Place::Absolute(address), low)?;
        self.put(Place::Absolute(address.wrapping_add(1)), high)
    }
}
