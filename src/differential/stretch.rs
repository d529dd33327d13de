//! A survey's findings along its range.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::inputs::consecutive::LENGTH;
use super::tally::add_up;
use crate::Number;
use crate::explain::span::Span;

/// How many bits of a number tell it from others of its binade.
const BINADE: u32 = 31;

/// Neighbouring values, and how they fared.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Stretch {
    pub from: Number,
    pub to: Number,
    pub count: u64,
    pub correctly_rounded: u64,
    /// How many have no result: a report, or a fault.
    pub no_result: u64,
    pub max_error_ulp: Option<f64>,
    pub max_abs_error: Option<f64>,
}

/// The stretches that these `indices` of `span` meet, as yet empty, each with its share of them.
///
/// A span is cut into binades if it has eight or more, and otherwise into a hundred parts or so.
/// The cuts are the same however a run is split.
pub fn cut(span: Span, mut indices: Range<u64>) -> impl Iterator<Item = (Stretch, Range<u64>)> {
    let bits = match is_by_binade(span) {
        true => BINADE,
        false => span.count().ilog2().saturating_sub(6).max(LENGTH.ilog2()),
    };
    std::iter::from_fn(move || {
        let x = span.get(indices.clone().next()?);
        let last_bits = if x == Number::ZERO { 0 } else { (1 << bits) - 1 };
        let ends = [x.to_bits() & !last_bits, x.to_bits() | last_bits];
        let [a, b] = ends.map(|end| span.nearest_index(Number::from_bits(end)));
        let share = indices.start..indices.end.min(a.max(b) + 1);
        indices.start = share.end;
        Some((
            Stretch { from: span.get(a.min(b)), to: span.get(a.max(b)), ..Stretch::default() },
            share,
        ))
    })
}

pub fn is_by_binade(span: Span) -> bool {
    span.count() >= 8 << BINADE
}

/// Adds `next` to `stretches`, of which only the last can be another part of the same.
pub fn extend(stretches: &mut Vec<Stretch>, next: Stretch) {
    let Some(last) = stretches.last_mut().filter(|last| last.from == next.from) else {
        return stretches.push(next);
    };
    add_up([
        (&mut last.count, next.count),
        (&mut last.correctly_rounded, next.correctly_rounded),
        (&mut last.no_result, next.no_result),
    ]);
    let larger = |a: Option<f64>, b: Option<f64>| if b > a { b } else { a };
    last.max_error_ulp = larger(last.max_error_ulp, next.max_error_ulp);
    last.max_abs_error = larger(last.max_abs_error, next.max_abs_error);
}
