//! Ways to make an image that is wrong in one small way.

use crate::Number;
use crate::rom::Image;

/// Unused bytes of the ROM.
pub const SPARE: u16 = 0x3900;
/// Instructions that a hook can take the place of. At each, HL points to a number.
pub const IN_PRODUCT: u16 = 0x30F0;
pub const IN_SERIES: u16 = 0x345A;
pub const IN_TRUNCATION: u16 = 0x3214;
/// Where the calculator's table has the addresses of INT's routine and SIN's.
pub const INT_IN_TABLE: usize = 0x3325;
pub const SIN_IN_TABLE: usize = 0x3315;

/// The published image with these bytes at these addresses, or `None` if that is refused.
pub fn patched(patches: &[(usize, &[u8])]) -> Option<Image> {
    let mut bytes = *Image::published().bytes();
    patches.iter().for_each(|&(at, code)| bytes[at..][..code.len()].copy_from_slice(code));
    Image::from_bytes(&bytes).ok()
}

/// The same, from text such as `3315=0039 3900=C3B537`.
pub fn written(text: &str) -> Image {
    let hex = |digits: &str| usize::from_str_radix(digits, 16).unwrap();
    let patches = Vec::from_iter(text.split_whitespace().map(|patch| {
        let (address, code) = patch.split_once('=').unwrap();
        let code = (0..code.len()).step_by(2).map(|at| hex(&code[at..at + 2]) as u8);
        (hex(address), Vec::from_iter(code))
    }));
    patched(&Vec::from_iter(patches.iter().map(|(at, code)| (*at, &code[..])))).unwrap()
}

/// PUSH HL, and INC or DEC HL so many times; INC (HL); POP HL.
pub fn spoil(offset: isize) -> Vec<u8> {
    let step = if offset < 0 { 0x2B } else { 0x23 };
    [&[0xE5], &vec![step; offset.unsigned_abs()][..], &[0x34, 0xE1]].concat()
}

/// The one input that springs each trap.
pub fn victim() -> Number {
    "80 1B 5D 37 A9".parse().unwrap()
}

/// Code that does `harm` if these `numbers` are at HL, and otherwise changes nothing.
pub fn trap(numbers: &[Number], harm: &[u8]) -> Vec<u8> {
    // For each byte: LD A,(HL); INC HL; CP byte; JR NZ to the end.
    let bytes = Vec::from_iter(numbers.iter().flat_map(|number| number.to_bytes()));
    let tests = bytes.iter().enumerate().flat_map(|(done, &byte)| {
        [0x7E, 0x23, 0xFE, byte, 0x20, 6 * (bytes.len() - done - 1) as u8]
    });
    // PUSH AF; PUSH HL; the tests; POP HL; JR NZ past the harm; the harm; POP AF.
    [&[0xF5, 0xE5], &Vec::from_iter(tests)[..], &[0xE1, 0x20, harm.len() as u8], harm, &[0xF1]]
        .concat()
}

pub fn jump(address: u16) -> [u8; 3] {
    [0xC3, address as u8, (address >> 8) as u8]
}

/// With `code` run before the three-byte instruction at `address`.
pub fn hooked(address: u16, code: &[u8]) -> Image {
    let displaced = Image::published().bytes()[address.into()..][..3].to_vec();
    let code = [code, &displaced, &jump(address + 3)].concat();
    patched(&[(address.into(), &jump(SPARE)), (SPARE.into(), &code)]).unwrap()
}

/// With `code` run before the routine whose address is at this `place` in the calculator's table.
pub fn before(place: usize, code: &[u8]) -> Image {
    let routine = [0, 1].map(|half| Image::published().bytes()[place + half]);
    let code = [code, &jump(u16::from_le_bytes(routine))].concat();
    patched(&[(place, &SPARE.to_le_bytes()), (SPARE.into(), &code)]).unwrap()
}
