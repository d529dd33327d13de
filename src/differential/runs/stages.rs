//! A trace of the ROM, with the model's value beside it at the end of each stage.

use std::collections::VecDeque;

use crate::function::Stage;
use crate::native::{self, watched::watch};
use crate::rom::Answer;
use crate::rom::trace::Trace;
use crate::{Function, Number};

/// Both sides' values at one point.
pub struct Checkpoint {
    /// `None` for the function's result.
    pub stage: Option<Stage>,
    /// Which round of its series a [`Stage::Round`] is, from 1.
    pub round: usize,
    /// The step that left the ROM's value.
    pub step: usize,
    /// The last step inside that one.
    pub after: usize,
    pub rom: Answer,
    /// `None` if the model never came to this stage.
    pub native: Option<Answer>,
}

impl Checkpoint {
    pub fn agrees(&self) -> bool {
        self.native == Some(self.rom)
    }
}

/// The checkpoints of `trace` in the order in which they were reached, the result last.
pub fn checkpoints(trace: &Trace, function: Function, x: Number) -> Vec<Checkpoint> {
    let (result, log) = watch(x, |x| native::call_on(function, x));
    let mut logged = VecDeque::from(log.stages);

    let mut checkpoints: Vec<_> = (trace.steps.iter().enumerate())
        .filter_map(|(index, step)| {
            let (stage, &rom) = (step.stage?, step.stack.as_ref()?.last()?);
            let inside =
                trace.steps[index + 1..].iter().take_while(|inner| inner.depth > step.depth);
            let after = index + inside.count();
            Some(Checkpoint { stage: Some(stage), round: 0, step: index, after, rom, native: None })
        })
        .collect();
    checkpoints.sort_by_key(|checkpoint| checkpoint.after);

    let mut round = 0;
    for checkpoint in &mut checkpoints {
        round = if checkpoint.stage == Some(Stage::Round) { round + 1 } else { 0 };
        checkpoint.round = round;
        // Another ROM may lack a stage, so the model's log is searched, not just stepped through.
        if let Some(found) = logged.iter().position(|&(stage, _)| Some(stage) == checkpoint.stage) {
            checkpoint.native =
                logged.drain(..=found).next_back().map(|(_, value)| Answer::Number(value));
        }
    }
    let (after, native) = (trace.steps.len().saturating_sub(1), Some(result.into()));
    checkpoints.push(Checkpoint {
        stage: None,
        round: 0,
        step: 0,
        after,
        rom: trace.answer,
        native,
    });
    checkpoints
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differential::inputs::edges::of_function;
    use crate::rom::Image;

    #[test]
    fn the_rom_and_the_model_pass_through_the_same_stages() {
        for &function in Function::ALL {
            let ordinary = [0.3, -0.7, 2.5].into_iter().filter_map(Number::from_f64);
            for x in of_function(function, 40).into_iter().chain(ordinary) {
                let checkpoints =
                    checkpoints(&Trace::new(&Image::published(), function, x), function, x);
                let logged = watch(x, |x| native::call_on(function, x)).1.stages;
                assert_eq!(checkpoints.len(), logged.len() + 1, "{function} {x}");
                assert!(checkpoints.iter().all(Checkpoint::agrees), "{function} {x}");
            }
        }
    }
}
