//! The picture that a Spectrum shows.

use crate::z80::Memory;
use crate::z80::memory::{RAM, fetch};

/// How many bytes hold the pixels. The colours of each cell of 8 by 8 come after them.
const PIXELS: usize = 6144;
const BYTES: usize = PIXELS + 768;
/// The system variable that has the border's colour, in its bits 3 to 5.
const BORDCR: u16 = 0x5C48;

/// Red, green and blue.
pub type Colour = [u8; 3];

/// The picture on a Spectrum's screen. A colour is its red, green and blue.
#[derive(Clone)]
pub struct Screen {
    bytes: Box<[u8; BYTES]>,
    /// The colour of the border.
    pub border: Colour,
}

impl Screen {
    /// How many pixels there are across it.
    pub const WIDTH: usize = 256;
    /// How many there are down it.
    pub const HEIGHT: usize = 192;

    pub(super) fn of(memory: &Memory) -> Self {
        let [border] = fetch(memory, BORDCR);
        Self { bytes: Box::new(fetch(memory, RAM)), border: colour(border >> 3, false) }
    }

    /// The colour of the pixel that is `x` from the left and `y` from the top. Nothing flashes.
    /// A place that is off the screen has the border's colour.
    pub fn pixel(&self, x: usize, y: usize) -> Colour {
        if x >= Self::WIDTH || y >= Self::HEIGHT {
            return self.border;
        }
        // Rows are stored by the third of the screen, then by the row of a cell, then by the cell.
        let row = (y & 0xC0) | (y & 7) << 3 | (y >> 3 & 7);
        let is_ink = self.bytes[32 * row + x / 8] << (x % 8) & 0x80 != 0;
        let attribute = self.bytes[PIXELS + 32 * (y / 8) + x / 8];
        colour(if is_ink { attribute } else { attribute >> 3 }, attribute & 0x40 != 0)
    }
}

/// The colour whose `code` has blue, red and green in its three lowest bits.
fn colour(code: u8, is_bright: bool) -> Colour {
    [1, 2, 0].map(|bit| (code >> bit & 1) * if is_bright { 0xFF } else { 0xD7 })
}
