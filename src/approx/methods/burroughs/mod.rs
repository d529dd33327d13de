//! Two sines for the decimal Burroughs machines, digit for digit.
//!
//! The arithmetic is that of Paul Kimpel's emulators, retro-205 and retro-220.

mod balgol;
mod clevite;
mod word;

pub use balgol::Balgol;
pub use clevite::Clevite;

/// The least and the greatest magnitude that a word can hold.
pub const RANGE: [f64; 2] = [1e-51, 9.999_999_9e48];
