//! The Taylor series, which is perfect at zero and worst at the end of the range.

use crate::approx::polynomial::{Form, Polynomial};
use crate::approx::real::HALF_PI;

/// x − x³/3! + x⁵/5! − …, with x = πt/2.
pub fn series(degree: u32) -> Polynomial {
    let mut terms = vec![HALF_PI.clone()];
    for power in (3..=degree).step_by(2) {
        let last = &terms[terms.len() - 1];
        terms.push(-(last * &*HALF_PI * &*HALF_PI) / (power * (power - 1)));
    }
    Polynomial::new(Form::Powers, terms)
}
