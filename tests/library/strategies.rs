//! Seeded generators that favour the places where arithmetic goes wrong.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use spectrum_sin::Number;

/// Checks `property` on `cases` values, the same ones on every run.
pub fn check<S: Strategy>(
    cases: u32,
    strategy: S,
    property: impl Fn(S::Value) -> Result<(), TestCaseError>,
) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1982),
        failure_persistence: None,
        ..Config::default()
    };
    TestRunner::new(config).run(&strategy, property).unwrap_or_else(|failure| panic!("{failure}"));
}

/// `count` values, the same ones on every run.
pub fn sample<S: Strategy>(count: usize, strategy: S) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

pub fn float(exponent: u8, signed_mantissa: u32) -> Number {
    let [a, b, c, d] = signed_mantissa.to_be_bytes();
    Number::from_bytes([exponent.max(1), a, b, c, d]).unwrap()
}

/// Random bits, or a run of ones that provokes carries and ties.
fn mantissa() -> impl Strategy<Value = u32> {
    let run = (0..32_u32, 0..32_u32, any::<bool>(), any::<bool>()).prop_map(|(i, j, not, sign)| {
        let run = (u32::MAX >> i) ^ (u32::MAX >> j);
        (if not { !run } else { run }) ^ u32::from(sign) << 31
    });
    prop_oneof![any::<u32>(), run]
}

fn small_integer() -> impl Strategy<Value = Number> {
    prop_oneof![-65536..=65535, -300..=300, -2..=2, -65536..=-65534, 65534..=65535].prop_map(
        |n: i32| {
            let [low, high, sign, _] = n.to_le_bytes();
            Number::from_bytes([0, sign, low, high, 0]).unwrap()
        },
    )
}

pub fn number() -> impl Strategy<Value = Number> {
    let exponent = prop_oneof![1..=255_u8, 120..=136_u8, 96..=164_u8, 1..=3_u8, 253..=255_u8];
    prop_oneof![5 => (exponent, mantissa()).prop_map(|(e, m)| float(e, m)), 1 => small_integer()]
}

/// Any two numbers; two of like size; and two whose product or quotient is at an end of the range.
pub fn pair() -> impl Strategy<Value = (Number, Number)> {
    let related = |other: fn(i32) -> i32, spread: i32| {
        (number(), -spread..=spread, mantissa()).prop_map(move |(a, offset, mantissa)| {
            let exponent = other(a.to_bytes()[0].into()) + offset;
            (a, float(exponent.clamp(1, 255) as u8, mantissa))
        })
    };
    prop_oneof![
        (number(), number()),
        (small_integer(), small_integer()),
        related(|e| e, 1),
        related(|e| e, 34),
        related(|e| if e < 128 { 128 - e } else { 384 - e }, 2),
        related(|e| if e < 128 { e + 128 } else { e - 127 }, 2),
    ]
}
