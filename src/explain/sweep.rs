//! A function's error over a range.

use super::exact::{error_ulp, exact};
use super::span::Span;
use crate::{Function, Number, Outcome, native};

/// The model's results over a range.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sweep {
    /// In the order of their inputs, no two of which are the same.
    pub points: Vec<Point>,
    /// Whether every five-byte value in the range is among them.
    pub is_every_value: bool,
}

/// The model's result for one input, beside the true value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The input.
    pub x: Number,
    /// The model's result.
    pub native: Outcome,
    /// The true value, where it is defined and an `f64` can hold it.
    pub exact: Option<f64>,
    /// The result less the true value, in units of the true value's last place.
    pub error_ulp: Option<f64>,
}

/// `function` at up to `points` evenly spaced inputs, with both ends among them.
///
/// If the range has no more five-byte values than that, each of them is taken once. There are no
/// points if `from` is above `to`.
///
/// ```
/// use spectrum_sin::{Function, explain};
///
/// let points = explain::sweep(Function::Sin, 0.into(), 1.into(), 101).points;
/// assert_eq!(points[50].native?.to_string(), "0x7F757743A3");
/// # Ok::<(), spectrum_sin::Report>(())
/// ```
pub fn sweep(function: Function, from: Number, to: Number, points: u32) -> Sweep {
    let Some(span) = Span::new(from, to) else { return Sweep::default() };
    let (from, to, gaps) = (from.to_f64(), to.to_f64(), f64::from(points.max(2) - 1));
    let spaced = |index: u32| {
        let part = f64::from(index) / gaps;
        Number::from_f64((from * (1.0 - part) + to * part).clamp(from, to))
    };
    let is_every_value = span.count() <= points.into();
    let mut inputs = match is_every_value {
        true => Vec::from_iter(span.values()),
        false => (0..points).filter_map(spaced).collect(),
    };
    inputs.dedup();
    let point = |x: Number| {
        let (native, exact) = (native::call(function, x), exact(function, x));
        let error_ulp = native.ok().zip(exact).and_then(|(y, exact)| error_ulp(y.to_f64(), exact));
        Point { x, native, exact, error_ulp }
    };
    Sweep { points: inputs.into_iter().map(point).collect(), is_every_value }
}
