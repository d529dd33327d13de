//! Reading the memory of runs that have ended.

use std::ops::Range;

use super::planes::Planes;
use super::transpose::gather;
use crate::z80::Beyond;
use crate::z80::circuit::Gates;
use crate::z80::circuit::bits::{Bit, Byte};
use crate::z80::circuit::execute::Cpu;

/// Some runs that have ended in the same way.
pub struct Ended<'a> {
    cpu: Cpu<'a, Planes>,
    /// Which inputs the lanes of their batch were given. Any further lanes are spare.
    inputs: Range<usize>,
}

impl<'a> Ended<'a> {
    pub(super) fn new(cpu: Cpu<'a, Planes>, inputs: Range<usize>) -> Self {
        Self { cpu, inputs }
    }

    pub fn sp(&self) -> u16 {
        self.cpu.group.sp
    }

    /// The word at `address`. Runs that have another there are taken out, and end again later.
    pub fn pointer(&mut self, address: u16) -> Result<u16, Beyond> {
        self.cpu.pointer(address)
    }

    /// Whether the runs have `bytes` at `address`. Those for which the answer is the other are
    /// taken out, and end again later.
    pub fn hold(&mut self, address: u16, bytes: &[u8]) -> Result<bool, Beyond> {
        let mut all_match = Bit::ONE;
        for (offset, &byte) in (0..).zip(bytes) {
            let difference = self.cpu.read(address.wrapping_add(offset))?.flipped(byte);
            if difference != Byte::ZERO {
                let matches = self.cpu.gates.is_zero(difference);
                all_match = self.cpu.gates.and(all_match, matches);
            }
        }
        Ok(self.cpu.decide(all_match))
    }

    /// Hands `take` the index of each run's input, and the bytes that it left at `addresses`.
    pub fn read<const N: usize>(
        mut self,
        addresses: [u16; N],
        mut take: impl FnMut(usize, [u8; N]),
    ) -> Result<(), Beyond> {
        let mut bytes = [Byte::ZERO; N];
        for (byte, address) in bytes.iter_mut().zip(addresses) {
            *byte = self.cpu.read(address)?;
        }
        let (first, used) = (self.inputs.start, self.inputs.len());
        gather(self.cpu.gates, self.cpu.group.mask, bytes, |lane, values| {
            if lane < used {
                take(first + lane, values);
            }
        });
        Ok(())
    }
}
