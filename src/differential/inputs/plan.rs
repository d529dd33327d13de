//! The inputs of a run, each reachable by its index.

use std::num::NonZeroU64;
use std::ops::Range;

use super::edges::edge_cases;
use super::random::Random;
use crate::Number;
use crate::differential::subject::{Input, Subject};
use crate::explain::profile::{PRINT, profile};
use crate::explain::span::Span;
use crate::words::shortest;

/// Which inputs a run checks, and in what order.
pub struct Plan {
    pub subject: Subject,
    /// For an operator, of both operands.
    pub span: Option<Span>,
    pub count: u64,
    /// `None` if it takes every input in the span.
    pub seed: Option<u64>,
    /// These come before the random inputs.
    edges: Vec<Input>,
}

/// How many inputs `subject` has in `span`, if they can be counted. For the parser they are the
/// shortest decimal of each value.
pub fn inputs_in(subject: &Subject, span: Span) -> Option<u64> {
    span.count().checked_pow(1 + u32::from(subject.takes_pairs()))
}

impl Plan {
    pub fn exhaustive(subject: Subject, span: Span) -> Option<Self> {
        let count = inputs_in(&subject, span)?;
        Some(Self { subject, span: Some(span), count, seed: None, edges: Vec::new() })
    }

    /// `count` inputs, at most half of them edge cases.
    ///
    /// A span with no more inputs than that is taken whole, since sampling could only repeat.
    pub fn sampled(subject: Subject, span: Option<Span>, count: NonZeroU64, seed: u64) -> Self {
        let (count, whole) =
            (count.get(), span.and_then(|span| Self::exhaustive(subject.clone(), span)));
        whole.filter(|whole| whole.count <= count).unwrap_or_else(|| {
            let edges = edge_cases(&subject, span, count / 2);
            Self { subject, span, count, seed: Some(seed), edges }
        })
    }

    /// How many of these indices are edge cases.
    pub fn edge_cases(&self, indices: &Range<u64>) -> u64 {
        indices.end.min(self.edges.len() as u64).saturating_sub(indices.start)
    }

    pub fn inputs(&self, indices: Range<u64>) -> Vec<Input> {
        let input =
            |index: u64| match (index.checked_sub(self.edges.len() as u64), self.seed, self.span) {
                (None, ..) => self.edges[index as usize].clone(),
                (Some(index), None, Some(span)) if self.subject.takes_pairs() => {
                    Input::Pair([index / span.count(), index % span.count()].map(|i| span.get(i)))
                }
                (Some(index), None, Some(span)) => single(&self.subject, span.get(index)),
                (Some(index), seed, _) => self.random(Random::new(seed.unwrap_or(0), index)),
            };
        indices.map(input).collect()
    }

    /// The same more quickly, for a subject whose inputs are single numbers.
    pub fn numbers(&self, indices: Range<u64>) -> Vec<Number> {
        let edges = self.edges.len() as u64;
        let mut numbers = Vec::with_capacity((indices.end - indices.start) as usize);
        let chosen =
            &self.edges[indices.start.min(edges) as usize..indices.end.min(edges) as usize];
        numbers.extend(chosen.iter().filter_map(Input::x_bytes));
        let rest = indices.start.saturating_sub(edges)..indices.end.saturating_sub(edges);
        match (self.seed, self.span) {
            (None, Some(span)) => numbers.extend(rest.map(|index| span.get(index))),
            (Some(seed), Some(span)) => {
                numbers.extend(rest.map(|index| Random::new(seed, index).within(span)));
            }
            (seed, None) => {
                numbers.extend(rest.filter_map(|index| {
                    self.random(Random::new(seed.unwrap_or(0), index)).x_bytes()
                }))
            }
        }
        numbers
    }

    fn random(&self, mut random: Random) -> Input {
        match (&self.subject, self.span) {
            (Subject::Operator(_), Some(span)) => {
                Input::Pair([(); 2].map(|()| random.within(span)))
            }
            (subject, Some(span)) => single(subject, random.within(span)),
            (Subject::Function(function), None) => {
                Input::Number(random.anywhere(&profile(*function)))
            }
            (Subject::Operator(operator), None) => Input::Pair(random.pair(*operator)),
            (Subject::Typed, None) => Input::Text(random.decimal().into()),
            (Subject::Print | Subject::Expression(_), None) => {
                Input::Number(random.operand(&PRINT))
            }
        }
    }
}

/// The input that `x` stands for, where there is one operand.
pub fn single(subject: &Subject, x: Number) -> Input {
    match subject {
        Subject::Typed => Input::Text(shortest(x).into()),
        _ => Input::Number(x),
    }
}

/// `indices` in pieces of at most `size`.
pub fn chunks(indices: Range<u64>, size: usize) -> impl Iterator<Item = Range<u64>> {
    let end = indices.end;
    indices.step_by(size).map(move |start| start..end.min(start.saturating_add(size as u64)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Function;

    #[test]
    fn the_numbers_are_the_inputs() {
        let spans = [None, Span::new(1.into(), 9.into()), Some(Span::around(3.into(), 200))];
        for span in spans {
            let count = NonZeroU64::new(1000).unwrap();
            let plan = Plan::sampled(Subject::Function(Function::Ln), span, count, 7);
            for indices in chunks(0..plan.count, 170) {
                let numbers = plan.numbers(indices.clone());
                assert!(numbers.into_iter().map(Input::Number).eq(plan.inputs(indices)));
            }
        }
    }
}
