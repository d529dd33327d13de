//! A question put to the solver about a *window*: the few gates nearest to it, with every wire that
//! enters them left free. What is impossible even then is impossible in the whole graph.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Logic;
use super::graph::Wire;
use super::shapes::Shape;
use super::solver::{Answer, Solver};

/// How many gates a window has for a question alone, and for a question together with a fact.
const SMALL: usize = 24;
const LARGE: usize = 300;
/// The most gates in a question that is tried whole, but apart from how it was reached.
const WHOLE: usize = 2000;

impl Logic {
    /// Tries the nearest gates, then the question alone, and then the gates that lie between it and
    /// the last fact that is no deeper in the graph.
    pub(super) fn is_impossible_nearby(&self, wires: &[Wire], conflicts: u64) -> bool {
        let depths = &self.graph.depths;
        let nearest = self.window(wires, SMALL, |_, distance| u32::MAX - distance);
        let deepest = wires.iter().map(|wire| depths[wire.node()]).max().unwrap_or(0);
        let fact = self.facts.iter().rfind(|fact| depths[fact.node()] <= deepest);
        self.is_impossible_in(nearest, wires, conflicts)
            || self.is_impossible_alone(wires, conflicts)
            || fact.is_some_and(|&fact| {
                let wires = [wires, &[fact]].concat();
                let between = self.window(&wires, LARGE, |node, _| depths[node]);
                self.is_impossible_in(between, &wires, conflicts)
            })
    }

    /// The nodes of a window. It grows back from `roots`, always by the node that has the highest
    /// `priority`, which is given each node and its distance from the roots.
    fn window(
        &self,
        roots: &[Wire],
        size: usize,
        priority: impl Fn(usize, u32) -> u32,
    ) -> Vec<usize> {
        let entry =
            |wire: &Wire, distance| (priority(wire.node(), distance), distance, wire.node());
        let mut edge = BinaryHeap::from_iter(roots.iter().map(|root| entry(root, 0)));
        let mut nodes = FxHashSet::default();
        while nodes.len() < size
            && let Some((_, distance, node)) = edge.pop()
        {
            let inputs = if nodes.insert(node) { self.graph.gates[node].inputs() } else { &[] };
            edge.extend(inputs.iter().map(|input| entry(input, distance + 1)));
        }
        let mut nodes = Vec::from_iter(nodes);
        nodes.sort_unstable();
        nodes
    }

    /// Whether the last of `wires` can never be 1, whatever the others and the assumptions are.
    /// Those tell how the question was reached, and without them its shape is far more often known.
    fn is_impossible_alone(&self, wires: &[Wire], conflicts: u64) -> bool {
        let alone = &wires[wires.len().saturating_sub(1)..];
        !self.is_sweeping && self.patterns.find(alone).is_none() && {
            let cone = self.graph.cone(alone, |_| false);
            cone.len() <= WHOLE && self.is_impossible_in(cone, alone, conflicts)
        }
    }

    fn is_impossible_in(&self, nodes: Vec<usize>, wires: &[Wire], conflicts: u64) -> bool {
        self.terms.shapes.is_impossible(Shape::new(&self.graph, &nodes, wires, conflicts), || {
            let mut solver = Solver::new(self.terms.clone());
            solver.define(&self.graph, &nodes);
            wires.iter().for_each(|&wire| solver.require(&[wire]));
            let is_impossible = matches!(solver.solve(&[], conflicts), Answer::Unsatisfiable);
            if is_impossible {
                self.export(|| nodes, wires);
            }
            is_impossible
        })
    }
}
