//! The inputs of a run, each reachable by its index.

use std::num::NonZeroU64;
use std::ops::Range;

use crate::differential::inputs::edges::edge_cases;
use crate::differential::inputs::random::Random;
use crate::differential::inputs::span::Span;
use crate::differential::profile::{Profile, profile};
use crate::{Function, Number};

/// Which inputs a run checks, and in what order.
pub enum Plan {
    /// Every value in the span.
    Exhaustive(Span),
    /// Edge cases, then random inputs up to `count`.
    Sampled { edges: Vec<Number>, count: u64, seed: u64, span: Option<Span>, profile: Profile },
}

impl Plan {
    /// `count` inputs, at most half of them edge cases.
    ///
    /// A span with no more values than that is taken whole, since sampling could only repeat.
    pub fn sampled(function: Function, span: Option<Span>, count: NonZeroU64, seed: u64) -> Self {
        let count = count.get();
        if let Some(span) = span.filter(|span| span.count() <= count) {
            return Self::Exhaustive(span);
        }
        let edges = edge_cases(function, span, count / 2);
        Self::Sampled { edges, count, seed, span, profile: profile(function) }
    }

    pub fn count(&self) -> u64 {
        match self {
            Self::Exhaustive(span) => span.count(),
            Self::Sampled { count, .. } => *count,
        }
    }

    /// How many of these indices are edge cases.
    pub fn edge_cases(&self, indices: &Range<u64>) -> u64 {
        match self {
            Self::Exhaustive(_) => 0,
            Self::Sampled { edges, .. } => {
                indices.end.min(edges.len() as u64).saturating_sub(indices.start)
            }
        }
    }

    pub fn inputs(&self, indices: Range<u64>) -> Vec<Number> {
        match self {
            Self::Exhaustive(span) => indices.map(|index| span.get(index)).collect(),
            Self::Sampled { edges, seed, span, profile, .. } => indices
                .map(|index| match (index.checked_sub(edges.len() as u64), span) {
                    (None, _) => edges[index as usize],
                    (Some(index), Some(span)) => Random::new(*seed, index).within(*span),
                    (Some(index), None) => Random::new(*seed, index).anywhere(profile),
                })
                .collect(),
        }
    }
}

/// `indices` in pieces of at most `size`.
pub fn chunks(indices: Range<u64>, size: usize) -> impl Iterator<Item = Range<u64>> {
    let end = indices.end;
    indices.step_by(size).map(move |start| start..end.min(start.saturating_add(size as u64)))
}
