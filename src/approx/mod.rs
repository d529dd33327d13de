//! Other ways to find a sine, and how good each is.

pub mod chebyshev;
pub mod real;
