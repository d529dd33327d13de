//! The uses of primitives inside a function. Each is *opaque*: it either overflows or gives a
//! number, and all that is known of which is that the same operands give the same.

use std::array::from_fn;
use std::cell::RefCell;

use super::explore::Explorer;
use super::logic::graph::{Graph, Wire};
use super::numbers::{self, usual};
use super::quirk::Quirks;
use super::symbol::{Symbol, Wires};
use crate::Number;
use crate::native::arithmetic::Primitive;

/// The operands that a use of a primitive may have, and that its lemma has to cover.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Domain {
    WellFormed,
    /// Any five bytes each. Only an image can define a primitive on these.
    AnyBytes,
}

/// A primitive with its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operation {
    pub primitive: Primitive,
    pub operands: [Wires; 2],
    pub domain: Domain,
}

/// What comes of an operation.
#[derive(Clone, Copy)]
pub struct Yield {
    pub result: Wires,
    /// The wire that is 1 where it overflows.
    pub fails: Wire,
    /// The wire that is 1 where it meets a quirk of rounding that the proof leaves out.
    pub misrounds: Wire,
}

#[derive(Clone, Copy)]
pub struct Use {
    pub operation: Operation,
    pub gives: Yield,
    /// The wire that is 1 for the inputs on which the reference makes this use.
    pub when: Wire,
}

#[derive(Default)]
pub struct Uses {
    /// Whether the model defines the primitives, and so can work them out on constants.
    pub is_model: bool,
    pub except: Quirks,
    made: RefCell<Vec<Use>>,
}

impl Operation {
    /// Whether this has the same primitive as `other`, and what it gives holds for all of the other's
    /// domain.
    pub fn can_stand_for(&self, other: &Self) -> bool {
        self.primitive == other.primitive && self.domain >= other.domain
    }
}

impl Yield {
    /// `self` where `choice` is 1, and `other` elsewhere.
    pub fn or_else(&self, graph: &mut Graph, choice: Wire, other: &Self) -> Self {
        Self {
            result: from_fn(|place| graph.mux(choice, self.result[place], other.result[place])),
            fails: graph.mux(choice, self.fails, other.fails),
            misrounds: graph.mux(choice, self.misrounds, other.misrounds),
        }
    }
}

impl Uses {
    pub fn all(&self) -> Vec<Use> {
        self.made.borrow().clone()
    }

    /// What an earlier use on exactly these wires gave, if there has been one.
    pub fn earlier(&self, operation: &Operation) -> Option<Yield> {
        self.position(operation).map(|index| self.made.borrow()[index].gives)
    }

    /// What `operation` gives. The reference makes this use wherever the wire `when` is 1.
    pub fn make(&self, explorer: &Explorer, operation: Operation, when: Wire) -> Yield {
        let index = self.position(&operation).unwrap_or_else(|| {
            let gives =
                self.folded(&operation).unwrap_or_else(|| self.unknown(explorer, &operation));
            self.made.borrow_mut().push(Use { operation, gives, when: Wire::ZERO });
            self.made.borrow().len() - 1
        });
        let made = &mut self.made.borrow_mut()[index];
        made.when = explorer.logic().graph.or(made.when, when);
        made.gives
    }

    /// The wire that is 1 where an `operation` that `gives` this meets a quirk that is left out.
    pub fn meets(&self, explorer: &Explorer, operation: &Operation, gives: &Yield) -> Wire {
        let symbol = |wires: &Wires| Symbol::unsigned(wires, explorer);
        let operands = operation.operands.each_ref().map(symbol);
        let going_in = self.except.in_operands(operands).wire;
        let coming_out = self.except.in_result(operation.primitive, symbol(&gives.result)).wire;
        let graph = &mut explorer.logic().graph;
        let coming_out = graph.or(coming_out, gives.misrounds);
        let coming_out = graph.and(coming_out, !gives.fails);
        graph.or(going_in, coming_out)
    }

    fn position(&self, operation: &Operation) -> Option<usize> {
        self.made.borrow().iter().position(|Use { operation: other, .. }| {
            other.can_stand_for(operation) && other.operands == operation.operands
        })
    }

    fn folded(&self, &Operation { primitive, ref operands, .. }: &Operation) -> Option<Yield> {
        let [a, b] =
            operands.each_ref().map(|wires| numbers::known(wires).filter(|_| self.is_model));
        let (operands, outcome) = ([a?, b?].map(Symbol::from), primitive.define(a?, b?));
        let result = outcome.unwrap_or(Number::ZERO);
        Some(Yield {
            result: numbers::wires(result),
            fails: outcome.is_err().into(),
            misrounds: self.except.in_rounding(primitive, operands, result.into()).wire,
        })
    }

    fn unknown(&self, explorer: &Explorer, operation: &Operation) -> Yield {
        let (logic, seed) = (&mut *explorer.logic(), self.made.borrow().len() as u64);
        let bytes = numbers::any_bytes(logic, |pattern| usual(seed, pattern));
        let mut result = numbers::well_formed(&mut logic.graph, &bytes);
        if operation.domain == Domain::AnyBytes {
            let is_malformed = numbers::are_malformed(&mut logic.graph, &operation.operands);
            result = from_fn(|place| logic.graph.mux(is_malformed, bytes[place], result[place]));
        }
        // Each of these is 1 in a single pattern, so that most patterns go on to the end.
        let mut seldom = |may: bool| match may {
            true => logic.inputs(1, |pattern| u64::from(pattern as u64 == seed))[0],
            false => Wire::ZERO,
        };
        let fails = seldom(operation.primitive != Primitive::Truncate);
        Yield {
            result,
            fails,
            misrounds: seldom(self.except.bear_on_rounding(operation.primitive)),
        }
    }
}
