//! Finding an input that leads a function to give a primitive certain operands.
//!
//! Each operand inside a function follows the function's input smoothly, by and large. So an input
//! that gives an operand some value can be found by bisection. The model is the guide even when the
//! reference is an image, since iz80 would be too slow, and a wrong guess does no harm.

use super::Claim;
use crate::Number;
use crate::differential::subject::Input;
use crate::explain::span::Span;
use crate::native::arithmetic::Primitive;
use crate::native::watched::watch;

/// How many inputs between each two powers of 2 are looked at, to see where an operand passes
/// through the value that is wanted.
const PER_BINADE: u32 = 32;
/// The most such places that are followed up for one operand of one use.
const MAX_CROSSINGS: usize = 6;
/// How many inputs are tried on each side of such a place, since rounding makes an operand jitter.
const REACH: i64 = 24;

/// The primitives that one input leads to, in order, each with its operands.
type Uses = Vec<(Primitive, [Number; 2])>;

pub struct Search {
    claim: Claim,
    /// Four rows of inputs, which run from 1 and from -1 towards zero and away from it.
    rays: Vec<Vec<(Number, Uses)>>,
}

impl Search {
    pub fn new(claim: Claim) -> Self {
        let ray = |sign: f64, direction: f64| {
            let steps = (0..127 * PER_BINADE)
                .map(|step| direction * f64::from(step) / f64::from(PER_BINADE));
            let inputs = steps.filter_map(|power| Number::from_f64(sign * power.exp2()));
            Vec::from_iter(inputs.map(|x| (x, Self::uses(claim, x))))
        };
        Self { claim, rays: vec![ray(1.0, -1.0), ray(1.0, 1.0), ray(-1.0, -1.0), ray(-1.0, 1.0)] }
    }

    /// Only the first operand is searched for. An operator's second is always 2.
    fn operands(x: Number) -> [Number; 2] {
        [x, 2.into()]
    }

    fn uses(claim: Claim, x: Number) -> Uses {
        let [_, second] = Self::operands(x);
        watch(x, |x| claim.model([x, second.into()])).1.uses
    }

    /// Inputs on which `primitive` gets one of the `wanted` operands. Those on which it gets both
    /// come first.
    pub fn inputs_leading_to(&self, primitive: Primitive, wanted: [Number; 2]) -> Vec<Input> {
        let of = |uses: &Uses| {
            Vec::from_iter(
                uses.iter().filter(|(other, _)| *other == primitive).map(|&(_, operands)| operands),
            )
        };
        let mut found = Vec::new();
        for ray in &self.rays {
            let ray = Vec::from_iter(ray.iter().map(|(x, uses)| (*x, of(uses))));
            let most = ray.iter().map(|(_, uses)| uses.len()).max().unwrap_or(0);
            // Paths differ in length, so each use is counted both from the first and from the last.
            for (place, side) in (0..2 * most).flat_map(|place| [(place, 0), (place, 1)]) {
                let operand = |uses: &[[Number; 2]]| {
                    let index = match place.checked_sub(most) {
                        None => place,
                        Some(from_last) => uses.len().checked_sub(from_last + 1)?,
                    };
                    Some(uses.get(index)?[side])
                };
                let is_above = |uses: &[[Number; 2]]| {
                    operand(uses).map(|x| x.to_f64() >= wanted[side].to_f64())
                };
                let crossings = ray.windows(2).filter(|ends| {
                    is_above(&ends[0].1).zip(is_above(&ends[1].1)).is_some_and(|(a, b)| a != b)
                });
                let uses_of = |x| of(&Self::uses(self.claim, x));
                for ends in crossings.take(MAX_CROSSINGS) {
                    let near = bisect([ends[0].0, ends[1].0], |x| is_above(&uses_of(x)));
                    for x in Span::around(near, REACH).values() {
                        let uses = uses_of(x);
                        let is_hit = operand(&uses) == Some(wanted[side]);
                        found.extend(is_hit.then(|| (!uses.contains(&wanted), x)));
                    }
                }
            }
        }
        found.sort_by_key(|&(is_partial, x)| (is_partial, x.to_bits()));
        found.dedup();
        found.into_iter().map(|(_, x)| self.claim.input(Self::operands(x))).collect()
    }
}

/// The first number between `a` and `b` at which the value of `side` has changed.
fn bisect<T: PartialEq>([a, b]: [Number; 2], side: impl Fn(Number) -> T) -> Number {
    let Some(span) = Span::new(a, b).or(Span::new(b, a)) else { return a };
    let (first, mut low, mut high) = (side(span.first()), 0, span.count() - 1);
    while high - low > 1 {
        let middle = low.midpoint(high);
        *if side(span.get(middle)) == first { &mut low } else { &mut high } = middle;
    }
    span.get(high)
}
