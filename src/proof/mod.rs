//! A proof that an image gives the model's result on every well-formed input, on any machine.
//!
//! Both sides run on *wires* in place of numbers. A wire stands for one bit that depends on the
//! input, and the wires together form a graph of logic gates, about which [`logic`] answers
//! questions. The model runs on wires through [`symbol`] and [`explore`]. The image's bytes run on
//! the lockstep core's Z80 through [`gates`], on a [`machine`] of which next to nothing is known.
//!
//! A whole [`function`] is too large to compare at once, so it is [`cut`] at the four *primitives*:
//! addition, multiplication, division and truncation. That the ROM's routine for a primitive is
//! right is a *lemma*, which is proved apart, on a [`bench`]. Start reading at [`cut`], which has
//! the rules that make this sound.
//!
//! A proof that fails leaves an [`obstacle`] with clues. [`search`] and [`confirm`] turn those into
//! an input on which the two sides really differ, and [`verdict`] puts it all together.

mod bench;
mod cases;
mod claim;
mod confirm;
mod context;
mod cut;
mod effect;
mod explore;
mod function;
mod gates;
mod laws;
mod lemmas;
mod logic;
mod machine;
mod mask;
mod matching;
mod numbers;
mod obstacle;
mod outcome;
mod rom;
mod run;
mod scene;
mod search;
mod stack;
mod symbol;
#[cfg(test)]
mod tests;
mod verdict;

use std::num::NonZeroUsize;
use std::sync::Arc;

use crate::Report;
use crate::native::arithmetic::Primitive;
use crate::rom::Image;
pub use claim::Claim;
use cut::Rules;
use lemmas::Lemmas;
pub use logic::Terms;
use rom::Rom;
use symbol::Symbol;
pub use verdict::{Counterexample, Verdict};

const PRIMITIVES: [Primitive; 4] =
    [Primitive::Add, Primitive::Mul, Primitive::Div, Primitive::Truncate];

/// News for a progress bar, counted in pieces of work.
pub enum Progress {
    More(u64),
    Done(u64),
}

/// The native model, as the prover calls it. Only tests put other functions here.
struct Model {
    primitive: for<'a> fn(Primitive, [Symbol<'a>; 2]) -> Result<Symbol<'a>, Report>,
    function: for<'a> fn(Claim, [Symbol<'a>; 2]) -> Result<Symbol<'a>, Report>,
}

/// Proves claims about one image. It keeps its lemmas, so later claims cost less than the first.
pub struct Prover<'a> {
    rom: Rom,
    model: Model,
    rules: Rules,
    lemmas: [Lemmas; PRIMITIVES.len()],
    terms: Arc<Terms>,
    threads: NonZeroUsize,
    progress: &'a (dyn Fn(Progress) + Sync),
}

impl<'a> Prover<'a> {
    pub fn new(
        image: &Image,
        terms: Terms,
        threads: NonZeroUsize,
        progress: &'a (dyn Fn(Progress) + Sync),
    ) -> Self {
        Self {
            rom: Rom::new(image),
            model: Model {
                primitive: |primitive, [a, b]| primitive.define(a, b),
                function: |claim, operands| claim.model(operands),
            },
            rules: Rules::default(),
            lemmas: PRIMITIVES.map(Lemmas::new),
            terms: terms.into(),
            threads,
            progress,
        }
    }

    fn lemmas(&self, primitive: Primitive) -> &Lemmas {
        &self.lemmas[primitive as usize]
    }
}
