//! Proof that the model equals an image on every well-formed input.
//!
//! Both sides are run on free wires in place of numbers: the model as a [`symbol`], and the
//! image's bytes on the lockstep core's Z80, with the [`logic`] graph for its [`gates`]. A
//! [`function`] is cut at the four heavy routines, and each [`routine`] is proved apart, in the
//! [`context`] in which it is called. Where a proof fails, a [`search`] looks for a real input.

mod cases;
mod context;
mod explore;
mod function;
mod gates;
mod laws;
mod lemmas;
mod logic;
mod numbers;
mod obstacle;
mod routine;
mod search;
mod symbol;
#[cfg(test)]
mod tests;

use std::num::{NonZeroU64, NonZeroUsize};
use std::sync::{Arc, OnceLock};

use anyhow::Result;

use crate::differential::pipeline::in_order;
use crate::differential::subject::{Input, Reply, Subject};
use crate::native::arithmetic::Primitive;
use crate::native::word::Value;
use crate::rom::literal::Literal;
use crate::rom::trace::routine_address;
use crate::rom::variables::fresh_memory;
use crate::rom::{Image, Routine};
use crate::z80::Memory;
use crate::z80::circuit::program::Program;
use crate::{Function, Operator, Report, native};
use lemmas::Lemmas;
pub use logic::Terms;
use symbol::Symbol;

const PRIMITIVES: [Primitive; 4] =
    [Primitive::Add, Primitive::Mul, Primitive::Div, Primitive::Truncate];

/// What can be proved. The parser and PRINT cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Function(Function),
    Operator(Operator),
}

impl Claim {
    pub fn about(subject: &Subject) -> Option<Self> {
        match *subject {
            Subject::Function(function) => Some(Self::Function(function)),
            Subject::Operator(operator) => Some(Self::Operator(operator)),
            _ => None,
        }
    }

    pub fn subject(self) -> Subject {
        match self {
            Self::Function(function) => Subject::Function(function),
            Self::Operator(operator) => Subject::Operator(operator),
        }
    }

    pub fn arity(self) -> usize {
        1 + usize::from(matches!(self, Self::Operator(_)))
    }

    fn routine(self) -> Routine {
        match self {
            Self::Function(function) => Routine::function(function),
            Self::Operator(operator) => Routine::operator(operator),
        }
    }

    fn model<V: Value>(self, [a, b]: [V; 2]) -> Result<V, Report> {
        match self {
            Self::Function(function) => native::call_on(function, a),
            Self::Operator(operator) => native::operate_on(operator, a, b),
        }
    }
}

pub enum Verdict {
    Proved,
    Differs(Counterexample),
    /// Where the proof stopped, and why.
    Undecided(Arc<str>),
}

/// Confirmed on iz80. It is about the claim that was asked for, or else an operation inside that.
pub struct Counterexample {
    pub claim: Claim,
    pub input: Input,
    pub rom: Reply,
    pub native: Reply,
}

/// In pieces of work.
pub enum Progress {
    More(u64),
    Done(u64),
}

/// Where each primitive's routine starts: in the image, and in the published one. A wrong address
/// could only make a proof fail.
type Cuts = [(u16, Primitive); CUTS];
const CUTS: usize = 2 * PRIMITIVES.len();

/// An image, ready to be run on wires.
struct Rom {
    image: Image,
    fresh: Box<Memory>,
    program: Program,
    cuts: Cuts,
}

/// The model. Only tests put another in its place.
struct Model {
    primitive: for<'a> fn(Primitive, [Symbol<'a>; 2]) -> Result<Symbol<'a>, Report>,
    function: for<'a> fn(Claim, [Symbol<'a>; 2]) -> Result<Symbol<'a>, Report>,
}

pub struct Prover<'a> {
    rom: Rom,
    model: Model,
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
        let (fresh, images) = (fresh_memory(image), [image, &Image::published()]);
        let cuts = std::array::from_fn(|i| {
            let primitive = PRIMITIVES[i % PRIMITIVES.len()];
            let literal = match primitive {
                Primitive::Add => Operator::Add.into(),
                Primitive::Mul => Operator::Mul.into(),
                Primitive::Div => Operator::Div.into(),
                Primitive::Truncate => Literal::TRUNCATE,
            };
            (
                routine_address(images[i / PRIMITIVES.len()], literal)
                    .unwrap_or(crate::rom::address::DONE),
                primitive,
            )
        });
        Self {
            rom: Rom {
                image: image.clone(),
                program: Program::new(image.processor(), &fresh),
                fresh,
                cuts,
            },
            model: Model {
                primitive: |primitive, [a, b]| primitive.define(a, b),
                function: |claim, operands| claim.model(operands),
            },
            lemmas: PRIMITIVES.map(Lemmas::new),
            terms: terms.into(),
            threads,
            progress,
        }
    }

    /// A verdict on each of `claims`, after trying so many `samples` of it, which is the quickest
    /// way to most differences.
    pub fn verdicts(&self, claims: &[Claim], samples: u64) -> Result<Vec<Verdict>> {
        let verdicts = Vec::from_iter(claims.iter().map(|_| OnceLock::new()));
        let mut paths = Vec::new();
        (self.progress)(Progress::More(claims.len() as u64));
        let prepare = |(claim, verdict): (Claim, &OnceLock<_>)| {
            let found = NonZeroU64::new(samples).and_then(|count| self.sample(claim, count));
            let is_settled =
                found.is_some_and(|found| verdict.set(Verdict::Differs(found)).is_ok());
            let paths = if is_settled { Ok(Vec::new()) } else { function::paths(self, claim) };
            Ok(paths
                .map_err(|obstacle| verdict.set(Verdict::Undecided(obstacle.reason)))
                .unwrap_or_default())
        };
        in_order(
            self.threads,
            claims.iter().copied().zip(&verdicts).map(Ok),
            || prepare,
            |scripts| {
                (self.progress)(Progress::More(scripts.len() as u64));
                (self.progress)(Progress::Done(1));
                paths.push(scripts);
                Ok(())
            },
        )?;

        // One path that is undecided does not stop the others, on which a difference may lie.
        let mut obstacles = Vec::from_iter(claims.iter().map(|_| None));
        let prove = |(index, script): (usize, _)| {
            let (claim, verdict) = (claims[index], &verdicts[index]);
            let obstacle = verdict
                .get()
                .is_none()
                .then(|| function::prove(self, claim, script).err())
                .flatten();
            let found =
                obstacle.as_ref().and_then(|obstacle| self.follow_up(claim, &obstacle.clues));
            let inside = found.and_then(|found| match found.claim == claim {
                true => verdict.set(Verdict::Differs(found)).ok().and(None),
                false => Some(found),
            });
            Ok((
                index,
                obstacle.map(|obstacle| {
                    inside.map_or(Verdict::Undecided(obstacle.reason), Verdict::Differs)
                }),
            ))
        };
        let jobs = paths.into_iter().enumerate().flat_map(|(index, scripts)| {
            scripts.into_iter().map(move |script| Ok((index, script)))
        });
        in_order(
            self.threads,
            jobs,
            || prove,
            |(index, found)| {
                (self.progress)(Progress::Done(1));
                if obstacles[index].is_none() || matches!(found, Some(Verdict::Differs(_))) {
                    obstacles[index] = found;
                }
                Ok(())
            },
        )?;
        let verdicts = verdicts.into_iter().zip(obstacles);
        Ok(verdicts
            .map(|(verdict, obstacle)| verdict.into_inner().or(obstacle).unwrap_or(Verdict::Proved))
            .collect())
    }

    fn lemmas(&self, primitive: Primitive) -> &Lemmas {
        &self.lemmas[primitive as usize]
    }
}
