//! Between a value for each lane and a plane for each bit.

use std::array::from_fn;

use super::LANES;
use super::planes::Planes;
use crate::z80::circuit::bits::{Bit, Byte};

/// Some bytes for each lane, as planes. Spare lanes repeat the last value.
pub fn scatter<const N: usize>(planes: &mut Planes, values: &[[u8; N]]) -> [Byte; N] {
    let mut bytes = [Byte::ZERO; N];
    // Eight bytes in each of 64 lanes make a square.
    for first in (0..N).step_by(8) {
        let width = (N - first).min(8);
        let packed = |lane: usize| {
            let value = &values[lane.min(values.len() - 1)];
            let mut eight = [0; 8];
            eight[..width].copy_from_slice(&value[first..][..width]);
            u64::from_le_bytes(eight)
        };
        let mut squares =
            Vec::from_iter((0..LANES / 64).map(|word| from_fn(|i| packed(64 * word + i))));
        squares.iter_mut().for_each(transpose);
        for (i, byte) in bytes[first..][..width].iter_mut().enumerate() {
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
            // Any rows left over become bytes that are not read.
            for (row, &bit) in square.iter_mut().zip(bits) {
                *row = planes.word(bit, word);
            }
            transpose(square);
        }
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            let mut value = [0; N];
            for first in (0..N).step_by(8) {
                let (eight, width) = (squares[first / 8][lane].to_le_bytes(), (N - first).min(8));
                value[first..][..width].copy_from_slice(&eight[..width]);
            }
            take(64 * word + lane, value);
            lanes &= lanes - 1;
        }
    }
}

/// Mirrors a square of bits in its diagonal, by swapping ever smaller blocks.
fn transpose(rows: &mut [u64; 64]) {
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
}
