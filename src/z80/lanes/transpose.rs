//! Between a value for each lane and a plane for each bit.
//!
//! Eight bytes from each of 512 lanes make eight squares of bits side by side, which are all
//! transposed at once. So bit `r` of word `w` in a chunk belongs to its lane 8`r` + `w`.

use std::array::from_fn;

use super::planes::Planes;
use crate::z80::circuit::bits::{Bit, Byte};

/// How many lanes are transposed at once.
const CHUNK: usize = 512;

type Squares = [[u64; 8]; 64];

/// The bytes that `value` gives for each lane, as planes.
pub fn scatter<const N: usize>(planes: &mut Planes, value: impl Fn(usize) -> [u8; N]) -> [Byte; N] {
    let (mut bytes, mut chunks) = ([Byte::ZERO; N], vec![[[0; 8]; 64]; planes.words() / 8]);
    for first in (0..N).step_by(8) {
        let width = (N - first).min(8);
        for (k, squares) in chunks.iter_mut().enumerate() {
            for lane in 0..CHUNK {
                let mut eight = [0; 8];
                eight[..width].copy_from_slice(&value(CHUNK * k + lane)[first..][..width]);
                squares[lane / 8][lane % 8] = u64::from_le_bytes(eight);
            }
            transpose(planes, squares);
        }
        for (i, byte) in bytes[first..][..width].iter_mut().enumerate() {
            *byte = Byte(from_fn(|bit| {
                planes.import(|plane| {
                    for (words, squares) in plane.as_chunks_mut().0.iter_mut().zip(&chunks) {
                        *words = squares[8 * i + bit];
                    }
                })
            }));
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
    let mut eights = vec![[[0; 8]; 64]; N.div_ceil(8)];
    for k in 0..planes.words() / 8 {
        let chunk = |bit| {
            let view = planes.view(bit);
            from_fn(|word| view.word(8 * k + word))
        };
        let words = chunk(mask);
        if words == [0; 8] {
            continue;
        }
        for (squares, bits) in eights.iter_mut().zip(bits.as_flattened().chunks(64)) {
            // Any rows left over become bytes that are not read.
            for (row, &bit) in squares.iter_mut().zip(bits) {
                *row = chunk(bit);
            }
            transpose(planes, squares);
        }
        for (word, mut rows) in words.into_iter().enumerate() {
            while rows != 0 {
                let row = rows.trailing_zeros() as usize;
                let value = from_fn(|i| (eights[i / 8][row][word] >> (8 * (i % 8))) as u8);
                take(CHUNK * k + 8 * row + word, value);
                rows &= rows - 1;
            }
        }
    }
}

/// Mirrors each square of bits in its diagonal, by swapping ever smaller blocks.
fn transpose(planes: &Planes, rows: &mut Squares) {
    planes.isa.run(
        #[inline(always)]
        || {
            for size in [32, 16, 8, 4, 2, 1] {
                let low_halves = u64::MAX / ((1 << size) + 1);
                for row in (0..64).filter(|row| row & size == 0) {
                    let (mut upper, mut lower) = (rows[row], rows[row | size]);
                    for word in 0..8 {
                        let swap = (upper[word] >> size ^ lower[word]) & low_halves;
                        upper[word] ^= swap << size;
                        lower[word] ^= swap;
                    }
                    (rows[row], rows[row | size]) = (upper, lower);
                }
            }
        },
    )
}
