//! The three verdicts, and the order of the work that leads to them.

use std::num::NonZeroU64;
use std::sync::{Arc, Mutex, OnceLock};

use anyhow::Result;

use super::explore::Script;
use super::function::{self, PathProof, Paths, Proof};
use super::lemmas::lock;
use super::obstacle::{Clue, Obstacle};
use super::{Claim, Progress, Prover, Quirk};
use crate::differential::pipeline::in_order;
use crate::differential::subject::{Input, Reply};
use crate::rom::State;

pub enum Verdict {
    Proved(Proof),
    /// An input to the claim itself, on which the two sides differ.
    Differs(Counterexample),
    Undecided {
        /// Where the proof stopped, and why.
        reason: Arc<str>,
        /// An operation inside the claim that is shown to differ, on operands to which no input
        /// was found to lead.
        inside: Option<Counterexample>,
    },
}

/// An input and a machine on which iz80 has confirmed that the ROM's reply is not the expected one.
pub struct Counterexample {
    pub claim: Claim,
    pub input: Input,
    pub state: State,
    pub rom: Reply,
    pub expected: Reply,
    /// A quirk of the reference that seems to be the cause.
    pub quirk: Option<Quirk>,
}

/// What the threads have found out about one claim.
#[derive(Default)]
struct Inquiry {
    counterexample: OnceLock<Counterexample>,
    inside: OnceLock<Counterexample>,
    /// The clues that have been followed up, since many paths give the same ones.
    followed: Mutex<Vec<Clue>>,
}

impl Prover<'_> {
    /// A verdict on each of `claims`. So many `samples` of each are tried before its proof, because
    /// that is the quickest way to most differences.
    pub fn verdicts(&self, claims: &[Claim], samples: u64) -> Result<Vec<Verdict>> {
        let inquiries = Vec::from_iter(claims.iter().map(|_| Inquiry::default()));
        (self.progress)(Progress::More(claims.len() as u64));
        let mut plans = Vec::new();
        let prepare = |index: usize| Ok(self.prepare(claims[index], samples, &inquiries[index]));
        let keep = |paths: Result<Paths, Obstacle>| {
            let count = paths.as_ref().map_or(0, |paths| paths.scripts().len());
            (self.progress)(Progress::More(count as u64));
            (self.progress)(Progress::Done(1));
            plans.push(paths);
            Ok(())
        };
        in_order(self.threads, (0..claims.len()).map(Ok), || prepare, keep)?;

        // A path that fails does not stop the others, since a counterexample may lie on one of them.
        // The easy claims go first, so that a hard one cannot use up their time.
        let mut order = Vec::from_iter(0..claims.len());
        order.sort_by_key(|&index| claims[index].difficulty());
        let jobs = order.into_iter().flat_map(|index| {
            plans[index].iter().flat_map(Paths::scripts).map(move |script| Ok((index, script)))
        });
        let prove = |(index, script): (usize, &Script)| {
            Ok((index, self.prove(claims[index], script, &inquiries[index])))
        };
        let mut results = Vec::from_iter(claims.iter().map(|_| Vec::new()));
        let keep = |(index, result): (usize, _)| {
            (self.progress)(Progress::Done(1));
            results[index].push(result);
            Ok(())
        };
        in_order(self.threads, jobs, || prove, keep)?;

        let each = inquiries.into_iter().zip(plans).zip(results);
        Ok(each.map(|((inquiry, paths), results)| inquiry.verdict(paths, results)).collect())
    }

    /// Tries the samples, and then finds the paths that have to be proved.
    fn prepare(&self, claim: Claim, samples: u64, inquiry: &Inquiry) -> Result<Paths, Obstacle> {
        if let Some(found) = NonZeroU64::new(samples).and_then(|count| self.sample(claim, count)) {
            inquiry.counterexample.get_or_init(|| found);
        }
        inquiry.check_open()?;
        if !self.leaves_any_in(claim) {
            return Err(Obstacle::new(
                "the reference meets the quirk on every input that was tried",
            ));
        }
        Paths::of(self, claim)
    }

    /// Proves one path, or else looks for a counterexample where the proof stopped.
    fn prove(
        &self,
        claim: Claim,
        script: &Script,
        inquiry: &Inquiry,
    ) -> Result<PathProof, Obstacle> {
        inquiry.check_open()?;
        function::prove(self, claim, script).inspect_err(|obstacle| {
            let clues = inquiry.new_among(&obstacle.clues);
            if let Some(found) = self.follow_up(claim, &clues) {
                inquiry.counterexample.get_or_init(|| found);
            } else if let Some(found) = self.differs_inside(&clues) {
                inquiry.inside.get_or_init(|| found);
            }
        })
    }
}

impl Inquiry {
    /// Fails if the claim is already known to be false.
    fn check_open(&self) -> Result<(), Obstacle> {
        self.counterexample.get().map_or(Ok(()), |_| Err(Obstacle::new("the two sides differ")))
    }

    /// Those of `clues` that no thread has followed up yet.
    fn new_among(&self, clues: &[Clue]) -> Vec<Clue> {
        let mut followed = lock(&self.followed);
        let start = followed.len();
        for clue in clues {
            if !followed.contains(clue) {
                followed.push(clue.clone());
            }
        }
        followed[start..].to_vec()
    }

    fn verdict(
        self,
        paths: Result<Paths, Obstacle>,
        results: Vec<Result<PathProof, Obstacle>>,
    ) -> Verdict {
        let proof = paths.and_then(|paths| {
            let finished: Vec<_> = results.into_iter().collect::<Result<_, _>>()?;
            paths.conclude(&finished).ok_or(Obstacle::new("not every path was proved"))
        });
        match (self.counterexample.into_inner(), proof) {
            (Some(found), _) => Verdict::Differs(found),
            (None, Ok(proof)) => Verdict::Proved(proof),
            (None, Err(Obstacle { reason, .. })) => {
                Verdict::Undecided { reason, inside: self.inside.into_inner() }
            }
        }
    }
}
