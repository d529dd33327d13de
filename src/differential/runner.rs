//! The ROM side of a run, with the reference core checking the fast one.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::inputs::random::Random;
use crate::Number;
use crate::rom::{Answer, Calculator, Core, Image, Lockstep, Routine};

/// One input in this many is run again on iz80, which costs about 2% of the time.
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
    pub routine: Routine,
    pub core: CoreName,
}

impl RomSide {
    pub fn runner(&self) -> Runner {
        let lockstep = || Box::new(Lockstep::new(&self.image)) as Box<dyn Core>;
        self.runner_on((self.core == CoreName::Lockstep).then(lockstep))
    }

    pub(super) fn runner_on(&self, fast: Option<Box<dyn Core>>) -> Runner {
        let (reference, audit) = (Calculator::new(&self.image), Audit::default());
        Runner { routine: self.routine.clone(), reference, fast, audit }
    }
}

pub struct Runner {
    routine: Routine,
    reference: Calculator,
    fast: Option<Box<dyn Core>>,
    audit: Audit,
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

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error(
    "the two Z80 cores disagree on {x}: lockstep gives {lockstep} and iz80 gives {iz80}. This is \
    a bug in spectrum-sin, not a difference between the ROM and the model; --core iz80 avoids it"
)]
pub struct Disagreement {
    pub x: Number,
    pub iz80: Answer,
    pub lockstep: Answer,
}

impl Runner {
    /// The ROM's answers, a sample of which the reference core has confirmed.
    pub fn run(&mut self, inputs: &[Number]) -> Vec<Answer> {
        let Some(fast) = &mut self.fast else {
            return self.reference.call_each(&self.routine, inputs);
        };
        let fallbacks = fast.fallbacks();
        let mut answers = fast.call_each(&self.routine, inputs);
        self.audit.fallbacks += fast.fallbacks() - fallbacks;

        for (inputs, answers) in
            inputs.chunks(SAMPLE_INTERVAL).zip(answers.chunks_mut(SAMPLE_INTERVAL))
        {
            let count = inputs.len() as u64;
            let chosen = Random::new(inputs[0].to_bits(), count).below(count) as usize;
            answers[chosen] = self.confirm(inputs[chosen], answers[chosen]);
        }
        answers
    }

    /// The reference core's answer for `x`, to which [`Runner::run`] gave `answer`.
    pub fn confirm(&mut self, x: Number, answer: Answer) -> Answer {
        if self.fast.is_none() {
            return answer;
        }
        let iz80 = self.reference.call(&self.routine, x);
        self.audit.rechecked += 1;
        if iz80 != answer {
            self.audit.disagreements.push(Disagreement { x, iz80, lockstep: answer });
        }
        iz80
    }

    /// The audit since this was last called.
    pub fn take_audit(&mut self) -> Audit {
        std::mem::take(&mut self.audit)
    }
}
