//! Constants as they follow a literal ($33C6).
//!
//! The first byte holds the count of mantissa bytes, less one, in its top two bits, and the
//! exponent less $50 in the other six. If that does not fit they are zero, and it takes a byte of
//! its own. The mantissa follows, without its trailing zeros.

use crate::Number;

const BIAS: u8 = 0x50;

pub fn pack(constant: Number) -> Vec<u8> {
    let [exponent, mantissa @ ..] = constant.to_bytes();
    let last = mantissa.iter().rposition(|&byte| byte != 0).unwrap_or(0);
    let count = (last as u8) << 6;
    let head = match exponent.wrapping_sub(BIAS) {
        short @ 1..=0x3F => vec![count | short],
        long => vec![count, long],
    };
    [&head, &mantissa[..=last]].concat()
}

/// The constant at the start of `bytes`, and how many it takes up.
pub fn unpack(bytes: &[u8]) -> Option<(Number, usize)> {
    let (first, exponent, head) = match *bytes {
        [first, long, ..] if first & 0x3F == 0 => (first, long, 2),
        [first, ..] => (first, first & 0x3F, 1),
        [] => return None,
    };
    let mantissa = bytes.get(head..=head + usize::from(first >> 6))?;
    let mut five = [exponent.wrapping_add(BIAS), 0, 0, 0, 0];
    five[1..=mantissa.len()].copy_from_slice(mantissa);
    Some((Number::from_bytes(five).ok()?, head + mantissa.len()))
}
