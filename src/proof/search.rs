//! Looking for an input on which the ROM and the model really differ. Only iz80 can confirm one.

use std::cell::LazyCell;

use super::obstacle::Clue;
use super::{Claim, Counterexample, Prover};
use crate::differential::entry::Entry;
use crate::differential::inputs::plan::Plan;
use crate::differential::inputs::span::Span;
use crate::differential::runner::{CoreName, RomSide};
use crate::differential::subject::Input;
use crate::native::arithmetic::Primitive;
use crate::native::watched::watch;
use crate::rom::Calculator;
use crate::{Function, Number, Operator, native};

/// The seed of the inputs that are tried before a proof.
const SEED: u64 = 1982;
/// How many inputs in each binade are looked at to find where an operand passes through a value.
const PER_BINADE: u32 = 32;
/// The most such places followed up for one operand of one use.
const MAX_CROSSINGS: usize = 6;
/// How far to each side of one an input may be, since rounding makes the operand jitter.
const REACH: i64 = 24;

impl Prover<'_> {
    /// Among edge cases and random inputs.
    pub(super) fn sample(
        &self,
        claim: Claim,
        count: std::num::NonZeroU64,
    ) -> Option<Counterexample> {
        let (subject, image) = (claim.subject(), self.rom.image.clone());
        let plan = Plan::sampled(subject.clone(), None, count, SEED);
        let mut runner =
            RomSide { image, entry: Entry::from(&subject), core: CoreName::Lockstep }.runner();
        // Batches grow only while they are quick, so that the time limit is kept.
        let (mut start, mut size) = (0, 32);
        while start < plan.count && !self.terms.is_late() {
            let inputs = plan.inputs(start..plan.count.min(start + size));
            let differing = inputs
                .iter()
                .zip(runner.run(&inputs))
                .filter(|(input, rom)| *rom != subject.model(input));
            if let Some(found) = self.confirm(claim, differing.map(|(input, _)| input.clone())) {
                return Some(found);
            }
            start += size;
            size = if runner.take_audit().fallbacks == 0 { (4 * size).min(2048) } else { 32 };
        }
        None
    }

    /// An input to `claim` that leads to one of the `clues`, or failing that, operands on which an
    /// operation inside it differs.
    pub(super) fn follow_up(&self, claim: Claim, clues: &[Clue]) -> Option<Counterexample> {
        let as_input = |claim: Claim, [a, b]: [Number; 2]| match claim {
            Claim::Function(_) => [Input::Number(a), Input::Number(b)],
            Claim::Operator(_) => [Input::Pair([a, b]), Input::Pair([a, native::neg(b)])],
        };
        let directly =
            || self.confirm(claim, clues.iter().flat_map(|clue| as_input(claim, clue.operands)));
        let by_search = || {
            let search = LazyCell::new(|| Search::new(claim));
            let clues = clues.iter().take_while(|_| !self.terms.is_late());
            self.confirm(claim, clues.flat_map(|clue| search.inputs_leading_to(clue)))
        };
        let inside = || {
            clues.iter().find_map(|clue| {
                let operation = match clue.primitive? {
                    Primitive::Add => Claim::Operator(Operator::Add),
                    Primitive::Mul => Claim::Operator(Operator::Mul),
                    Primitive::Div => Claim::Operator(Operator::Div),
                    Primitive::Truncate => Claim::Function(Function::Int),
                };
                self.confirm(operation, as_input(operation, clue.operands).into_iter().take(1))
            })
        };
        directly().or_else(by_search).or_else(inside)
    }

    fn confirm(&self, claim: Claim, inputs: impl Iterator<Item = Input>) -> Option<Counterexample> {
        let (subject, mut calculator) = (claim.subject(), Calculator::new(&self.rom.image));
        let entry = Entry::from(&subject);
        inputs.take_while(|_| !self.terms.is_late()).find_map(|input| {
            let (rom, native) = (entry.on_iz80(&mut calculator, &input), subject.model(&input));
            (rom != native).then_some(Counterexample { claim, input, rom, native })
        })
    }
}

/// Each operand inside a function follows its input smoothly, by and large. So an input that gives
/// an operand some value can be found by bisection.
struct Search {
    claim: Claim,
    /// Inputs in order on each side of zero, the nearest to 1 first, with the primitives that each uses.
    rays: Vec<Vec<(Number, Uses)>>,
}

type Uses = Vec<(Primitive, [Number; 2])>;

impl Search {
    fn new(claim: Claim) -> Self {
        let ray = |sign: f64, direction: f64| {
            let steps = (0..127 * PER_BINADE)
                .map(|step| direction * f64::from(step) / f64::from(PER_BINADE));
            let inputs = steps.filter_map(|power| Number::from_f64(sign * power.exp2()));
            Vec::from_iter(inputs.map(|x| (x, Self::uses(claim, x))))
        };
        Self { claim, rays: vec![ray(1.0, -1.0), ray(1.0, 1.0), ray(-1.0, -1.0), ray(-1.0, 1.0)] }
    }

    /// An operator's second operand is taken to be 2.
    fn input(claim: Claim, x: Number) -> Input {
        if claim.arity() == 1 { Input::Number(x) } else { Input::Pair([x, 2.into()]) }
    }

    fn uses(claim: Claim, x: Number) -> Uses {
        watch(x, |x| claim.model([x, Number::from(2).into()])).1.uses
    }

    fn inputs_leading_to(&self, clue: &Clue) -> Vec<Input> {
        let Some(primitive) = clue.primitive else { return Vec::new() };
        let of = |uses: &Uses| {
            Vec::from_iter(
                uses.iter().filter(|(other, _)| *other == primitive).map(|&(_, operands)| operands),
            )
        };
        let mut found = Vec::new();
        for ray in &self.rays {
            let ray = Vec::from_iter(ray.iter().map(|(x, uses)| (*x, of(uses))));
            let most = ray.iter().map(|(_, uses)| uses.len()).max().unwrap_or(0);
            // Paths differ in length, so a use is counted both from the first and from the last.
            for (place, side) in (0..2 * most).flat_map(|place| [(place, 0), (place, 1)]) {
                let operand = |uses: &[[Number; 2]]| {
                    let index = if place < most {
                        Some(place)
                    } else {
                        uses.len().checked_sub(place - most + 1)
                    };
                    Some(uses.get(index?)?[side])
                };
                let target = clue.operands[side];
                let is_above =
                    |uses: &[[Number; 2]]| operand(uses).map(|x| x.to_f64() >= target.to_f64());
                let crossings = ray.windows(2).filter(|ends| {
                    is_above(&ends[0].1).zip(is_above(&ends[1].1)).is_some_and(|(a, b)| a != b)
                });
                for ends in crossings.take(MAX_CROSSINGS) {
                    let near = bisect([ends[0].0, ends[1].0], |x| {
                        is_above(&of(&Self::uses(self.claim, x)))
                    });
                    for x in Span::around(near, REACH).values() {
                        let uses = of(&Self::uses(self.claim, x));
                        found.extend(
                            (operand(&uses) == Some(target))
                                .then(|| (!uses.contains(&clue.operands), x)),
                        );
                    }
                }
            }
        }
        // Those that give both operands are the likeliest.
        found.sort_by_key(|&(is_partial, x)| (is_partial, x.to_bits()));
        found.dedup();
        found.into_iter().map(|(_, x)| Self::input(self.claim, x)).collect()
    }
}

/// Where `side` changes between two numbers.
fn bisect<T: PartialEq>([a, b]: [Number; 2], side: impl Fn(Number) -> T) -> Number {
    let Some(span) = Span::new(a, b).or(Span::new(b, a)) else { return a };
    let (first, mut low, mut high) = (side(span.first()), 0, span.count() - 1);
    while high - low > 1 {
        let middle = low.midpoint(high);
        *if side(span.get(middle)) == first { &mut low } else { &mut high } = middle;
    }
    span.get(high)
}
