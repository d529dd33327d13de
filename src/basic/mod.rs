//! BASIC as text and as a Spectrum stores it. Nothing here knows of a Z80.
//!
//! A [`listing`] is a program as people write it, which the [`tokeniser`] turns into the bytes that
//! the keyboard would give. A [`tape`] holds programs as they are [`stored`], with five hidden bytes
//! after each number.

pub mod characters;
pub mod encoding;
mod escapes;
pub mod keywords;
pub mod listing;
pub mod stored;
pub mod tape;
#[cfg(test)]
mod tests;
pub mod tokeniser;
mod tzx;
mod words;

/// The byte that ends each line.
pub const ENTER: u8 = 0x0D;
