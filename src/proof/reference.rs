//! What an image is compared with: the native model, or another image.
//!
//! The two differ only in where the expected outcome comes from. The model is run on wires. Another
//! image is run just as the first is, and is cut at its own routines for the primitives, so those
//! routines are then what defines the primitives.

use super::Claim;
use super::call;
use super::context::Context;
use super::explore::{Calculation, Primitives};
use super::obstacle::Obstacle;
use super::outcome::Expected;
use super::rom::Rom;
use super::scene::Scene;
use super::symbol::{Symbol, Wires};
use crate::Report;
use crate::native::arithmetic::Primitive;

pub enum Reference {
    Model(Model),
    Image(Box<Rom>),
}

/// Which of the two sides of a comparison an image is on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Checked,
    Reference,
}

/// The native model, as the prover calls it. Only tests put other functions here.
pub struct Model {
    pub primitive: for<'a> fn(Primitive, [Symbol<'a>; 2]) -> Result<Symbol<'a>, Report>,
    pub function: for<'a> fn(Claim, [Symbol<'a>; 2]) -> Result<Symbol<'a>, Report>,
}

impl Default for Model {
    fn default() -> Self {
        Self {
            primitive: |primitive, [a, b]| primitive.define(a, b),
            function: |claim, operands| claim.model(operands),
        }
    }
}

impl Reference {
    pub fn image(&self) -> Option<&Rom> {
        match self {
            Self::Model(_) => None,
            Self::Image(rom) => Some(rom),
        }
    }

    /// The report with which a primitive overflows.
    pub fn overflow(&self) -> Report {
        self.image().map_or(Report::NUMBER_TOO_BIG, |rom| rom.overflow)
    }

    /// The outcome of `primitive` on `operands`, built out of gates.
    pub fn define(
        &self,
        scene: &Scene,
        primitive: Primitive,
        operands: &[Wires; 2],
    ) -> Result<Expected, Obstacle> {
        match self {
            Self::Model(model) => {
                let model: &Calculation = &|operands| (model.primitive)(primitive, operands);
                scene.explorer.expected(model, operands, Primitives::Defined)
            }
            Self::Image(rom) => outcome(scene, rom, primitive, operands),
        }
    }
}

/// The outcome of an image's routine for `primitive`.
///
/// The routine is run on a machine that nothing else uses. Whatever is proved equal to that outcome
/// therefore depends on the operands alone.
pub fn outcome(
    scene: &Scene,
    rom: &Rom,
    primitive: Primitive,
    operands: &[Wires; 2],
) -> Result<Expected, Obstacle> {
    let (context, mut endings) = (Context::plain(rom, primitive), Vec::new());
    // Where the routine goes astray it has no outcome, so nothing can match it there.
    call::run(scene, rom, &context, operands, |_, ending, _| {
        endings.extend(ending);
        Ok(())
    })?;
    scene.replace_machine();
    Ok(Expected::new(&mut scene.logic().graph, endings))
}
