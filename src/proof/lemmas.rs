//! What has been proved of the image's four heavy routines, for each context that has been met.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::cases::{Case, check_cover, samples};
use super::context::{Context, Effect};
use super::explore::Model;
use super::laws::Law;
use super::obstacle::Obstacle;
use super::routine::Bench;
use super::{Progress, Prover};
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
    laws: [OnceLock<bool>; Law::ALL.len()],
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
            laws: Default::default(),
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

    pub fn obeys(&self, prover: &Prover, law: Law) -> bool {
        *self.laws[law as usize].get_or_init(|| law.holds(prover, self.primitive))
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
