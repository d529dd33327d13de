//! Inputs chosen because arithmetic goes wrong there, which `verify` tries first.
//!
//! They come in families, such as the ends of the range and the mantissas that make carries run. If
//! there are more than a `limit`, each family is thinned evenly, so that all are still tried. No
//! input comes twice, and the same arguments always give the same inputs.

mod decimals;
mod pairs;

use std::collections::HashSet;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::hash::Hash;

use super::profile::{PRINT, Profile, profile};
use super::span::Span;
use crate::number::{Float, TOP_BIT};
use crate::{Function, Number, Operator};

/// Operands for `function`.
pub fn of_function(function: Function, limit: u64) -> Vec<Number> {
    numbers(&[profile(function)], |_| true, limit)
}

/// Pairs of operands for `operator`.
pub fn of_operator(operator: Operator, limit: u64) -> Vec<[Number; 2]> {
    pairs(operator, |_| true, limit)
}

/// Numbers for PRINT.
pub fn of_print(limit: u64) -> Vec<Number> {
    numbers(&[PRINT], |_| true, limit)
}

/// Decimals for the parser.
pub fn of_typed(limit: u64) -> Vec<String> {
    decimals(|_| true, limit)
}

pub(crate) fn numbers(
    profiles: &[Profile],
    is_wanted: impl Fn(Number) -> bool,
    limit: u64,
) -> Vec<Number> {
    thinned(profiles.iter().flat_map(families).collect(), |&x| is_wanted(x), limit)
}

pub(crate) fn pairs(
    operator: Operator,
    is_wanted: impl Fn(Number) -> bool,
    limit: u64,
) -> Vec<[Number; 2]> {
    thinned(pairs::families(operator), |pair| pair.iter().all(|&x| is_wanted(x)), limit)
}

pub(crate) fn decimals(is_wanted: impl Fn(&str) -> bool, limit: u64) -> Vec<String> {
    thinned(decimals::families(), |text| is_wanted(text), limit)
}

fn families(profile: &Profile) -> [Vec<Number>; 6] {
    [
        vec![Number::ZERO, Number::small(-65536), Number::MAX, Number::MIN_POSITIVE],
        underflow_edge(),
        profile.period.map_or_else(Vec::new, minus_65536_window),
        neighbours(both_signs((profile.landmarks)()), 8),
        carry_provokers(),
        (-65535..=65535).map(Number::small).collect(),
    ]
}

fn thinned<T: Clone + Eq + Hash>(
    mut families: Vec<Vec<T>>,
    is_wanted: impl Fn(&T) -> bool,
    limit: u64,
) -> Vec<T> {
    let mut seen = HashSet::new();
    for family in &mut families {
        family.retain(|case| is_wanted(case) && seen.insert(case.clone()));
    }

    // Small families go first, and leave what they do not need to the larger.
    families.sort_by_key(Vec::len);
    let mut cases = Vec::new();
    for (done, family) in families.iter().enumerate() {
        let size = family.len() as u64;
        let share = size.min((limit - cases.len() as u64) / (families.len() - done) as u64);
        cases.extend((0..share).map(|i| family[(i * size / share) as usize].clone()));
    }
    cases
}

/// Where the operand, its quotient by 2π, or a square drops out of the range.
fn underflow_edge() -> Vec<Number> {
    let (least, root) = (Number::MIN_POSITIVE.to_f64(), Number::MIN_POSITIVE.to_f64().sqrt());
    let quotients = [1.0, 2.0, PI, TAU].map(|k| k * least);
    let squares = [1.0, 0.5_f64.sqrt()].into_iter().flat_map(|k| [k * root, k * root * FRAC_PI_2]);
    neighbours(both_signs(quotients.into_iter().chain(squares)), 32)
}

/// The two and a half periods about -65536, and their mirror image.
fn minus_65536_window(period: f64) -> Vec<Number> {
    neighbours(both_signs((0..=160).map(|i| (65535.0 + f64::from(i) / 64.0) * period)), 8)
}

/// Every exponent, crossed with mantissas that are a lone bit, a lone gap or a run of ones.
fn carry_provokers() -> Vec<Number> {
    let patterns = (0..31).flat_map(|i| [1 << i, !(1 << i), (1 << i) - 1, u32::MAX << i]);
    let signed = patterns.flat_map(|pattern: u32| [(false, pattern), (true, pattern)]);
    signed
        .flat_map(|(negative, pattern)| {
            (1..=255).map(move |exponent| Float { negative, exponent, mantissa: pattern | TOP_BIT })
        })
        .map(Number::from)
        .collect()
}

fn both_signs(values: impl IntoIterator<Item = f64>) -> impl Iterator<Item = f64> {
    values.into_iter().flat_map(|value| [value, -value])
}

fn neighbours(values: impl Iterator<Item = f64>, reach: i64) -> Vec<Number> {
    values.filter_map(Number::from_f64).flat_map(|x| Span::around(x, reach).values()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sin_has_every_family() {
        let cases: HashSet<_> = of_function(Function::Sin, u64::MAX).into_iter().collect();
        assert!((-65536..=65535).all(|n| cases.contains(&Number::small(n))));
        for bytes in
            ["0x81490FDAA3", "0x93C90F761B", "0x93C9110839", "0x0100000001", "0xC7FFFFFFFF"]
        {
            assert!(cases.contains(&bytes.parse().unwrap()), "{bytes}");
        }
    }

    #[test]
    fn thinning_keeps_to_the_limit_and_keeps_the_window() {
        let cases = of_function(Function::Sin, 100);
        assert_eq!(cases.len(), 100);
        assert!(cases.iter().any(|&x| crate::native::sin(x).is_err()));
    }
}
