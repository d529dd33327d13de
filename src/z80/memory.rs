//! The address space: 16K of ROM, which ignores writes, and then RAM.

/// The first address past the ROM.
pub const RAM: u16 = 0x4000;

/// The whole address space.
pub type Memory = [u8; 0x1_0000];

/// Puts `bytes` at `address`, even in the ROM. They must fit below the top of memory.
pub fn store(memory: &mut Memory, address: u16, bytes: &[u8]) {
    memory[address.into()..][..bytes.len()].copy_from_slice(bytes);
}

pub fn fetch<const N: usize>(memory: &Memory, address: u16) -> [u8; N] {
    addresses(address).map(|address| memory[usize::from(address)])
}

pub fn word(memory: &Memory, address: u16) -> u16 {
    u16::from_le_bytes(fetch(memory, address))
}

/// `first` and those that follow it, wrapping at the top of memory.
pub fn addresses<const N: usize>(first: u16) -> [u16; N] {
    std::array::from_fn(|i| first.wrapping_add(i as u16))
}
