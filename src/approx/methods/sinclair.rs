//! The formula of the Spectrum's SIN.

use crate::approx::polynomial::{Form, Polynomial};
use crate::approx::real::real;
use crate::native::tables::SIN;

/// The constants as listings give them, in units of the ninth decimal place.
const PRINTED: [i32; 6] = [-3, 592, -68_294, 4_559_008, -142_630_785, 1_276_278_962];

pub fn stored() -> Polynomial {
    Polynomial::of_constants(Form::Chebyshev, &SIN)
}

pub fn printed() -> Polynomial {
    Polynomial::new(Form::Chebyshev, PRINTED.iter().map(|&units| real(units) / real(1e9)).collect())
}
