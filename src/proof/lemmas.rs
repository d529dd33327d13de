//! What has been proved of the image's four heavy routines, for each context that has been met.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::cases::{Case, SHEETS, check_cover, samples};
use super::context::{Context, Effect};
use super::explore::{Explorer, Model, Primitives};
use super::logic::{Logic, Possible};
use super::obstacle::Obstacle;
use super::routine::Bench;
use super::{Progress, Prover, numbers};
use crate::Number;
use crate::differential::pipeline::in_order;
use crate::native::arithmetic::Primitive;

/// A case's graph is built when it is first needed.
type LazyBench = Mutex<Option<Result<Bench, Obstacle>>>;
type Verdict = Result<Arc<Effect>, Obstacle>;

pub struct Lemmas {
    primitive: Primitive,
    cases: Vec<(Case, LazyBench)>,
    /// Operands for the patterns, once the cases are known to cover all.
    samples: OnceLock<Result<Vec<[Number; 2]>, Obstacle>>,
    commutes: OnceLock<bool>,
    verdicts: Mutex<FxHashMap<Context, Arc<OnceLock<Verdict>>>>,
}

impl Lemmas {
    pub fn new(primitive: Primitive) -> Self {
        let cases =
            Case::all_of(primitive).into_iter().map(|case| (case, Mutex::default())).collect();
        Self {
            primitive,
            cases,
            samples: OnceLock::new(),
            commutes: OnceLock::new(),
            verdicts: Mutex::default(),
        }
    }

    /// What the routine does from any state in `context`, once it is proved to give the model's
    /// outcome there on all well-formed operands.
    pub fn effect(&self, prover: &Prover, context: &Context) -> Verdict {
        let verdict = self
            .verdicts
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(context.clone())
            .or_default()
            .clone();
        verdict.get_or_init(|| self.prove(prover, context)).clone()
    }

    /// Whether the model's primitive is proved to give the same with its operands exchanged.
    pub fn commutes(&self, prover: &Prover) -> bool {
        *self.commutes.get_or_init(|| {
            let mut explorer = Explorer::new(Logic::new(prover.terms.clone(), SHEETS));
            explorer.sorts_factors = true;
            let samples = samples(self.primitive);
            let [a, b] = [0, 1].map(|side| {
                numbers::fresh(&mut explorer.logic(), |pattern| {
                    samples[2 * pattern % samples.len()][side]
                })
            });
            explorer.logic().start_sweeping();
            let model: &Model = &|operands| (prover.model.primitive)(self.primitive, operands);
            let outcomes =
                [[a, b], [b, a]].map(|pair| explorer.expected(model, &pair, Primitives::Defined));
            let [Ok(one), Ok(other)] = outcomes else { return false };
            let logic = &mut *explorer.logic();
            let differs = logic.graph.differ(&one.number, &other.number);
            [[one.is_number, !other.is_number], [one.is_number, differs]]
                .iter()
                .all(|wires| matches!(logic.possible(wires), Possible::No))
        })
    }

    /// Takes the graphs that were built for another image, unless they have grown large. They hold
    /// nothing of that image but answers about their own gates.
    #[cfg(test)]
    pub fn inherit(&mut self, other: Self, terms: &Arc<super::Terms>) {
        (self.cases, self.samples) = (other.cases, other.samples);
        for (_, bench) in &mut self.cases {
            bench.get_mut().unwrap().take_if(|bench| {
                let Ok(bench) = bench else { return true };
                let mut logic = bench.explorer.logic();
                logic.terms = terms.clone();
                logic.graph.gates.len() > 60_000
            });
        }
    }

    fn prove(&self, prover: &Prover, context: &Context) -> Verdict {
        let samples = self.samples.get_or_init(|| {
            (prover.progress)(Progress::More(self.cases.len() as u64));
            let cases = Vec::from_iter(self.cases.iter().map(|&(case, _)| case));
            check_cover(self.primitive, &cases, &prover.terms).map(|()| samples(self.primitive))
        });
        let samples = samples.as_ref().map_err(Clone::clone)?;
        let has_failed = OnceLock::new();
        let in_case = |(case, bench): &(Case, LazyBench)| {
            let mut bench = bench.lock().unwrap_or_else(PoisonError::into_inner);
            if has_failed.get().is_some() {
                return Ok(None);
            }
            let is_new = bench.is_none();

            let bench = bench.get_or_insert_with(|| {
                let model: &Model = &|operands| (prover.model.primitive)(self.primitive, operands);
                Bench::new(self.primitive, model, *case, samples, prover.terms.clone())
            });
            let effect = bench
                .as_mut()
                .map_err(|obstacle| obstacle.clone())
                .and_then(|bench| bench.prove(&prover.rom, context));
            (prover.progress)(Progress::Done(is_new.into()));
            Ok(effect.map_err(|obstacle| has_failed.set(obstacle)).ok())
        };
        let mut effect = Effect::default();
        let finished = in_order(
            prover.threads,
            self.cases.iter().map(Ok),
            || in_case,
            |found| {
                found.inspect(|found| effect.join(found));
                Ok(())
            },
        );
        finished.map_err(|error| Obstacle::new(format!("{error:#}")))?;
        has_failed.into_inner().map_or(Ok(Arc::new(effect)), Err)
    }
}
