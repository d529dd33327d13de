//! Small problems that the solver has already had.
//!
//! Each round of a series, and each path of a function, asks the same questions about other wires.
//! A problem's *shape* is its gates with their nodes numbered afresh, so those all have one shape.
//! Shapes are compared in full, and not by a hash.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::graph::{Gate, Graph, Wire};

/// Nothing more is remembered once there are this many gates in all.
const MAX_GATES: usize = 2 << 20;

/// Whether some `wires` can all be 1, given some gates and so much effort.
#[derive(PartialEq, Eq, Hash)]
pub struct Shape {
    /// Gate i has node i + 1 for its output. Any higher node is free.
    gates: Vec<Gate>,
    wires: Vec<Wire>,
    conflicts: u64,
}

impl Shape {
    /// The `nodes` whose gates are given must be in order. Every other node is left free.
    pub fn new(graph: &Graph, nodes: &[usize], wires: &[Wire], conflicts: u64) -> Self {
        let mut numbers = FxHashMap::from_iter(nodes.iter().copied().zip(1..));
        let mut last = nodes.len();
        // The constant keeps its meaning, and so its number.
        numbers.insert(0, 0);
        let mut renamed = |wire: Wire| {
            let number = numbers.entry(wire.node()).or_insert_with(|| {
                last += 1;
                last
            });
            Wire::of(*number).inverted_if(wire.is_inverted())
        };
        let gates = nodes.iter().map(|&node| graph.gates[node].map(&mut renamed)).collect();
        Self { gates, wires: wires.iter().copied().map(renamed).collect(), conflicts }
    }
}

/// For each shape so far, whether it was proved impossible. All the threads of a run share this.
#[derive(Default)]
pub struct Shapes(Mutex<(FxHashMap<Shape, bool>, usize)>);

impl Shapes {
    /// What `solve` says of `shape`. It is called only if the shape is new.
    pub fn is_impossible(&self, shape: Shape, solve: impl FnOnce() -> bool) -> bool {
        let known = self.lock().0.get(&shape).copied();
        known.unwrap_or_else(|| {
            let answer = solve();
            let (answers, gates) = &mut *self.lock();
            *gates += shape.gates.len();
            answers.extend((*gates < MAX_GATES).then_some((shape, answer)));
            answer
        })
    }

    fn lock(&self) -> MutexGuard<'_, (FxHashMap<Shape, bool>, usize)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every problem of two gates on three inputs, with either gate or both given.
    #[test]
    fn problems_of_one_shape_have_one_answer() {
        let (mut graph, mut answers) = (Graph::default(), FxHashMap::default());
        let inputs = [graph.input(), graph.input(), graph.input()];
        let choices = Vec::from_iter(inputs.into_iter().flat_map(|wire| [wire, !wire]));
        let kinds = [Graph::and, Graph::or, Graph::xor];
        const PICKS: usize = 6 * 6 * 6 * 6 * 9;
        for pick in 0..PICKS {
            let [a, b, c, d] = [1, 6, 36, 216].map(|unit| choices[pick / unit % 6]);
            let first = kinds[pick / 1296 % 3](&mut graph, a, b);
            let wires = [kinds[pick / 3888](&mut graph, first, c), d];
            for mut nodes in [graph.cone(&wires, |_| false), vec![wires[0].node()]] {
                nodes.retain(|&node| node > 0);
                let answer = can_hold(&graph, &nodes, &wires);
                let shape = Shape::new(&graph, &nodes, &wires, 0);
                assert_eq!(*answers.entry(shape).or_insert(answer), answer, "{pick}");
            }
        }
        // Each pick has made two problems, so this shows that shapes were shared.
        assert!(answers.len() < PICKS && answers.values().any(|&answer| !answer));
    }

    /// By trying every value of every node.
    fn can_hold(graph: &Graph, given: &[usize], wires: &[Wire]) -> bool {
        let mut all = graph.cone(wires, |_| false);
        all.retain(|&node| node > 0);
        (0..1_u32 << all.len()).any(|values| {
            let of = |node| all.binary_search(&node).is_ok_and(|place| values >> place & 1 == 1);
            let value = |wire: Wire| of(wire.node()) != wire.is_inverted();
            let is_kept = |&node: &usize| match graph.gates[node] {
                Gate::And([a, b]) => of(node) == (value(a) && value(b)),
                Gate::Xor([a, b]) => of(node) == (value(a) != value(b)),
                _ => true,
            };
            given.iter().all(is_kept) && wires.iter().copied().all(value)
        })
    }
}
