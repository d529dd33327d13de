//! What iz80 is wired to: memory with a write-protected ROM, and idle ports.

use iz80::Machine;

use crate::z80::memory::RAM;
use crate::z80::{IDLE_PORT, Memory};

pub struct Bus<'a>(pub &'a mut Memory);

impl Machine for Bus<'_> {
    fn peek(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn poke(&mut self, address: u16, value: u8) {
        if address >= RAM {
            self.0[usize::from(address)] = value;
        }
    }

    fn port_in(&mut self, _: u16) -> u8 {
        IDLE_PORT
    }

    fn port_out(&mut self, _: u16, _: u8) {}
}

/// A bus on which iz80 fetches another instruction than the one in memory.
pub struct StandIn<'a> {
    pub bus: Bus<'a>,
    /// What the first reads give. Later ones are for data, and see memory as it is.
    pub code: &'a [u8],
    /// The last byte written, even if it was to the ROM.
    pub written: Option<u8>,
}

impl Machine for StandIn<'_> {
    fn peek(&mut self, address: u16) -> u8 {
        self.code.split_off_first().copied().unwrap_or_else(|| self.bus.peek(address))
    }

    fn poke(&mut self, address: u16, value: u8) {
        self.written = Some(value);
        self.bus.poke(address, value);
    }

    fn port_in(&mut self, port: u16) -> u8 {
        self.bus.port_in(port)
    }

    fn port_out(&mut self, port: u16, value: u8) {
        self.bus.port_out(port, value);
    }
}
