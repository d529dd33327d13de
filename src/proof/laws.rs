//! Laws: changes to a primitive's operands that may leave its outcome as it is.
//!
//! A patched ROM that works out b + a where the model has a + b can still be matched with the
//! model, once the model's addition is proved to obey the law of exchange.

use super::Prover;
use super::cases::{SHEETS, samples};
use super::explore::{Calculation, Explorer, Primitives};
use super::logic::{Logic, Possible};
use super::numbers;
use super::symbol::{Symbol, Wires};
use crate::native::arithmetic::Primitive;
use crate::native::forms::{is_small, restack};
use crate::native::word::{Flag, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Law {
    /// The two operands change places.
    Exchange,
    /// Both operands take the floating form, unless both are small integers.
    Restack,
}

impl Law {
    pub const ALL: [Self; 2] = [Self::Exchange, Self::Restack];

    pub fn apply<V: Value>(self, [a, b]: [V; 2]) -> [V; 2] {
        let stays = is_small(a) & is_small(b);
        match self {
            Self::Exchange => [b, a],
            Self::Restack => [a, b].map(|x| x.with_bits(stays.either(x.bits(), restack(x).bits()))),
        }
    }

    pub fn apply_to_wires(self, explorer: &Explorer, operands: [Wires; 2]) -> [Wires; 2] {
        self.apply(operands.map(|wires| Symbol::unsigned(&wires, explorer)))
            .map(|x| explorer.number(x))
    }

    /// Whether the model's `primitive` is proved to obey this law on all well-formed operands.
    pub fn holds(self, prover: &Prover, primitive: Primitive) -> bool {
        let mut explorer = Explorer::new(Logic::new(prover.terms.clone(), SHEETS));
        explorer.sorts_factors = self == Self::Exchange;
        let samples = samples(primitive);
        let before = [0, 1].map(|side| {
            numbers::fresh(&mut explorer.logic(), |pattern| {
                samples[2 * pattern % samples.len()][side]
            })
        });
        if self == Self::Restack {
            let [a, b] = before.map(|wires| is_small(Symbol::unsigned(&wires, &explorer)));
            let changes = !(a & b).wire;
            explorer.logic().assume(changes);
        }
        explorer.logic().start_sweeping();

        let model: &Calculation = &|operands| (prover.model.primitive)(primitive, operands);
        let outcomes = [before, self.apply_to_wires(&explorer, before)]
            .map(|operands| explorer.expected(model, &operands, Primitives::Defined));
        let [Ok(one), Ok(other)] = outcomes else { return false };
        let logic = &mut *explorer.logic();
        let differs = logic.graph.differ(&one.number, &other.number);
        [
            [one.is_number, !other.is_number],
            [!one.is_number, other.is_number],
            [one.is_number, differs],
        ]
        .iter()
        .all(|wires| matches!(logic.possible(wires), Possible::No))
    }
}
