//! Memory. A group holds only the bytes that have been written, and shares them until it writes.

use std::ops::Range;
use std::rc::Rc;

use super::bits::{Bit, Byte};
use super::{Beyond, Gates};
use crate::z80::memory::{Memory, RAM};

/// The most addresses that may be written.
pub const MAX_SLOTS: usize = 1024;

/// How far below the stack pointer a byte is taken to be a leftover.
pub const LEFTOVERS: u16 = 256;

/// What all groups share: the memory they started with, and a slot for each address written.
pub struct Layout {
    pub initial: Box<Memory>,
    /// The part of RAM in which `initial` can be believed. Elsewhere a byte starts with any value.
    known: Range<usize>,
    slots: Box<[Option<u16>; 0x1_0000]>,
    /// By slot.
    pub addresses: Vec<u16>,
}

impl Layout {
    pub fn new(initial: Box<Memory>) -> Self {
        Self::partly_known(initial, 0..size_of::<Memory>())
    }

    /// One in which only the ROM and the `known` addresses start as in `initial`.
    pub fn partly_known(initial: Box<Memory>, known: Range<usize>) -> Self {
        Self { initial, known, slots: Box::new([None; 0x1_0000]), addresses: Vec::new() }
    }

    #[inline]
    pub fn is_known(&self, address: u16) -> bool {
        self.known.contains(&address.into()) || address < RAM
    }

    /// Frees every slot, for a new batch.
    pub fn clear(&mut self) {
        self.addresses.drain(..).for_each(|address| self.slots[usize::from(address)] = None);
    }

    pub fn is_written(&self, address: u16) -> bool {
        self.slots[usize::from(address)].is_some()
    }

    fn slot_for(&mut self, address: u16) -> Result<usize, Beyond> {
        let slot = &mut self.slots[usize::from(address)];
        if slot.is_none() && self.addresses.len() < MAX_SLOTS {
            *slot = Some(self.addresses.len() as u16);
            self.addresses.push(address);
        }
        slot.map(usize::from).ok_or(Beyond)
    }

    #[inline]
    fn initially(&self, address: u16) -> Byte {
        match self.is_known(address) {
            true => self.initial[usize::from(address)].into(),
            false => Byte::UNTOUCHED,
        }
    }
}

/// One group's bytes, by slot. Slots past the end still have their first values.
#[derive(Clone, Default)]
pub struct Ram(Rc<Vec<Byte>>);

impl Ram {
    /// The byte at `address`, which may be [missing](Byte::is_missing).
    #[inline]
    pub fn get(&self, layout: &Layout, address: u16) -> Byte {
        match layout.slots[usize::from(address)].and_then(|slot| self.0.get(usize::from(slot))) {
            Some(&byte) => byte,
            None => layout.initially(address),
        }
    }

    #[inline]
    pub fn write(&mut self, layout: &mut Layout, address: u16, byte: Byte) -> Result<(), Beyond> {
        if address >= RAM {
            let slot = layout.slot_for(address)?;
            if self.0.get(slot) != Some(&byte) {
                self.own(layout)[slot] = byte;
            }
        }
        Ok(())
    }

    /// Takes `other`'s bytes in the lanes of `mask`.
    ///
    /// Leftovers that differ are forgotten, not blended, since next to nothing reads them.
    pub fn blend(
        &mut self,
        mut other: Self,
        mask: Bit,
        sp: u16,
        layout: &Layout,
        gates: &mut impl Gates,
    ) {
        if Rc::ptr_eq(&self.0, &other.0) {
            return;
        }
        if other.0.len() < layout.addresses.len() {
            other.own(layout);
        }
        for ((mine, &theirs), &address) in
            self.own(layout).iter_mut().zip(other.0.iter()).zip(&layout.addresses)
        {
            if *mine != theirs {
                let leftover = (1..=LEFTOVERS).contains(&sp.wrapping_sub(address));
                let mut value = |byte| match byte {
                    _ if leftover || byte == Byte::FORGOTTEN => Err(Beyond),
                    _ if byte == Byte::UNTOUCHED => gates.untouched(address),
                    _ => Ok(byte),
                };
                *mine = match [*mine, theirs].map(&mut value) {
                    [Ok(mine), Ok(theirs)] => gates.select(mask, theirs, mine),
                    _ => Byte::FORGOTTEN,
                };
            }
        }
    }

    pub fn bytes(&self) -> &[Byte] {
        &self.0
    }

    /// A copy of its own, with every slot.
    #[inline]
    fn own(&mut self, layout: &Layout) -> &mut [Byte] {
        let bytes = Rc::make_mut(&mut self.0);
        if bytes.len() < layout.addresses.len() {
            let missing = &layout.addresses[bytes.len()..];
            bytes.extend(missing.iter().map(|&address| layout.initially(address)));
        }
        bytes
    }
}
