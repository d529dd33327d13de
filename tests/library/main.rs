//! The library, through its public surface.

#![cfg(test)]

mod batch;
mod explain;
mod images;
mod lockstep;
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

/// The published ROM with `code` at `address`.
fn patched(address: usize, code: &[u8]) -> Vec<u8> {
    let mut bytes = Image::published().bytes().to_vec();
    bytes[address..][..code.len()].copy_from_slice(code);
    bytes
}

fn calculator() -> Calculator {
    Calculator::new(&Image::published())
}
