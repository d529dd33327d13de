//! Laws: changes to a primitive's operands that may leave its outcome as it is.
//!
//! A patched ROM that works out b + a where the reference has a + b can still be matched with the
//! reference, once the reference's addition is proved to obey the law of exchange.

use super::Prover;
use super::bench::Bench;
use super::cases::Case;
use super::explore::Explorer;
use super::logic::Possible;
use super::multiplier::Order;
use super::symbol::{Symbol, Wires};
use crate::Number;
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

    /// Whether the reference's `primitive` is proved to obey this law on all operands of a `case`.
    pub fn holds(
        self,
        prover: &Prover,
        primitive: Primitive,
        case: Case,
        samples: &[[Number; 2]],
    ) -> bool {
        let order = |order: Order| if self == Self::Exchange { order.reversed() } else { order };
        let Ok(Bench { scene, expected: one, .. }) =
            Bench::swept(prover, primitive, case, samples, order)
        else {
            return false;
        };
        let changed = self.apply_to_wires(&scene.explorer, scene.operands);
        let changed = changed.map(|wires| wires.map(|wire| scene.logic().simplest(wire)));
        let Ok(other) = prover.reference.define(&scene, primitive, &changed) else { return false };
        let logic = &mut *scene.logic();
        let differs = logic.graph.differ(&one.number, &other.number);
        let faults = [
            [one.is_number, !other.is_number],
            [!one.is_number, other.is_number],
            [one.is_number, differs],
        ];
        faults.iter().all(|wires| logic.seen(wires).is_none())
            && faults.iter().all(|wires| matches!(logic.possible(wires), Possible::No))
    }
}
