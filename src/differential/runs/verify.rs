//! The ROM against the model.

use super::findings::{Findings, Side};
use crate::differential::runner::Runner;
use crate::native::batch::{self, Kernel};
use crate::rom::Answer;
use crate::{Function, Number, native};

/// How many inputs the vector kernel is given at once, so that its results stay in the cache.
const PIECE: usize = 4096;

/// Runs the ROM, the scalar model and any vector kernel on `inputs`.
pub fn check(function: Function, inputs: &[Number], runner: &mut Runner) -> Findings {
    let in_pieces = || inputs.chunks(PIECE).flat_map(|piece| batch::call(function, piece));
    let mut vector = Kernel::exists_for(function).then(in_pieces).into_iter().flatten();
    let mut findings = Findings { checked: inputs.len() as u64, ..Findings::default() };
    for (&x, rom) in inputs.iter().zip(runner.run(inputs)) {
        let model = Answer::from(native::call(function, x));
        let vector = vector.next().map_or(model, Answer::from);
        findings.judge(x, rom, runner, |rom| match rom {
            _ if rom != model => Some(Side::Model { native_bytes: model }),
            _ if rom != vector => Some(Side::Vector { native_bytes: vector }),
            _ => None,
        });
    }
    findings.audited(runner.take_audit())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differential::runner::{CoreName, RomSide};
    use crate::differential::tally::Tally;
    use crate::rom::{Core, Image, Routine};

    /// A core that takes every function for the identity.
    struct Broken;

    impl Core for Broken {
        fn call_each(&mut self, _: &Routine, operands: &[Number]) -> Vec<Answer> {
            operands.iter().copied().map(Answer::Number).collect()
        }
    }

    #[test]
    fn a_wrong_core_is_not_blamed_on_the_model() {
        let routine = Routine::function(Function::Sin);
        let side = RomSide { image: Image::published(), routine, core: CoreName::Lockstep };
        let inputs = [1, 2, 3].map(Number::from);
        let runner = || side.runner_on(Some(Box::new(Broken)));

        let findings = check(Function::Sin, &inputs, &mut runner());
        assert_eq!((findings.mismatches, findings.core_disagreements), (0, 3));
        assert!(!findings.all_agree());
        assert!(matches!(findings.core_examples[0].side, Side::Lockstep { .. }));
        let mut streaming = runner();
        streaming.run(&inputs);
        let error = streaming.take_audit().fallbacks_if_agreed().unwrap_err();
        assert!(error.to_string().starts_with("the two Z80 cores disagree"));
    }
}
