//! *Sweeping*: merging each node with any earlier node that the solver proves equal to it.
//!
//! Two circuits that do the same sum thus merge from their inputs up, in small steps, and little is
//! left of the question whether their outputs are equal.

use rustc_hash::FxHashMap;

use super::graph::Wire;
use super::{Logic, Possible};

/// How many conflicts the solver may spend on whether two nodes are equal.
const FOR_A_PAIR: u64 = 1000;
/// The most earlier nodes that a node is compared with.
const MAX_ALIKE: usize = 1000;

#[derive(Default)]
pub struct Swept {
    /// What each node that has been swept is equal to.
    equals: FxHashMap<usize, Wire>,
    /// The nodes that new ones are compared with, by a hash of their values in the patterns.
    distinct: FxHashMap<u64, Vec<Wire>>,
}

impl Swept {
    fn has(&self, wire: Wire) -> bool {
        self.equals.contains_key(&wire.node())
    }

    fn equal(&self, wire: Wire) -> Wire {
        self.equals[&wire.node()].inverted_if(wire.is_inverted())
    }

    fn record(&mut self, wire: Wire, equal: Wire) {
        self.equals.insert(wire.node(), equal.inverted_if(wire.is_inverted()));
    }
}

impl Logic {
    /// Sweeps all that `wire` depends on, and gives the earliest wire that is proved equal to it.
    pub fn simplest(&mut self, wire: Wire) -> Wire {
        if !self.is_sweeping {
            return wire;
        }
        let mut swept = std::mem::take(&mut self.swept);
        for node in self.graph.cone(&[Wire::ZERO, wire], |node| swept.has(Wire::of(node))) {
            let remade = self.graph.remade(node, |input| swept.equal(input));
            if !swept.has(remade) {
                let earlier = self.earlier_equal(remade.node(), &mut swept);
                swept.equals.insert(remade.node(), earlier);
            }
            swept.equals.insert(node, swept.equal(remade));
        }
        self.swept = swept;
        self.swept.equal(wire)
    }

    /// Merges the wire `later` with `earlier`, on the caller's word that they are always equal.
    pub fn equate(&mut self, later: Wire, earlier: Wire) {
        let earlier = self.simplest(earlier);
        for input in self.graph.gates[later.node()].inputs().to_vec() {
            self.simplest(input);
        }
        let remade = self.graph.remade(later.node(), |input| self.swept.equal(input));
        let remade = remade.inverted_if(later.is_inverted());
        if !self.swept.has(remade) {
            self.swept.record(remade, earlier);
            // A node that is built much like `later` can be proved equal only to that.
            self.patterns.catch_up(&self.graph);
            let (wire, signature) = self.patterns.signature(remade.node());
            self.swept.distinct.entry(signature).or_default().insert(0, wire);
        }
    }

    fn earlier_equal(&mut self, node: usize, swept: &mut Swept) -> Wire {
        self.patterns.catch_up(&self.graph);
        let (wire, signature) = self.patterns.signature(node);
        let alike = swept.distinct.entry(signature).or_default();
        let count = if self.terms.is_over() { 0 } else { MAX_ALIKE };
        for &other in alike.iter().take(count) {
            let differences = [[wire, !other], [!wire, other]];
            if differences.iter().any(|wires| self.patterns.find(wires).is_some()) {
                continue;
            }
            let mut answers = differences.iter().map(|wires| self.solve(wires, FOR_A_PAIR));
            match answers.find(|answer| !matches!(answer, Possible::No)) {
                None => return swept.equal(other).inverted_if(wire.is_inverted()),
                Some(Possible::Unknown) => break,
                Some(_) => {}
            }
        }
        alike.push(wire);
        Wire::of(node)
    }
}
