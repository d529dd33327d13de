//! What has been proved about the routine for one primitive, in each context that has been met.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::bench::Bench;
use super::cases::{Case, check_cover, samples};
use super::context::{Context, Site};
use super::effect::Effect;
use super::gates::Wiring;
use super::laws::Law;
use super::obstacle::Obstacle;
use super::{Progress, Prover};
use crate::Number;
use crate::differential::pipeline::in_order;
use crate::native::arithmetic::Primitive;
use crate::z80::circuit::execute::Cpu;

/// A case's bench, which is built when it is first needed.
type LazyBench = Mutex<Option<Result<Bench, Obstacle>>>;
/// A proved lemma, which comes with the routine's effect, or the reason that there is none.
type Lemma = Result<Arc<Effect>, Obstacle>;

pub struct Lemmas {
    primitive: Primitive,
    cases: Vec<(Case, LazyBench)>,
    /// Operands for the patterns. There are none unless the cases are proved to cover all operands.
    samples: OnceLock<Result<Vec<[Number; 2]>, Obstacle>>,
    /// Whether the primitive obeys each law.
    laws: [OnceLock<bool>; Law::ALL.len()],
    by_context: Mutex<FxHashMap<Context, Arc<OnceLock<Lemma>>>>,
}

/// A thread that panics ends the whole run, so a poisoned lock need not be reported as well.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Lemmas {
    pub fn new(primitive: Primitive) -> Self {
        let cases = Case::all_of(primitive).into_iter().map(|case| (case, Mutex::default()));
        Self {
            primitive,
            cases: cases.collect(),
            samples: OnceLock::new(),
            laws: Default::default(),
            by_context: Mutex::default(),
        }
    }

    /// Proves that the routine is right when it is called from `site`, and gives its effect there.
    ///
    /// If the routine needs more than a general context fixes, the site's is made particular.
    pub fn effect(&self, prover: &Prover, caller: &mut Cpu<Wiring>, site: &mut Site) -> Lemma {
        let mut lemma = self.in_context(prover, &site.context);
        if lemma.as_ref().is_err_and(|obstacle| obstacle.is_about_state) {
            site.make_particular(caller);
            lemma = self.in_context(prover, &site.context);
        }
        lemma.map_err(|obstacle| Obstacle {
            clues: obstacle.clues.iter().map(|clue| clue.shifted(site.shift)).collect(),
            ..obstacle
        })
    }

    pub fn obeys(&self, prover: &Prover, law: Law) -> bool {
        *self.laws[law as usize].get_or_init(|| law.holds(prover, self.primitive))
    }

    /// Takes the benches that were built for another image, unless they have grown large. All that
    /// they hold of that image is answers about their own gates.
    #[cfg(test)]
    pub fn inherit(&mut self, other: Self, terms: &Arc<super::Terms>) {
        (self.cases, self.samples) = (other.cases, other.samples);
        for (_, bench) in &mut self.cases {
            bench.get_mut().unwrap().take_if(|bench| {
                let Ok(bench) = bench else { return true };
                let mut logic = bench.scene.logic();
                logic.set_terms(terms.clone());
                logic.graph.gates.len() > 60_000
            });
        }
    }

    fn in_context(&self, prover: &Prover, context: &Context) -> Lemma {
        let lemma = lock(&self.by_context).entry(context.clone()).or_default().clone();
        lemma.get_or_init(|| self.prove(prover, context)).clone()
    }

    /// Proves the lemma case by case, and stops at the first case that fails.
    fn prove(&self, prover: &Prover, context: &Context) -> Lemma {
        let samples = self.samples.get_or_init(|| {
            (prover.progress)(Progress::More(self.cases.len() as u64));
            let cases = Vec::from_iter(self.cases.iter().map(|&(case, _)| case));
            check_cover(self.primitive, &cases, &prover.terms).map(|()| samples(self.primitive))
        });
        let samples = samples.as_ref().map_err(Clone::clone)?;
        let failure = OnceLock::new();
        let in_case = |(case, bench): &(Case, LazyBench)| {
            let mut bench = lock(bench);
            if failure.get().is_some() {
                return Ok(None);
            }
            let is_new = bench.is_none();
            let bench =
                bench.get_or_insert_with(|| Bench::new(prover, self.primitive, *case, samples));
            let bench = bench.as_ref().map_err(Clone::clone);
            let effect = bench.and_then(|bench| bench.prove(&prover.rom, context));
            (prover.progress)(Progress::Done(is_new.into()));
            Ok(effect.map_err(|obstacle| failure.set(obstacle)).ok())
        };
        let mut effect = Effect::default();
        let join = |found: Option<Effect>| {
            found.inspect(|found| effect.join(found));
            Ok(())
        };
        let finished = in_order(prover.threads, self.cases.iter().map(Ok), || in_case, join);
        finished.map_err(|error| Obstacle::new(format!("{error:#}")))?;
        failure.into_inner().map_or(Ok(Arc::new(effect)), Err)
    }
}
