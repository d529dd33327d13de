//! Between a value for each lane and a plane for each bit.

use std::array::from_fn;

use super::LANES;
use super::bits::{Bit, Byte};
use super::planes::Planes;

/// Up to eight bytes for each lane, as planes. Spare lanes repeat the last value.
pub fn scatter<const N: usize>(planes: &mut Planes, values: &[[u8; N]]) -> [Byte; N] {
    let packed = |lane: usize| {
        let mut bytes = [0; 8];
        bytes[..N].copy_from_slice(&values[lane.min(values.len() - 1)]);
        u64::from_le_bytes(bytes)
    };
    let squares: Vec<_> =
        (0..LANES / 64).map(|word| transposed(from_fn(|i| packed(64 * word + i)))).collect();
    from_fn(|byte| Byte(from_fn(|bit| planes.import(|word| squares[word][8 * byte + bit]))))
}

/// Hands `take` each lane of `mask`, and the values that up to eight `bytes` have there.
pub fn gather<const N: usize>(
    planes: &Planes,
    mask: Bit,
    bytes: [Byte; N],
    mut take: impl FnMut(usize, [u8; N]),
) {
    let bits = bytes.map(|byte| byte.0);
    for word in 0..LANES / 64 {
        let mut lanes = planes.word(mask, word);
        if lanes == 0 {
            continue;
        }
        let row = |i| bits.as_flattened().get(i).map_or(0, |&bit| planes.word(bit, word));
        let values = transposed(from_fn(row));
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            take(64 * word + lane, from_fn(|i| values[lane].to_le_bytes()[i]));
            lanes &= lanes - 1;
        }
    }
}

/// A square of bits mirrored in its diagonal, by swapping ever smaller blocks.
fn transposed(mut rows: [u64; 64]) -> [u64; 64] {
    for size in [32, 16, 8, 4, 2, 1] {
        let low_halves = u64::MAX / ((1 << size) + 1);
        for block in rows.chunks_exact_mut(2 * size) {
            let (upper, lower) = block.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let swap = (*upper >> size ^ *lower) & low_halves;
                *upper ^= swap << size;
                *lower ^= swap;
            }
        }
    }
    rows
}
