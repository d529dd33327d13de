//! How an image goes about a multiplication, and how a proof can follow it.
//!
//! A shift-and-add multiplier takes the bits of one factor in turn. Two that take different factors,
//! or of which one skips a zero byte, have no inner wires in common, and no solver can prove them
//! equal. So the image is timed first, to learn its habits, and its lemma is arranged to suit them.
//! A wrong guess can only make a proof fail.

use super::cases::{Case, ZeroBytes};
use super::logic::graph::{Graph, Wire};
use super::scene::Scene;
use super::symbol::Symbol;
use crate::native::forms::{Float, magnitude};
use crate::rom::{Calculator, Image};
use crate::{Number, Operator};

/// How many more T-states a zero byte has to save than a byte with one bit set, to count as skipped.
const SKIP: i64 = 250;

/// Whether a multiplier takes the bits of its second operand, where Sinclair's takes its first's.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Order {
    pub for_integers: bool,
    pub for_mantissas: bool,
}

impl Order {
    pub fn reversed(self) -> Self {
        Self { for_integers: !self.for_integers, for_mantissas: !self.for_mantissas }
    }
}

pub struct Stopwatch(Calculator);

impl Stopwatch {
    pub fn new(image: &Image) -> Self {
        Self(Calculator::new(image))
    }

    fn time(&mut self, [a, b]: [Number; 2]) -> i64 {
        self.0.operate(Operator::Mul, a, b);
        self.0.tstates() as i64
    }

    /// The order in this `case`. Each 1 in the factor whose bits are taken costs an addition.
    pub fn order(&mut self, case: Case) -> Order {
        let (sparse, dense) = (0xE0, 0xFF);
        Order {
            for_integers: self.time([3, 127].map(Number::small))
                > self.time([127, 3].map(Number::small)),
            for_mantissas: self.time(case.example([sparse, dense]))
                > self.time(case.example([dense, sparse])),
        }
    }

    /// For each operand, whether the image takes another way when it has a zero byte.
    pub fn minds_zero_bytes(&mut self) -> [bool; 2] {
        let floating = |zeros: [ZeroBytes; 2]| Case::floating(zeros);
        let usual = self.order(floating([ZeroBytes(0); 2]));
        let mut pairs = ZeroBytes::all().flat_map(|a| ZeroBytes::all().map(move |b| [a, b]));
        if pairs.any(|zeros| self.order(floating(zeros)) != usual) {
            return [true; 2];
        }
        let whole = self.time(floating([ZeroBytes(0); 2]).example([0xE0; 2]));
        [0, 1].map(|side| {
            ZeroBytes::all().any(|these| {
                let zeros = std::array::from_fn(|it| if it == side { these } else { ZeroBytes(0) });
                whole - self.time(floating(zeros).example([0xE0; 2])) > SKIP
            })
        })
    }
}

/// Lets a sweep of the `scene` merge a product that is worked out in the order `later` with one that
/// is worked out in the order `earlier`. This trusts that a × b is b × a.
pub fn reconcile(scene: &Scene, earlier: Order, later: Order) {
    type Multiply = fn(&mut Graph, &[Wire], &[Wire]) -> Vec<Wire>;
    let equate = |factors: [Symbol; 2], width: usize, is_exchanged: bool, multiply: Multiply| {
        let logic = &mut *scene.logic();
        let simplest = |factor: Symbol| factor.wires.map(|wire| logic.simplest(wire));
        let factors = factors.map(simplest);
        let [a, b] = factors.each_ref().map(|wires| &wires[..width]);
        let [earlier, later] =
            [is_exchanged, !is_exchanged].map(|is_exchanged| match is_exchanged {
                true => multiply(&mut logic.graph, b, a),
                false => multiply(&mut logic.graph, a, b),
            });
        earlier.iter().for_each(|&wire| _ = logic.simplest(wire));
        later.into_iter().zip(earlier).for_each(|(later, earlier)| logic.equate(later, earlier));
    };
    let operands = scene.operands.each_ref().map(|wires| Symbol::unsigned(wires, &scene.explorer));
    if earlier.for_integers != later.for_integers {
        equate(operands.map(magnitude), 16, earlier.for_integers, Graph::multiply_downwards);
    }
    if earlier.for_mantissas != later.for_mantissas {
        let mantissas = operands.map(|operand| Float::of(operand).mantissa);
        equate(mantissas, 32, earlier.for_mantissas, Graph::multiply_upwards);
    }
}
