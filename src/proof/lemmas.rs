//! What has been proved about the routine for one primitive, in each context that has been met.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::bench::Bench;
use super::cases::{Case, check_cover, samples};
use super::context::{Context, Site};
use super::effect::Effect;
use super::gates::Wiring;
use super::laws::Law;
use super::multiplier::Stopwatch;
use super::obstacle::Obstacle;
use super::reference::Side;
use super::uses::Domain;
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
    /// There is no plan unless its cases are proved to cover all operands.
    plan: OnceLock<Result<Plan, Obstacle>>,
    /// Whether the primitive obeys each law.
    laws: [OnceLock<bool>; Law::ALL.len()],
    by_topic: Mutex<FxHashMap<Topic, Arc<OnceLock<Lemma>>>>,
}

/// How the lemmas about one primitive are divided up.
struct Plan {
    cases: Vec<(Case, LazyBench)>,
    /// Operands for the patterns.
    samples: Vec<[Number; 2]>,
}

/// What one lemma is about: whose routine, on which operands, and called how.
type Topic = (Side, Domain, Context);

/// A thread that panics ends the whole run, so a poisoned lock need not be reported as well.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Lemmas {
    pub fn new(primitive: Primitive) -> Self {
        let (plan, laws, by_topic) = Default::default();
        Self { primitive, plan, laws, by_topic }
    }

    /// Proves that the routine is right when it is called from `site`, and gives its effect there.
    ///
    /// If the routine needs more than a general context fixes, the site's is made particular.
    pub fn effect(
        &self,
        prover: &Prover,
        (side, domain): (Side, Domain),
        caller: &mut Cpu<Wiring>,
        site: &mut Site,
    ) -> Lemma {
        let about = |site: &Site| {
            let topic = (side, domain, site.context.clone());
            let lemma = lock(&self.by_topic).entry(topic.clone()).or_default().clone();
            lemma.get_or_init(|| self.prove(prover, &topic)).clone()
        };
        let mut lemma = about(site);
        if lemma.as_ref().is_err_and(|obstacle| obstacle.is_about_state) {
            site.make_particular(caller);
            lemma = about(site);
        }
        lemma.map_err(|obstacle| Obstacle {
            clues: obstacle.clues.iter().map(|clue| clue.shifted(site.shift)).collect(),
            ..obstacle
        })
    }

    /// Whether the reference's primitive is proved to obey `law` on all well-formed operands.
    pub fn obeys(&self, prover: &Prover, law: Law) -> bool {
        *self.laws[law as usize].get_or_init(|| {
            let may_obey = law != Law::Exchange || self.primitive != Primitive::Div;
            let (true, Ok(plan)) = (may_obey, self.plan(prover)) else { return false };
            let mut cases = plan.within(Domain::WellFormed);
            cases.all(|&(case, _)| law.holds(prover, self.primitive, case, &plan.samples))
        })
    }

    /// Takes the benches that were built for another image, unless they have grown large. All that
    /// they hold of that image is answers about their own gates. The reference must be the same.
    #[cfg(test)]
    pub fn inherit(&mut self, mut other: Self, terms: &Arc<super::Terms>) {
        let Some(Ok(mut plan)) = other.plan.take() else { return };
        for (_, bench) in &mut plan.cases {
            bench.get_mut().unwrap().take_if(|bench| {
                let Ok(bench) = bench else { return true };
                let mut logic = bench.scene.logic();
                logic.set_terms(terms.clone());
                logic.graph.gates.len() > 60_000
            });
        }
        self.plan = Ok(plan).into();
    }

    fn plan(&self, prover: &Prover) -> Result<&Plan, Obstacle> {
        let plan = self.plan.get_or_init(|| {
            let mut splits = [false; 2];
            if self.primitive == Primitive::Mul {
                for rom in prover.reference.image().into_iter().chain([&prover.rom]) {
                    let minds = Stopwatch::new(&rom.image).minds_zero_bytes();
                    splits = [0, 1].map(|side| splits[side] || minds[side]);
                }
            }
            let cases = Case::all_of(self.primitive, splits);
            check_cover(self.primitive, &cases, &prover.terms)?;
            let cases = cases.into_iter().map(|case| (case, Mutex::default())).collect();
            let plan = Plan { cases, samples: samples(self.primitive) };
            (prover.progress)(Progress::More(plan.within(Domain::WellFormed).count() as u64));
            Ok(plan)
        });
        plan.as_ref().map_err(Clone::clone)
    }

    /// Proves the lemma case by case, and stops at the first case that fails.
    fn prove(&self, prover: &Prover, &(side, domain, ref context): &Topic) -> Lemma {
        let (plan, failure) = (self.plan(prover)?, OnceLock::new());
        let in_case = |&(case, ref bench): &(Case, LazyBench)| {
            let mut bench = lock(bench);
            if failure.get().is_some() {
                return Ok(None);
            }
            let is_news = bench.is_none() && case.domain() == Domain::WellFormed;
            let bench = bench
                .get_or_insert_with(|| Bench::new(prover, self.primitive, case, &plan.samples));
            let bench = bench.as_ref().map_err(Clone::clone);
            let effect = bench.and_then(|bench| bench.prove(prover.rom(side), side, context));
            (prover.progress)(Progress::Done(is_news.into()));
            Ok(effect.map_err(|obstacle| failure.set(obstacle)).ok())
        };
        let mut effect = Effect::default();
        let join = |found: Option<Effect>| {
            found.inspect(|found| effect.join(found));
            Ok(())
        };
        let finished = in_order(prover.threads, plan.within(domain).map(Ok), || in_case, join);
        finished.map_err(|error| Obstacle::new(format!("{error:#}")))?;
        failure.into_inner().map_or(Ok(Arc::new(effect)), Err)
    }
}

impl Plan {
    /// The cases that make up `domain`.
    fn within(&self, domain: Domain) -> impl Iterator<Item = &(Case, LazyBench)> + Send {
        self.cases.iter().filter(move |(case, _)| case.domain() <= domain)
    }
}
