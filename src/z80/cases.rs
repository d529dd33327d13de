//! What the tests of both cores draw on: every opcode, and seeded random bytes.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub fn seeded() -> TestRng {
    TestRng::deterministic_rng(RngAlgorithm::XorShift)
}

/// Random bytes, with many of those at which carries and flags change.
pub fn byte(random: &mut TestRng) -> u8 {
    let bits = random.next_u32() as usize;
    *[0x00, 0x00, 0x01, 0x0F, 0x7F, 0x80, 0xFF].get(bits % 14).unwrap_or(&((bits >> 8) as u8))
}

/// Each of `prefixes` with each byte after it.
pub fn opcodes(prefixes: &[&[u8]]) -> impl Iterator<Item = Vec<u8>> {
    prefixes.iter().flat_map(|&prefix| (0..=255).map(move |opcode| [prefix, &[opcode]].concat()))
}
