//! Where a wrong result starts: the first operation at which an image parts from the model or from
//! another image, and the changed bytes that this operation uses.

use crate::Number;
use crate::explain::trace::literals::{check_each, first_wrong};
use crate::rom::footprint::footprint;
use crate::rom::layout::{Patch, patches};
use crate::rom::literal::Literal;
use crate::rom::trace::{Recording, Step, routine_address};
use crate::rom::{Answer, Calculator, Image, Routine, State};

pub struct Parting {
    pub literal: Literal,
    /// The literal that it is inside, unless it is the one that was called.
    pub inside: Option<Literal>,
    pub address: u16,
    pub operands: Vec<Answer>,
    /// What the image leaves on top of the stack or stops with, and what the other side does.
    pub rom: Option<Answer>,
    pub expected: Option<Answer>,
    /// The changes that it runs or reads, starting with the nearest to its own routine. They are
    /// changes from the other image, or from the published one if the other side is the model.
    pub patches: Vec<Patch>,
}

impl Parting {
    /// It is `None` if the image's calculator cannot be traced.
    pub fn of(
        image: &Image,
        against: Option<&Image>,
        routine: &Routine,
        operands: &[Number],
        state: &State,
    ) -> Option<Self> {
        let traced = |image| {
            let mut calculator = Calculator::new(image);
            calculator.set_state(state);
            (Recording::of(&mut calculator, routine, operands), calculator)
        };
        let (trace, mut calculator) = traced(image);
        let (index, expected) = match against {
            Some(old) => first_unlike(&trace, &traced(old).0)?,
            None => {
                let checks = check_each(&trace);
                let index = first_wrong(&trace, &checks).unwrap_or(0);
                (index, checks.get(index)?.as_ref().and_then(|check| check.native))
            }
        };
        let step = &trace.steps[index];
        let used =
            footprint(&mut calculator, routine, operands, step.began..step.began + step.tstates);

        let (old, entry) = (
            against.cloned().unwrap_or_else(Image::published),
            routine_address(image, step.literal),
        );
        let is_changed = |&at: &u16| old.bytes()[usize::from(at)] != image.bytes()[usize::from(at)];
        let mut patches = patches(&old, image);
        patches.retain(|patch| used.range(patch.addresses.clone()).any(is_changed));
        patches.sort_by_key(|patch| entry.map(|entry| patch.addresses.start.abs_diff(entry)));
        let count = step.literal.operands().min(step.before.len());
        Some(Self {
            literal: step.literal,
            inside: step.parent.map(|parent| trace.steps[parent].literal),
            address: step.address,
            operands: step.before[step.before.len() - count..].to_vec(),
            rom: top(&trace, step),
            expected,
            patches,
        })
    }
}

/// The first step of `new` to end that `old` also takes, from the same stack, with another result.
/// With it comes what `old` leaves on top.
fn first_unlike(new: &Recording, old: &Recording) -> Option<(usize, Option<Answer>)> {
    let identity = |trace: &Recording, step: &Step| {
        (step.literal, step.constant, step.parent.map(|parent| trace.steps[parent].literal))
    };
    let unlike = |(index, step): (usize, &Step)| {
        let is_twin = |other: &&Step| {
            identity(old, other) == identity(new, step) && other.before == step.before
        };
        let twins = Vec::from_iter(old.steps.iter().filter(is_twin));
        let is_alike = |twin: &&Step| twin.stack == step.stack && top(old, twin) == top(new, step);
        twins.first().filter(|_| !twins.iter().any(is_alike)).map(|twin| (index, top(old, twin)))
    };
    let found = new.steps.iter().enumerate().filter_map(unlike);
    let first = found.min_by_key(|&(index, _)| (new.steps[index].last, std::cmp::Reverse(index)));
    first.or(new.steps.first().map(|_| (0, Some(old.answer))))
}

/// What a `step` leaves on top of the stack, or else how the run ended inside it.
fn top(trace: &Recording, step: &Step) -> Option<Answer> {
    step.stack.as_ref().map_or(Some(trace.answer), |stack| stack.last().copied())
}
