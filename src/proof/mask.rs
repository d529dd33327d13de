//! Sets of lanes. The prover's Z80 has a lane for every value of the graph's inputs, so a set of
//! lanes is a wire that is 1 in just those lanes.

use std::rc::Rc;

use super::logic::Logic;
use super::logic::graph::{Graph, Wire};

/// The lanes that have come by way of some branches. The default is every lane.
#[derive(Clone, Default)]
pub struct Mask(Option<Rc<Branch>>);

struct Branch {
    before: Mask,
    /// How many branches there have been, counting this one.
    depth: usize,
    /// The wire that is 1 in the lanes that took this branch.
    condition: Wire,
    /// The wire that is 1 in the lanes that took this branch and all the earlier ones.
    whole: Wire,
}

impl Mask {
    pub fn wire(&self) -> Wire {
        self.0.as_ref().map_or(Wire::ONE, |branch| branch.whole)
    }

    /// Those of these lanes in which `condition` is 1.
    pub fn and(&self, graph: &mut Graph, condition: Wire) -> Self {
        if condition == Wire::ONE {
            return self.clone();
        }
        let (depth, whole) = (self.depth() + 1, graph.and(self.wire(), condition));
        Self(Some(Rc::new(Branch { before: self.clone(), depth, condition, whole })))
    }

    pub fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |branch| branch.depth)
    }

    /// The lanes of both masks, and a wire that among those is 1 in the lanes of `other`.
    ///
    /// That wire is made only of the branches since the two masks parted. A loop's arithmetic is
    /// then the same gates however the loop was reached.
    pub fn join(&self, other: &Self, logic: &mut Logic) -> (Self, Wire) {
        let (mut masks, mut since) = ([self, other], [Vec::new(), Vec::new()]);
        while masks[0].0.as_ref().map(Rc::as_ptr) != masks[1].0.as_ref().map(Rc::as_ptr) {
            let deeper = usize::from(masks[1].depth() > masks[0].depth());
            let Some(branch) = &masks[deeper].0 else { break };
            since[deeper].push(!branch.condition);
            masks[deeper] = &branch.before;
        }
        let [ours, theirs] =
            since.each_ref().map(|since| !logic.graph.any(since.iter().rev().copied()));
        let either = logic.graph.or(ours, theirs);
        // If the two sides of a branch are whole again, drop the branch. Otherwise it would be a
        // part of every later question.
        let is_whole = logic.decided(Wire::ONE, either) == Some(true);
        let mask = masks[0].and(&mut logic.graph, if is_whole { Wire::ONE } else { either });
        (mask, if since[0].len() < since[1].len() { !ours } else { theirs })
    }
}
