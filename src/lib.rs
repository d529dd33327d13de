//! The ZX Spectrum's floating-point calculator, bit for bit.
//!
//! [`native`] is the ROM's arithmetic rewritten as mathematics on the five-byte [`Number`].
//! It gives the same bytes and the same [`Report`]s as the ROM, bugs included.
//!
//! ```
//! use spectrum_sin::{Number, native};
//!
//! let half = Number::from_bytes([0x80, 0x00, 0x00, 0x00, 0x00])?;
//! assert_eq!(native::sin(half)?.to_bytes(), [0x7F, 0x75, 0x77, 0x43, 0xA3]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! With `default-features = false` the crate is the model alone: `no_std`, with no allocator,
//! emulator or ROM. Each feature needs `std`, and all but `cli` build for `wasm32-unknown-unknown`.
//!
//! | feature | adds |
//! |---|---|
//! | `parse` | `str::parse::<Number>()`, for decimals, angles and bytes, and `native::Expression` |
//! | `vector` | `native::batch`, with every function on the processor's vector unit |
//! | `rom` | the `rom` module: the real ROM on a Z80. Implies `vector` |
//! | `explain` | the `explain` module: where an error starts, traces, and BASIC programs. Implies all three |
//! | `cli` (default) | the `spectrum-sin` binary, and all of the above |

#![cfg_attr(not(any(test, feature = "parse", feature = "vector")), no_std)]
// A layer has helpers for those that use it, which a smaller build leaves out. The full build still
// finds any code that is really dead.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod approx;
#[cfg(feature = "explain")]
mod basic;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod differential;
#[cfg(feature = "explain")]
pub mod explain;
mod function;
#[cfg(feature = "vector")]
mod isa;
#[cfg(feature = "cli")]
mod lists;
pub mod native;
mod number;
#[cfg(feature = "cli")]
mod plot;
#[cfg(feature = "cli")]
mod proof;
#[cfg(feature = "rom")]
pub mod rom;
#[cfg(feature = "explain")]
mod words;
#[cfg(feature = "rom")]
mod z80;

pub use function::{Function, Operator};
#[cfg(feature = "vector")]
pub use isa::Isa;
#[cfg(feature = "parse")]
pub use number::ParseError;
pub use number::{BytesError, Number, Outcome, Report};

/// Runs the README's example.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
