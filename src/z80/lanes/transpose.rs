//! Between a value for each lane and a plane for each bit.

use std::array::from_fn;

use super::LANES;
use super::planes::Planes;
use crate::z80::circuit::bits::{Bit, Byte};

/// Some bytes for each lane, as planes. Spare lanes repeat the last value.
pub fn scatter<const N: usize>(planes: &mut Planes, values: &[[u8; N]]) -> [Byte; N] {
    let mut bytes = [Byte::ZERO; N];
    // Eight bytes in each of 64 lanes make a square.
    for (first, bytes) in (0..).step_by(8).zip(bytes.chunks_mut(8)) {
        let packed = |lane: usize| {
            let value = &values[lane.min(values.len() - 1)];
            u64::from_le_bytes(from_fn(|i| value.get(first + i).copied().unwrap_or(0)))
        };
        let squares: Vec<_> =
            (0..LANES / 64).map(|word| transposed(from_fn(|i| packed(64 * word + i)))).collect();
        for (i, byte) in bytes.iter_mut().enumerate() {
            *byte = Byte(from_fn(|bit| planes.import(|word| squares[word][8 * i + bit])));
        }
    }
    bytes
}

/// Hands `take` each lane of `mask`, and the values that `bytes` have there.
pub fn gather<const N: usize>(
    planes: &Planes,
    mask: Bit,
    bytes: [Byte; N],
    mut take: impl FnMut(usize, [u8; N]),
) {
    let bits = bytes.map(|byte| byte.0);
    let mut squares = vec![[0; 64]; N.div_ceil(8)];
    for word in 0..LANES / 64 {
        let mut lanes = planes.word(mask, word);
        if lanes == 0 {
            continue;
        }
        for (square, bits) in squares.iter_mut().zip(bits.as_flattened().chunks(64)) {
            *square = transposed(from_fn(|i| bits.get(i).map_or(0, |&bit| planes.word(bit, word))));
        }
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            take(64 * word + lane, from_fn(|i| squares[i / 8][lane].to_le_bytes()[i % 8]));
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
