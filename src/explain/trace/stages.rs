//! A trace of the ROM, with the model's value beside it at the end of each stage.

use super::literals::{Check, is_wrong, series_of};
use crate::function::Stage;
use crate::native::{self, watched::watch};
use crate::rom::Answer;
use crate::rom::trace::Recording;
use crate::{Function, Number, Operator};

/// Both sides' values at the end of one stage of a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checkpoint {
    /// The stage, and the function whose series it is about. `None` for the result.
    pub stage: Option<(Stage, Function)>,
    /// Which round of its series a [`Stage::Round`] is, from 1.
    pub round: usize,
    /// The step that left the ROM's value.
    pub step: usize,
    /// The last step inside that one.
    pub after: usize,
    /// The ROM's value.
    pub rom: Answer,
    /// The model's.
    pub native: Answer,
}

impl Checkpoint {
    /// `reduce`, `complement`, `argument`, `round 1` and so on, `sum`, `product` or `result`.
    pub fn name(&self) -> String {
        match self.stage.map(|(stage, _)| stage) {
            Some(Stage::Reduce) => "reduce".into(),
            Some(Stage::Complement) => "complement".into(),
            Some(Stage::Argument) => "argument".into(),
            Some(Stage::Round) => format!("round {}", self.round),
            Some(Stage::Sum) => "sum".into(),
            Some(Stage::Product) => "product".into(),
            None => "result".into(),
        }
    }

    /// Whether the two values are the same.
    pub fn agrees(&self) -> bool {
        self.native == self.rom
    }
}

/// The checkpoints of `trace` in the order in which they were reached, the result last.
pub fn checkpoints(
    trace: &Recording,
    checks: &[Option<Check>],
    function: Function,
    x: Number,
) -> Vec<Checkpoint> {
    let each = (0..trace.steps.len()).filter_map(|owner| of_literal(trace, checks, owner));
    let mut checkpoints = Vec::from_iter(each.flatten());
    checkpoints.sort_by_key(|checkpoint| checkpoint.after);
    let (after, native) = (trace.steps.len().saturating_sub(1), native::call(function, x).into());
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

/// The stages of step `owner` itself, beside the model's on that step's own operand. There are
/// none if the image takes another route.
fn of_literal(
    trace: &Recording,
    checks: &[Option<Check>],
    owner: usize,
) -> Option<Vec<Checkpoint>> {
    let step = &trace.steps[owner];
    let (function, series) = (step.literal.function()?, series_of(step.literal)?);
    let logged = watch(step.before.last()?.number()?, |x| native::call_on(function, x)).1.stages;
    let marked = marks(trace, owner, function);
    // SQR's log begins with LN's stages, which are another literal's.
    let own = if function == Function::Sqr {
        logged.rsplit(|&(stage, _)| stage == Stage::Product).next()?
    } else {
        &logged
    };
    if !marked.iter().map(|&(_, stage)| stage).eq(own.iter().map(|&(stage, _)| stage)) {
        return None;
    }
    let mut round = 0;
    let checkpoints = marked.into_iter().zip(own).map(|((step, stage), &(_, native))| {
        round = if stage == Stage::Round { round + 1 } else { 0 };
        let (&rom, after) = (trace.steps[step].stack.as_ref()?.last()?, trace.steps[step].last);
        let (stage, native) = (Some((stage, series)), Answer::Number(native));
        Some(Checkpoint { stage, round, step, after, rom, native })
    });
    let checkpoints: Vec<_> = checkpoints.collect::<Option<_>>()?;
    let has_cause = checks[owner..=step.last].iter().any(is_wrong);
    (has_cause || checkpoints.iter().all(Checkpoint::agrees)).then_some(checkpoints)
}

/// The steps that end the stages of step `owner`. They are known by their literals and their
/// distance from the series, so that it does not matter where an image keeps its code.
fn marks(trace: &Recording, owner: usize, function: Function) -> Vec<(usize, Stage)> {
    let named = |parent, name: &'static str| {
        trace.inside(parent).filter(move |&i| trace.steps[i].literal.to_string() == name)
    };
    let mut marks = Vec::from_iter(named(owner, "get-argt").map(|i| (i, Stage::Reduce)));
    let steps = Vec::from_iter(trace.inside(owner));
    if let Some(at) = steps.iter().position(|&i| trace.steps[i].literal.constants().is_some()) {
        let ready = match function {
            Function::Cos => Some((8, Stage::Complement)),
            Function::Atn => Some((8, Stage::Reduce)),
            Function::Ln => Some((6, Stage::Reduce)),
            Function::Exp | Function::Sqr => Some((5, Stage::Reduce)),
            _ => None,
        };
        let earlier = ready.into_iter().chain([(1, Stage::Argument)]);
        marks.extend(
            earlier.filter_map(|(back, stage)| Some((steps[at.checked_sub(back)?], stage))),
        );
        marks.extend(named(steps[at], "dec-jr-nz").map(|i| (i, Stage::Round)));
        marks.push((steps[at], Stage::Sum));
        let product =
            steps.get(at + 1).filter(|&&i| trace.steps[i].literal == Operator::Mul.into());
        marks.extend(product.map(|&i| (i, Stage::Product)));
    }
    marks.retain(|&(i, _)| trace.steps[i].stack.is_some());
    marks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explain::edges;
    use crate::explain::trace::literals::check_each;
    use crate::rom::Image;

    #[test]
    fn the_rom_and_the_model_pass_through_the_same_stages() {
        for &function in Function::ALL {
            let ordinary = [0.3, -0.7, 2.5].into_iter().filter_map(Number::from_f64);
            for x in edges::of_function(function, 40).into_iter().chain(ordinary) {
                let trace = Recording::new(&Image::published(), function, x);
                let checks = check_each(&trace);
                assert!(!checks.iter().any(is_wrong), "{function} {x}");
                let checkpoints = checkpoints(&trace, &checks, function, x);
                let logged = watch(x, |x| native::call_on(function, x)).1.stages;
                assert_eq!(checkpoints.len(), logged.len() + 1, "{function} {x}");
                assert!(checkpoints.iter().all(Checkpoint::agrees), "{function} {x}");
            }
        }
    }
}
