//! The ROM against the model.

use super::findings::{Findings, Side};
use crate::differential::cause::Cause;
use crate::differential::runner::Runner;
use crate::differential::subject::{Input, Reply, Subject};
use crate::native::batch::{self, Kernel};

/// How many inputs the vector kernel is given at once, so that its results stay in the cache.
const PIECE: usize = 4096;

/// Runs the ROM, the scalar model and any vector kernel on `inputs`.
pub fn check(subject: &Subject, inputs: &[Input], runner: &mut Runner) -> Findings {
    let kernel = match *subject {
        Subject::Function(function) if Kernel::exists_for(function) => Some(function),
        _ => None,
    };
    let mut vector = kernel.into_iter().flat_map(|function| {
        inputs.chunks(PIECE).flat_map(move |piece| {
            batch::call(function, &Vec::from_iter(piece.iter().filter_map(Input::x_bytes)))
        })
    });
    let mut findings = Findings { checked: inputs.len() as u64, ..Findings::default() };
    for (input, mut rom) in inputs.iter().zip(runner.run(inputs)) {
        let (model, vector) = (subject.model(input), vector.next().map(Reply::from));
        let cause = |sinclair, rival: &Reply| Cause::of(subject, input, sinclair, rival);
        findings.judge(
            input,
            &mut rom,
            |rom| runner.confirm(input, rom),
            |rom| match &vector {
                _ if *rom != model => {
                    Some((cause(&model, rom), Side::Model { native_bytes: model.clone() }))
                }
                Some(vector) if rom != vector => {
                    Some((cause(&model, vector), Side::Vector { native_bytes: vector.clone() }))
                }
                _ => None,
            },
        );
    }
    findings.audited(runner.take_audit())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Function;
    use crate::differential::runner::{CoreName, RomSide};
    use crate::differential::tally::Tally;
    use crate::rom::{Image, Lockstep};

    #[test]
    fn a_wrong_core_is_not_blamed_on_the_model() {
        let (sin, inputs) =
            (Subject::Function(Function::Sin), [1, 2, 3].map(|x| Input::Number(x.into())));
        let side =
            RomSide { image: Image::published(), entry: (&sin).into(), core: CoreName::Lockstep };
        let (mut runner, mut bytes) = (side.runner(), *side.image.bytes());
        // This core runs another constant from the one that the reference does.
        bytes[0x37D6] = 0;
        runner.fast = Some(Lockstep::new(&Image::from_bytes(&bytes).unwrap()));

        let findings = check(&sin, &inputs, &mut runner);
        assert_eq!((findings.mismatches, findings.core_disagreements), (0, 3));
        assert!(!findings.all_agree());
        assert!(matches!(findings.core_examples[0].side, Side::Lockstep { .. }));
        runner.run(&inputs);
        let error = runner.take_audit().fallbacks_if_agreed().unwrap_err();
        assert!(error.to_string().starts_with("the two Z80 cores disagree"));
    }
}
