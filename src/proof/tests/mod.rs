//! That the prover cannot be made to lie.

mod images;
mod models;
mod words;

use std::time::{Duration, Instant};

use super::*;

fn terms() -> Terms {
    Terms { deadline: Instant::now() + Duration::from_secs(300), export: None }
}

fn prover(image: &Image) -> Prover<'static> {
    Prover::new(image, terms(), NonZeroUsize::MIN, &|_| {})
}

/// With no samples, so that only the proof can find a difference.
fn verdict(prover: &Prover, claim: Claim) -> Verdict {
    prover.verdicts(&[claim], 0).unwrap().remove(0)
}
