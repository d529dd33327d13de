//! The library, through its public surface.

#![cfg(test)]

mod images;
mod numbers;
mod properties;
mod quirks;
mod strategies;
mod vectors;

use spectrum_sin::Number;
use spectrum_sin::rom::{Calculator, Image};

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn calculator() -> Calculator {
    Calculator::new(&Image::published())
}
