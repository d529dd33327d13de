//! Looking for an input on which the ROM and the model really differ. Only iz80 can confirm one.

use std::cell::LazyCell;
use std::num::NonZeroU64;

use super::obstacle::Clue;
use super::search::Search;
use super::{Claim, Counterexample, Prover};
use crate::differential::entry::Entry;
use crate::differential::inputs::plan::Plan;
use crate::differential::runner::{CoreName, RomSide};
use crate::differential::subject::Input;
use crate::differential::used::{self, Used};
use crate::native;
use crate::rom::{Calculator, State};

/// The seed of the inputs that are tried before a proof.
const SEED: u64 = 1982;
/// How many of the last samples are tried again on used machines.
const USED_SAMPLES: u64 = 3;

impl Prover<'_> {
    /// Looks among `count` edge cases and random inputs.
    pub(super) fn sample(&self, claim: Claim, count: NonZeroU64) -> Option<Counterexample> {
        let (subject, image) = (claim.subject(), self.rom.image.clone());
        let plan = Plan::sampled(subject.clone(), None, count, SEED);
        let side = RomSide { image, entry: Entry::from(&subject), core: CoreName::Lockstep };
        // The batches grow only while they are quick, so that the time limit is kept.
        let (mut runner, mut start, mut size) = (side.runner(), 0, 32);
        while start < plan.count && !self.terms.is_over() {
            let inputs = plan.inputs(start..plan.count.min(start + size));
            let replies = runner.run(&inputs);
            let differing = inputs.iter().zip(replies).filter(|(x, rom)| *rom != subject.model(x));
            let suspects = Vec::from_iter(differing.map(|(input, _)| input.clone()));
            if let Some(found) = self.confirm(claim, &suspects, [State::default()]) {
                return Some(found);
            }
            start += size;
            size = if runner.take_audit().fallbacks == 0 { (4 * size).min(2048) } else { 32 };
        }
        let last = plan.inputs(plan.count.saturating_sub(USED_SAMPLES)..plan.count);
        self.confirm(claim, &last, [Used(1).state()])
    }

    /// Looks for an input to `claim` that leads to one of the `clues`.
    pub(super) fn follow_up(&self, claim: Claim, clues: &[Clue]) -> Option<Counterexample> {
        // A subtraction hands its second operand to the addition negated, and some comparisons
        // exchange the two first.
        let directly = |clue: &Clue| {
            let [a, b] = clue.operands;
            let operands = [[a, b], [b, a], [a, native::neg(b)], [native::neg(b), a]];
            self.confirm(claim, &operands.map(|operands| claim.input(operands)), machines(clue))
        };
        let search = LazyCell::new(|| Search::new(claim));
        let by_search = |clue: &Clue| {
            let primitive = clue.primitive.filter(|_| !self.terms.is_over())?;
            self.confirm(claim, &search.inputs_leading_to(primitive, clue.operands), machines(clue))
        };
        clues.iter().find_map(directly).or_else(|| clues.iter().find_map(by_search))
    }

    /// Looks among the `clues` for operands on which one of the primitives itself differs.
    pub(super) fn differs_inside(&self, clues: &[Clue]) -> Option<Counterexample> {
        clues.iter().find_map(|clue| {
            let operation = Claim::nearest(clue.primitive?);
            self.confirm(operation, &[operation.input(clue.operands)], machines(clue))
        })
    }

    /// The first of `inputs` that differs on the first of `machines` on which any does. That
    /// machine is cut down to what the difference needs.
    fn confirm(
        &self,
        claim: Claim,
        inputs: &[Input],
        machines: impl IntoIterator<Item = State>,
    ) -> Option<Counterexample> {
        let (subject, entry) = (claim.subject(), Entry::from(&claim.subject()));
        let mut calculator = inputs.first().map(|_| Calculator::new(&self.rom.image))?;
        for state in machines {
            calculator.set_state(&state);
            for input in inputs.iter().take_while(|_| !self.terms.is_over()) {
                let (rom, expected) = (entry.on_iz80(&mut calculator, input), subject.model(input));
                if rom != expected {
                    let state = used::minimised(&state, |trial| {
                        calculator.set_state(trial);
                        entry.on_iz80(&mut calculator, input) == rom
                    });
                    return Some(Counterexample {
                        claim,
                        input: input.clone(),
                        state,
                        rom,
                        expected,
                    });
                }
            }
        }
        None
    }
}

/// The machines on which a clue is worth trying: a fresh one, the clue's own, and a used one.
fn machines(clue: &Clue) -> impl Iterator<Item = State> {
    (0..3).map(|turn| match turn {
        0 => State::default(),
        1 => clue.setting.state(),
        _ => Used(1).state(),
    })
}
