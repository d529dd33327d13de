//! That the prover cannot be made to lie.

mod bytes;
mod images;
mod machines;
mod models;
mod patches;
mod rules;
mod words;

use std::time::{Duration, Instant};

use super::*;
use crate::Function;

const SIN: Claim = Claim::Function(Function::Sin);
const INT: Claim = Claim::Function(Function::Int);

pub fn terms() -> Terms {
    let deadline = Instant::now() + Duration::from_secs(300);
    Terms { deadline, is_interrupted: Box::new(|| false), export: None }
}

fn prover(image: &Image) -> Prover<'static> {
    Prover::new(image, terms(), NonZeroUsize::MIN, &|_| {})
}

/// With no samples, so that only the proof can find a difference.
fn verdict(prover: &Prover, claim: Claim) -> Verdict {
    prover.verdicts(&[claim], 0).unwrap().remove(0)
}
