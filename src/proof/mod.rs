//! A proof that an image gives the same result as a [`reference`] on every well-formed input, on
//! any machine. The reference is the native model, or else another image.
//!
//! Both sides run on *wires* in place of numbers. A wire stands for one bit that depends on the
//! input, and the wires together form a graph of logic gates, about which [`logic`] answers
//! questions. The model runs on wires through [`symbol`] and [`explore`]. An image's bytes run on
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
mod call;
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
mod multiplier;
mod numbers;
mod obstacle;
mod outcome;
mod quirk;
mod reference;
mod rom;
mod run;
mod sameness;
mod scene;
mod search;
mod stack;
mod symbol;
#[cfg(test)]
mod tests;
mod uses;
mod verdict;
mod witness;

use std::num::NonZeroUsize;
use std::sync::Arc;

use crate::native::arithmetic::Primitive;
use crate::rom::Image;
pub use claim::Claim;
use cut::Rules;
pub use function::Method;
use lemmas::Lemmas;
pub use logic::Terms;
pub use quirk::{Quirk, Quirks};
use reference::{Model, Reference, Side};
use rom::Rom;
pub use verdict::{Counterexample, Verdict};

const PRIMITIVES: [Primitive; 4] =
    [Primitive::Add, Primitive::Mul, Primitive::Div, Primitive::Truncate];

/// News for a progress bar, counted in pieces of work.
pub enum Progress {
    More(u64),
    Done(u64),
}

/// What is to be compared with what.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub image: &'a Image,
    /// The image that takes the model's place, if any does.
    pub against: Option<&'a Image>,
    /// Inputs on which the reference meets any of these are left out.
    pub except: Quirks,
}

/// Proves claims about one image. It keeps its lemmas, so later claims cost less than the first.
pub struct Prover<'a> {
    rom: Rom,
    reference: Reference,
    except: Quirks,
    rules: Rules,
    lemmas: [Lemmas; PRIMITIVES.len()],
    terms: Arc<Terms>,
    threads: NonZeroUsize,
    progress: &'a (dyn Fn(Progress) + Sync),
}

impl<'a> Prover<'a> {
    pub fn new(
        Question { image, against, except }: Question,
        terms: Terms,
        threads: NonZeroUsize,
        progress: &'a (dyn Fn(Progress) + Sync),
    ) -> Self {
        Self {
            rom: Rom::new(image, against),
            reference: match against {
                Some(old) => Reference::Image(Box::new(Rom::new(old, Some(image)))),
                None => Reference::Model(Model::default()),
            },
            except,
            rules: Rules::default(),
            lemmas: PRIMITIVES.map(Lemmas::new),
            terms: terms.into(),
            threads,
            progress,
        }
    }

    /// The image on this `side`. The model has none, and is never run as one.
    fn rom(&self, side: Side) -> &Rom {
        match (side, &self.reference) {
            (Side::Reference, Reference::Image(rom)) => rom,
            _ => &self.rom,
        }
    }

    fn lemmas(&self, primitive: Primitive) -> &Lemmas {
        &self.lemmas[primitive as usize]
    }
}
