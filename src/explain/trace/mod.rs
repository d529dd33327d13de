//! The ROM's calculator watched at work, with the model's verdict on each step.

pub mod literals;
mod stages;

use crate::rom::trace::{Recording, Step};
use crate::rom::{Answer, Image};
use crate::{Function, Number};
pub use literals::Check;
use literals::{check_each, first_wrong};
pub use stages::Checkpoint;

/// A function worked out by the ROM, literal by literal. A *literal* is one instruction of the
/// calculator, such as `multiply`.
///
/// ```
/// use spectrum_sin::explain::Trace;
/// use spectrum_sin::{Function, rom::Image};
///
/// let trace = Trace::new(&Image::published(), Function::Sin, 1.into())?;
/// assert_eq!(trace.steps()[1].literal.to_string(), "get-argt");
/// assert_eq!(trace.checkpoints()[2].name(), "round 1");
/// assert!(trace.agrees());
/// # Ok::<(), spectrum_sin::explain::Untraceable>(())
/// ```
#[derive(Clone, Debug)]
pub struct Trace {
    recording: Recording,
    checks: Vec<Option<Check>>,
    checkpoints: Vec<Checkpoint>,
    first_wrong: Option<usize>,
}

/// An image whose calculator cannot be watched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this image cannot be traced: it does not fetch literals by LD A,(HL)")]
pub struct Untraceable;

impl Trace {
    /// Watches `image` work out `function` of `x`.
    pub fn new(image: &Image, function: Function, x: Number) -> Result<Self, Untraceable> {
        let trace = Self::of(Recording::new(image, function, x))?;
        let checkpoints = stages::checkpoints(&trace.recording, &trace.checks, function, x);
        Ok(Self { checkpoints, ..trace })
    }

    /// Checks the literals of any code. It has no checkpoints.
    pub(crate) fn of(recording: Recording) -> Result<Self, Untraceable> {
        if recording.steps.is_empty() {
            return Err(Untraceable);
        }
        let checks = check_each(&recording);
        let first_wrong = first_wrong(&recording, &checks);
        Ok(Self { recording, checks, checkpoints: Vec::new(), first_wrong })
    }

    /// Every literal, in the order in which they began.
    pub fn steps(&self) -> &[Step] {
        &self.recording.steps
    }

    /// The name of a step: that of its literal, or `constant c5` for a constant of a series.
    pub fn name(&self, step: &Step) -> String {
        self.term(step).map_or(step.literal.to_string(), |term| format!("constant c{term}"))
    }

    /// If a step stacks a constant cₖ of a series, its k. Tables have the highest term first.
    pub fn term(&self, step: &Step) -> Option<usize> {
        self.steps().get(step.parent?)?.literal.constants()?.checked_sub(step.constant? + 1)
    }

    /// What the model makes of the step with this index, unless it has nothing to say of it.
    pub fn check(&self, index: usize) -> Option<&Check> {
        self.checks.get(index)?.as_ref()
    }

    /// The index of the first step to end with a wrong result. Nothing inside that step is wrong.
    pub fn first_wrong(&self) -> Option<usize> {
        self.first_wrong
    }

    /// The end of each stage, in order. The last is the result.
    pub fn checkpoints(&self) -> &[Checkpoint] {
        &self.checkpoints
    }

    /// Whether the model agrees with every step and at every checkpoint.
    pub fn agrees(&self) -> bool {
        self.first_wrong.is_none() && self.checkpoints.iter().all(Checkpoint::agrees)
    }

    /// The ROM's answer.
    pub fn answer(&self) -> Answer {
        self.recording.answer
    }

    /// How long the whole call took.
    pub fn tstates(&self) -> u64 {
        self.recording.tstates
    }
}
