//! Edge cases for the operators.

use super::neighbours;
use crate::number::{Float, TOP_BIT};
use crate::{Number, Operator};

/// Mantissas that make carries run, and bits fall off the end. Their top bit is taken as set.
const MANTISSAS: [u32; 12] = [
    0,
    1,
    2,
    3,
    0x4000_0000,
    0x7FFF_FFFF,
    0x7FFF_FFFE,
    0x7FFF_0000,
    0xFFFF,
    0x8000,
    0x5555_5555,
    0x3504_F334,
];

/// Small integers about each place where a byte, a sum or a product runs over.
const WHOLE: [i32; 18] =
    [0, 1, 2, 3, 10, 127, 128, 181, 255, 256, 257, 511, 21845, 32767, 32768, 32769, 65534, 65535];

type Pair = [Number; 2];

pub fn families(operator: Operator) -> Vec<Vec<Pair>> {
    let small =
        Vec::from_iter(WHOLE.iter().flat_map(|&n| [n, -n]).chain([-65536]).map(Number::small));
    let floats = [1, 2, 127, 128, 129, 130, 144, 145, 160, 161, 254, 255];
    let floats = Vec::from_iter(floats.into_iter().flat_map(|e| signed(e, [0, u32::MAX])));
    let mut families = vec![
        crossed(&small, &small),
        [crossed(&small, &floats), crossed(&floats, &small), crossed(&floats, &floats)].concat(),
        // Every alignment, which includes cancellation.
        with_exponents((0..=34).flat_map(|gap| [[140, 140 - gap], [140 - gap, 140]])),
        // Sums, products and quotients at the ends of the range.
        with_exponents([
            [1, 1],
            [2, 1],
            [2, 2],
            [3, 3],
            [33, 33],
            [255, 255],
            [255, 254],
            [255, 223],
        ]),
        with_exponents(
            (0..5).flat_map(|i| [[60, 66 + i], [190, 191 + i], [10, 136 + i], [240, 111 + i]]),
        ),
        ties(),
    ];
    families.extend((operator == Operator::Pow).then(powers));
    families
}

fn signed(exponent: u8, mantissas: impl IntoIterator<Item = u32>) -> Vec<Number> {
    let float = |negative, mantissa| Number::from(Float { negative, exponent, mantissa });
    mantissas.into_iter().flat_map(|m| [false, true].map(|sign| float(sign, m | TOP_BIT))).collect()
}

fn crossed(xs: &[Number], ys: &[Number]) -> Vec<Pair> {
    xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y])).collect()
}

fn with_exponents(exponents: impl IntoIterator<Item = [u8; 2]>) -> Vec<Pair> {
    let pairs = |[a, b]: [u8; 2]| crossed(&signed(a, MANTISSAS), &signed(b, MANTISSAS));
    exponents.into_iter().flat_map(pairs).collect()
}

/// Sums and products that are half a last place from a number, or next to that.
fn ties() -> Vec<Pair> {
    let sums = (1..=32).flat_map(|gap: u8| {
        let half: u32 = 1 << (gap - 1);
        crossed(
            &signed(140, [0, 1, u32::MAX]),
            &signed(140 - gap, [half - 1, half, half + 1, half | half << 1]),
        )
    });
    let products = (0..31).flat_map(|i| {
        let factors = |exponent, i: u32| signed(exponent, [1 << i, 3 << i, u32::MAX << i]);
        (29_u32..=32).flat_map(move |sum| {
            crossed(&factors(129, i), &factors(131, sum.saturating_sub(i).min(31)))
        })
    });
    sums.chain(products).collect()
}

/// Powers at the ends of the range, and those for which EXP meets the -65536 bug.
fn powers() -> Vec<Pair> {
    let bases = [1e-30, 0.1, 0.5, 0.8, 1.6, 2.0, 3.0, 10.0, 1e30];
    let pairs = bases.into_iter().flat_map(|base: f64| {
        let binades = [-65537.0, -65536.5, -65536.0, -256.0, -129.0, -128.0, 1.0, 127.0, 256.0];
        let powers = neighbours(binades.into_iter().map(|binades| binades / libm::log2(base)), 8);
        crossed(Number::from_f64(base).as_slice(), &powers)
    });
    pairs.collect()
}
