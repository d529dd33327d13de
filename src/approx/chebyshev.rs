//! Chebyshev series in the generator's form, c₀ + 2 Σ cₖ Tₖ(z), with the highest term first.

use super::real::{Real, real, sine, sine_over};
use crate::Function;

/// Enough that the terms folded back onto the first 31 are far below the working precision.
const NODES: u32 = 64;

/// The first `count` terms of the expansion of `function` on -1 to 1.
pub fn expand(function: impl Fn(&Real) -> Real, count: usize) -> Vec<Real> {
    let mut terms = vec![real(0); count];
    for node in 0..NODES {
        let z = sine(&(real(1) - real(2 * node + 1) / NODES));
        let weight = function(&z) / NODES;
        // Tₖ₊₁ = 2z·Tₖ − Tₖ₋₁, starting from T₋₁ = T₁ = z.
        let (mut before, mut t) = (z.clone(), real(1));
        for term in terms.iter_mut().rev() {
            *term += &weight * &t;
            (t, before) = (((&z * &t) << 1) - before, t);
        }
    }
    terms
}

/// The sum of a series at `z`, by the ROM's recurrence but with no rounding to speak of.
pub fn sum(terms: &[Real], z: &Real) -> Real {
    let [mut b, mut b1, mut b2] = [0, 0, 0].map(real);
    for term in terms {
        (b1, b2) = (b, b1);
        b = ((z * &b1) << 1) - &b2 + term;
    }
    b - b2
}

/// The w from 0 to 1 at which 2w² − 1 is `z`.
pub fn w_at(z: &Real) -> Real {
    ((z + real(1)) >> 1).sqrt()
}

/// The functions that have a table in the ROM.
pub const TABULATED: &[Function] = &[Function::Sin, Function::Exp, Function::Ln, Function::Atn];

/// The coefficients that the table of `function` stands for.
pub fn ideal(function: Function, count: usize) -> Option<Vec<Real>> {
    let of_z: fn(&Real) -> Real = match function {
        Function::Sin => |z| sine_over(&w_at(z)),
        Function::Atn => |z| w_at(z).atan() / w_at(z),
        Function::Exp => |z| real(2).powf(&((z + real(1)) >> 1)),
        Function::Ln => |z| {
            let w = (z + real(0.5)) / real(2.5);
            w.ln_1p() / w
        },
        _ => return None,
    };
    Some(expand(of_z, count))
}

/// The coefficients of 1, w², w⁴ and so on in a series in 2w² − 1.
pub fn to_powers(terms: &[Real]) -> Vec<Real> {
    // The recurrence of `sum`, on polynomials in w², for which 2z is 4w² − 2.
    let [mut b, mut b1, mut b2] = [0; 3].map(|zero| vec![real(zero); terms.len()]);
    for term in terms {
        (b1, b2) = (b, b1);
        let lower =
            |k: usize| k.checked_sub(1).map_or(term.clone(), |lower| b1[lower].clone() << 2);
        b = (0..terms.len()).map(|k| lower(k) - (b1[k].clone() << 1) - &b2[k]).collect();
    }
    b.into_iter().zip(b2).map(|(b, b2)| b - b2).collect()
}
