//! The functions as short loops over a block of `f64`s, which the compiler turns into vector code.
//!
//! Each *kernel* is the model again, step for step, for inputs on which nothing can overflow,
//! underflow or stop with a report. Any other input becomes NaN, and is left to the model.

use super::rounding::{
    TO_WHOLE, add_any, binade, div, floor, mul_any, only_if, power_of_two, round_product,
};
use super::{BLOCK, Block, series, sine};
use crate::Function;
use crate::native::tables::{ATN, EXP, FOUR_FIFTHS, HALF_PI, LN, LN_2, ONE_OVER_LN_2};

type Values = [f64; BLOCK];

/// A value above this is clear of the bottom of the range.
const TINY: f64 = power_of_two(-126);

/// The room that the kernels work in.
#[derive(Default)]
pub struct Kernels {
    scratch: [Block; 4],
    /// The first block holds what EXP, LN or ATN needs again after its series. The second holds
    /// what [`Pass::Keep`] has copied, such as the angle while TAN works out its sine.
    kept: [Block; 2],
}

impl Kernels {
    /// Replaces each value by its result, or by NaN to leave it to the model.
    ///
    /// A function that is made of others is taken as a row of passes, so that each of those is
    /// compiled only once.
    #[inline(always)]
    pub fn apply(&mut self, function: Function, Block(values): &mut Block) {
        let Self { scratch, kept: [Block(kept), Block(outer)] } = self;
        for &pass in Pass::all_of(function) {
            match pass {
                Pass::Sine { is_cosine } => sine::apply(is_cosine, values, scratch),
                Pass::Exp => exp(values, kept, scratch),
                Pass::Ln => ln(values, kept, scratch),
                Pass::Atn => atn(values, kept, scratch),
                Pass::Keep => *outer = *values,
                Pass::Exchange => std::mem::swap(values, outer),
                Pass::DivideKept => each(values, outer, |y, x| div(x, y)),
                Pass::Times(factor) => values.iter_mut().for_each(|x| *x *= factor),
                Pass::Plus(term) => values.iter_mut().for_each(|x| *x = add_any(*x, term)),
                Pass::OneLessSquare => {
                    values.iter_mut().for_each(|x| *x = -add_any(square(*x), -1.0))
                }
                Pass::Decline => values.fill(f64::NAN),
            }
        }
    }
}

/// One step that is taken on a whole block.
#[derive(Clone, Copy)]
enum Pass {
    Sine {
        is_cosine: bool,
    },
    Exp,
    Ln,
    Atn,
    /// Keeps a copy of the values.
    Keep,
    /// Exchanges the values with those that are kept.
    Exchange,
    /// Divides the kept values by these.
    DivideKept,
    /// The factor must be a power of two or its negative, so that nothing is rounded.
    Times(f64),
    Plus(f64),
    OneLessSquare,
    Decline,
}

impl Pass {
    #[inline(always)]
    fn all_of(function: Function) -> &'static [Self] {
        use Pass::*;
        const SIN: Pass = Sine { is_cosine: false };
        const COS: Pass = Sine { is_cosine: true };
        /// ASN x is 2 atan(x / (1 + √(1 − x²))), and the last two passes make ACS of that.
        #[rustfmt::skip]
        const ACS: &[Pass] = &[
            Keep, OneLessSquare, Ln, Times(0.5), Exp, Plus(1.0), DivideKept, Atn, Times(2.0),
            Plus(-HALF_PI.floating_to_f64()), Times(-1.0),
        ];
        match function {
            Function::Sin => &[SIN],
            Function::Cos => &[COS],
            Function::Tan => &[Keep, SIN, Exchange, COS, DivideKept],
            Function::Exp => &[Exp],
            Function::Ln => &[Ln],
            Function::Sqr => &[Ln, Times(0.5), Exp],
            Function::Atn => &[Atn],
            Function::Asn => &ACS[..ACS.len() - 2],
            Function::Acs => ACS,
            _ => &[Decline],
        }
    }
}

/// 2ⁿ · S(2w − 1), where x / ln 2 = n + w.
#[inline(always)]
fn exp(values: &mut Values, powers: &mut Values, scratch: &mut [Block; 4]) {
    for (x, power) in values.iter_mut().zip(&mut *powers) {
        let y = mul_any(*x, ONE_OVER_LN_2.floating_to_f64());
        let is_ordinary = (y.abs() < 126.0) & ((x.abs() > TINY) | (*x == 0.0));
        let n = floor(y);
        *power = f64::from_bits((n + (TO_WHOLE + 1023.0)).to_bits() << 52);
        *x = only_if(is_ordinary, add_any(2.0 * add_any(y, -n), -1.0));
    }
    series::sum(values, &EXP, scratch);
    each(values, powers, |sum, power| sum * power);
}

/// n ln 2 + w · S(2.5w − 0.5), where x = 2ⁿ(1 + w) and 0.8 < 1 + w ≤ 1.6.
#[inline(always)]
fn ln(values: &mut Values, inputs: &mut Values, scratch: &mut [Block; 4]) {
    *inputs = *values;
    // The product is exact, since 2.5 has only three bits.
    values.iter_mut().for_each(|x| *x = add_any(round_product(2.5 * reduced_for_ln(*x).1), -0.5));
    series::sum(values, &LN, scratch);
    for (sum, &x) in values.iter_mut().zip(&*inputs) {
        let (n, w) = reduced_for_ln(x);
        *sum = add_any(round_product(n * LN_2.floating_to_f64()), mul_any(w, *sum));
    }
}

/// The n and the w of a logarithm.
#[inline(always)]
fn reduced_for_ln(x: f64) -> (f64, f64) {
    // The exponent's bits become the last of a whole number, and the mantissa's those of 1.
    let exponent = f64::from_bits(TO_WHOLE.to_bits() | x.to_bits() >> 52) - (TO_WHOLE + 1023.0);
    let mantissa = f64::from_bits(x.to_bits() ^ binade(x).to_bits() | 1.0_f64.to_bits());
    let is_high = mantissa > 2.0 * FOUR_FIFTHS.floating_to_f64();
    let (n, m) = if is_high { (exponent + 1.0, 0.5 * mantissa) } else { (exponent, mantissa) };
    // Both of the ROM's subtractions of a half are exact.
    (n, only_if(x >= power_of_two(-128), m - 1.0))
}

/// w · S(2w² − 1), where w is x below 1. From there, w is −1/x, and ±π/2 is added.
#[inline(always)]
fn atn(values: &mut Values, inputs: &mut Values, scratch: &mut [Block; 4]) {
    let reduced = |x: f64| if x.abs() < 1.0 { x } else { div(-1.0, x) };
    *inputs = *values;
    values.iter_mut().for_each(|x| *x = add_any(2.0 * square(reduced(*x)), -1.0));
    series::sum(values, &ATN, scratch);
    for (sum, &x) in values.iter_mut().zip(&*inputs) {
        let offset = if x.abs() < 1.0 { 0.0 } else { HALF_PI.floating_to_f64().copysign(x) };
        *sum = add_any(offset, mul_any(reduced(x), *sum));
    }
}

/// The ROM's square may underflow where this does not. Either is then too small to change 1.
#[inline(always)]
fn square(x: f64) -> f64 {
    only_if(x.abs() > TINY, mul_any(x, x))
}

/// Replaces each of `values` by a `step` on it and on its fellow among the `others`.
#[inline(always)]
fn each(values: &mut Values, others: &Values, step: impl Fn(f64, f64) -> f64) {
    values.iter_mut().zip(others).for_each(|(value, &other)| *value = step(*value, other));
}
