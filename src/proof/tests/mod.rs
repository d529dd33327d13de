//! That the prover cannot be made to lie.

mod against;
mod bytes;
mod images;
mod machines;
mod models;
mod multipliers;
mod patches;
mod quirks;
mod rules;
mod words;

use std::time::{Duration, Instant};

use super::*;
use crate::{Function, Operator};

const SIN: Claim = Claim::Function(Function::Sin);
const MUL: Claim = Claim::Operator(Operator::Mul);
const INT: Claim = Claim::Function(Function::Int);

pub fn terms() -> Terms {
    let deadline = Instant::now() + Duration::from_secs(300);
    Terms { deadline, is_interrupted: Box::new(|| false), export: None, shapes: Default::default() }
}

fn asking(image: &Image, against: Option<&Image>, except: &[Quirk]) -> Prover<'static> {
    let question = Question { image, against, except: except.iter().copied().collect() };
    Prover::new(question, terms(), NonZeroUsize::MIN, &|_| {})
}

/// A prover against the model.
fn prover(image: &Image) -> Prover<'static> {
    asking(image, None, &[])
}

/// A prover against the model, and one against the published image, which `image` is a patch of.
fn provers(image: &Image) -> [Prover<'static>; 2] {
    [prover(image), asking(image, Some(&Image::published()), &[])]
}

impl Prover<'_> {
    fn model(&mut self) -> &mut Model {
        let Reference::Model(model) = &mut self.reference else { panic!("it has no model") };
        model
    }
}

fn is_proved(prover: &Prover, claim: Claim) -> bool {
    matches!(verdict(prover, claim), Verdict::Proved(_))
}

/// With no samples, so that only the proof can find a difference.
fn verdict(prover: &Prover, claim: Claim) -> Verdict {
    prover.verdicts(&[claim], 0).unwrap().remove(0)
}
