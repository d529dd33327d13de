//! The proof of a whole function, one path of the model at a time.
//!
//! A *path* is all the inputs for which the model takes the same way at each of its branches. The
//! ROM is run on those inputs at once, and must end as the model does. This file alone can make a
//! [`Proof`], and only from a finished proof of every path.

use super::explore::{Calculation, Explorer, Primitives, Script};
use super::logic::Logic;
use super::numbers::{self, usual};
use super::obstacle::Obstacle;
use super::run::Run;
use super::scene::Scene;
use super::{Claim, Prover};
use crate::Number;

/// Paths that together take in every input of a claim.
pub struct Paths(Vec<Script>);

/// The evidence that the ROM is right on one path.
pub struct PathProof(Script);

/// The evidence that the ROM is right on every input.
pub struct Proof(());

impl Paths {
    /// Finds the paths by running the model down each. A primitive that overflows does not start a
    /// new path: its inputs belong to the path on which they would have gone on.
    pub fn of(prover: &Prover, claim: Claim) -> Result<Self, Obstacle> {
        let scene = scene(prover, claim);
        let model: &Calculation = &|operands| (prover.model.function)(claim, operands);
        let paths = scene.explorer.paths(model, &scene.operands, Primitives::Succeeding)?;
        Ok(Self(paths.into_iter().map(|path| path.script).collect()))
    }

    pub fn scripts(&self) -> &[Script] {
        &self.0
    }

    /// The proof of the claim, if the `finished` proofs are of exactly these paths.
    pub fn conclude(&self, finished: &[PathProof]) -> Option<Proof> {
        let is_whole = !self.0.is_empty() && finished.iter().map(|proof| &proof.0).eq(&self.0);
        is_whole.then_some(Proof(()))
    }
}

/// Proves `claim` for the inputs that follow `script`.
pub fn prove(prover: &Prover, claim: Claim, script: &Script) -> Result<PathProof, Obstacle> {
    let scene = scene(prover, claim);
    let (explorer, operands) = (&scene.explorer, &scene.operands);
    let model: &Calculation = &|operands| (prover.model.function)(claim, operands);
    let (path, _) = explorer.follow(model, operands, script.clone(), Primitives::Succeeding);
    scene.logic().assume(path.condition);
    let expected = explorer.expected(model, operands, Primitives::Opaque)?;
    Run::new(prover, &scene).check(claim, &expected)?;
    Ok(PathProof(script.clone()))
}

/// A new graph in which the operands of `claim` are any well-formed numbers.
fn scene(prover: &Prover, claim: Claim) -> Scene {
    let explorer = Explorer::new(Logic::new(prover.terms.clone(), 1));
    let mut operands = [numbers::wires(Number::ZERO); 2];
    for (seed, operand) in (1000..).zip(&mut operands[..claim.arity()]) {
        *operand = numbers::fresh(&mut explorer.logic(), |pattern| usual(seed, pattern));
    }
    Scene::new(explorer, operands, None, prover.rules)
}
