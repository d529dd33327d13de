//! Looking for an input on which the two sides really differ. Only iz80 can confirm one.

use std::cell::LazyCell;
use std::num::NonZeroU64;

use super::obstacle::Clue;
use super::reference::Side;
use super::rom::Rom;
use super::search::Search;
use super::witness::Witness;
use super::{Claim, Counterexample, Prover, Quirk, Quirks};
use crate::differential::entry::Entry;
use crate::differential::inputs::plan::Plan;
use crate::differential::runner::{CoreName, RomSide};
use crate::differential::subject::Input;
use crate::differential::used::{self, Used};
use crate::rom::State;
use crate::{Number, native};

/// The seed of the inputs that are tried before a proof.
const SEED: u64 = 1982;
/// How many of the last samples are tried again on used machines.
const USED_SAMPLES: u64 = 3;
/// The most samples of a batch that iz80 is asked about, since all may turn out to be left out.
const MOST_SUSPECTS: usize = 64;

impl Prover<'_> {
    /// Looks among `count` edge cases and random inputs.
    pub(super) fn sample(&self, claim: Claim, count: NonZeroU64) -> Option<Counterexample> {
        let subject = claim.subject();
        let plan = Plan::sampled(subject.clone(), None, count, SEED);
        let runner = |rom: &Rom| {
            let (image, entry) = (rom.image.clone(), Entry::from(&subject));
            RomSide { image, entry, core: CoreName::Lockstep }.runner()
        };
        let (mut checked, mut reference) = (runner(&self.rom), self.reference.image().map(runner));
        // The batches grow only while they are quick, so that the time limit is kept.
        let (mut start, mut size) = (0, 32);
        while start < plan.count && !self.terms.is_over() {
            let inputs = plan.inputs(start..plan.count.min(start + size));
            let expected = match &mut reference {
                Some(runner) => runner.run(&inputs),
                None => inputs.iter().map(|input| subject.model(input)).collect(),
            };
            let differs = checked.run(&inputs).into_iter().zip(expected).map(|(a, b)| a != b);
            let suspects =
                inputs.into_iter().zip(differs).filter_map(|(x, differs)| differs.then_some(x));
            let suspects = Vec::from_iter(suspects.take(MOST_SUSPECTS));
            if let Some(found) = self.confirm(claim, &suspects, [State::default()]) {
                return Some(found);
            }
            start += size;
            let runners = reference.iter_mut().chain([&mut checked]);
            let fallbacks: u64 = runners.map(|runner| runner.take_audit().fallbacks).sum();
            size = if fallbacks == 0 { (4 * size).min(2048) } else { 32 };
        }
        let last = plan.inputs(plan.count.saturating_sub(USED_SAMPLES)..plan.count);
        self.confirm(claim, &last, [Used(1).state()])
    }

    /// Whether any of a few everyday inputs is still to be proved, once the quirks are left out.
    pub(super) fn leaves_any_in(&self, claim: Claim) -> bool {
        let mut reference = Witness::new(self, Side::Reference, claim);
        let values = (1..=32).filter_map(|count| Number::from_f64(f64::from(count) / 37.0));
        values
            .map(|x| claim.input([x, 3.into()]))
            .any(|input| !reference.meets(self.except, &input))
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

    /// The first of `inputs` that differs, and is not left out, on the first of `machines` on which
    /// any does. That machine is cut down to what the difference needs.
    fn confirm(
        &self,
        claim: Claim,
        inputs: &[Input],
        machines: impl IntoIterator<Item = State>,
    ) -> Option<Counterexample> {
        inputs.first()?;
        let mut sides =
            [Side::Checked, Side::Reference].map(|side| Witness::new(self, side, claim));
        let differing = |sides: &mut [Witness; 2], input: &Input| {
            let replies = sides.each_mut().map(|side| side.reply(input));
            (replies[0] != replies[1] && !sides[1].meets(self.except, input)).then_some(replies)
        };
        let set_state = |sides: &mut [Witness; 2], state: &State| {
            sides.iter_mut().for_each(|side| side.set_state(state));
        };
        for state in machines {
            set_state(&mut sides, &state);
            for input in inputs.iter().take_while(|_| !self.terms.is_over()) {
                let Some(replies) = differing(&mut sides, input) else { continue };
                let state = used::minimised(&state, |trial| {
                    set_state(&mut sides, trial);
                    differing(&mut sides, input).as_ref() == Some(&replies)
                });
                set_state(&mut sides, &state);
                let (quirk, [rom, expected]) = (quirk_behind(&mut sides, input), replies);
                return Some(Counterexample {
                    claim,
                    input: input.clone(),
                    state,
                    rom,
                    expected,
                    quirk,
                });
            }
        }
        None
    }
}

/// The quirk that the reference meets in its first use of a primitive that the other side does not
/// share, or before it.
fn quirk_behind([checked, reference]: &mut [Witness; 2], input: &Input) -> Option<Quirk> {
    let (ours, theirs) = (checked.uses(input), reference.uses(input));
    let first = theirs.iter().find(|one| !ours.contains(one));
    // A quirk of rounding is common, so it is blamed only where both have the same operands.
    let parting = first.filter(|first| ours.iter().any(|one| one.operands == first.operands));
    Quirk::ALL.into_iter().find(|&quirk| match Quirks::from_iter([quirk]) {
        only if quirk == Quirk::Minus65536 => reference.meets(only, input),
        only => parting.is_some_and(|parting| parting.meets(only)),
    })
}

/// The machines on which a clue is worth trying: a fresh one, the clue's own, and a used one.
fn machines(clue: &Clue) -> impl Iterator<Item = State> {
    (0..3).map(|turn| match turn {
        0 => State::default(),
        1 => clue.setting.state(),
        _ => Used(1).state(),
    })
}
