//! The ROM side of a run, with the reference core checking the fast one.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::entry::Entry;
use super::inputs::random::Random;
use super::subject::{Input, Reply};
use super::used::Used;
use crate::Number;
use crate::rom::{Answer, Calculator, Core, Image, Lockstep, State};

/// One input in this many is run again on iz80, which costs up to a sixth of the time.
const SAMPLE_INTERVAL: usize = 16_384;

/// Which Z80 runs the ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CoreName {
    Iz80,
    Lockstep,
}

impl CoreName {
    pub const ALL: [Self; 2] = [Self::Iz80, Self::Lockstep];

    pub fn name(self) -> &'static str {
        match self {
            Self::Iz80 => "iz80",
            Self::Lockstep => "lockstep",
        }
    }

    /// The quicker core for `count` inputs.
    pub fn best_for(count: u64) -> Self {
        if count < 64 { Self::Iz80 } else { Self::Lockstep }
    }

    /// The fewest inputs that make good use of the core.
    pub fn job_size(self) -> usize {
        match self {
            Self::Iz80 => 64,
            Self::Lockstep => Lockstep::LANES,
        }
    }

    /// The same for a run of `total` inputs that keeps no rows. The lockstep core sorts each job,
    /// so it gains from larger ones, as long as there are enough to share between threads.
    pub fn tally_job_size(self, total: u64) -> usize {
        self.job_size() * (total / (32 * self.job_size() as u64)).clamp(1, 16) as usize
    }
}

impl fmt::Display for CoreName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What to run, and on what. Each thread makes its own [`Runner`] from this.
pub struct RomSide {
    pub image: Image,
    pub entry: Entry,
    pub core: CoreName,
}

impl RomSide {
    pub fn runner(&self) -> Runner {
        Runner {
            entry: self.entry.clone(),
            reference: Calculator::new(&self.image),
            fast: (self.core == CoreName::Lockstep).then(|| Lockstep::new(&self.image)),
            audit: Audit::default(),
        }
    }
}

pub struct Runner {
    /// One runner can serve each entry in turn.
    pub entry: Entry,
    reference: Calculator,
    pub(super) fast: Option<Lockstep>,
    audit: Audit,
}

/// The ROM's reply to one of a job's inputs on a used machine.
pub struct Rerun {
    /// The place of that input in the job.
    pub place: usize,
    pub machine: Used,
    pub reply: Reply,
}

/// How the lockstep core has done.
#[derive(Default)]
pub struct Audit {
    /// How many inputs it handed to iz80.
    pub fallbacks: u64,
    /// How many of its answers iz80 checked.
    pub rechecked: u64,
    pub disagreements: Vec<Disagreement>,
}

impl Audit {
    /// For output that has no room for a disagreement, and so must stop at one.
    pub fn fallbacks_if_agreed(mut self) -> Result<u64, Disagreement> {
        self.disagreements.pop().map_or(Ok(self.fallbacks), Err)
    }
}

#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "the two Z80 cores disagree on {input}: lockstep gives {lockstep} and iz80 gives {iz80}. This \
    is a bug in spectrum-sin, not a difference between the ROM and the model; --core iz80 avoids it"
)]
pub struct Disagreement {
    pub input: Input,
    pub iz80: Reply,
    pub lockstep: Reply,
}

impl Runner {
    /// The ROM's replies, a sample of which the reference core has confirmed.
    pub fn run(&mut self, inputs: &[Input]) -> Vec<Reply> {
        let Some(fast) = &mut self.fast else {
            return inputs
                .iter()
                .map(|input| self.entry.on_iz80(&mut self.reference, input))
                .collect();
        };
        let fallbacks = fast.fallbacks();
        let mut replies = self.entry.in_lockstep(fast, inputs);
        self.audit.fallbacks += fast.fallbacks() - fallbacks;

        for index in sample(inputs.len(), |index| inputs[index].x_bytes().unwrap_or_default()) {
            self.confirm(&inputs[index], &mut replies[index]);
        }
        replies
    }

    /// The same, where numbers go in and come out.
    pub fn answers(&mut self, numbers: &[Number]) -> Vec<Answer> {
        let (Some(fast), Entry::Calculator(routine)) = (&mut self.fast, &self.entry) else {
            let replies = self.run(&Vec::from_iter(numbers.iter().copied().map(Input::Number)));
            return replies.iter().filter_map(Reply::answer).collect();
        };
        let fallbacks = fast.fallbacks();
        let mut answers = fast.call_each(routine, numbers);
        self.audit.fallbacks += fast.fallbacks() - fallbacks;

        for index in sample(numbers.len(), |index| numbers[index]) {
            let mut reply = Reply::Answer(answers[index]);
            self.confirm(&Input::Number(numbers[index]), &mut reply);
            answers[index] = reply.answer().unwrap_or(answers[index]);
        }
        answers
    }

    /// Replaces a `reply` from [`Runner::run`] by the reference core's, and notes if they differ.
    pub fn confirm(&mut self, input: &Input, reply: &mut Reply) {
        if self.fast.is_none() {
            return;
        }
        let iz80 = self.entry.on_iz80(&mut self.reference, input);
        self.audit.rechecked += 1;
        if iz80 != *reply {
            let lockstep = std::mem::replace(reply, iz80.clone());
            self.audit.disagreements.push(Disagreement { input: input.clone(), iz80, lockstep });
        }
    }

    /// Makes every later call start from `state`.
    pub fn set_state(&mut self, state: &State) {
        self.reference.set_state(state);
        self.fast.iter_mut().for_each(|fast| fast.set_state(state));
    }

    /// Runs on used machines those of a run's `indices` that are [due](Used::among). `input` gives
    /// the input that has each place among the indices.
    pub fn rerun(&mut self, indices: Range<u64>, input: impl Fn(usize) -> Input) -> Vec<Rerun> {
        let (due, mut reruns) = (Vec::from_iter(Used::among(indices.clone())), Vec::new());
        for together in due.chunk_by(|(_, one), (_, other)| one == other) {
            let places = together.iter().map(|(index, _)| (index - indices.start) as usize);
            let (inputs, machine) = (Vec::from_iter(places.clone().map(&input)), together[0].1);
            self.set_state(&machine.state());
            let replies = match &mut self.fast {
                Some(fast) if inputs.len() > 1 => self.entry.in_lockstep(fast, &inputs),
                _ => inputs.iter().map(|x| self.entry.on_iz80(&mut self.reference, x)).collect(),
            };
            reruns.extend(places.zip(replies).map(|(place, reply)| Rerun {
                place,
                machine,
                reply,
            }));
        }
        if !due.is_empty() {
            self.set_state(&State::default());
        }
        reruns
    }

    /// [`Runner::confirm`], for a `reply` that came from a used `machine`.
    pub fn confirm_on(&mut self, machine: Used, input: &Input, reply: &mut Reply) {
        self.reference.set_state(&machine.state());
        self.confirm(input, reply);
        self.reference.set_state(&State::default());
    }

    /// The audit since this was last called.
    pub fn take_audit(&mut self) -> Audit {
        std::mem::take(&mut self.audit)
    }
}

/// Which of `count` inputs to check: one in each interval, chosen by the `number` that begins it.
fn sample(count: usize, number: impl Fn(usize) -> Number) -> impl Iterator<Item = usize> {
    (0..count).step_by(SAMPLE_INTERVAL).map(move |first| {
        let length = (count - first).min(SAMPLE_INTERVAL) as u64;
        first + Random::new(number(first).to_bits(), length).below(length) as usize
    })
}
