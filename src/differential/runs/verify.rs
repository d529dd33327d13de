//! The ROM against the model.

use std::ops::Range;

use super::findings::{Findings, Side};
use crate::differential::cause::Cause;
use crate::differential::inputs::plan::Plan;
use crate::differential::runner::{CoreName, Rerun, Runner};
use crate::differential::subject::{Input, Reply, Subject};
use crate::native::batch::Batch;
use crate::rom::{Answer, order};
use crate::{Function, Isa, Number};

/// How many inputs the model is given at once, so that its results stay in the cache.
const PIECE: usize = 1024;

/// How many inputs to check at once. A function's take little room, so it can have more.
pub fn job_size(plan: &Plan, core: CoreName) -> usize {
    let is_small = matches!(plan.subject, Subject::Function(_)) && core == CoreName::Lockstep;
    core.tally_job_size(plan.count / 2) << usize::from(is_small)
}

/// An input on which the ROM's reply on a fresh machine may not be the model's.
struct Suspect {
    /// Its place in the job.
    place: usize,
    rom: Reply,
    /// What the model's columns and any kernel gave.
    vectors: Vec<Reply>,
}

/// Runs the ROM, the model and any kernel on these `indices` of `plan`. Some of the inputs are run
/// on used machines too.
pub fn check(plan: &Plan, indices: Range<u64>, runner: &mut Runner) -> Findings {
    let (subject, edge_cases) = (&plan.subject, plan.edge_cases(&indices));
    let (mut numbers, mut inputs) = (Vec::new(), Vec::new());
    let suspects = if let Subject::Function(function) = *subject {
        numbers = plan.numbers(indices.clone());
        suspects_of_function(function, &numbers, runner)
    } else {
        inputs = plan.inputs(indices.clone());
        let replies = runner.run(&inputs).into_iter().enumerate();
        let differing = replies.filter(|(place, rom)| *rom != subject.model(&inputs[*place]));
        differing.map(|(place, rom)| Suspect { place, rom, vectors: Vec::new() }).collect()
    };
    let input = |place| inputs.get(place).cloned().unwrap_or_else(|| Input::Number(numbers[place]));

    let mut reruns = runner.rerun(indices.clone(), input);
    let (checked, on_used_machines) = (indices.end - indices.start, reruns.len() as u64);
    let mut findings = Findings { checked, edge_cases, on_used_machines, ..Findings::default() };
    // An input counts as one mismatch at most, and examples are kept in the order of their inputs.
    reruns.retain(|rerun| {
        suspects.binary_search_by_key(&rerun.place, |suspect| suspect.place).is_err()
            && rerun.reply != subject.model(&input(rerun.place))
    });
    let mut reruns = reruns.into_iter().peekable();
    for suspect in suspects.into_iter().map(Some).chain([None]) {
        let is_earlier = |rerun: &Rerun| suspect.as_ref().is_none_or(|it| rerun.place < it.place);
        while let Some(rerun) = reruns.next_if(is_earlier) {
            judge_rerun(subject, &input(rerun.place), rerun, runner, &mut findings);
        }
        if let Some(Suspect { place, rom, vectors }) = suspect {
            judge(subject, &input(place), rom, &vectors, runner, &mut findings);
        }
    }
    findings.audited(runner.take_audit())
}

fn suspects_of_function(
    function: Function,
    inputs: &[Number],
    runner: &mut Runner,
) -> Vec<Suspect> {
    // The model, like the lockstep core, is quickest where neighbours take the same path.
    let order = order::of_numbers(inputs);
    let sorted = Vec::from_iter(order.iter().map(|&index| inputs[index]));
    let answers = runner.answers(&sorted);

    let mut batches = [Batch::of_model, Batch::new].map(|new| new(function, Isa::best()));
    let mut suspects = Vec::new();
    for (first, piece) in (0..).step_by(PIECE).zip(sorted.chunks(PIECE)) {
        let [model, kernel] = batches.each_mut().map(|batch| batch.outcomes(piece));
        for (place, (model, kernel)) in (first..).zip(model.into_iter().zip(kernel)) {
            if model != kernel || answers[place] != Answer::from(model) {
                let (rom, vectors) =
                    (Reply::Answer(answers[place]), [model, kernel].map(Reply::from));
                suspects.push(Suspect { place: order[place], rom, vectors: vectors.into() });
            }
        }
    }
    suspects.sort_unstable_by_key(|suspect| suspect.place);
    suspects
}

/// Counts a difference that shows only on a used machine.
fn judge_rerun(
    subject: &Subject,
    input: &Input,
    Rerun { machine, mut reply, .. }: Rerun,
    runner: &mut Runner,
    findings: &mut Findings,
) {
    let model = subject.model(input);
    let side = || Side::Model { native_bytes: model.clone(), state: Some(machine) };
    let differs = |rom: &Reply| (*rom != model).then(|| (Cause::UsedMachine, side()));
    findings.judge(input, &mut reply, |rom| runner.confirm_on(machine, input, rom), differs);
}

/// Counts any difference from the `rom`: the scalar model's first, and then one of the `vectors`'.
fn judge(
    subject: &Subject,
    input: &Input,
    mut rom: Reply,
    vectors: &[Reply],
    runner: &mut Runner,
    findings: &mut Findings,
) {
    let model = subject.model(input);
    let cause = |rival: &Reply| Cause::of(subject, input, &model, rival);
    let differs = |rom: &Reply| match vectors.iter().find(|&vector| vector != rom) {
        _ if *rom != model => {
            Some((cause(rom), Side::Model { native_bytes: model.clone(), state: None }))
        }
        vector => {
            vector.map(|vector| (cause(vector), Side::Vector { native_bytes: vector.clone() }))
        }
    };
    findings.judge(input, &mut rom, |rom| runner.confirm(input, rom), differs);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differential::runner::RomSide;
    use crate::differential::tally::Tally;
    use crate::explain::span::Span;
    use crate::rom::{Image, Lockstep};

    #[test]
    fn a_wrong_vector_is_a_mismatch_even_where_the_scalar_model_is_right() {
        let (sin, x) = (Subject::Function(Function::Sin), Input::Number(2.into()));
        let side =
            RomSide { image: Image::published(), entry: (&sin).into(), core: CoreName::Iz80 };
        let (right, wrong) = (sin.model(&x), Reply::from(Ok(Number::ZERO)));
        for vectors in [[right.clone(), wrong.clone()], [wrong.clone(), right.clone()]] {
            let mut findings = Findings::default();
            judge(&sin, &x, right.clone(), &vectors, &mut side.runner(), &mut findings);
            assert!(!findings.all_agree());
            assert!(
                matches!(&findings.examples[0].side, Side::Vector { native_bytes } if *native_bytes == wrong)
            );
        }
    }

    #[test]
    fn a_wrong_core_is_not_blamed_on_the_model() {
        let sin = Subject::Function(Function::Sin);
        let plan = Plan::exhaustive(sin.clone(), Span::around(2.into(), 1)).unwrap();
        let side =
            RomSide { image: Image::published(), entry: (&sin).into(), core: CoreName::Lockstep };
        let (mut runner, mut bytes) = (side.runner(), *side.image.bytes());
        // This core runs another constant from the one that the reference does.
        bytes[0x37D6] = 0;
        runner.fast = Some(Lockstep::new(&Image::from_bytes(&bytes).unwrap()));

        let findings = check(&plan, 0..3, &mut runner);
        assert_eq!((findings.mismatches, findings.core_disagreements), (0, 3));
        assert!(!findings.all_agree());
        assert!(matches!(findings.core_examples[0].side, Side::Lockstep { .. }));
        runner.run(&plan.inputs(0..3));
        let error = runner.take_audit().fallbacks_if_agreed().unwrap_err();
        assert!(error.to_string().starts_with("the two Z80 cores disagree"));
    }
}
