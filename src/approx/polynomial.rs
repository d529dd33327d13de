//! Odd polynomials in t, in the two forms in which they are evaluated.

use super::real::{Real, real, sine_over, to_number};
use super::{Formula, chebyshev};
use crate::native::{self, add, mul};
use crate::{Number, Outcome};

/// The highest degree on offer. Its error, near 1e-40, is the least that five bytes can hold.
pub const MAX_DEGREE: u32 = 31;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// The coefficients of t, t³ and so on, for Horner's rule.
    Powers,
    /// t · S(2t² − 1), with the terms as the series generator takes them.
    Chebyshev,
}

#[derive(Clone)]
pub struct Polynomial {
    form: Form,
    pub terms: Vec<Real>,
    /// The terms rounded to five bytes.
    pub constants: Vec<Number>,
}

impl Polynomial {
    pub fn new(form: Form, terms: Vec<Real>) -> Self {
        let constants = terms.iter().map(|term| to_number(term).unwrap_or(Number::MAX)).collect();
        Self { form, terms, constants }
    }

    pub fn of_constants(form: Form, constants: &[Number]) -> Self {
        Self::new(form, constants.iter().map(|constant| real(constant.to_f64())).collect())
    }

    /// The Chebyshev expansion of sin(πt/2)/t in 2t² − 1, cut short.
    pub fn chebyshev(degree: u32) -> Self {
        let terms = chebyshev::expand(|z| sine_over(&chebyshev::w_at(z)), term_count(degree));
        Self::new(Form::Chebyshev, terms)
    }

    /// With its terms rounded to five bytes.
    pub fn rounded(&self) -> Self {
        Self::of_constants(self.form, &self.constants)
    }

    /// The same polynomial, written in `form`.
    pub fn in_form(&self, form: Form) -> Self {
        let terms = match (self.form, form) {
            (Form::Powers, Form::Chebyshev) => {
                chebyshev::expand(|z| self.over_t(&chebyshev::w_at(z)), self.terms.len())
            }
            (Form::Chebyshev, Form::Powers) => chebyshev::to_powers(&self.terms),
            _ => self.terms.clone(),
        };
        Self::new(form, terms)
    }

    /// The polynomial divided by t.
    pub fn over_t(&self, t: &Real) -> Real {
        let square = t * t;
        match self.form {
            Form::Powers => self.terms.iter().rfold(real(0), |sum, term| sum * &square + term),
            Form::Chebyshev => chebyshev::sum(&self.terms, &((square << 1) - real(1))),
        }
    }
}

impl Formula for Polynomial {
    fn exact(&self, t: &Real) -> Real {
        t * self.over_t(t)
    }

    fn on_spectrum(&self, t: Number) -> Outcome {
        if self.form == Form::Chebyshev {
            return native::odd_series(t, &self.constants);
        }
        let square = mul(t, t)?;
        mul(t, self.constants.iter().try_rfold(Number::ZERO, |sum, &a| add(mul(sum, square)?, a))?)
    }
}

/// How many terms an odd polynomial of `degree` has.
pub fn term_count(degree: u32) -> usize {
    degree.div_ceil(2) as usize
}
