//! Multiplications that are worked out in another way than Sinclair's.

use super::patches::*;
use super::{MUL, asking, is_proved, prover, provers};
use crate::Number;
use crate::rom::Image;

/// Before its loop, it shifts out each low byte of the multiplier that is zero.
const SKIPS: &str = "3110=C3003A 3A00=0621A7C22531D979480600D9694F7D2E00050505050505050518E7";
/// It exchanges its two operands, and then goes on as usual.
const EXCHANGES: &str = "32DF=003A 3A00=E5D5CD3C34D1E1C3CA30";

#[test]
fn one_that_skips_zero_bytes_is_proved() {
    assert!(is_proved(&prover(&written(SKIPS)), MUL));
}

#[test]
fn one_that_exchanges_its_operands_is_proved() {
    let image = written(EXCHANGES);
    assert!(provers(&image).iter().all(|prover| is_proved(prover, MUL)));
    assert!(is_proved(&asking(&Image::published(), Some(&image), &[]), MUL));
}

#[test]
fn neither_is_proved_with_a_fault_on_one_pair() {
    let pair = [Number::from_bits(0x80_1B5D_0000), victim()];
    let trapped = format!("30F0=C30039 3900={}CD9332C3F330", hex(&trap(&pair, &spoil(1))));
    for patch in [SKIPS, EXCHANGES] {
        assert!(!is_proved(&prover(&written(&format!("{patch} {trapped}"))), MUL), "{patch}");
    }
}

fn hex(code: &[u8]) -> String {
    code.iter().map(|byte| format!("{byte:02X}")).collect()
}
