//! Memory. A group holds only the bytes that have been written, and shares them until it writes.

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
    /// From here up, a byte that has not been written is not known, and cannot be read.
    pub known_below: usize,
    slots: Box<[Option<u16>; 0x1_0000]>,
    /// By slot.
    pub addresses: Vec<u16>,
}

impl Layout {
    pub fn new(initial: Box<Memory>) -> Self {
        Self {
            known_below: initial.len(),
            initial,
            slots: Box::new([None; 0x1_0000]),
            addresses: Vec::new(),
        }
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

    fn initially(&self, address: u16) -> Byte {
        let known = self.initial[..self.known_below].get(usize::from(address));
        known.map_or(Byte::FORGOTTEN, |&byte| byte.into())
    }
}

/// One group's bytes, by slot. Slots past the end still have their first values.
#[derive(Clone, Default)]
pub struct Ram(Rc<Vec<Byte>>);

impl Ram {
    #[inline]
    pub fn read(&self, layout: &Layout, address: u16) -> Result<Byte, Beyond> {
        match layout.slots[usize::from(address)].and_then(|slot| self.0.get(usize::from(slot))) {
            Some(&byte) if byte == Byte::FORGOTTEN => Err(Beyond),
            Some(&byte) => Ok(byte),
            None if usize::from(address) >= layout.known_below => Err(Beyond),
            None => Ok(layout.initial[usize::from(address)].into()),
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
    /// Leftovers that differ are forgotten, not blended. Lanes that do read one go to iz80.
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
                *mine = match leftover || [*mine, theirs].contains(&Byte::FORGOTTEN) {
                    true => Byte::FORGOTTEN,
                    false => gates.select(mask, theirs, *mine),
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
