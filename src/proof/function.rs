//! The proof of a whole function, one path of the model at a time.
//!
//! A *path* is all the inputs for which the model takes the same way at each of its branches. The
//! ROM is run on those inputs at once, and must end as the model does. If the reference is an image,
//! all inputs are one path. This file alone can make a [`Proof`], and only from a finished proof of
//! every path.

use super::explore::{Calculation, Explorer, Primitives, Script};
use super::logic::Logic;
use super::numbers::{self, usual};
use super::obstacle::Obstacle;
use super::reference::{Reference, Side};
use super::run::Run;
use super::sameness;
use super::scene::Scene;
use super::symbol::Symbol;
use super::{Claim, Prover};
use crate::Number;

/// Paths that together take in every input of a claim.
pub struct Paths(Vec<Script>);

/// The evidence that the ROM is right on one path.
pub struct PathProof(Script, Method);

/// The evidence that the ROM is right on every input.
pub struct Proof(Method);

/// How a proof was made, which settles how much it says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Both sides were followed to their ends, and have the same outcome.
    Outcomes,
    /// Both images run the very same instructions. That does not show that they end.
    Sameness,
}

impl Proof {
    pub fn method(&self) -> Method {
        self.0
    }
}

impl Paths {
    /// Finds the paths by running the model down each. A primitive that overflows does not start a
    /// new path: its inputs belong to the path on which they would have gone on.
    pub fn of(prover: &Prover, claim: Claim) -> Result<Self, Obstacle> {
        let Reference::Model(model) = &prover.reference else {
            return Ok(Self(vec![Script::new()]));
        };
        let scene = scene(prover, claim);
        let model: &Calculation = &|operands| (model.function)(claim, operands);
        let paths = scene.explorer.paths(model, &scene.operands, Primitives::Succeeding)?;
        Ok(Self(paths.into_iter().map(|path| path.script).collect()))
    }

    pub fn scripts(&self) -> &[Script] {
        &self.0
    }

    /// The proof of the claim, if the `finished` proofs are of exactly these paths.
    pub fn conclude(&self, finished: &[PathProof]) -> Option<Proof> {
        let is_whole = !self.0.is_empty() && finished.iter().map(|proof| &proof.0).eq(&self.0);
        let weakest = finished.iter().map(|proof| proof.1).find(|&it| it == Method::Sameness);
        is_whole.then_some(Proof(weakest.unwrap_or(Method::Outcomes)))
    }
}

/// Proves `claim` for the inputs that follow `script`.
pub fn prove(prover: &Prover, claim: Claim, script: &Script) -> Result<PathProof, Obstacle> {
    let scene = scene(prover, claim);
    let (explorer, operands) = (&scene.explorer, &scene.operands);
    let expected = match &prover.reference {
        Reference::Image(_) => match Run::new(prover, &scene, Side::Reference).outcome(claim) {
            Ok(expected) => expected,
            // The reference cannot be followed to its end, but it may still use no changed byte.
            Err(obstacle) => {
                let sameness = sameness::check(prover, &self::scene(prover, claim), claim);
                return match sameness {
                    Ok(()) => Ok(PathProof(script.clone(), Method::Sameness)),
                    Err(other) => Err(obstacle.and(&other)),
                };
            }
        },
        Reference::Model(model) => {
            let model: &Calculation = &|operands| (model.function)(claim, operands);
            let (path, _) =
                explorer.follow(model, operands, script.clone(), Primitives::Succeeding);
            scene.logic().assume(path.condition);
            explorer.expected(model, operands, Primitives::Opaque)?
        }
    };
    leave_out_quirks(&scene);
    Run::new(prover, &scene, Side::Checked).check(claim, &expected)?;
    Ok(PathProof(script.clone(), Method::Outcomes))
}

/// Narrows the `scene` to the inputs on which the reference, which has just been run, meets none of
/// the quirks that are to be left out.
fn leave_out_quirks(scene: &Scene) {
    let (explorer, uses) = (&scene.explorer, &scene.explorer.uses);
    let inputs = scene.operands.each_ref().map(|wires| Symbol::unsigned(wires, explorer));
    let mut meetings = vec![uses.except.in_operands(inputs).wire];
    for one in uses.all() {
        let meets = uses.meets(explorer, &one.operation, &one.gives);
        meetings.push(scene.logic().graph.and(one.when, meets));
    }
    let logic = &mut *scene.logic();
    let any = logic.graph.any(meetings);
    logic.assume(!any);
}

/// A new graph in which the operands of `claim` are any well-formed numbers.
fn scene(prover: &Prover, claim: Claim) -> Scene {
    let mut explorer = Explorer::new(Logic::new(prover.terms.clone(), 1));
    explorer.uses.is_model = prover.reference.image().is_none();
    explorer.uses.except = prover.except;
    let mut operands = [numbers::wires(Number::ZERO); 2];
    for (seed, operand) in (1000..).zip(&mut operands[..claim.arity()]) {
        *operand = numbers::fresh(&mut explorer.logic(), |pattern| usual(seed, pattern));
    }
    Scene::new(explorer, operands, None, prover.rules)
}
