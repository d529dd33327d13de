//! What the tests need to know about each function.

use std::f64::consts::{E, FRAC_PI_4, LN_2, TAU};
use std::ops::RangeInclusive;

use crate::Function;

/// One function, as a mathematician and a tester see it.
pub struct Profile {
    /// The true function.
    pub exact: fn(f64) -> f64,
    /// The exponent bytes at which it has real work to do.
    pub busy: RangeInclusive<u8>,
    /// Whether it is defined below zero.
    pub signed: bool,
    /// The magnitudes at which its code changes course or its result cancels.
    pub landmarks: fn() -> Vec<f64>,
    /// What the operand is divided by before INT sees it, which places the -65536 bug.
    pub period: Option<f64>,
}

/// PRINT changes its layout at powers of ten, and rounds into them from just below. Its scaling
/// changes at powers of two.
pub const PRINT: Profile = Profile {
    exact: |x| x,
    busy: 104..=162,
    signed: true,
    landmarks: || {
        let digits = [1.0, 9.999_999_95, 1.000_000_05, 1.234_567_85, 1.5, 1.25];
        let decimals = (-39..=38).flat_map(|power| digits.map(|d| d * libm::exp10(power.into())));
        decimals.chain(in_every_binade(1.0)).collect()
    },
    period: Some(1.0),
};

pub fn profile(function: Function) -> Profile {
    let circular = |exact| Profile {
        exact,
        busy: 116..=148,
        signed: true,
        landmarks: || multiples(FRAC_PI_4, 1024),
        period: Some(TAU),
    };
    let inverse = |exact, busy| Profile {
        exact,
        busy,
        signed: true,
        // 1 ends the domain, and LN's reduction of 1 - x² changes course at the others.
        landmarks: || [0.0, 0.8, 0.5, 0.4, 0.25, 0.2].map(|y: f64| (1.0 - y).sqrt()).to_vec(),
        period: None,
    };
    let logarithmic = |exact| Profile {
        exact,
        busy: 112..=144,
        signed: false,
        landmarks: || [0.8, 1.0, E].into_iter().flat_map(in_every_binade).collect(),
        period: None,
    };
    let stepped = |exact, busy, period, landmarks| Profile {
        exact,
        busy,
        signed: true,
        landmarks,
        period: Some(period),
    };
    let logical = |exact| Profile {
        exact,
        landmarks: || in_every_binade(1.0).collect(),
        period: None,
        ..PRINT
    };
    match function {
        Function::Sin => circular(libm::sin),
        Function::Cos => circular(libm::cos),
        Function::Tan => circular(libm::tan),
        Function::Asn => inverse(libm::asin, 116..=128),
        Function::Acs => inverse(libm::acos, 116..=128),
        Function::Atn => inverse(libm::atan, 112..=144),
        Function::Ln => logarithmic(libm::log),
        Function::Sqr => logarithmic(libm::sqrt),
        Function::Exp => stepped(libm::exp, 116..=135, LN_2, || multiples(LN_2, 260)),
        Function::Int => stepped(libm::floor, 126..=162, 1.0, || multiples(1.0, 260)),
        Function::Abs => logical(f64::abs),
        Function::Sgn => logical(|x| f64::from(x > 0.0) - f64::from(x < 0.0)),
        Function::Neg => logical(|x| 0.0 - x),
        Function::Not => logical(|x| f64::from(x == 0.0)),
    }
}

/// The first `count` multiples of `unit`, and `unit` doubled up to where fractions are lost.
fn multiples(unit: f64, count: u32) -> Vec<f64> {
    let doubled = (0..40).map(|power| (1_u64 << power) as f64);
    (1..=count).map(f64::from).chain(doubled).map(|k| k * unit).collect()
}

fn in_every_binade(value: f64) -> impl Iterator<Item = f64> {
    (-128..128).map(move |power| libm::scalbn(value, power))
}
