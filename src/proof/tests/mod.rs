//! That the prover cannot be made to lie.

mod bytes;
mod images;
mod models;
mod words;

use std::time::{Duration, Instant};

use super::*;

const SIN: Claim = Claim::Function(Function::Sin);

fn terms() -> Terms {
    Terms { deadline: Instant::now() + Duration::from_secs(300), export: None }
}

/// `None` if the image is refused.
fn patched(patches: &[(usize, &[u8])]) -> Option<Image> {
    let mut bytes = *Image::published().bytes();
    patches.iter().for_each(|&(at, code)| bytes[at..][..code.len()].copy_from_slice(code));
    Image::from_bytes(&bytes).ok()
}

fn prover(image: &Image) -> Prover<'static> {
    Prover::new(image, terms(), NonZeroUsize::MIN, &|_| {})
}

/// With no samples, so that only the proof can find a difference.
fn verdict(prover: &Prover, claim: Claim) -> Verdict {
    prover.verdicts(&[claim], 0).unwrap().remove(0)
}
