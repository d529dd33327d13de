//! Telling inputs that are new from those that have been met before.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rustc_hash::FxHashSet;

use crate::differential::inputs::plan::{Plan, chunks};
use crate::differential::subject::Input;

/// The inputs of one subject that have been met. Each takes about a dozen bytes.
///
/// Only a 64-bit fingerprint is kept. So a repeat is never taken for a new input, and the reverse
/// happens about once in 400,000 lists of ten million.
#[derive(Clone, Default)]
pub struct Seen(FxHashSet<u64>);

impl Seen {
    /// Remembers `input`, and says whether it is new.
    pub fn insert(&mut self, input: &Input) -> bool {
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        self.0.insert(match input {
            Input::Number(x) => x.to_bits(),
            Input::Pair(pair) => hasher.hash_one(pair.map(|x| x.to_bits())),
            Input::Text(text) => hasher.hash_one(text),
        })
    }

    pub fn count(&self) -> u64 {
        self.0.len() as u64
    }

    /// Whether these are all the inputs of `plan`, and no others.
    pub fn are_those_of(&self, plan: &Plan) -> bool {
        let mut planned = Self::default();
        each(plan).take(plan.count as usize).for_each(|input| _ = planned.insert(&input));
        planned.0 == self.0
    }
}

/// As many inputs as `plan` has, all different: its own in order, with further random ones to make
/// up for any that it repeats.
pub fn without_repeats(plan: &Plan) -> impl Iterator<Item = Input> {
    // A plan with no seed takes each value of a range once, so nothing need be remembered.
    let mut seen = plan.seed.map(|_| Seen::default());
    let new = each(plan).filter(move |input| seen.as_mut().is_none_or(|seen| seen.insert(input)));
    (0..plan.count).zip(new).map(|(_, input)| input)
}

/// The inputs of `plan`, which go on past its count if it has a seed.
fn each(plan: &Plan) -> impl Iterator<Item = Input> {
    const AT_A_TIME: usize = 256;
    let end = if plan.seed.is_some() { u64::MAX } else { plan.count };
    chunks(0..end, AT_A_TIME).flat_map(|indices| plan.inputs(indices))
}
